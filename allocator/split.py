"""A split: who takes each turn, with the problem and the audit's verdicts."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property

from allocator.engine.results import Envy, Improvement, Method, Number, Shortfall, Verdict
from allocator.problem import Problem, Turn

# A pile as (points a turn, number of turns) pairs, largest points first.
Pile = tuple[tuple[int, int], ...]


@dataclass(frozen=True, kw_only=True)
class Verdicts:
    ef: Verdict[Envy]
    efx: Verdict[Envy]
    ef1: Verdict[Envy]
    mms: Verdict[Shortfall]
    pareto: Verdict[Improvement]


@dataclass(frozen=True, kw_only=True)
class Piles:
    """A person's maximin share and the most even piles that they could make."""

    share: int
    piles: tuple[Pile, ...]


@dataclass(frozen=True, kw_only=True)
class Origin:
    """How the owners came about."""

    method: Method
    seed: int
    cut_short: bool = False
    # The one rate that the market used in place of personal ones.
    market_rate: int | None = None
    # Turns changed hands afterwards, so the method's guarantee no longer speaks for the split.
    altered: bool = False


@dataclass(frozen=True, kw_only=True)
class Split:
    problem: Problem
    owners: tuple[int, ...]
    origin: Origin
    verdicts: Verdicts
    maximin: tuple[Piles | None, ...]

    @cached_property
    def lists(self) -> list[Counter[int]]:
        """Return each person's number of turns of each chore."""
        lists: list[Counter[int]] = [Counter() for _ in self.problem.people]
        for turn, owner in zip(self.problem.turns, self.owners, strict=True):
            lists[owner][turn.chore] += 1
        return lists

    @cached_property
    def turns_by_owner(self) -> list[list[Turn]]:
        turns: list[list[Turn]] = [[] for _ in self.problem.people]
        for turn, owner in zip(self.problem.turns, self.owners, strict=True):
            turns[owner].append(turn)
        return turns

    @cached_property
    def _teams_by_owner(self) -> list[set[int | None]]:
        return [{turn.apart for turn in turns} for turns in self.turns_by_owner]

    def could_take(self, person: int, turn: Turn) -> bool:
        """Return whether somebody else's turn could be added to the person's list."""
        if turn.pinned_to is not None or person in self.problem.unable(turn):
            return False
        return turn.apart is None or turn.apart not in self._teams_by_owner[person]

    @cached_property
    def without_room(self) -> set[int]:
        """Return the people to whose list no turn of any other list could be added."""
        people = set(range(len(self.problem.people)))
        for turn, owner in zip(self.problem.turns, self.owners, strict=True):
            people -= {person for person in people - {owner} if self.could_take(person, turn)}
        return people

    def pile_turns(self, person: int) -> list[Counter[int]]:
        """Return the person's most even piles, each as its number of turns of each chore.

        Only their points are stored. Turns that count the same can stand in for each other, so any
        way of filling the piles with the split's turns is a true one.
        """
        found, unused = self.maximin[person], defaultdict(list)
        for item in self.problem.bundle(self.owners):
            chores = [self.problem.turns[index].chore for index in item]
            unused[sum(self.problem.points[person][chore] for chore in chores)].append(chores)
        return [
            Counter(
                c for points, count in pile for _item in range(count) for c in unused[points].pop()
            )
            for pile in (found.piles if found else ())
        ]

    def cost(self, person: int, owner: int) -> int:
        """Return what `owner`'s list counts in `person`'s points."""
        points = self.problem.points[person]
        return sum(points[chore] * count for chore, count in self.lists[owner].items())

    def load(self, person: int) -> int:
        return self.cost(person, person)

    @cached_property
    def all_minutes(self) -> list[int]:
        """Return how long each list takes, or 0 where the chores have no minutes."""
        chores = self.problem.chores
        return [sum((chores[c].minutes or 0) * n for c, n in own.items()) for own in self.lists]

    def minutes(self, owner: int) -> int:
        return self.all_minutes[owner]

    def balanced_cost(self, person: int, owner: int) -> Number:
        """Return `cost` plus `owner`'s carried work, which is how the audit compares lists."""
        return self.cost(person, owner) + self.problem.carried_points[person][owner]
