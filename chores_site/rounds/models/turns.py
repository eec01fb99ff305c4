"""Turns, days away and the reminders that have been sent. `life.py` has a turn's states."""

import uuid
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from datetime import time as clock_time
from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext

from allocator import day_times
from allocator.details import TIMES_OF_DAY, TimeOfDay
from allocator.explanation.dates import write_day
from allocator.explanation.frequencies import name_time_of_day
from chores_site.households.days import on_day, span
from chores_site.households.models import Chore, Household, Member
from chores_site.rounds import life
from chores_site.rounds.models.rounds import Round
from chores_site.rounds.planning.facts import DaysAway


class Turns(models.QuerySet["Turn"]):
    def not_withdrawn(self) -> Self:
        return self.filter(withdrawn_at=None)

    def in_the_plan(self) -> Self:
        return self.filter(withdrawn_at=None, skipped_at=None)

    def with_life(self) -> Self:
        """Annotate the turns with what their states depend on, so that a state needs no query."""
        return self.annotate(round_ends_on=F("round__ends_on"))

    def of_occurrence(self, turn: "Turn") -> Self:
        """Return the turn, and those of the others who do the job with its holder."""
        if turn.own:
            return self.filter(pk=turn.pk)
        together = self.filter(round=turn.round_id, occurrence=turn.occurrence, own=False)
        return together.not_withdrawn()


class Turn(models.Model):
    """A turn as the newest version has it, with its day and what has become of it."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="turns")
    # Names this turn in every version of the round.
    ref = models.CharField(max_length=48)
    # Names the occurrence of the chore that it is a part of.
    occurrence = models.CharField(max_length=48)
    # Which of its chore's occurrences it is on the day on which it falls, from 1.
    number = models.PositiveSmallIntegerField(default=1)
    uid = models.UUIDField(default=uuid.uuid4)
    chore = models.ForeignKey(Chore, models.CASCADE, related_name="turns")
    # Whom the newest split names, and who has agreed to do it. They differ after a hand-over.
    planned_for = models.ForeignKey(Member, models.CASCADE, related_name="+")
    holder = models.ForeignKey(Member, models.CASCADE, related_name="turns")
    # Members have agreed on who does it or when, so no split changes either.
    agreed = models.BooleanField(default=False)
    # An admin has assigned the turn by hand, so no split or repair takes it away.
    adjusted = models.BooleanField(default=False)
    # A repair has handed the turn to a stand-in, as its member became busy. That is a favour too.
    covered = models.BooleanField(default=False)
    # The turn is a member's own, and so outside the split.
    own = models.BooleanField(default=False)
    # The day that its chore's rhythm gives it. For a one-off, the chore's due day, if it had one.
    falls_on = models.DateField(null=True, blank=True)
    # It is planned for `day`, could have been on any from `first_day`, and is due by `last_day`.
    day = models.DateField()
    first_day = models.DateField()
    last_day = models.DateField()
    # The day of its chore's next turn. Once that has come and replaced this one, it stays as it is.
    next_day = models.DateField(null=True, blank=True)
    # These two are kept here because its chore's frequency may change.
    one_off = models.BooleanField(default=False)
    lasts = models.CharField(max_length=6, choices=[(it.value, it.value) for it in life.Lasts])
    # The minutes as the split counted them. None where every turn counts the same.
    minutes = models.PositiveSmallIntegerField(null=True, blank=True)
    # When it was done. A tick for an earlier day stores that day's noon.
    done_at = models.DateTimeField(null=True, blank=True)
    # When the tick was made. Ticks from 0.3.0 and before have only `done_at`.
    ticked_at = models.DateTimeField(null=True, blank=True)
    # Who did it, if that was not its holder, and whether they want nothing back.
    done_by = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    is_gift = models.BooleanField(default=False)
    # Its holder does their turns without ticking, so it is neither missed, left nor overdue.
    excused = models.BooleanField(default=False)
    skipped_at = models.DateTimeField(null=True, blank=True)
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    # For calendars: when it last changed, and how often its day has.
    changed_at = models.DateTimeField(auto_now=True)
    sequence = models.PositiveIntegerField(default=0)

    objects = Turns.as_manager()

    # The others who have a part in its occurrence, where a query has looked them up.
    partners: Sequence[Member] = ()

    class Meta:
        ordering = ["day", "pk"]
        indexes = [
            models.Index(fields=["chore", "day"], name="turns_of_a_chore"),
            models.Index(fields=["chore", "done_at", "last_day"], name="ticks_of_a_chore"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["round", "ref"], name="one_turn_a_ref"),
            models.CheckConstraint(
                condition=Q(done_at=None, skipped_at=None)
                | Q(done_at=None, withdrawn_at=None)
                | Q(skipped_at=None, withdrawn_at=None),
                name="a_turn_ends_in_one_way",
            ),
            models.CheckConstraint(
                condition=Q(done_by=None) | Q(done_at__isnull=False) & ~Q(done_by=F("holder")),
                name="a_favour_is_done_by_another",
            ),
            models.CheckConstraint(
                condition=Q(is_gift=False) | Q(done_by__isnull=False), name="a_gift_is_a_favour"
            ),
            models.CheckConstraint(
                condition=Q(first_day__lte=F("day"), day__lte=F("last_day")),
                name="a_turn_is_in_its_window",
            ),
            models.CheckConstraint(
                condition=Q(agreed=True) | Q(covered=True) | Q(holder=F("planned_for")),
                name="a_turn_changes_hands_by_agreement",
            ),
        ]

    def __str__(self) -> str:
        return on_day(self.title, self.day)

    @property
    def time(self) -> clock_time | None:
        """Return its clock time, in the household's time zone."""
        return self.chore.clock_of_turn(self.number)

    @property
    def time_of_day(self) -> TimeOfDay | None:
        """Return its part of the day. A turn with a clock time has none."""
        own = self.chore.time_of_turn(self.number)
        return next((part for part in TIMES_OF_DAY if part == own), None)

    @property
    def when(self) -> str:
        """Return the time of day in words, with "1 of 2" if the day's turns need that."""
        time_of_day = self.chore.time_of_turn(self.number)
        named = name_time_of_day(time_of_day) if time_of_day else ""
        if self._turns_a_day == 1 or len(self.chore.times_of_day) == self._turns_a_day:
            return named
        place = gettext("%(number)d of %(count)d") % {
            "number": self.number,
            "count": self._turns_a_day,
        }
        if self.time:
            return f"{named} · {place}"
        return f"{named} {place}".strip()

    @property
    def title(self) -> str:
        if self._turns_a_day > 1 or self.time:
            return f"{self.chore.name} · {self.when}"
        return self.chore.name

    @property
    def place_in_the_day(self) -> tuple[date, clock_time, int]:
        """Return a key for sorting. A turn with no time of day comes last."""
        time_of_day = self.chore.time_of_turn(self.number)
        at = day_times.sorting_time(time_of_day) if time_of_day else clock_time.max
        return self.day, at, self.number

    @property
    def _turns_a_day(self) -> int:
        return max(self.chore.turns_a_day, self.number)

    def state_on(self, today: date) -> life.State:
        return life.state(self, today)

    @property
    def may_have_changed_hands(self) -> bool:
        return self.agreed or self.covered

    @property
    def closed_at(self) -> datetime | None:
        """Return when a member ticked or skipped the turn."""
        if self.done_at:
            return self.ticked_at or self.done_at
        return self.skipped_at

    @property
    def done_on(self) -> date | None:
        if self.done_at is None:
            return None
        return self.round.household.local(self.done_at).date()

    # `Turns.with_life` fills this in for a whole list.
    @cached_property
    def round_ends_on(self) -> date:
        return self.round.ends_on


