"""The example household of the landing page and of `fairchores demo`."""

from allocator.marks import Mark
from allocator.problem import Chore, Person, Problem, Turn

NAMES = ("Ada", "Ben", "Sam")
# Name, room, turns a week, and who finds it difficult.
CHORES = (
    ("Cook dinner", "Kitchen", 4, {"Ben", "Sam"}),
    ("Wash up", "Kitchen", 7, {"Ada"}),
    ("Clean the bathroom", "Bathroom", 1, {"Ada", "Ben", "Sam"}),
    ("Vacuum", "Living room", 2, {"Sam"}),
    ("Take out the bins", "Outside", 2, {"Ada", "Ben"}),
    ("Food shopping", "Errands", 1, {"Ben"}),
)


def example_marks(difficult_for: set[str]) -> tuple[Mark, ...]:
    return tuple("difficult" if name in difficult_for else "easy" for name in NAMES)


def example_problem() -> Problem:
    return Problem(
        people=tuple(Person(name=name, colour=i) for i, name in enumerate(NAMES)),
        chores=tuple(Chore(name=name, marks=example_marks(who)) for name, _, _, who in CHORES),
        turns=tuple(Turn(chore=i) for i, chore in enumerate(CHORES) for _ in range(chore[2])),
    )
