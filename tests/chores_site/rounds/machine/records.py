"""What the state machine's model remembers: turns, hand-overs, other work and offers."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

OPEN = ("coming", "due", "overdue")
A_TURN = 15


@dataclass
class HandOver:
    giver: int
    taker: int
    # The turn that went the other way, with its own hand-over.
    other_half: tuple["Job", "HandOver"] | None = field(default=None, compare=False, repr=False)
    gift: bool = False


@dataclass(eq=False)
class Job:
    """A turn."""

    pk: int
    chore_id: int
    round_id: int
    round_ends: date
    team: tuple
    own: bool = False
    planned_for: int = 0
    holder: int = 0
    first_day: date = date.min
    day: date = date.min
    last_day: date = date.min
    one_off_due: tuple | None = None
    # "set day", "within its round" or "waits".
    sort: str = ""
    minutes: int = A_TURN
    agreed: bool = False
    hand_overs: list[HandOver] = field(default_factory=list)
    # "done", "skipped", "withdrawn" or "dropped".
    end: str = ""
    doer: int | None = None
    gift: bool = False
    replaced: bool = False
    # Its minutes on the day when it came into the balance.
    price: int | None = None
    # Its favours that counted after the last step.
    counted: dict = field(default_factory=dict)
    called_even: bool = False
    excused: bool = False
    ref: str = ""
    # The day on which it was done, if its tick named one.
    done_on: date | None = None
    falls_on: date | None = None

    def __str__(self):
        return f"{self.team[1]} of {self.holder} on {self.day} {self.end}"


@dataclass
class Work:
    """Work that has no turn."""

    chore_id: int | None
    member: int
    day: date
    minutes: int
    # The day since which the need that it met had stood.
    met: date | None = None


class Offer(NamedTuple):
    given: Job
    giver: int
    given_day: date
    taker: int | None
    taken: Job | None
    taken_day: date | None