class Absence(models.Model):
    # The last day of a member who sits out, or of days that repeat, until they are removed.
    UNTIL_BACK = date.max

    household = models.ForeignKey(Household, models.CASCADE, related_name="absences")
    # None when the whole household is away.
    member = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="+")
    first_day = models.DateField()
    last_day = models.DateField()
    # If the absence repeats: from the first day, this many days every so many weeks. Otherwise 0.
    days_each_time = models.PositiveSmallIntegerField(default=0)
    every_weeks = models.PositiveSmallIntegerField(default=0)

    class Meta:
        ordering = ["first_day", "pk"]

    def __str__(self) -> str:
        if self.every_weeks:
            if self.every_weeks == 1:
                text = gettext("%s, and then every week")
            else:
                text = gettext("%s, and then every other week")
            return text % span(self.first_day, self.end_of_first_time)
        if self.last_day == self.UNTIL_BACK:
            return gettext("Sitting out since %s") % write_day(self.first_day, "with_year")
        return span(self.first_day, self.last_day)

    @property
    def days_away(self) -> DaysAway:
        repeat = self.days_each_time, self.every_weeks
        return DaysAway(self.member_id, self.first_day, self.last_day, *repeat)

    @property
    def end_of_first_time(self) -> date:
        if self.every_weeks:
            return self.first_day + timedelta(self.days_each_time - 1)
        return self.last_day


class SentReminder(models.Model):
    """A record that a reminder was queued or sent, so that it goes only once."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="+")
    key = models.CharField(max_length=40)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "key"], name="one_mail_a_key")]

    def __str__(self) -> str:
        return self.key
