"""Everything that planning knows. Members and chores go by their ids."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from allocator.problem import Cause
from chores_site.households import rhythm
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.slot import Series, Slot
from chores_site.rounds.planning.tally import Envy

# An overdue turn waits for a holder who is back within this many days.
DAYS_WAITED = 7


def days_from(first: date, last: date) -> list[date]:
    return [first + timedelta(n) for n in range((last - first).days + 1)]


@dataclass(frozen=True, kw_only=True)
class MemberFacts:
    share_percent: int
    joined_on: date
    has_left: bool
    busy_days: tuple[int, ...] = ()
    # Whether the round's split has yet to take the member in.
    is_new: bool = False
    # Whether the member has been a helper in this round so far.
    was_a_helper: bool = False
    # Whether the member has finished marking, so that a round split ahead can take them in.
    is_ready: bool = True
    # False for a member who does their turns without ticking.
    ticks: bool = True


class DaysAway(NamedTuple):
    # None when the whole household is away.
    member_id: int | None
    first_day: date
    last_day: date
    # Repeated absences last this many days, every so many weeks from `first_day`. Otherwise 0.
    days_each_time: int = 0
    every_weeks: int = 0

    def covers(self, member_id: int | None, day: date) -> bool:
        if self.member_id not in (None, member_id) or not self.first_day <= day <= self.last_day:
            return False
        since = (day - self.first_day).days
        return not self.every_weeks or since % (7 * self.every_weeks) < self.days_each_time


class EarlierTurn(NamedTuple):
    chore_id: int
    planned_for_id: int
    day: date
    own: bool
    agreed: bool
    size: int
    in_the_last_round: bool


@dataclass(frozen=True, kw_only=True)
class Owed:
    """Minutes of a balance entry that a split may carry, with who is ahead and who is behind."""

    entry_id: int
    minutes: int
    ahead: int | None
    behind: int | None
    ahead_name: str
    behind_name: str
    # 0 for other work, which has no chore. A stored split has this value as its `ref`.
    chore_id: int
    chore_name: str
    day: date
    cause: Cause

    @property
    def debtor(self) -> int | None:
        return self.behind if self.minutes > 0 else self.ahead


@dataclass(frozen=True)
class Habits:
    """Which members do not do their turns. Both fields are empty in a home that does not tick."""

    # The members who have lately left most of their turns.
    neglecting: Set[int] = frozenset()
    # For each chore that was left twice running, the members who left it.
    left_twice: Mapping[int, Set[int]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class RoundFacts:
    """A round and its household as they are now. The round may not have been split yet."""

    starts_on: date
    ends_on: date
    today: date
    # The day of the round's first split, or today if it has none.
    first_split_on: date
    # The round's turns that are not withdrawn, by chore and then by day.
    slots: list[Slot]
    # All members, including those who have left.
    members: dict[int, MemberFacts]
    # The chores that can have turns: on the list, not paused, and not for whoever gets to them.
    chores: list[ChoreFacts]
    # For each chore, the members who have marked it "can't".
    cannot: dict[int, set[int]] = field(default_factory=dict)
    days_away: list[DaysAway] = field(default_factory=list)
    # For a round split ahead, the shares that its lists were computed for. None once it has been
    # repaired on its first day.
    computed_for: Mapping[int, Fraction] | None = None
    # For each chore, the day of its last turn before this round.
    last_days: dict[int, date] = field(default_factory=dict)
    # The turns of the last weeks, and the last few of each chore taken in turns. Oldest first.
    earlier: list[EarlierTurn] = field(default_factory=list)
    # The first and last day of each earlier round.
    earlier_rounds: list[tuple[date, date]] = field(default_factory=list)
    # The latest turns of one-offs and of chores with an anchor, the oldest first: those in other
    # rounds, and those that were withdrawn, from any round.
    elsewhere: list[Slot] = field(default_factory=list)
    withdrawn: list[Slot] = field(default_factory=list)
    # For each chore that one person keeps, the members who have kept it, the latest first.
    last_keepers: dict[int, list[int]] = field(default_factory=dict)
    habits: Habits = field(default_factory=Habits)

    @property
    def days(self) -> list[date]:
        return days_from(self.starts_on, self.ends_on)

    def days_left(self, first: date, last: date) -> list[date]:
        """Return the days from `first` to `last` that have not passed."""
        return days_from(max(first, self.today), last)

    def week_of(self, day: date) -> list[date]:
        """Return the round's days in the same week as `day`."""
        first = rhythm.week_of(day, self.ends_on)
        return days_from(max(first, self.starts_on), first + rhythm.WEEK - rhythm.DAY)

    # Who and what the round is for.

    @cached_property
    def chore_by_id(self) -> dict[int, ChoreFacts]:
        return {chore.id: chore for chore in self.chores}

    @cached_property
    def current_members(self) -> list[int]:
        return [member_id for member_id, member in self.members.items() if not member.has_left]

    def has_taken_in(self, chore: ChoreFacts) -> bool:
        return chore.planned_from is not None and chore.planned_from <= self.starts_on

    @property
    def is_taking_in(self) -> bool:
        """Return whether the round was split ahead and has just begun.

        Such a round takes in every new member and chore.
        """
        return self.computed_for is not None and self.starts_on <= self.today

    @cached_property
    def members_sharing(self) -> list[int]:
        """Return the round's members who have a share.

        A round ahead takes in newcomers who have marked. Any round takes them in if it would
        otherwise have nobody to give its turns to.
        """
        sharing = []
        for member_id in self.members_with_a_share:
            member = self.members[member_id]
            is_ready = self.computed_for is not None and member.is_ready
            if not member.is_new or is_ready or self.is_taking_in:
                sharing.append(member_id)
        return sharing or self.members_with_a_share

    @cached_property
    def members_with_a_share(self) -> list[int]:
        """Return the household's members who are not helpers, whether the round has them or not."""
        return [m for m in self.current_members if self.members[m].share_percent]

    @cached_property
    def helpers(self) -> list[int]:
        """Return the round's helpers.

        One who gets a share stays a helper until they are taken in, or the round is over.
        """
        is_over = self.ends_on < self.today
        helpers = []
        for member_id in self.current_members:
            member = self.members[member_id]
            is_waiting = member.was_a_helper and member_id not in self.members_sharing
            if member.share_percent == 0 or (is_waiting and not is_over):
                helpers.append(member_id)
        return helpers

    @cached_property
    def members_planned(self) -> list[int]:
        """Return everybody who can have turns in the round."""
        planned = {*self.members_sharing, *self.helpers}
        return [member_id for member_id in self.current_members if member_id in planned]

    @property
    def has_everyone(self) -> bool:
        """Return whether no member with a share is waiting for a new split."""
        return self.members_sharing == self.members_with_a_share

    @cached_property
    def chores_planned(self) -> list[ChoreFacts]:
        """Return the round's chores. A new chore waits a round, unless it is a dated one-off."""
        planned = []
        for chore in self.chores:
            is_dated = chore.is_one_off and chore.has_set_days
            if self.has_taken_in(chore) or is_dated or self.is_taking_in:
                planned.append(chore)
        return planned

    @property
    def has_something_new(self) -> bool:
        """Return whether the round takes in a member or chore whose marks no split has shown."""
        if any(self.members[member_id].is_new for member_id in self.members_sharing):
            return True
        return self.is_taking_in and not all(map(self.has_taken_in, self.chores))

    def with_all_taken_in(self) -> "RoundFacts":
        """Return the facts for a new split, which is for every member and every chore."""
        members = {pk: replace(member, is_new=False) for pk, member in self.members.items()}
        chores = []
        for chore in self.chores:
            if not self.has_taken_in(chore):
                chore = replace(chore, planned_from=self.starts_on)
            chores.append(chore)
        return replace(self, members=members, chores=chores)

    def series_of(self, chore: ChoreFacts) -> list[Series]:
        if chore.kind != "own":
            return [Series(chore.id, None)]
        return [Series(chore.id, m) for m in self.members_planned if chore.is_own_for(m)]

    def is_pinned_to(self, member_id: int, slot: Slot) -> bool:
        chore = self.chore_by_id.get(slot.chore_id)
        return chore is not None and chore.pinned_member(slot) == member_id

    def is_team_job(self, slot: Slot) -> bool:
        chore = self.chore_by_id.get(slot.chore_id)
        return bool(chore and chore.people > 1 and not slot.own)

    # When in the day.

    def minutes_of(self, slot: Slot) -> range:
        """Return the minutes of the day that a turn takes up: none, if it has no clock time."""
        chore = self.chore_by_id.get(slot.chore_id)
        if not chore or slot.number > len(chore.clock_times):
            return range(0)
        at = chore.clock_times[slot.number - 1]
        if at is None:
            return range(0)
        start = 60 * at.hour + at.minute
        return range(start, start + slot.size)

    def overlap(self, one: Slot, other: Slot) -> bool:
        """Return whether two turns would overlap in time, if they were on the same day."""
        first, second = self.minutes_of(one), self.minutes_of(other)
        return max(first.start, second.start) < min(first.stop, second.stop)

    # Who is there.

    def is_busy(self, member_id: int | None, day: date) -> bool:
        return member_id is not None and day.weekday() in self.members[member_id].busy_days

    def is_away(self, member_id: int | None, day: date) -> bool:
        """Return whether the member is away that day. Pass None to ask about the whole household.

        For a day that has passed, look at today, which is when such a turn can still be done.
        """
        return self._was_away(member_id, max(day, self.today))

    def _was_away(self, member_id: int | None, day: date) -> bool:
        return any(away.covers(member_id, day) for away in self.days_away)

    @cached_property
    def days_home(self) -> dict[int, set[date]]:
        """Return each planned member's days at home, from the round's first split on."""
        home = {}
        for member_id in self.members_planned:
            first = max(self.starts_on, self.first_split_on, self.members[member_id].joined_on)
            days = days_from(first, self.ends_on)
            home[member_id] = {day for day in days if not self._was_away(member_id, day)}
        return home

    @cached_property
    def with_no_free_day(self) -> set[int]:
        """Return the members with a share who are away or busy on every day of the round."""
        found = set()
        for member_id in self.members_sharing:
            if all(self.is_busy(member_id, day) for day in self.days_home[member_id]):
                found.add(member_id)
        return found

    def shares(self, slots: Iterable[Slot], needed: Iterable[int] = ()) -> dict[int, Fraction]:
        """Return the share of each member who is in the round's split.

        Days away shrink a share: three in a week leave 4/7 of it. A member with no free day sits
        the round out, unless they have one of these turns or are `needed` for one.
        """
        owners = {slot.planned_for_id for slot in slots if not slot.own}
        sitting_out = self.with_no_free_day.difference(owners, needed)
        sharing = [m for m in self.members_sharing if m not in sitting_out]
        if not sharing:
            # Nobody has a free day, so keep them all in the split, with empty lists.
            sharing = self.members_sharing
        days = {member_id: max(1, len(self.days_home[member_id])) for member_id in sharing}
        most = max(days.values(), default=1)
        return {m: Fraction(self.members[m].share_percent * days[m], 100 * most) for m in sharing}

    @cached_property
    def last_had(self) -> dict[tuple[int, int], date]:
        """Return the day of the last turn before this round, for each chore and member."""
        return {(turn.chore_id, turn.planned_for_id): turn.day for turn in self.earlier}


@dataclass(frozen=True, kw_only=True)
class Past:
    """What the household's other rounds mean for this one."""

    # Keep things as they are, instead of rotating.
    keep: bool
    # Numbers of turns by (member, chore), for each recent round, the newest first. Further
    # back come the last few rounds of each rare chore, however long ago they were.
    turn_counts: list[dict[tuple[int, int], int]]
    # The last round's turns, shifted to this round's days. Only a new round that keeps has any.
    last_turns: list[Slot]
    # The sum over the earlier rounds.
    tally: Envy
