import secrets
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any, Literal, cast
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from allocator import names
from allocator.details import ChoreKind, Details, Season
from allocator.explanation.frequencies import describe_details, describe_frequency
from allocator.explanation.words import duration, listed
from allocator.frequency import Frequency, Unit
from allocator.marks import DEFAULT_RATE
from allocator.minutes import GUESSED_MINUTES
from allocator.starters import estimate_minutes
from chores_site.households import rhythm

Changeable = Literal["members", "chores", "marks", "away"]


def new_token() -> str:
    return secrets.token_urlsafe(18)


class Household(models.Model):
    name = models.CharField(_("name"), max_length=60)
    time_zone = models.CharField(_("time zone"), max_length=64, default="UTC")
    default_rate = models.PositiveSmallIntegerField(default=DEFAULT_RATE)
    round_weeks = models.PositiveSmallIntegerField(
        _("length of a round"),
        default=1,
        choices=[(1, _("1 week")), (2, _("2 weeks")), (4, _("4 weeks"))],
    )
    # Monday is 0. None keeps the weekday of the first split.
    start_weekday = models.PositiveSmallIntegerField(
        _("rounds begin on"), null=True, blank=True, choices=list(WEEKDAYS.items())
    )
    auto_start = models.BooleanField(_("start each new round automatically"), default=True)
    repeat = models.CharField(
        _("from one round to the next"),
        max_length=6,
        default="rotate",
        choices=[("rotate", _("Rotate")), ("keep", _("Keep things as they are"))],
    )
    counts_minutes = models.BooleanField(_("count how long each chore takes"), default=True)
    # From this day on, a turn that is not ticked puts its member behind. None counts it as done.
    counts_missed_since = models.DateField(null=True, blank=True, editable=False)
    # It is older than minutes, and no admin has yet said whether to count them.
    ask_for_times = models.BooleanField(default=False, editable=False)
    # Half of the invitation link; see invitations.py. Empty when the link is revoked.
    invitation_key = models.CharField(max_length=32, blank=True, db_index=True, editable=False)
    # The read-only link to whichever round is current.
    board_token = models.CharField(max_length=32, blank=True, db_index=True, editable=False)
    # Counts changes to what a split is computed from, so that a split can tell it is out of date.
    revision = models.PositiveBigIntegerField(default=0, editable=False)
    # The revision at which each kind of thing last changed.
    members_revision = models.PositiveBigIntegerField(default=0, editable=False)
    chores_revision = models.PositiveBigIntegerField(default=0, editable=False)
    marks_revision = models.PositiveBigIntegerField(default=0, editable=False)
    away_revision = models.PositiveBigIntegerField(default=0, editable=False)
    # A member or a chore has changed, and the rounds that are not over do not show it yet.
    needs_mending = models.BooleanField(default=False, db_index=True, editable=False)
    # Until when a process has it for the periodic work, or when the last one finished.
    busy_until = models.DateTimeField(null=True, blank=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    def __str__(self) -> str:
        return names.isolated(self.name)

    def local(self, instant: datetime) -> datetime:
        return instant.astimezone(ZoneInfo(self.time_zone))

    def now(self) -> datetime:
        return self.local(timezone.now())

    def today(self) -> date:
        return self.now().date()

    def end_of(self, day: date) -> datetime:
        return datetime.combine(day + timedelta(1), time(), ZoneInfo(self.time_zone))

    def touch(self, what: Changeable, *, mend: bool = False) -> None:
        """Count a change. Inside a transaction it also locks, as `lock` does."""
        flags = {"needs_mending": True} if mend else {}
        changes = dict.fromkeys(("revision", f"{what}_revision"), F("revision") + 1)
        if not Household.objects.filter(pk=self.pk).update(**changes, **flags):
            raise Household.DoesNotExist

    def changed_since(self, revision: int) -> str:
        """A sentence for each kind of thing that has changed."""
        sentences = {
            "members": gettext("The members have changed since this split."),
            "chores": gettext("The list of chores has changed since this split."),
            "marks": gettext("Somebody’s marks have changed since this split."),
            "away": gettext("Days away have been taken back since this split."),
        }
        found = [s for what, s in sentences.items() if getattr(self, f"{what}_revision") > revision]
        # A change from 0.1.0 was only counted.
        return " ".join(found) or gettext("Something has changed since this split.")

    def ask_for_mending(self) -> None:
        Household.objects.filter(pk=self.pk).update(needs_mending=True)

    def lock(self) -> None:
        """Inside a transaction: wait for other writers of this household, and hold them off."""
        Household.objects.select_for_update().values_list("pk").get(pk=self.pk)

    def current_members(self) -> "models.QuerySet[Member]":
        return self.members.filter(removed_at=None)

    def current_chores(self) -> "models.QuerySet[Chore]":
        return self.chores.filter(removed_at=None)

    def chores_to_mark(self) -> "models.QuerySet[Chore]":
        return self.current_chores().exclude(kind="own")


class Named(models.Model):
    """Has a name that is unique in its household in any letter case, until it is removed.

    Removing keeps the row, because turns and splits refer to it.
    """

    name: "models.CharField[str, str]"
    # Folding can make a name many times longer.
    name_key = models.TextField(editable=False)
    removed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["household", "name_key"],
                condition=Q(removed_at=None),
                name="one_%(class)s_a_name",
            )
        ]

    def __str__(self) -> str:
        return names.isolated(self.name)

    def save(self, **kwargs: Any) -> None:
        self.name_key = names.name_key(self.name)
        super().save(**kwargs)


