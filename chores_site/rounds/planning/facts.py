"""Everything that planning knows. Members and chores go by their ids."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal, NamedTuple

from allocator.frequency import Frequency


def days_from(first: date, last: date) -> list[date]:
    return [first + timedelta(n) for n in range((last - first).days + 1)]


@dataclass(frozen=True, kw_only=True)
class Slot:
    """A turn while it is being planned. It may be done from `first_day` to `last_day`."""

    # Names the turn in every version of its round.
    ref: str
    chore_id: int
    first_day: date
    last_day: date
    one_off: bool = False
    # None where every turn counts the same.
    minutes: int | None = None
    # None while still to be decided.
    member_id: int | None = None
    day: date | None = None
    # A *settled* turn is done or past, and stays where it is.
    settled: Literal["done", "past"] | None = None

    @property
    def size(self) -> int:
        return self.minutes or 1


@dataclass(frozen=True, kw_only=True)
class ChoreFacts:
    id: int
    frequency: Frequency
    # Its minutes, or 1 where every turn counts the same.
    size: int = 1
    first_due: date | None = None
    pinned_to: int | None = None


@dataclass(frozen=True, kw_only=True)
class MemberFacts:
    share_percent: int
    joined_on: date
    has_left: bool


class DaysAway(NamedTuple):
    # None when the whole household is away.
    member_id: int | None
    first_day: date
    last_day: date

    def covers(self, member_id: int | None, day: date) -> bool:
        return self.member_id in (None, member_id) and self.first_day <= day <= self.last_day


@dataclass(frozen=True, kw_only=True)
class RoundFacts:
    """A round and its household as they are now. The round may not have been split yet."""

    starts_on: date
    ends_on: date
    today: date
    # The day of its first split, or today.
    first_split_on: date
    # Its turns, by chore and then by day.
    slots: list[Slot]
    # With those who have left.
    members: dict[int, MemberFacts]
    # Those that are on the list.
    chores: list[ChoreFacts]
    # For each chore, the members who have marked it "can't".
    cannot: dict[int, set[int]]
    days_away: list[DaysAway]

    @property
    def days(self) -> list[date]:
        return days_from(self.starts_on, self.ends_on)


@dataclass(frozen=True, kw_only=True)
class Past:
    """What the household's other rounds mean for this one."""

    # Keep things as they are, instead of rotating.
    keep: bool
    # Numbers of turns by (member, chore), for each recent round, the newest first.
    turn_counts: list[dict[tuple[int, int], int]]
    # To keep things in a new round: the last round's turns, moved on to this one's days.
    last_turns: list[Slot]
    # The refs of rare chores' turns that other rounds hold.
    refs_elsewhere: set[str]
    # The one-off chores that are done, or are somebody's to do.
    one_offs_taken: set[int]
