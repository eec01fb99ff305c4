"""Whom a sentence is about, and how much it may give away."""

from dataclasses import dataclass

from allocator.engine.results import Number
from allocator.explanation import words
from allocator.problem import Person
from allocator.split import Split


@dataclass(frozen=True)
class Voice:
    split: Split
    index: int
    # The reader is this person, so sentences say "you".
    is_reader: bool
    # Points and single marks may be shown.
    open_marks: bool

    @property
    def person(self) -> Person:
        return self.split.problem.people[self.index]

    @property
    def goods(self) -> bool:
        return self.split.problem.kind == "goods"

    @property
    def timed(self) -> bool:
        return self.split.problem.timed

    def cost(self, number: Number) -> str:
        return words.cost(number, self.split.problem)

    def say(self, you: str, they: str, goods: str = "", **values: object) -> str:
        """Pick the wording. Goods have no signed-in reader, so they need no "you" form."""
        template = you if self.is_reader else they
        if self.goods:
            template = goods or they
        return template % {"name": self.person, **values}