class Member(Named):
    household = models.ForeignKey(Household, models.CASCADE, related_name="members")
    # None for somebody with no device, and for a removed member.
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="members"
    )
    name = models.CharField(max_length=names.MAX_PERSON_NAME)
    is_admin = models.BooleanField(default=False)
    colour = models.PositiveSmallIntegerField(default=0)
    rate = models.PositiveSmallIntegerField(null=True, blank=True)
    # The admin who has made them a sign-in link since the last split, and so may have used it.
    link_from = models.CharField(max_length=names.MAX_PERSON_NAME, blank=True, editable=False)
    # As Mark.sealed.
    rate_sealed = models.BooleanField(default=False, editable=False)
    share_percent = models.PositiveSmallIntegerField(
        _("share of the work"),
        default=100,
        choices=[
            (100, _("A full share")),
            (75, _("Three quarters")),
            (50, _("Half")),
            (25, _("A quarter")),
        ],
    )
    joined_on = models.DateField()
    calendar_token = models.CharField(max_length=32, blank=True, db_index=True, editable=False)
    email = models.EmailField(blank=True)
    # The last address whose owner agreed to get mail. Nothing else goes to any other.
    confirmed_email = models.EmailField(blank=True, editable=False)
    # When they opted in to e-mail; None while they have not.
    email_since = models.DateTimeField(null=True, blank=True)

    class Meta(Named.Meta):
        constraints = [
            *Named.Meta.constraints,
            models.UniqueConstraint(fields=["household", "user"], name="one_member_a_user"),
        ]

    def __str__(self) -> str:
        return super().__str__()

    @property
    def gets_mail(self) -> bool:
        return bool(self.email_since and self.email and self.email == self.confirmed_email)

    @property
    def mail_topic(self) -> str:
        """Of their messages in the outbox."""
        return f"mail for {self.pk}"

    @property
    def shown_rate(self) -> int | None:
        return None if self.rate_sealed else self.rate


