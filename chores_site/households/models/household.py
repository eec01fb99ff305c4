import secrets
from datetime import date, datetime, time, timedelta
from typing import TYPE_CHECKING, Literal
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models import F
from django.utils import timezone
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from allocator import names
from allocator.marks import DEFAULT_RATE
from chores_site.households import repairs

if TYPE_CHECKING:
    from chores_site.households.models.chores import Chore
    from chores_site.households.models.members import Member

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
    # True if the household predates minutes, and no admin has yet said whether to count them.
    ask_for_times = models.BooleanField(default=False, editable=False)
    # Half of the invitation link; see invitations.py. Empty when the link is revoked.
    invitation_key = models.CharField(max_length=32, blank=True, db_index=True, editable=False)
    # The read-only link to whichever round is current.
    board_token = models.CharField(max_length=32, blank=True, db_index=True, editable=False)
    # The link to today's turns, which can also tick them.
    kitchen_token = models.CharField(max_length=32, blank=True, db_index=True, editable=False)
    # Counts changes to what a split is computed from, so that a split can tell it is out of date.
    revision = models.PositiveBigIntegerField(default=0, editable=False)
    # The revision at which each kind of thing last changed.
    members_revision = models.PositiveBigIntegerField(default=0, editable=False)
    chores_revision = models.PositiveBigIntegerField(default=0, editable=False)
    marks_revision = models.PositiveBigIntegerField(default=0, editable=False)
    away_revision = models.PositiveBigIntegerField(default=0, editable=False)
    # How many changes have asked for a repair of the rounds since the last one.
    repairs_asked = models.PositiveIntegerField(default=0, db_index=True, editable=False)
    # When the periodic work next visits the household: at its midnight, or to split a round ahead.
    next_visit_at = models.DateTimeField(default=timezone.now, db_index=True, editable=False)
    # When a process's hold on the household for the periodic work ends, or when the last ended.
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

    def moment(self, day: date, at: time) -> datetime:
        """Return the moment at which the household's clocks show that time on that day."""
        return datetime.combine(day, at, ZoneInfo(self.time_zone))

    def end_of(self, day: date) -> datetime:
        return self.moment(day + timedelta(1), time())

    def touch(self, what: Changeable) -> None:
        """Count a change in the revisions. In a transaction this also locks, as `lock` does."""
        changes = dict.fromkeys(("revision", f"{what}_revision"), F("revision") + 1)
        if not Household.objects.filter(pk=self.pk).update(**changes):
            raise Household.DoesNotExist

    def changed_since(self, revision: int) -> str:
        """Return a sentence for each kind of thing that has changed since that revision."""
        sentences = {
            "members": gettext("The members have changed since this split."),
            "chores": gettext("The list of chores has changed since this split."),
            "marks": gettext("Somebody’s marks have changed since this split."),
            "away": gettext("Days away have been taken back since this split."),
        }
        found = []
        for what, sentence in sentences.items():
            if getattr(self, f"{what}_revision") > revision:
                found.append(sentence)
        if found:
            return " ".join(found)
        # Release 0.1.0 counted a change without recording its kind.
        return gettext("Something has changed since this split.")

    def ask_for_repair(self, about: "Chore | Member | None" = None) -> None:
        """Have the rounds repaired after the commit.

        `about` is the chore or member whose settings have changed.
        """
        Household.objects.filter(pk=self.pk).update(repairs_asked=F("repairs_asked") + 1)
        repairs.note(self.pk, about)

    def ask_who_is_next(self) -> None:
        """Ask for a repair if a chore is needed, so that whoever is next for it is told.

        Call this after a change that moves no turn.
        """
        if self.chores.exclude(needed_since=None).exists():
            self.ask_for_repair()

    def lock(self) -> None:
        """Lock the household against other writers until the current transaction ends."""
        Household.objects.select_for_update().values_list("pk").get(pk=self.pk)

    def current_members(self) -> "models.QuerySet[Member]":
        return self.members.filter(removed_at=None)

    def members_with_a_share(self) -> "models.QuerySet[Member]":
        """Return the current members who are not helpers."""
        return self.current_members().exclude(share_percent=0)

    def returned(self) -> dict[int, int]:
        """Map the id of each leaver whom an admin has recognised to their current id."""
        return dict(self.members.filter(is_recognised=True).values_list("pk", "back_as"))

    def current_chores(self) -> "models.QuerySet[Chore]":
        return self.chores.filter(removed_at=None)

    def chores_to_mark(self) -> "models.QuerySet[Chore]":
        return self.current_chores().exclude(kind="own")
