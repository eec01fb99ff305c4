import uuid
from collections.abc import Sequence
from datetime import date, datetime
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from allocator import stored
from allocator.names import MAX_CHORE_NAME, MAX_PERSON_NAME, isolated
from allocator.split import Split
from chores_site.households.days import on_day, span
from chores_site.households.models import Chore, Household, Member, new_token
from chores_site.rounds.planning.facts import DaysAway, days_from


class Round(models.Model):
    household = models.ForeignKey(Household, models.CASCADE, related_name="rounds")
    starts_on = models.DateField()
    ends_on = models.DateField()
    # Empty when the share link is revoked.
    share_token = models.CharField(max_length=32, blank=True, db_index=True, default=new_token)
    share_marks = models.BooleanField(default=False)
    # It was split before its first day, and has not yet been looked at again on that day.
    split_ahead = models.BooleanField(default=False, db_index=True)

    # The envy that this and earlier rounds have left; see `planning/paying_back.py`.
    remainders = models.JSONField(default=list)

    class Meta:
        ordering = ["-starts_on"]
        constraints = [
            models.UniqueConstraint(fields=["household", "starts_on"], name="one_round_a_start")
        ]

    def __str__(self) -> str:
        return span(self.starts_on, self.ends_on)

    def get_absolute_url(self) -> str:
        return reverse("round", args=[self.household_id, self.pk])

    @property
    def days(self) -> list[date]:
        return days_from(self.starts_on, self.ends_on)

    def latest(self) -> "Version":
        """A round is only ever saved together with its first version."""
        return self.versions.latest("number")


class Version(models.Model):
    """One stored split of a round. It is never changed: every change adds a version."""

    CAUSES = {
        "split": _("Split by %(name)s"),
        "auto": _("Split automatically"),
        "adjusted": _("Adjusted by %(name)s"),
        "restored": _("Computed split restored by %(name)s"),
        "away": _("Days away set by %(name)s"),
        "mended": _("Brought up to date after a change"),
        # Only in rounds from 0.1.0. A swap now changes the turns, and leaves the split as it is.
        "swap": _("Swap accepted by %(name)s"),
    }
    # The causes that split a round from scratch.
    FRESH = ("split", "auto")
    # Those that move only the turns that they have to.
    MENDING = ("away", "mended")

    round = models.ForeignKey(Round, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    cause = models.CharField(max_length=12)
    made_by = models.CharField(max_length=MAX_PERSON_NAME, blank=True)
    # The household's revision when the marks were read.
    revision = models.PositiveBigIntegerField()
    # In the form of allocator.stored.
    data = models.JSONField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["round", "number"], name="one_version_a_number")
        ]

    def __str__(self) -> str:
        return self.CAUSES[self.cause] % {"name": isolated(self.made_by)}

    @cached_property
    def split(self) -> Split:
        return stored.from_json(self.data)

    @property
    def outdated(self) -> bool:
        return self.revision != self.round.household.revision

    @property
    def what_changed(self) -> str:
        return self.round.household.changed_since(self.revision)


