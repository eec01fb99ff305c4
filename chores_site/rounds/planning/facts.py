"""Everything that planning knows. Members and chores go by their ids."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from allocator.details import ChoreKind, Season
from allocator.frequency import Frequency
from allocator.problem import Cause
from chores_site.rounds.life import Lasts, State, how_long_it_lasts
from chores_site.rounds.planning.tally import Envy


def days_from(first: date, last: date) -> list[date]:
    return [first + timedelta(n) for n in range((last - first).days + 1)]


@dataclass(frozen=True, kw_only=True)
class Slot:
    """A turn while it is being planned. It may be done from `first_day` to `last_day`."""

    # Names the turn in every version of its round; see `slots.py`.
    ref: str
    occurrence: str
    # Which of its chore's occurrences it is on the day on which it falls, from 1.
    number: int = 1
    chore_id: int
    # The day that its chore's rhythm gives it. For a one-off, the chore's due day, if it has one.
    falls_on: date | None = None
    first_day: date
    last_day: date
    one_off: bool = False
    lasts: Lasts
    # It is a member's own, and so outside the split.
    own: bool = False
    # None where every turn counts the same.
    minutes: int | None = None
    # Whom the split gives it to, and when. None while still to be decided.
    planned_for_id: int | None = None
    day: date | None = None
    # Members have agreed on its day, or that another does it instead. Planning changes neither.
    agreed: bool = False
    handed_to_id: int | None = None
    # As of today. Time alone changes it, so it makes no two plans differ.
    state: State = field(default=State.COMING, compare=False)

    @property
    def settled(self) -> bool:
        """It is closed or its last day has passed, so it stays where it is."""
        return self.state not in (State.COMING, State.DUE)

    @property
    def size(self) -> int:
        return self.minutes or 1

    @property
    def holder_id(self) -> int | None:
        """Whose list it is on."""
        return self.handed_to_id or self.planned_for_id

    @property
    def team(self) -> str:
        """The same for the turns of those who do a chore together."""
        return self.ref if self.own else self.occurrence


@dataclass(frozen=True, kw_only=True)
class ChoreFacts:
    id: int
    frequency: Frequency
    # Its minutes, or 1 where every turn counts the same.
    size: int = 1
    first_due: date | None = None
    pinned_to: int | None = None
    kind: ChoreKind = "shared"
    people: int = 1
    # Those who do their own. Empty for everybody.
    own_for: tuple[int, ...] = ()
    season: Season | None = None
    # Its marks have been shown in a split.
    was_split: bool = False
    usual_days: tuple[int, ...] = ()
    in_turns: bool = False
    # Its `first_due` is the day on which it was last done, so that day has no turn.
    from_last_done: bool = False

    @cached_property
    def lasts(self) -> Lasts:
        return how_long_it_lasts(self.frequency)

    def is_own_for(self, member_id: int | None) -> bool:
        return not self.own_for or member_id in self.own_for

    def is_in_season(self, day: date) -> bool:
        return not self.season or self.season.covers(day.month)


@dataclass(frozen=True, kw_only=True)
class MemberFacts:
    share_percent: int
    joined_on: date
    has_left: bool
    busy_days: tuple[int, ...] = ()


class DaysAway(NamedTuple):
    # None when the whole household is away.
    member_id: int | None
    first_day: date
    last_day: date
    # Where they repeat: from the first day, this many days every so many weeks. Otherwise 0.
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
    """Minutes of a balance entry that a split may carry. They put one ahead and one behind."""

    entry_id: int
    minutes: int
    ahead: int | None
    behind: int | None
    ahead_name: str
    behind_name: str
    chore_id: int
    chore_name: str
    day: date
    cause: Cause

    @property
    def debtor(self) -> int | None:
        return self.behind if self.minutes > 0 else self.ahead


@dataclass(frozen=True)
class Habits:
    """Who does not do their turns. It is empty in a home that does not tick."""

    # Those who left most of their turns of late.
    neglecting: Set[int] = frozenset()
    # For each chore that was left twice running, those who left it.
    left_twice: Mapping[int, Set[int]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class RoundFacts:
    """A round and its household as they are now. The round may not have been split yet."""

    starts_on: date
    ends_on: date
    today: date
    # The day of its first split, or today.
    first_split_on: date
    # Its turns that are not withdrawn, by chore and then by day.
    slots: list[Slot]
    # With those who have left.
    members: dict[int, MemberFacts]
    # Those that have turns: on the list, not paused, and not for whoever gets to them.
    chores: list[ChoreFacts]
    # For each chore, the members who have marked it "can't".
    cannot: dict[int, set[int]]
    days_away: list[DaysAway]
    # For each chore, the day of its last turn before this round.
    last_days: dict[int, date]
    # Those of the last weeks, and the last few of each chore that is taken in turns. Oldest first.
    earlier: list[EarlierTurn]
    # For each chore that one person keeps, those who have kept it, the latest first.
    last_keepers: dict[int, list[int]]
    habits: Habits

    @property
    def days(self) -> list[date]:
        return days_from(self.starts_on, self.ends_on)

    @cached_property
    def chore_by_id(self) -> dict[int, ChoreFacts]:
        return {chore.id: chore for chore in self.chores}

    @cached_property
    def current_members(self) -> list[int]:
        return [member_id for member_id, member in self.members.items() if not member.has_left]

    def is_team_job(self, slot: Slot) -> bool:
        chore = self.chore_by_id.get(slot.chore_id)
        return bool(chore and chore.people > 1 and not slot.own)

    def is_busy(self, member_id: int | None, day: date) -> bool:
        return member_id is not None and day.weekday() in self.members[member_id].busy_days

    def usual_day(self, slot: Slot) -> date | None:
        """The day of its window that its chore has been given, if that is still to come."""
        chore = self.chore_by_id.get(slot.chore_id)
        if not chore or not chore.usual_days:
            return None
        days = days_from(max(slot.first_day, self.today), slot.last_day)
        return next((day for day in days if day.weekday() in chore.usual_days), None)

    def is_away(self, member_id: int | None, day: date) -> bool:
        """A day that has passed stands for today, which is when such a turn can still be done."""
        return any(away.covers(member_id, max(day, self.today)) for away in self.days_away)


@dataclass(frozen=True, kw_only=True)
class Past:
    """What the household's other rounds mean for this one."""

    # Keep things as they are, instead of rotating.
    keep: bool
    # Numbers of turns by (member, chore), for each recent round, the newest first. Further
    # back come the last few rounds of each rare chore, however long ago they were.
    turn_counts: list[dict[tuple[int, int], int]]
    # To keep things in a new round: the last round's turns, moved on to this one's days.
    last_turns: list[Slot]
    # The latest turns of rare chores and one-offs, the oldest first: those in other rounds, and
    # those that were withdrawn, from any round.
    elsewhere: list[Slot]
    withdrawn: list[Slot]
    # Of the earlier rounds.
    tally: Envy