class Chore(Named):
    household = models.ForeignKey(Household, models.CASCADE, related_name="chores")
    name = models.CharField(max_length=names.MAX_CHORE_NAME)
    room = models.CharField(max_length=names.MAX_ROOM, blank=True)
    note = models.CharField(max_length=names.MAX_NOTE, blank=True)
    # How long a turn takes. Kept, but not shown, while the household counts every turn the same.
    minutes = models.PositiveSmallIntegerField(default=GUESSED_MINUTES)
    # Nobody has given or confirmed the minutes, and no starter has a like name.
    minutes_guessed = models.BooleanField(default=True)
    times = models.PositiveSmallIntegerField(default=1)
    every = models.PositiveSmallIntegerField(default=1)
    unit = models.CharField(max_length=5, default="week")
    # Digits, with Monday as 0.
    weekdays = models.CharField(max_length=7, blank=True)
    day_of_month = models.PositiveSmallIntegerField(null=True, blank=True)
    # With the one day in `weekdays`: which of those in a month, as in `Frequency.nth_weekday`.
    week_of_month = models.SmallIntegerField(null=True, blank=True)
    # These are as in `allocator.details`, except that `own_for` holds members' ids.
    kind = models.CharField(max_length=6, default="shared")
    people = models.PositiveSmallIntegerField(default=1)
    own_for = models.JSONField(default=list, blank=True)
    season_first = models.PositiveSmallIntegerField(null=True, blank=True)
    season_last = models.PositiveSmallIntegerField(null=True, blank=True)
    paused = models.BooleanField(default=False)
    changed_at = models.DateTimeField(auto_now=True)
    # It was on the list at a split. Until then its marks are private, and it gets no turn.
    was_split = models.BooleanField(default=False, editable=False)
    # The day from which a rare chore's periods count, or on which a one-off is due. If nobody
    # gives one, the first split does.
    first_due = models.DateField(null=True, blank=True)
    pinned_to = models.ForeignKey(Member, models.SET_NULL, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return super().__str__()

    @classmethod
    def new(
        cls,
        name: str,
        frequency: Frequency,
        room: str = "",
        note: str = "",
        minutes: int | None = None,
    ) -> "Chore":
        """Not saved, and in no household yet."""
        chore = cls(name=name, room=room, note=note)
        chore.frequency = frequency
        chore.set_minutes(minutes)
        return chore

    def set_minutes(self, minutes: int | None) -> None:
        """With None, those of a starter with a like name, or else a guess."""
        known = minutes or estimate_minutes(self.name)
        self.minutes, self.minutes_guessed = known or GUESSED_MINUTES, not known

    @property
    def how_long(self) -> str:
        text = duration(self.minutes)
        return gettext("%s (a guess)") % text if self.minutes_guessed else text

    @property
    def frequency(self) -> Frequency:
        weekdays = tuple(int(day) for day in self.weekdays)
        if self.week_of_month:
            return Frequency(1, self.every, "month", nth_weekday=(self.week_of_month, weekdays[0]))
        return Frequency(self.times, self.every, cast(Unit, self.unit), weekdays, self.day_of_month)

    @frequency.setter
    def frequency(self, frequency: Frequency) -> None:
        self.times, self.every, self.unit = frequency.times, frequency.every, frequency.unit
        self.weekdays = "".join(str(day) for day in sorted(frequency.weekdays))
        self.day_of_month, self.week_of_month = frequency.day_of_month, None
        if frequency.nth_weekday:
            self.week_of_month, weekday = frequency.nth_weekday
            self.weekdays = str(weekday)

    def change_frequency(self, new: Frequency, today: date) -> None:
        """A rare chore carries on from where it is, and a day still to come is kept."""
        old, self.frequency = self.frequency, new
        if self.first_due and rhythm.is_rare(old) and rhythm.is_rare(new):
            self.first_due = rhythm.move_anchor(old, new, self.first_due, today)
        elif self.first_due and self.first_due < today:
            self.first_due = None

    @property
    def season(self) -> Season | None:
        first, last = self.season_first, self.season_last
        return Season(first, last) if first and last else None

    @property
    def waits(self) -> bool:
        """Whether a turn that is not done stays due."""
        return self.unit == "once" or rhythm.can_wait(self.frequency)

    def details(self, members: Iterable[Member] = ()) -> Details:
        """`members` supplies the names of those who do their own."""
        return Details(
            kind=cast(ChoreKind, self.kind),
            people=self.people,
            own_for=tuple(member.name for member in members if member.pk in self.own_for),
            season=self.season,
            paused=self.paused,
        )

    def set_details(self, details: Details, members: Iterable[Member] = ()) -> None:
        self.kind, self.people, self.paused = details.kind, details.people, details.paused
        self.season_first, self.season_last = details.season or (None, None)
        keys = set(map(names.name_key, details.own_for))
        self.own_for = [member.pk for member in members if member.name_key in keys]

    @property
    def rules(self) -> str:
        """Its details in words, without names."""
        return describe_details(self.details())

    @property
    def how_often(self) -> str:
        return describe_frequency(self.frequency)


class Mark(models.Model):
    CHOICES = [("easy", _("Easy")), ("difficult", _("Difficult")), ("cannot", _("Can’t"))]

    member = models.ForeignKey(Member, models.CASCADE, related_name="marks")
    chore = models.ForeignKey(Chore, models.CASCADE, related_name="marks")
    value = models.CharField(max_length=9, choices=CHOICES)
    # The admin who entered it for a member with no device.
    entered_by = models.ForeignKey(Member, models.SET_NULL, null=True, related_name="+")
    # Hidden until the next split, because an admin has held a link that signs in as its owner.
    sealed = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "chore"], name="one_mark_a_chore")]

    def __str__(self) -> str:
        # Never the value: Django's admin lists what it is about to delete.
        return f"Mark {self.pk}"


