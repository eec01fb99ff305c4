"""The measures of `standing.py` as linear expressions, and cuts against wasteful splits."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..audit.envy import Level
from ..habits import Excess
from ..lots import SplitProgram, alike, find_lots
from ..problem import Flags, Indices
from ..solver import Linear, total
from .standing import Judge

EXCESSES = ("repeats", "heaps", "staleness")


@dataclass(frozen=True)
class Waste:
    """A split that the solver offered, and one that is better for some and worse for none."""

    owners: Indices
    better: Indices


class FairProgram(SplitProgram):
    """Splits, with envy written out only for the `watched` ordered pairs of people."""

    def __init__(self, judge: Judge, measures: Iterable[str], watched: Flags, room: int) -> None:
        problem, habits = judge.problem, judge.habits
        self.judge, self.watched = judge, watched
        # Chores with one column share a lot, unless a measure tells them apart.
        charged = np.zeros(len(habits.sizes), dtype=bool)
        for name in set(measures).intersection(EXCESSES):
            charged |= getattr(habits, name).price.any(axis=0)
        labels = np.where(charged[habits.groups], habits.groups, -1)
        super().__init__(problem, find_lots(problem, labels), room)
        self.loads = [self.named(self.worth(i, row)) for i, row in enumerate(problem.values)]
        self._measures: dict[str, Linear] = {}
        self._reliefs: dict[tuple[Level, int, int], Linear] = {}

    def measure(self, name: str) -> Linear:
        """An expression that can be at most k just when that field of the ranking is."""
        if name not in self._measures:
            self._measures[name] = self._measure(name)
        return self._measures[name]

    def _measure(self, name: str) -> Linear:
        habits = self.judge.habits
        if name in EXCESSES:
            return self.excess(getattr(habits, name))
        match name:
            case "envy":
                return total(self.above_zero(gap) for gap in self.gaps("ef1"))
            case "shortfall":
                return total(self.above_zero(gap) for gap in self.shortfalls())
            case "burden":
                return total(self.loads) * self.problem.sign
            case "load_spread":
                return self.spread(self.loads)
            case "turn_spread":
                return self.spread(self.turns)
        credit = habits.credit.tolist()
        return total(load * rank for load, rank in zip(self.loads, credit, strict=True))

    @cached_property
    def turns(self) -> list[Linear]:
        ones = np.ones(self.problem.items, dtype=int)
        return [self.named(self.worth(i, ones)) for i in range(self.problem.people)]

    def shortfalls(self) -> list[Linear]:
        pairs = zip(self.loads, self.judge.limits, strict=False)
        return [load * self.problem.sign - limit for load, limit in pairs]

    def gaps(self, level: Level) -> Iterable[Linear]:
        """The expressions of `envy_gaps`."""
        problem, weights = self.problem, self.problem.weights
        for i, j in np.argwhere(self.watched).tolist():
            gap = self.loads[i] * weights[j] - self.worth(j, problem.values[i]) * weights[i]
            gap *= problem.sign
            if level != "ef" and self.most(gap) > 0:
                holder, weight = (i, weights[j]) if problem.sign > 0 else (j, weights[i])
                gap -= self.relief(level, i, holder) * weight
            yield gap

    def relief(self, level: Level, person: int, holder: int) -> Linear:
        """At most the value to `person` of the item set aside from `holder`'s list.

        It climbs the person's values one binary at a time. EF1 allows a step if the list has an
        item that high, and EFX if it has none lower. With two values that is one binary.
        """
        if (level, person, holder) not in self._reliefs:
            row = self.problem.values[person]
            steps = np.unique(row[(row > 0) & self.problem.may_take[holder]]).tolist()
            parts = [Linear(constant=min(steps, default=0))]
            for low, high in pairwise(steps):
                step = self.variable(1)
                if level == "ef1":
                    self.at_most(step, self.worth(holder, row >= high))
                else:
                    lower = self.worth(holder, (row > 0) & (row < high))
                    self.at_most(lower + step * self.most(lower), self.most(lower))
                parts.append(step * (high - low))
            self._reliefs[level, person, holder] = total(parts)
        return self._reliefs[level, person, holder]

    def require(self, level: Level) -> None:
        """Allow no envy at this level."""
        problem = self.problem
        for gap in self.gaps(level):
            self.at_most(gap, 0)
        # Adding up one person's constraints bounds their load, and that bound can be rounded.
        if level == "ef":
            for load, row, weight in zip(self.loads, problem.values, problem.weights, strict=True):
                whole = problem.sign * int(row.sum())
                self.at_most(load * problem.sign, whole * weight // sum(problem.weights))

    def order_twins(self) -> None:
        """Of people whom no verdict tells apart, let the earlier carry at least as much."""
        problem = self.problem
        for twins in alike(range(problem.people), *problem.traits):
            for first, second in pairwise(twins):
                self.at_most(self.loads[second], self.loads[first])

    def spread(self, amounts: list[Linear]) -> Linear:
        weights = self.problem.weights
        ceiling = max(map(self.most, amounts)) * max(weights)
        top, bottom = self.variable(ceiling), self.variable(ceiling)
        for amount, weight in zip(amounts, weights, strict=True):
            self.at_most(amount * max(weights), top * weight)
            self.at_most(bottom * weight, amount * max(weights))
        return top - bottom

    def excess(self, charge: Excess) -> Linear:
        groups, parts = self.judge.habits.groups, []
        for i, (prices, allowances) in enumerate(zip(charge.price, charge.allowance, strict=True)):
            fixed = np.bincount(groups[self.fixed[i]], minlength=len(prices))
            terms: dict[int, dict[int, int]] = {}
            for item, variable in self.counts[i].items():
                terms.setdefault(int(groups[item]), {})[variable] = 1
            over, settled = fixed - allowances, np.ones(len(prices), dtype=bool)
            for group, counts in terms.items():
                settled[group] = False
                if prices[group]:
                    turns_over = self.above_zero(Linear(counts, int(over[group])))
                    parts.append(turns_over * int(prices[group]))
            parts.append(Linear(constant=int(prices[settled] @ np.maximum(over[settled], 0))))
        return total(parts)

    def exclude(self, waste: Waste) -> None:
        """Cut off a wasteful split, and with it others that cannot be Pareto optimal either."""
        problem, sign = self.problem, self.problem.sign
        # Whatever else the better split dominates: match it in total, or beat it for somebody.
        rivals = (sign * problem.loads(waste.better)).tolist()
        burdens = [load * sign for load in self.loads]
        beaten = [burden - rival + 1 for burden, rival in zip(burdens, rivals, strict=True)]
        self.one_at_most_zero([total(burdens) - sum(rivals), *beaten])
        # Whatever else allows the same trade: somebody must lack what they gave in it.
        lacking = []
        for lot in find_lots(problem):
            before, after = (
                np.bincount(split[lot], minlength=problem.people)
                for split in (waste.owners, waste.better)
            )
            for giver in np.flatnonzero(before > after).tolist():
                held = self.worth(giver, np.isin(np.arange(problem.items), lot))
                lacking.append(held - int(before[giver] - after[giver]) + 1)
        self.one_at_most_zero(lacking)
