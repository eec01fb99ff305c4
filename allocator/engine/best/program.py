"""The measures of `ranking.py` as linear expressions, and cuts against dominated splits.

A *cut* is a constraint that is added after the solver has answered, to rule that answer out without
ruling out any split that is wanted.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import assert_never

import numpy as np

from allocator.engine.audit.envy import Level
from allocator.engine.best.ranking import Measure, Ranker
from allocator.engine.instance import Flags, Indices
from allocator.engine.rotation.history import Penalty
from allocator.engine.rotation.tally import LINES, TallyPenalty
from allocator.engine.support.equal_rows import group_equal
from allocator.engine.support.solver import Linear, total
from allocator.engine.support.split_program import SplitProgram, find_item_types

# Most splits with even sizes are dominated. So the search for one is *steered*: it minimises the
# spread plus the total burden. A unit of spread weighs SPREAD_WEIGHT units of the easiest work.
STEERED = (Measure.SIZE_SPREAD, Measure.EXCESS_SPREAD)
SPREAD_WEIGHT = 4


@dataclass(frozen=True)
class Domination:
    """A split that the solver offered, and one that is better for some and worse for none."""

    owners: Indices
    better: Indices


class FairProgram(SplitProgram):
    """Splits, with envy written out only for the ordered pairs of people in `envy_pairs`."""

    def __init__(
        self, ranker: Ranker, measures: Iterable[Measure], envy_pairs: Flags, room: int
    ) -> None:
        instance, history = ranker.instance, ranker.history
        self.ranker, self.envy_pairs = ranker, envy_pairs
        # Chores that are valued alike are one type, unless a penalty tells them apart.
        penalised = np.zeros(len(history.group_turns), dtype=bool)
        for measure in ranker.penalties.keys() & measures:
            penalised |= ranker.penalties[measure].per_turn.any(axis=0)
        labels = np.where(penalised[history.groups], history.groups, -1)
        super().__init__(instance, find_item_types(instance, labels), room)
        self.loads = [self.named(self.worth(i, row)) for i, row in enumerate(instance.values)]
        self.required: Level | None = None
        self._measures: dict[Measure, Linear] = {}
        self._set_aside: dict[tuple[Level, int, int], Linear] = {}

    def measure(self, measure: Measure) -> Linear:
        """Return an expression that can be at most k exactly when the split's measure is."""
        if measure not in self._measures:
            self._measures[measure] = self._express(measure)
        return self._measures[measure]

    def objective(self, measure: Measure) -> Linear:
        """Return what to minimise in order to lower the measure."""
        if measure not in STEERED:
            return self.measure(measure)
        instance = self.instance
        least_values = int(instance.values.min(axis=0).sum())
        value_per_size = max(1, least_values // max(1, instance.total_size))
        spread = self.measure(Measure.SIZE_SPREAD) * (SPREAD_WEIGHT * value_per_size)
        return spread + self.measure(Measure.TOTAL_BURDEN)

    def _express(self, measure: Measure) -> Linear:
        match measure:
            case Measure.ENVY:
                return total(self.above_zero(gap) for gap in self.gaps("ef1"))
            case Measure.SHORTFALL:
                return total(self.above_zero(gap) for gap in self.shortfalls())
            case Measure.TALLY:
                return self.tally(self.ranker.tally) if self.ranker.tally else Linear()
            case Measure.SIZE_SPREAD:
                return self.spread(self.list_sizes)
            case Measure.EXCESS_SPREAD:
                spread = self.measure(Measure.SIZE_SPREAD)
                return self.above_zero(spread - self.ranker.allowed_spread)
            case Measure.TOTAL_BURDEN:
                return total(self.loads) * self.instance.sign
            case Measure.LOAD_SPREAD:
                carried = self.instance.own_carried.tolist()
                return self.spread(
                    [load + own for load, own in zip(self.loads, carried, strict=True)]
                )
            case Measure.TURN_SPREAD:
                return self.spread(self.turns)
            case Measure.REPEATS | Measure.UNEVEN_DISLIKED | Measure.RECENT_REPEATS:
                return self.penalty(self.ranker.penalties[measure])
            case Measure.REPEATED_LOAD:
                ranks = self.ranker.history.load_ranks.tolist()
                return total(load * rank for load, rank in zip(self.loads, ranks, strict=True))
        assert_never(measure)

    @cached_property
    def turns(self) -> list[Linear]:
        ones = np.ones(self.instance.items, dtype=int)
        return [self.named(self.worth(i, ones)) for i in range(self.instance.people)]

    @cached_property
    def list_sizes(self) -> list[Linear]:
        sizes, carried = self.instance.sizes, self.instance.carried_sizes
        if sizes is None:
            return self.turns
        return [
            self.named(self.worth(i, sizes)) + (0 if carried is None else int(carried[i]))
            for i in range(self.instance.people)
        ]

    def shortfalls(self) -> list[Linear]:
        pairs = zip(self.loads, self.ranker.limits, strict=False)
        return [load * self.instance.sign - limit for load, limit in pairs]

    def gap(self, i: int, j: int) -> Linear:
        """Return by how much i prefers j's list, as in `envy_gaps`."""
        instance, weights = self.instance, self.instance.weights
        gap = self.loads[i] * weights[j] - self.worth(j, instance.values[i]) * weights[i]
        if (carried := instance.carried) is not None:
            gap += int(carried[i, i]) * weights[j] - int(carried[i, j]) * weights[i]
        return gap * instance.sign

    def gaps(self, level: Level) -> Iterable[Linear]:
        """Yield the gaps of `envy_gaps` at this level, as expressions."""
        instance, weights = self.instance, self.instance.weights
        for i, j in np.argwhere(self.envy_pairs).tolist():
            gap = self.gap(i, j)
            if level != "ef" and self.most(gap) > 0:
                holder, weight = (i, weights[j]) if instance.sign > 0 else (j, weights[i])
                gap -= self.set_aside(level, i, holder) * weight
            yield gap

    def set_aside(self, level: Level, person: int, holder: int) -> Linear:
        """Return an expression for the item that `person` sets aside from `holder`'s list.

        It is at most the item's value to `person`.

        It is their lowest value plus a binary variable for each step up to the next. EF1 allows a
        step if the list has an item that high, and EFX if it has none lower. With the values
        1, 3 and 4 it is 1 + 2a + b. With carried work a list may be envious though it has no such
        item, so the steps then begin at 0.
        """
        if (level, person, holder) not in self._set_aside:
            row = self.instance.values[person]
            steps = np.unique(row[(row > 0) & self.instance.may_take[holder]]).tolist()
            if self.instance.carried is not None:
                steps.insert(0, 0)
            parts = [Linear(constant=min(steps, default=0))]
            for low, high in pairwise(steps):
                step = self.variable(1)
                if level == "ef1" or self.instance.carried is not None:
                    self.at_most(step, self.worth(holder, row >= high))
                if level == "efx":
                    lower = self.worth(holder, (row > 0) & (row < high))
                    self.at_most(lower + step * self.most(lower), self.most(lower))
                parts.append(step * (high - low))
            self._set_aside[level, person, holder] = total(parts)
        return self._set_aside[level, person, holder]

    def require(self, level: Level) -> None:
        """Allow no envy at this level."""
        instance, self.required = self.instance, level
        for gap in self.gaps(level):
            self.at_most(gap, 0)
        # Adding up one person's constraints bounds their load, and that bound can be rounded.
        if level == "ef" and instance.carried is None:
            for load, row, weight in zip(
                self.loads, instance.values, instance.weights, strict=True
            ):
                whole = instance.sign * int(row.sum())
                self.at_most(load * instance.sign, whole * weight // sum(instance.weights))

    def break_symmetry(self) -> None:
        """Require that the earlier of two identical people has at least the later one's load."""
        instance = self.instance
        for identical in group_equal(range(instance.people), *instance.traits):
            for first, second in pairwise(identical):
                self.at_most(self.loads[second], self.loads[first])

    def spread(self, amounts: list[Linear]) -> Linear:
        weights = self.instance.weights
        ceiling = max(0, *map(self.most, amounts)) * max(weights)
        floor = min(0, *(amount.constant for amount in amounts)) * max(weights)
        top, bottom = self.variable(ceiling, floor), self.variable(ceiling, floor)
        for amount, weight in zip(amounts, weights, strict=True):
            self.at_most(amount * max(weights), top * weight)
            self.at_most(bottom * weight, amount * max(weights))
        return top - bottom

    def tally(self, tally: TallyPenalty) -> Linear:
        """Express `TallyPenalty.of`, with a variable for each pair on or above all its lines."""
        # An envy-free round raises no tally, so those that are not above zero cost nothing.
        pairs = tally.before > 0 if self.required == "ef" else ~np.eye(len(self.loads), dtype=bool)
        parts = []
        for i, j in np.argwhere(pairs).tolist():
            after = self.gap(i, j) * tally.ticks + tally.before[i, j]
            if self.most(after) <= 0:
                continue
            after = self.named(after)
            lines = [after * slope - offset * tally.heaviest[i, j] for slope, offset in LINES]
            part = self.variable(max(map(self.most, lines)))
            for line in lines:
                self.at_most(line, part)
            parts.append(part * tally.weights[i, j])
        return total(parts)

    def penalty(self, penalty: Penalty) -> Linear:
        groups, parts = self.ranker.history.groups, []
        for i, (per_turn, allowances) in enumerate(
            zip(penalty.per_turn, penalty.allowance, strict=True)
        ):
            fixed = np.bincount(groups[self.fixed[i]], minlength=len(per_turn))
            terms: dict[int, dict[int, int]] = {}
            for item, variable in self.counts[i].items():
                terms.setdefault(int(groups[item]), {})[variable] = 1
            over, settled = fixed - allowances, np.ones(len(per_turn), dtype=bool)
            for group, counts in terms.items():
                settled[group] = False
                if per_turn[group]:
                    turns_over = self.above_zero(Linear(counts, int(over[group])))
                    parts.append(turns_over * int(per_turn[group]))
            parts.append(Linear(constant=int(per_turn[settled] @ np.maximum(over[settled], 0))))
        return total(parts)

    def exclude(self, domination: Domination) -> None:
        """Cut off a dominated split, and with it others that cannot be Pareto optimal either."""
        instance, sign = self.instance, self.instance.sign
        # Cut off whatever else the better split dominates: a split has to match it in total, or
        # beat it for somebody.
        rivals = (sign * instance.loads(domination.better)).tolist()
        burdens = [load * sign for load in self.loads]
        beaten = [burden - rival + 1 for burden, rival in zip(burdens, rivals, strict=True)]
        self.one_at_most_zero([total(burdens) - sum(rivals), *beaten])
        # Cut off whatever else allows the same trade: somebody must lack what they gave in it.
        lacking = []
        for item_type in find_item_types(instance):
            before, after = (
                np.bincount(split[item_type], minlength=instance.people)
                for split in (domination.owners, domination.better)
            )
            for giver in np.flatnonzero(before > after).tolist():
                held = self.holding(giver, item_type)
                lacking.append(held - int(before[giver] - after[giver]) + 1)
        # Or somebody who joins a set in it has an item of that set already.
        for items in instance.sets:
            joining = np.setdiff1d(domination.better[items], domination.owners[items]).tolist()
            lacking += [self.holding(taker, items) * -1 + 1 for taker in joining]
        self.one_at_most_zero(lacking)
