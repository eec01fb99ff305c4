"""What the plan check reports."""

from dataclasses import dataclass
from datetime import date
from enum import Enum, IntEnum, auto
from typing import Any

from chores_site.rounds.planning.slot import Slot


class Rule(IntEnum):
    """The rules of a plan, by rank. A later one may give way to an earlier one."""

    TURNS_EXIST = 1
    HOLDER_CAN_DO_IT = 2
    TEAMS = 3
    CHOICES_STAY = 4
    PINS = 5
    BUSY_DAYS = 6
    ROTAS = 7
    USUAL_DAYS = 8
    SPACING = 9
    OVERLAPS = 10
    MEMBERS = 11


class Cause(Enum):
    """The ways in which a rule can be broken."""

    # An occurrence has too few turns.
    MISSING = auto()
    # A turn has no occurrence, or is one too many for its team.
    SURPLUS = auto()
    # A turn is on a day that its chore does not allow.
    MISPLACED = auto()
    LEFT = auto()
    CANNOT = auto()
    # A helper has a turn that is not pinned to them.
    HELPER = auto()
    AWAY = auto()
    SAME_MEMBER = auto()
    DIFFERENT_DAYS = auto()
    UNDONE = auto()
    NOT_WITH_PINNED = auto()
    BUSY = auto()
    # A member has more of a rota than their part, or less.
    TOO_MANY = auto()
    TOO_FEW = auto()
    # A member has a rota's turn while another, who has none, has waited longer.
    OUT_OF_TURN = auto()
    # A member has more than their part of all the weekly and rarer rotas together.
    PILED_UP = auto()
    SAME_KEEPER = auto()
    NOT_WITH_KEEPER = auto()
    OFF_USUAL_DAY = auto()
    OFF_DUE_DAY = auto()
    AT_THE_SAME_TIME = auto()
    NEWCOMER = auto()
    SHARES = auto()


class Fact(Enum):
    """What a rule can give way to, besides an earlier rule."""

    NOBODY_THERE = auto()
    # Members may have planned their day around it.
    PLANNED_FOR_TODAY = auto()
    # The turns are done, skipped or past.
    SETTLED = auto()
    TURN_LIMIT = auto()


@dataclass(frozen=True)
class Violation:
    rule: Rule
    cause: Cause
    chore_id: int | None = None
    # The refs of the turns that it is about. An occurrence with no turn has none.
    turns: tuple[str, ...] = ()
    member_id: int | None = None
    # The day of a missing turn, or of the first turn that it is about.
    day: date | None = None
    # None if it is avoidable.
    gave_way_to: Rule | Fact | None = None
    # For rules 5 to 10: one simple step that removes it, as the turns would be after it.
    step: tuple[Slot, ...] = ()

    @property
    def avoidable(self) -> bool:
        return self.gave_way_to is None

    def to_json(self) -> dict[str, Any]:
        """Return what a page needs to tell of an unavoidable violation."""
        assert self.gave_way_to
        return {
            "rule": self.rule.name,
            "cause": self.cause.name,
            "chore_id": self.chore_id,
            "member_id": self.member_id,
            "day": self.day.isoformat() if self.day else None,
            "gave_way_to": self.gave_way_to.name,
        }

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Violation":
        name = data["gave_way_to"]
        return Violation(
            Rule[data["rule"]],
            Cause[data["cause"]],
            data["chore_id"],
            member_id=data["member_id"],
            day=date.fromisoformat(data["day"]) if data["day"] else None,
            gave_way_to=Rule[name] if name in Rule.__members__ else Fact[name],
        )
