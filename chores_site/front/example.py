"""The example household of the landing page and of `fairchores demo`."""

from typing import NamedTuple

from allocator.marks import Mark
from allocator.problem import Chore, Person, Problem, Turn

NAMES = ("Ada", "Ben", "Sam")


class Example(NamedTuple):
    name: str
    room: str
    turns: int
    minutes: int
    difficult_for: set[str]

    @property
    def marks(self) -> tuple[Mark, ...]:
        return tuple("difficult" if name in self.difficult_for else "easy" for name in NAMES)


CHORES = (
    Example("Cook dinner", "Kitchen", 4, 45, {"Ben", "Sam"}),
    Example("Wash up", "Kitchen", 7, 20, {"Ada"}),
    Example("Clean the bathroom", "Bathroom", 1, 40, {"Ada", "Ben", "Sam"}),
    Example("Vacuum", "Living room", 2, 30, {"Sam"}),
    Example("Take out the bins", "Outside", 2, 5, {"Ada", "Ben"}),
    Example("Food shopping", "Errands", 1, 60, {"Ben"}),
)


def example_problem() -> Problem:
    return Problem(
        people=tuple(Person(name=name, colour=i) for i, name in enumerate(NAMES)),
        chores=tuple(Chore(name=c.name, marks=c.marks, minutes=c.minutes) for c in CHORES),
        turns=tuple(Turn(chore=i) for i, chore in enumerate(CHORES) for _ in range(chore.turns)),
    )