class Suggestion(models.Model):
    """A member's wish for a new chore, or for another time for one. It goes once it is answered."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="+")
    # A new chore, as it was typed. Or else a chore with its new minutes.
    text = models.CharField(max_length=200, blank=True)
    chore = models.ForeignKey(Chore, models.CASCADE, null=True, blank=True, related_name="+")
    minutes = models.PositiveSmallIntegerField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        if self.chore is None:
            text = gettext("%(name)s suggests a new chore: “%(text)s”.")
            return text % {"name": self.member, "text": names.isolated(self.text)}
        text = gettext("%(name)s says that “%(chore)s” takes %(time)s, not %(old)s.")
        times = {"time": duration(self.minutes or 0), "old": duration(self.chore.minutes)}
        return text % {"name": self.member, "chore": self.chore, **times}


class Event(models.Model):
    """Something that one member did and that the whole household should be able to see."""

    SENTENCES = {
        "link": _("%(actor)s made a new sign-in link for %(subject)s."),
        "renamed": _("%(actor)s renamed a member to %(subject)s."),
        "removed": _("%(actor)s removed %(subject)s."),
        "back": _("%(actor)s is back."),
        "left": _("%(actor)s left."),
        "unpinned": _("%(actor)s can’t do “%(subject)s”, so it is no longer pinned to them."),
        "accepted": _("%(actor)s accepted a suggestion for “%(subject)s”."),
        "declined": _("%(actor)s said no to a suggestion for “%(subject)s”."),
        "even": _("%(actor)s called the balance even."),
        "missed_on": _("%(actor)s chose to count turns that are not ticked as missed."),
        "missed_off": _("%(actor)s chose to count turns that are not ticked as done."),
        "times": _("%(actor)s changed the time of %(changes)s."),
        "minutes_on": _("%(actor)s added times. The next split counts how long each chore takes."),
        "minutes_off": _("%(actor)s chose to count every turn the same, from the next split on."),
    }

    household = models.ForeignKey(Household, models.CASCADE, related_name="events")
    kind = models.CharField(max_length=16)
    actor = models.CharField(max_length=names.MAX_PERSON_NAME)
    subject = models.CharField(max_length=names.MAX_CHORE_NAME, blank=True)
    # For "times": a chore's name with its minutes before and after, for each that changed.
    changes = models.JSONField(default=list)
    day = models.DateField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        values = {"actor": names.isolated(self.actor), "subject": names.isolated(self.subject)}
        change = gettext("“%(chore)s” from %(before)s to %(after)s")
        changes = [
            change
            % {"chore": names.isolated(name), "before": duration(old), "after": duration(new)}
            for name, old, new in self.changes
        ]
        return self.SENTENCES[self.kind] % {**values, "changes": listed(changes, most=12)}

    @classmethod
    def record(
        cls,
        kind: str,
        actor: Member,
        subject: str = "",
        changes: Sequence[tuple[str, int, int]] = (),
    ) -> None:
        household = actor.household
        household.events.create(
            kind=kind, actor=actor.name, subject=subject, changes=changes, day=household.today()
        )
