"""What "best" means: an exact ranking of splits."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..audit.envy import LEVELS, envy_gaps
from ..audit.maximin import Share
from ..audit.pareto import find_improvement
from ..clock import Deadline
from ..habits import Habits
from ..problem import Indices, Whole
from ..solver import Undecided


class Fairness(NamedTuple):
    """Lower is better, and earlier fields count first."""

    below_floor: bool
    # What EF1 misses by, summed over ordered pairs, and what maximin shares are missed by.
    envy: int
    shortfall: int
    # Pareto optimality fails or is not established.
    wasteful: bool
    # 0 for EF, 1 for EFX, 2 for neither.
    level: int

    @property
    def complete(self) -> bool:
        """EF1, maximin shares and Pareto optimality all hold."""
        return not any(self[:-1])

    @property
    def perfect(self) -> bool:
        """It is envy-free as well."""
        return not any(self)


class Taste(NamedTuple):
    """What ranks equally fair splits, in the same way. `habits.py` has the terms."""

    repeats: int
    burden: int
    # The largest load less the smallest, for equal shares; then the same for numbers of turns.
    load_spread: int
    turn_spread: int
    heaps: int
    staleness: int
    # Loads weighted by credit: least when the heavier lists go to those who lately had lighter.
    debt: int


@dataclass(frozen=True)
class Floor:
    """What the paper's methods, or else picking, guarantee for this input."""

    ef1: bool = False
    mms: bool = False
    pareto: bool = False


@dataclass(frozen=True)
class Ranked:
    owners: Indices
    fairness: Fairness
    taste: Taste

    def __lt__(self, other: "Ranked") -> bool:
        return (self.fairness, self.taste) < (other.fairness, other.taste)


class Judge:
    """Ranks splits of one problem. `shares` is empty where maximin shares do not apply."""

    def __init__(self, habits: Habits, floor: Floor, shares: list[Share]) -> None:
        self.problem, self.habits, self.floor = habits.problem, habits, floor
        self.limits = [share.reached for share in shares]
        # Pareto optimality depends on nothing but the loads.
        self._improvements: dict[tuple[int, ...], Indices | None] = {}

    def improvement(self, owners: Indices, deadline: Deadline) -> Indices | None:
        loads = tuple(self.problem.loads(owners).tolist())
        if loads not in self._improvements:
            self._improvements[loads] = find_improvement(self.problem, owners, deadline)
        return self._improvements[loads]

    def rank(self, owners: Indices, deadline: Deadline | None = None) -> Ranked:
        """Without a deadline, only the polynomial tests of Pareto optimality run."""
        try:
            wasteful = self.improvement(owners, deadline or Deadline(0)) is not None
        except Undecided:
            wasteful = True
        return Ranked(owners, self.fairness(owners, wasteful), self.taste(owners))

    def fairness(self, owners: Indices, wasteful: bool) -> Fairness:
        problem, floor = self.problem, self.floor
        gaps = envy_gaps(problem, owners)
        envy, shortfall = int(np.maximum(gaps["ef1"], 0).sum()), 0
        if self.limits:
            burdens = zip((problem.sign * problem.loads(owners)).tolist(), self.limits, strict=True)
            shortfall = sum(max(burden - limit, 0) for burden, limit in burdens)
        below = (floor.ef1 and envy) or (floor.mms and shortfall) or (floor.pareto and wasteful)
        level = sum(bool((gaps[level] > 0).any()) for level in LEVELS[:2])
        return Fairness(bool(below), envy, shortfall, wasteful, level)

    def taste(self, owners: Indices) -> Taste:
        problem, habits = self.problem, self.habits
        loads, turns = problem.loads(owners), habits.turns(owners)
        return Taste(
            repeats=habits.repeats.of(turns),
            burden=problem.sign * int(loads.sum()),
            load_spread=self._spread(loads),
            turn_spread=self._spread(turns.sum(axis=1)),
            debt=int(habits.credit @ loads),
            heaps=habits.heaps.of(turns),
            staleness=habits.staleness.of(turns),
        )

    def _spread(self, amounts: Whole) -> int:
        """The range of the amounts, each scaled to the largest share, rounded outwards."""
        weights = self.problem.weights
        scaled = [(a * max(weights), w) for a, w in zip(amounts.tolist(), weights, strict=True)]
        return int(max(-(-a // w) for a, w in scaled) - min(a // w for a, w in scaled))
