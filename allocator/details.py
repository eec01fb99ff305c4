"""What a chore may have besides a name, a frequency and a time."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

# shared: its turns are split among the members.
# kept:   one member has all of a round's turns, and it passes on in the next.
# own:    each member does their own, outside the split.
# anyone: it has no turns; whoever gets to it does it.
ChoreKind = Literal["shared", "kept", "own", "anyone"]
IN_THE_SPLIT: tuple[ChoreKind, ...] = ("shared", "kept")

MAX_PEOPLE_NEEDED = 10

TimeOfDay = Literal["morning", "afternoon", "evening"]
TIMES_OF_DAY: tuple[TimeOfDay, ...] = ("morning", "afternoon", "evening")


class Season(NamedTuple):
    """Whole months, from 1 for January. November to February runs over the new year."""

    first: int
    last: int

    def covers(self, month: int) -> bool:
        return (month - self.first) % 12 <= (self.last - self.first) % 12


@dataclass(frozen=True, kw_only=True)
class Details:
    kind: ChoreKind = "shared"
    # How many different people each occurrence of a shared chore needs.
    people: int = 1
    # The names of those who do their own. Empty for everybody.
    own_for: tuple[str, ...] = ()
    season: Season | None = None
    paused: bool = False
    # Parts of the day and clock times, in order; see `day_times.py`. A twice-daily chore may have
    # two.
    times_of_day: tuple[str, ...] = ()
    # The weekdays that its turns are put on where they can be, with Monday as 0.
    usual_days: tuple[int, ...] = ()
    # Everyone who can do it has their part of it, whatever their marks.
    in_turns: bool = False
    # A rare chore keeps to its rhythm, instead of counting from when it was last done.
    by_calendar: bool = False
