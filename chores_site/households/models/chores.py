import re
from collections.abc import Iterable, Mapping
from datetime import date, time
from typing import cast

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from allocator import day_times, names
from allocator.details import IN_THE_SPLIT, ChoreKind, Details, Season
from allocator.explanation.frequencies import describe_details, describe_frequency
from allocator.explanation.words import duration
from allocator.frequency import Frequency, Unit
from allocator.minutes import GUESSED_MINUTES
from allocator.starters import estimate_minutes, suggest_emoji
from chores_site.households import rhythm
from chores_site.households.days import read_weekdays, write_weekdays
from chores_site.households.models.household import Household
from chores_site.households.models.members import Member, Named


class Chore(Named):
    household = models.ForeignKey(Household, models.CASCADE, related_name="chores")
    name = models.CharField(max_length=names.MAX_CHORE_NAME)
    room = models.CharField(max_length=names.MAX_ROOM, blank=True)
    note = models.CharField(max_length=names.MAX_NOTE, blank=True)
    # It makes a list quick to scan, and lets a child who cannot read yet use the kitchen screen.
    emoji = models.CharField(max_length=names.MAX_EMOJI, blank=True)
    # How long a turn takes. Kept, but not shown, while the household counts every turn the same.
    minutes = models.PositiveSmallIntegerField(default=GUESSED_MINUTES)
    # True if nobody has given or confirmed the minutes, and no starter has a similar name.
    minutes_guessed = models.BooleanField(default=True)
    times = models.PositiveSmallIntegerField(default=1)
    every = models.PositiveSmallIntegerField(default=1)
    unit = models.CharField(max_length=5, default="week")
    # Digits, with Monday as 0.
    weekdays = models.CharField(max_length=7, blank=True)
    day_of_month = models.PositiveSmallIntegerField(null=True, blank=True)
    # Which of the month's occurrences of the one day in `weekdays`; see `Frequency.nth_weekday`.
    week_of_month = models.SmallIntegerField(null=True, blank=True)
    # These are as in `allocator.details`, except that `own_for` holds members' ids.
    kind = models.CharField(max_length=6, default="shared")
    people = models.PositiveSmallIntegerField(default=1)
    own_for = models.JSONField(default=list, blank=True)
    season_first = models.PositiveSmallIntegerField(null=True, blank=True)
    season_last = models.PositiveSmallIntegerField(null=True, blank=True)
    paused = models.BooleanField(default=False)
    # Parts of the day and clock times, as in `allocator.day_times`.
    times_of_day = models.JSONField(default=list, blank=True)
    # Digits, as in `weekdays`.
    usual_days = models.CharField(max_length=7, blank=True)
    in_turns = models.BooleanField(default=False)
    by_calendar = models.BooleanField(default=False)
    # For a rare chore: the day of its last tick, unless a first day has been given since.
    last_done_on = models.DateField(null=True, blank=True, editable=False)
    # For a chore for anyone: the day on which somebody said that it needs doing, until it is done.
    needed_since = models.DateField(null=True, blank=True, editable=False)
    # True for a one-off that was removed because it is done.
    finished = models.BooleanField(default=False, editable=False)
    changed_at = models.DateTimeField(auto_now=True)
    # The first day of the first round that planned the chore. Until then its marks are private.
    planned_from = models.DateField(null=True, blank=True, editable=False)
    # The day from which its periods count, or on which a one-off is due. If nobody gives one to a
    # chore that needs an anchor, its first split does.
    first_due = models.DateField(null=True, blank=True)
    first_due_given = models.BooleanField(default=False, editable=False)
    pinned_to = models.ForeignKey(Member, models.SET_NULL, null=True, blank=True, related_name="+")
    # Pins for one weekday each, which come before `pinned_to`: pairs of the weekday and an id.
    standing = models.JSONField(default=list, blank=True)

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
        """Return an unsaved chore that has no household yet."""
        chore = cls(name=name, room=room, note=note, emoji=suggest_emoji(name))
        chore.frequency = frequency
        chore.set_minutes(minutes)
        return chore

    def set_minutes(self, minutes: int | None) -> None:
        """Set the minutes. With None, use those of a starter with a similar name, or guess."""
        if not minutes:
            minutes = estimate_minutes(self.name)
        self.minutes_guessed = not minutes
        self.minutes = minutes or GUESSED_MINUTES

    @property
    def how_long(self) -> str:
        text = duration(self.minutes)
        return gettext("%s (a guess)") % text if self.minutes_guessed else text

    @property
    def frequency(self) -> Frequency:
        weekdays = read_weekdays(self.weekdays)
        if self.week_of_month:
            return Frequency(1, self.every, "month", nth_weekday=(self.week_of_month, weekdays[0]))
        return Frequency(self.times, self.every, cast(Unit, self.unit), weekdays, self.day_of_month)

    @frequency.setter
    def frequency(self, frequency: Frequency) -> None:
        self.times = frequency.times
        self.every = frequency.every
        self.unit = frequency.unit
        self.weekdays = write_weekdays(frequency.weekdays)
        self.day_of_month = frequency.day_of_month
        self.week_of_month = None
        if frequency.nth_weekday:
            self.week_of_month, weekday = frequency.nth_weekday
            self.weekdays = str(weekday)

    def change_frequency(self, new: Frequency, today: date) -> None:
        """Set the frequency, and adjust the first due day.

        A rare chore carries on from where it is, and a day that is still to come is kept.
        """
        old = self.frequency
        self.frequency = new
        if self.first_due and rhythm.needs_anchor(old) and rhythm.needs_anchor(new):
            self.first_due = rhythm.move_anchor(old, new, self.first_due, today)
        elif self.first_due and self.first_due < today:
            self.first_due = None

    @property
    def season(self) -> Season | None:
        if self.season_first and self.season_last:
            return Season(self.season_first, self.season_last)
        return None

    @property
    def can_count_from_last_done(self) -> bool:
        """Return whether the chore is rare, tied to no date, and one job for the household."""
        is_tied = self.day_of_month or self.week_of_month or self.season
        return rhythm.is_rare(self.frequency) and not is_tied and self.kind in IN_THE_SPLIT

    @property
    def from_last_done(self) -> bool:
        return self.can_count_from_last_done and not self.by_calendar

    @property
    def counted_from(self) -> date | None:
        """Return the day on which the chore was last done, if its periods count from that."""
        return self.last_done_on if self.from_last_done else None

    @property
    def steps(self) -> list[str]:
        """Return the lines of the note. Semicolons separate steps too, as in an older export."""
        parts = [part.strip() for part in re.split(r"\n|; ", self.note)]
        return [part for part in parts if part]

    @property
    def standing_turns(self) -> dict[int, int]:
        """Return the member's id for each weekday that has a standing turn."""
        return dict(self.standing)

    @standing_turns.setter
    def standing_turns(self, member_ids: Mapping[int, int]) -> None:
        self.standing = [[weekday, member_ids[weekday]] for weekday in sorted(member_ids)]

    def named_standing_turns(self, members: Iterable[Member]) -> tuple[tuple[int, str], ...]:
        name_of = {member.pk: member.name for member in members}
        return tuple((weekday, name_of[pk]) for weekday, pk in self.standing if pk in name_of)

    @property
    def pinned_member_ids(self) -> set[int]:
        """Return the ids of those whom the chore is pinned to, for every day or a weekday."""
        member_ids = set(self.standing_turns.values())
        if self.pinned_to_id is not None:
            member_ids.add(self.pinned_to_id)
        return member_ids

    def unpin(self, member_id: int) -> None:
        if self.pinned_to_id == member_id:
            self.pinned_to = None
        self.standing_turns = {weekday: pk for weekday, pk in self.standing if pk != member_id}

    def move_standing_turn(self, old_weekday: int, new_weekday: int) -> None:
        standing = self.standing_turns
        if old_weekday in standing:
            standing[new_weekday] = standing.pop(old_weekday)
        self.standing_turns = standing

    @property
    def turns_a_day(self) -> int:
        """Return the number of turns that every day has, and at least 1."""
        days = self.every * {"day": 1, "week": 7}.get(self.unit, 31)
        return max(self.times // days, 1)

    def time_of_turn(self, number: int) -> str | None:
        """Return the time of day of a day's turn with that number, counted from 1.

        A chore has one time for all of a day's turns, or one for each. With any other number of
        times it is not known which is when.
        """
        times: list[str] = self.times_of_day
        if len(times) == 1:
            return times[0]
        if number <= len(times) == self.turns_a_day:
            return times[number - 1]
        return None

    def clock_of_turn(self, number: int) -> time | None:
        time_of_day = self.time_of_turn(number)
        return day_times.as_clock(time_of_day) if time_of_day else None

    def is_on(self, day: date) -> bool:
        """Return whether the chore is on the list, not paused, and in season on that day."""
        in_season = not self.season or self.season.covers(day.month)
        return in_season and not self.paused and not self.removed_at

    def is_for_anyone_on(self, day: date) -> bool:
        return self.kind == "anyone" and self.is_on(day)

    def details(self, members: Iterable[Member] = ()) -> Details:
        """Return the chore's details. `members` supplies the names of those who do their own."""
        return Details(
            kind=cast(ChoreKind, self.kind),
            people=self.people,
            own_for=tuple(member.name for member in members if member.pk in self.own_for),
            season=self.season,
            paused=self.paused,
            times_of_day=tuple(self.times_of_day),
            usual_days=read_weekdays(self.usual_days),
            in_turns=self.in_turns,
            by_calendar=self.by_calendar and self.can_count_from_last_done,
        )

    def set_details(self, details: Details, members: Iterable[Member] = ()) -> None:
        self.kind = details.kind
        self.people = details.people
        self.paused = details.paused
        self.season_first = self.season_last = None
        if details.season:
            self.season_first, self.season_last = details.season
        self.times_of_day = list(details.times_of_day)
        self.by_calendar = details.by_calendar
        self.usual_days = write_weekdays(details.usual_days)
        self.in_turns = details.in_turns and details.kind == "shared"
        keys = set(map(names.name_key, details.own_for))
        self.own_for = []
        if keys:
            self.set_own_for([member.pk for member in members if member.name_key in keys])

    def set_own_for(self, member_ids: list[int]) -> None:
        """Set who does their own. With nobody, pause the chore, as an empty list means all."""
        self.own_for = member_ids
        if not member_ids:
            self.paused = True

    @property
    def rules(self) -> str:
        """Return the chore's details in words, without members' names."""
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
    # Its value at the last split, which is all that a repair may go by. Empty if it had none.
    last_shown = models.CharField(max_length=9, blank=True, editable=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "chore"], name="one_mark_a_chore")]

    def __str__(self) -> str:
        # Never the value: Django's admin lists what it is about to delete.
        return f"Mark {self.pk}"


class Suggestion(models.Model):
    """A member's request for a new chore or a new duration. It is deleted once answered."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="+")
    # A suggestion has either `text`, a new chore as it was typed, or `chore` and `minutes`.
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
