"""A slot: a turn while it is being planned."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from chores_site.rounds.life import Lasts, State


@dataclass(frozen=True, kw_only=True)
class Slot:
    """A turn while it is being planned. It may be done from `first_day` to `last_day`."""

    # Names the turn in every version of its round; see `slot_building.py`.
    ref: str
    occurrence: str
    # Numbers the chore's occurrences that fall on the same day, from 1.
    number: int = 1
    chore_id: int
    # The day that its chore's rhythm gives it. For a one-off, the chore's due day, if it has one.
    falls_on: date | None = None
    first_day: date
    last_day: date
    one_off: bool = False
    lasts: Lasts
    # Whether the turn is a member's own, and so outside the split.
    own: bool = False
    # None where every turn counts the same.
    minutes: int | None = None
    # Whom the split gives it to, and when. None while still to be decided. Where a slot must be
    # decided, read the `decided_` properties instead.
    planned_for_id: int | None = None
    day: date | None = None
    # Members have agreed on its day, or that another does it instead. Planning changes neither.
    agreed: bool = False
    # Who does it in place of the member whom it is planned for, as a favour.
    handed_to_id: int | None = None
    # An admin has given it to its member by hand. Planning may only choose its day.
    adjusted: bool = False
    # As of today. Time and ticks alone change these, so they make no two plans differ.
    state: State = field(default=State.COMING, compare=False)
    done_on: date | None = field(default=None, compare=False)

    @property
    def settled(self) -> bool:
        """Return whether the turn is closed or past its last day, and so stays where it is."""
        return self.state not in (State.COMING, State.DUE)

    @property
    def skipped(self) -> bool:
        return self.state == State.SKIPPED

    @property
    def closed(self) -> bool:
        return self.state in (State.DONE, State.SKIPPED)

    @property
    def chosen(self) -> bool:
        """Return whether members or an admin have chosen who does the turn."""
        return self.agreed or self.adjusted

    @property
    def covered(self) -> bool:
        """Return whether a repair has handed the turn to a stand-in, as its member became busy."""
        return self.handed_to_id is not None and not self.agreed

    @property
    def counts_on(self) -> date:
        """Return the day on which a settled turn counts as having taken place."""
        if self.done_on and self.lasts == Lasts.UNTIL_DONE:
            return self.done_on
        return self.day or self.first_day

    @property
    def size(self) -> int:
        return self.minutes or 1

    @property
    def holder_id(self) -> int | None:
        """Return the member whose list the turn is on, or None while that is undecided."""
        return self.handed_to_id or self.planned_for_id

    @property
    def decided_planned_for_id(self) -> int:
        """Return `planned_for_id`, or raise `ValueError` if the slot has no member yet."""
        if self.planned_for_id is None:
            raise ValueError(f"The turn {self.ref} has no member yet.")
        return self.planned_for_id

    @property
    def decided_holder_id(self) -> int:
        """Return `holder_id`, or raise `ValueError` if the slot has no member yet."""
        return self.handed_to_id or self.decided_planned_for_id

    @property
    def decided_day(self) -> date:
        """Return `day`, or raise `ValueError` if the slot has no day yet."""
        if self.day is None:
            raise ValueError(f"The turn {self.ref} has no day yet.")
        return self.day

    @property
    def team(self) -> str:
        """Return a key that is the same for all turns that are done together."""
        return self.ref if self.own else self.occurrence

    @property
    def series(self) -> "Series":
        return Series(self.chore_id, self.planned_for_id if self.own else None)

    def undecided(self) -> "Slot":
        """Return the slot with no day, and with no member unless it is a member's own."""
        return replace(
            self,
            planned_for_id=self.planned_for_id if self.own else None,
            handed_to_id=None,
            day=None,
            agreed=False,
            adjusted=False,
        )

    def on(self, day: date) -> "Slot":
        """Return the slot on that day. A day outside its window becomes its window."""
        if self.first_day <= day <= self.last_day:
            return replace(self, day=day)
        return replace(self, day=day, first_day=day, last_day=day)

    def held_by(self, member_id: int) -> "Slot":
        """Return the slot on another member's list. A covered turn stays a favour."""
        if self.covered and member_id != self.planned_for_id:
            return replace(self, handed_to_id=member_id)
        return replace(self, planned_for_id=member_id, handed_to_id=None)


class Series(NamedTuple):
    """Turns that follow one another: a chore's, or one member's where each does their own."""

    chore_id: int
    owner_id: int | None
