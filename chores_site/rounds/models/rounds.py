"""A round, and its splits."""

from datetime import date
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from allocator import stored
from allocator.names import MAX_PERSON_NAME, isolated
from allocator.split import Split
from chores_site.households.days import span
from chores_site.households.models import Household, new_token
from chores_site.rounds.planning.facts import days_from


class Round(models.Model):
    household = models.ForeignKey(Household, models.CASCADE, related_name="rounds")
    starts_on = models.DateField()
    ends_on = models.DateField()
    # Empty when the share link is revoked.
    share_token = models.CharField(max_length=32, blank=True, db_index=True, default=new_token)
    share_marks = models.BooleanField(default=False)
    # The round was split before its first day, and has not yet been repaired on that day.
    split_ahead = models.BooleanField(default=False, db_index=True)
    # The ids of the members whom the round includes, even if away throughout and so in no split.
    member_ids = models.JSONField(default=list)
    # The ids of its helpers. One who is given a share stays a helper until the next split.
    helper_ids = models.JSONField(default=list)
    # The unavoidable violations that its last repair left, as JSON. Emptied once it is over.
    unmet = models.JSONField(default=list)

    # What its newest version adds to the tally, as an `Envy` of `planning/tally.py`.
    envy = models.JSONField(default=dict)
    # The round had begun when an admin called the balance even, so the tally starts after it.
    called_even = models.BooleanField(default=False)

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

    @property
    def has_begun(self) -> bool:
        return self.starts_on <= self.household.today()

    @property
    def is_a_week(self) -> bool:
        """Return whether pages call the round a week, even if a new weekday stretched it."""
        return (self.ends_on - self.starts_on).days < 10

    def latest(self) -> "Version":
        """Return the newest version. A round is only ever saved together with its first one."""
        return self.versions.latest("number")


class Version(models.Model):
    """One stored split of a round. It is never changed: every change adds a version."""

    CAUSES = {
        "split": _("Split by %(name)s"),
        "auto": _("Split automatically"),
        "adjusted": _("Adjusted by %(name)s"),
        "restored": _("Open turns put back as computed, by %(name)s"),
        "away": _("Days away set by %(name)s"),
        "mended": _("Brought up to date after a change"),
        # Only in rounds from 0.1.0. A swap now changes the turns, and leaves the split as it is.
        "swap": _("Swap accepted by %(name)s"),
    }
    # The causes that split a round from scratch.
    FRESH = ("split", "auto")
    # The causes that move only the turns that they have to.
    REPAIRS = ("away", "mended")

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
        if self.cause == "away" and not self.made_by:
            # A program set the days away, or they took effect at a daily visit.
            return str(self.CAUSES["mended"])
        return self.CAUSES[self.cause] % {"name": isolated(self.made_by)}

    @cached_property
    def split(self) -> Split:
        return stored.from_json(self.data)

    @property
    def member_ids(self) -> list[int]:
        return [person.ref for person in self.split.problem.people]

    @property
    def outdated(self) -> bool:
        return self.revision != self.round.household.revision

    @property
    def what_changed(self) -> str:
        return self.round.household.changed_since(self.revision)


class Pulse(models.Model):
    """One row, by which the periodic work notices that the clock has jumped."""

    # The latest time at which the periodic work has run, to within an hour.
    ran_at = models.DateTimeField()
    # While a jump ahead is in doubt: the last time before it, and when the doubt ends.
    jumped_from = models.DateTimeField(null=True, blank=True)
    doubted_until = models.DateTimeField(null=True, blank=True)
    # Notes of the state before each of the latest jumps; see `periodic/jumps.py`.
    before_jumps = models.JSONField(default=list, blank=True)

    def __str__(self) -> str:
        return f"Ran at {self.ran_at}"
