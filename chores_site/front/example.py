"""The example household of the landing page and of `fairchores demo`."""

from typing import NamedTuple

from django.utils.translation import gettext as _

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


def list_chores() -> list[Example]:
    return [
        Example(_("Cook dinner"), _("Kitchen"), 4, 45, {"Ben", "Sam"}),
        Example(_("Wash up"), _("Kitchen"), 7, 20, {"Ada"}),
        Example(_("Clean the bathroom"), _("Bathroom"), 1, 40, {"Ada", "Ben", "Sam"}),
        Example(_("Vacuum"), _("Living room"), 2, 30, {"Sam"}),
        Example(_("Take out the bins"), _("Outside"), 2, 5, {"Ada", "Ben"}),
        Example(_("Food shopping"), _("Errands"), 1, 60, {"Ben"}),
    ]


def example_problem() -> Problem:
    chores = list_chores()
    return Problem(
        people=tuple(Person(name=name, colour=i) for i, name in enumerate(NAMES)),
        chores=tuple(Chore(name=c.name, marks=c.marks, minutes=c.minutes) for c in chores),
        turns=tuple(Turn(chore=i) for i, chore in enumerate(chores) for _ in range(chore.turns)),
    )
