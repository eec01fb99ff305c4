"""The life of a turn: which state it is in on a given day. All other code asks this module.

Take "Vacuum, twice a week" in a round from Monday to Sunday. Its first turn is planned for Tuesday
and due by Wednesday, and its second is planned for Saturday. Unless somebody ticks or skips it, the
first is coming on Monday, due on Tuesday and Wednesday, overdue on Thursday and Friday, and lapsed
from Saturday on, when the second has taken its place.
"""

from datetime import date, datetime
from enum import StrEnum, auto
from typing import Protocol

from allocator.frequency import Frequency
from chores_site.households import rhythm


class State(StrEnum):
    COMING = auto()
    DUE = auto()
    # Its last day has passed, and it is still worth doing.
    OVERDUE = auto()
    # Its time has gone by with no tick. It can still be ticked, for work that was done in time.
    LAPSED = auto()
    DONE = auto()
    SKIPPED = auto()
    # While it was overdue, its chore stopped or its holder could no longer do it.
    WITHDRAWN = auto()


OPEN = frozenset({State.COMING, State.DUE, State.OVERDUE})
ON_A_DUE_LIST = frozenset({State.DUE, State.OVERDUE})


class Lasts(StrEnum):
    """How long a turn can stay worth doing, if no later turn of its chore takes its place."""

    # Nobody can cook Monday's dinner on Thursday, or put the bins out after the lorry has been.
    DAY = auto()
    ROUND = auto()
    # A rare chore or a one-off waits until it is done.
    UNTIL_DONE = "longer"


class Living(Protocol):
    """The attributes from which a turn's state is worked out."""

    @property
    def day(self) -> date: ...
    @property
    def last_day(self) -> date: ...
    @property
    def lasts(self) -> str: ...
    @property
    def done_at(self) -> datetime | None: ...
    @property
    def skipped_at(self) -> datetime | None: ...
    @property
    def withdrawn_at(self) -> datetime | None: ...
    @property
    def excused(self) -> bool: ...
    @property
    def round_ends_on(self) -> date: ...
    @property
    def next_day(self) -> date | None:
        """Return the day of the chore's next turn, if one has been planned."""


def how_long_it_lasts(frequency: Frequency) -> Lasts:
    if frequency.unit == "once" or rhythm.is_rare(frequency):
        return Lasts.UNTIL_DONE
    if frequency.weekdays or rhythm.gap(frequency) <= 1:
        return Lasts.DAY
    return Lasts.ROUND


def state(turn: Living, today: date) -> State:
    if turn.done_at:
        return State.DONE
    if turn.skipped_at:
        return State.SKIPPED
    if turn.withdrawn_at:
        return State.WITHDRAWN
    return state_if_left(turn, today)


def state_if_left(turn: Living, today: date) -> State:
    """Return the state that the turn would have with no tick, skip or withdrawal."""
    if today < turn.day:
        return State.COMING
    if today <= turn.last_day:
        return State.DUE
    return State.OVERDUE if _is_worth_doing(turn, today) else State.LAPSED


def _is_worth_doing(turn: Living, today: date) -> bool:
    # An excused turn is taken as done by a member who does not tick.
    if turn.lasts == Lasts.DAY or turn.excused:
        return False
    if turn.lasts == Lasts.ROUND and turn.round_ends_on < today:
        return False
    return turn.next_day is None or today < turn.next_day


def can_be_missed(lasts: str) -> bool:
    return lasts != Lasts.UNTIL_DONE


def can_change_hands(state: State, lasts: str) -> bool:
    """Return whether a turn in this state can be handed over.

    One that may have been missed cannot, as that would pass the miss on to somebody else.
    """
    if state == State.OVERDUE:
        return not can_be_missed(lasts)
    return state in OPEN