class Turn(models.Model):
    """A turn as the latest version has it, with its day and whether it is done."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="turns")
    # Names this turn in every version of the round.
    ref = models.CharField(max_length=48)
    uid = models.UUIDField(default=uuid.uuid4)
    chore = models.ForeignKey(Chore, models.CASCADE, related_name="turns")
    member = models.ForeignKey(Member, models.CASCADE, related_name="turns")
    # Whom the split gives it to, if `member` has agreed to do it instead.
    planned_for = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    # Members have agreed on who does it or when, so no split changes either.
    agreed = models.BooleanField(default=False)
    # It is a member's own, and so outside the split.
    own = models.BooleanField(default=False)
    # The day that its chore's rhythm gives it. For a one-off, the chore's due day, if it had one.
    falls_on = models.DateField(null=True, blank=True)
    # It is planned for `day`, could have been on any from `first_day`, and is due by `last_day`.
    day = models.DateField()
    first_day = models.DateField()
    last_day = models.DateField()
    # Kept here because its chore may have repeated before, or may later.
    one_off = models.BooleanField(default=False)
    # As the split counted them. None where every turn counts the same.
    minutes = models.PositiveSmallIntegerField(null=True, blank=True)
    done_at = models.DateTimeField(null=True, blank=True)
    # For calendars: when it last changed, and how often its day has.
    changed_at = models.DateTimeField(auto_now=True)
    sequence = models.PositiveIntegerField(default=0)
    # Who did it, if that was not its member.
    done_by = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    # When it was skipped as not needed. It is never both done and skipped.
    skipped_at = models.DateTimeField(null=True, blank=True)

    # The others who have a part in its occurrence, where a query has looked them up.
    partners: Sequence[Member] = ()

    class Meta:
        ordering = ["day", "pk"]
        constraints = [models.UniqueConstraint(fields=["round", "ref"], name="one_turn_a_ref")]

    def __str__(self) -> str:
        return on_day(self.chore.name, self.day)

    @property
    def closed_at(self) -> datetime | None:
        return self.done_at or self.skipped_at


class Absence(models.Model):
    household = models.ForeignKey(Household, models.CASCADE, related_name="absences")
    # None when the whole household is away.
    member = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    first_day = models.DateField()
    last_day = models.DateField()

    class Meta:
        ordering = ["first_day", "pk"]

    def __str__(self) -> str:
        return span(self.first_day, self.last_day)

    @property
    def days_away(self) -> DaysAway:
        return DaysAway(self.member_id, self.first_day, self.last_day)


class Swap(models.Model):
    """An offer to hand a turn over, or to trade it for one of the taker's."""

    class State(models.TextChoices):
        OFFERED = "offered", _("offered")
        ACCEPTED = "accepted", _("accepted")
        DECLINED = "declined", _("declined")
        WITHDRAWN = "withdrawn", _("withdrawn")

    round = models.ForeignKey(Round, models.CASCADE, related_name="swaps")
    giver = models.ForeignKey(Member, models.CASCADE, related_name="+")
    # None while it is offered to anyone.
    taker = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    # Turns go by ref and their chore's name, so that the record outlives a turn that is dropped.
    given_ref = models.CharField(max_length=48)
    given_label = models.TextField()
    taken_ref = models.CharField(max_length=48, blank=True)
    taken_label = models.TextField(blank=True)
    message = models.CharField(max_length=200, blank=True)
    # The days that were offered. None in offers from 0.1.0, whose labels have the day in them.
    given_day = models.DateField(null=True, blank=True)
    taken_day = models.DateField(null=True, blank=True)
    state = models.CharField(max_length=9, choices=State, default=State.OFFERED)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        text = (
            gettext("%(giver)s offers %(given)s for %(taker)s’s %(taken)s")
            if self.taken_ref
            else gettext("%(giver)s asks %(taker)s to take %(given)s")
            if self.taker_id
            else gettext("%(giver)s asks if anyone can take %(given)s")
        )
        people = {"giver": self.giver, "taker": self.taker}
        return text % {**people, "given": self.given, "taken": self.taken}

    @property
    def given(self) -> str:
        return on_day(self.given_label, self.given_day) if self.given_day else self.given_label

    @property
    def taken(self) -> str:
        return on_day(self.taken_label, self.taken_day) if self.taken_day else self.taken_label

    @property
    def moves(self) -> dict[str, int]:
        """The new member's id for each turn's ref."""
        back = {self.taken_ref: self.giver_id} if self.taken_ref else {}
        return {self.given_ref: self.taker_id or self.giver_id, **back}


class Entry(models.Model):
    """Work that was done otherwise than planned. It keeps the names and minutes of its day.

    It puts `member` ahead and `other` behind, until splits have paid it back.
    """

    class Kind(models.TextChoices):
        # Two kinds of favour: a turn was ticked for its member, or taken over from them.
        DONE_FOR = "done_for"
        TAKEN_OVER = "taken_over"
        # A chore for whoever gets to it. It has no `other`.
        EXTRA = "extra"
        # It has no `member`.
        MISSED = "missed"

    SENTENCES = {
        "done_for": _("%(member)s did “%(chore)s” for %(other)s."),
        "taken_over": _("%(member)s took over “%(chore)s” from %(other)s."),
        "extra": _("%(member)s did “%(chore)s”."),
        "missed": _("%(other)s’s turn of “%(chore)s” was not ticked."),
    }

    household = models.ForeignKey(Household, models.CASCADE, related_name="entries")
    kind = models.CharField(max_length=10, choices=Kind)
    member = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    member_name = models.CharField(max_length=MAX_PERSON_NAME, blank=True)
    other = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    other_name = models.CharField(max_length=MAX_PERSON_NAME, blank=True)
    chore = models.ForeignKey(Chore, models.CASCADE, related_name="+")
    chore_name = models.CharField(max_length=MAX_CHORE_NAME)
    turn = models.ForeignKey(Turn, models.SET_NULL, null=True, blank=True, related_name="entries")
    # Where every turn counts the same, each is `GUESSED_MINUTES`.
    minutes = models.PositiveSmallIntegerField()
    day = models.DateField()
    is_gift = models.BooleanField(default=False)
    undone_at = models.DateTimeField(null=True, blank=True)
    # An admin has called it even, so whatever was left of it is gone.
    evened = models.BooleanField(default=False)
    # From the form that made it, so that the same tap makes one entry however often it is sent.
    token = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "entries"

    def __str__(self) -> str:
        names = {"member": self.member_name, "other": self.other_name, "chore": self.chore_name}
        return self.SENTENCES[self.kind] % {key: isolated(name) for key, name in names.items()}

    @property
    def counts(self) -> bool:
        return not self.is_gift and not self.undone_at


class Payback(models.Model):
    """The minutes of an entry that a round's split carries. Below 0 to reverse an earlier one."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="paybacks")
    round = models.ForeignKey(Round, models.CASCADE, related_name="paybacks")
    minutes = models.SmallIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["entry", "round"], name="one_payback_a_round")
        ]

    def __str__(self) -> str:
        return f"{self.minutes} min"


class SentMail(models.Model):
    """Written as a reminder is queued for e-mail or push, so that it is queued once."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="+")
    key = models.CharField(max_length=40)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "key"], name="one_mail_a_key")]

    def __str__(self) -> str:
        return self.key
