"""What planning knows of a chore."""

from dataclasses import dataclass
from datetime import date, time
from functools import cached_property

from allocator.details import ChoreKind, Season
from allocator.frequency import Frequency
from chores_site.households import rhythm
from chores_site.rounds.life import Lasts, how_long_it_lasts
from chores_site.rounds.planning.slot import Slot


@dataclass(frozen=True, kw_only=True)
class ChoreFacts:
    id: int
    frequency: Frequency
    # The chore's minutes, or 1 where every turn counts the same.
    size: int = 1
    first_due: date | None = None
    # Whether a member gave `first_due`. A day that planning chose only names a week.
    first_due_given: bool = False
    # Ask `pinned_member` whom a turn is pinned to. This pin is for every day, and each standing
    # turn is a weekday with the member who has it instead.
    pinned_to: int | None = None
    standing: tuple[tuple[int, int], ...] = ()
    # The clock time of each of a day's turns, or None for one that has none. Empty if none has.
    clock_times: tuple[time | None, ...] = ()
    kind: ChoreKind = "shared"
    people: int = 1
    # The members who each do their own. Empty means everybody.
    own_for: tuple[int, ...] = ()
    season: Season | None = None
    # The first day of the first round that has taken the chore in. None until one does.
    planned_from: date | None = date.min
    usual_days: tuple[int, ...] = ()
    in_turns: bool = False
    # Whether `first_due` is the day on which the chore was last done. That day has no turn.
    from_last_done: bool = False

    @cached_property
    def lasts(self) -> Lasts:
        return how_long_it_lasts(self.frequency)

    @property
    def is_one_off(self) -> bool:
        return self.frequency.unit == "once"

    @cached_property
    def has_set_days(self) -> bool:
        if self.is_one_off:
            return self.first_due is not None
        return rhythm.has_set_days(self.frequency)

    @property
    def is_rota(self) -> bool:
        """Return whether the chore's turns go round the household. A pinned chore's do not."""
        return self.in_turns and self.kind == "shared" and not self.pinned_to

    def has_a_pin_for(self, member_id: int) -> bool:
        return member_id == self.pinned_to or member_id in dict(self.standing).values()

    def pinned_member(self, slot: Slot) -> int | None:
        """Return the member whom a turn is pinned to. In a team, the pin fills one place."""
        return self.pinned_on(slot.falls_on)

    def pinned_on(self, falls_on: date | None) -> int | None:
        """Return the member whom the occurrence that falls on that day is pinned to.

        A standing turn goes by the day on which it falls, so it stays theirs if it is moved.
        """
        if self.standing and self.kind == "shared" and self.has_set_days and falls_on:
            return dict(self.standing).get(falls_on.weekday(), self.pinned_to)
        return self.pinned_to

    @cached_property
    def is_weekly_or_rarer(self) -> bool:
        return rhythm.gap(self.frequency) >= 7

    def due_on(self, falls_on: date | None) -> date | None:
        """Return the day that an occurrence should be close to, or None if it has no such aim."""
        if self.has_set_days or self.is_one_off or self.lasts != Lasts.UNTIL_DONE:
            return None
        is_the_given_day = self.first_due_given and falls_on == self.first_due
        return falls_on if self.from_last_done or is_the_given_day else None

    def is_own_for(self, member_id: int | None) -> bool:
        return not self.own_for or member_id in self.own_for

    def is_in_season(self, day: date) -> bool:
        return not self.season or self.season.covers(day.month)

    def is_on(self, day: date) -> bool:
        """Return whether the day is in the chore's season, and not before it is first due."""
        return self.is_in_season(day) and day >= (self.first_due or day)
