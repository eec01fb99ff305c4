"""Simulated annealing: more even sizes and fewer repeats, among splits that are as fair.

Many *walkers* start from the best split. At each step every walker tries one small trade. It keeps
the trade if that lowers its *energy*, and otherwise by a chance that shrinks as the walk goes on.
So a walker can cross unfair splits, at which hill climbing stops.

The steps are counted, and the floats only propose: the ranker judges the proposals exactly.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from allocator.engine.audit.certificate import find_multipliers
from allocator.engine.audit.envy import LEVELS, envy_gaps
from allocator.engine.best.ranking import Measure, Ranked, Ranker
from allocator.engine.instance import LARGEST_FLOAT, Floats, Indices, Instance, as_floats
from allocator.engine.rotation.tally import penalty_of
from allocator.engine.support.deadline import Deadline

WALKERS, MOST_STEPS = 64, 250
# The most people × items to anneal. In a larger instance so few steps get nowhere.
LARGEST = 2000
# How many of the splits met are kept. Many are met again and again.
MOST_KEPT = 2000
# In the energy, a spread of one average list counts 1. These are for an average list of envy, for
# a repeat, and for the rise that a walker accepts on average at its first step.
FAILURE_WEIGHT, REPEAT_WEIGHT, FIRST_TEMPERATURE = 1.5, 0.05, 0.05
# Where repeats count first, unevenness counts this much less.
UNEVEN_WEIGHT = 0.2
# Most splits with even sizes are dominated, so the energy also counts *waste*: work that lies with
# somebody other than its cheapest taker. Each walker minds waste to another degree.
WASTE_WEIGHTS = np.geomspace(0.1, 3, WALKERS)


def can_anneal(ranker: Ranker, best: Ranked) -> bool:
    instance, tally = ranker.instance, ranker.tally
    if tally and max(tally.ticks, tally.heaviest.max()) > LARGEST_FLOAT:
        return False
    if instance.kind != "chores" or instance.sizes is None or best.fairness.envy:
        return False
    fits_in_floats = object not in (instance.values.dtype, instance.sizes.dtype)
    return fits_in_floats and instance.total_size > 0 and instance.values.size <= LARGEST


@dataclass(frozen=True)
class Estimate:
    """Rough measures of several splits, with one entry for each split in every field."""

    # How far it is from being as fair as the best split, in average lists.
    failure: Floats
    spread: Floats
    # The standard deviation of the sizes. Unlike the spread, it falls with every evening trade.
    deviation: Floats
    repeats: Floats
    waste: Floats


class Estimator:
    """Measures many splits at once. Its tables have the splits on their first axis."""

    def __init__(self, ranker: Ranker, best: Ranked) -> None:
        instance = self.instance = ranker.instance
        assert instance.sizes is not None
        self.ranker, self.level = ranker, LEVELS[best.fairness.level]
        self.values, self.sizes = instance.values.astype(float), instance.sizes.astype(float)
        self.weights = np.array(instance.weights, dtype=float)
        self.shares = instance.float_shares
        self.average_size = self.sizes.sum() / self.shares.sum()
        self.average_loads = self.values.sum(axis=1) / self.shares.sum() + 1
        self.limits = np.full(instance.people, np.inf)
        if ranker.limits:
            self.limits = np.maximum(np.array(ranker.limits, float), instance.loads(best.owners))
        self.in_group = np.eye(len(ranker.history.group_turns))[ranker.history.groups]
        self.waste = self._waste_table(best.owners)
        self.carried = 0.0 if instance.carried is None else as_floats(instance.carried, 1)
        carried_sizes = instance.carried_sizes
        self.carried_sizes = 0.0 if carried_sizes is None else as_floats(carried_sizes, 1)
        if tally := ranker.tally:
            self.tally_before, self.ticks = tally.before.astype(float), float(tally.ticks)
            self.heaviest = tally.heaviest.astype(float)
            gaps = envy_gaps(instance, best.owners)["ef"].astype(float)
            self.tally_limit = self._tally(gaps[None])[0]

    def _waste_table(self, owners: Indices) -> Floats:
        """Return, for each person and item, how far its price is above the least.

        The prices are those at which `owners` wastes nothing.
        """
        multipliers = find_multipliers(self.instance, owners) or [Fraction(1)] * len(self.values)
        clipped = [
            max(float(min(m, Fraction(LARGEST_FLOAT))), 1 / LARGEST_FLOAT) for m in multipliers
        ]
        prices = (self.values + 1e-9) * np.array(clipped)[:, None]
        least = np.where(self.instance.may_take, prices, np.inf).min(axis=0)
        return np.asarray((prices / least - 1) * self.sizes / self.average_size)

    def estimate(self, splits: Indices, count_repeats: bool) -> Estimate:
        instance, penalty = self.instance, self.ranker.history.repeats
        # holds[s, j, k] is 1 if in split s person j has item k.
        holds = (splits[:, None, :] == np.arange(instance.people)[:, None]).astype(float)
        sizes = (holds @ self.sizes + self.carried_sizes) / self.shares
        repeats = np.zeros(len(splits))
        if count_repeats:
            over = np.maximum(holds @ self.in_group - penalty.allowance, 0)
            repeats = (over * penalty.per_turn).sum(axis=(1, 2))
        return Estimate(
            failure=self._failure(holds),
            spread=np.ceil(sizes.max(axis=1).round(9)) - np.floor(sizes.min(axis=1).round(9)),
            deviation=sizes.std(axis=1),
            repeats=repeats,
            waste=self.waste[splits, np.arange(instance.items)].sum(axis=1),
        )

    def _failure(self, holds: Floats) -> Floats:
        # lists[s, i, j] is what i makes of j's list.
        lists = self.values @ holds.transpose(0, 2, 1)
        shortfall = lists.diagonal(axis1=1, axis2=2) - self.limits
        lists += self.carried
        own = lists.diagonal(axis1=1, axis2=2)
        lightest = (lists / self.shares).min(axis=2) * self.shares
        envy = own - self._set_aside(holds) - lightest
        failure = (np.maximum(np.maximum(envy, shortfall), 0) / self.average_loads).sum(axis=1)
        for items in self.instance.sets:
            failure += np.maximum(holds[:, :, items].sum(axis=2) - 1, 0).sum(axis=1)
        if self.ranker.tally:
            gaps = own[:, :, None] * self.weights - lists * self.weights[:, None]
            failure += np.maximum(self._tally(gaps) - self.tally_limit, 0) / 10
        return np.asarray(failure)

    def _set_aside(self, holds: Floats) -> Floats | float:
        if self.level == "ef":
            return 0.0
        held = holds * self.values
        largest = held.max(axis=2, keepdims=True)
        chosen = largest if self.level == "ef1" else np.where(held > 0, held, largest)
        return np.asarray(chosen.min(axis=2))

    def _tally(self, gaps: Floats) -> Floats:
        """Return the tally's penalty, in heaviest turns."""
        after = (self.tally_before + gaps * self.ticks) / self.heaviest
        return np.asarray(penalty_of(after, 1).sum(axis=(1, 2)))


def anneal(
    ranker: Ranker, best: Ranked, rng: np.random.Generator, deadline: Deadline, *, rotate: bool
) -> Indices:
    """Return splits that look as fair as `best` and better, the most promising first.

    Better means more even. To `rotate`, fewer repeats count first, within the allowed spread.
    """
    instance, estimator = ranker.instance, Estimator(ranker, best)
    is_limited = rotate and Measure.EXCESS_SPREAD in ranker.tie_breaks
    most_spread = ranker.allowed_spread if is_limited else np.inf

    def judge(splits: Indices) -> tuple[Floats, Floats, Floats]:
        """Return each split's energy, repeats and spread. A failing one has infinite repeats."""
        found = estimator.estimate(splits, count_repeats=rotate)
        failure = found.failure + np.maximum(found.spread - most_spread, 0) / estimator.average_size
        unevenness = (found.spread + found.deviation) / estimator.average_size
        if rotate:
            unevenness *= UNEVEN_WEIGHT
        energy = FAILURE_WEIGHT * failure + unevenness + REPEAT_WEIGHT * found.repeats
        repeats = np.where(failure < 1e-9, found.repeats, np.inf)
        return energy + WASTE_WEIGHTS * found.waste, repeats, found.spread

    splits = np.tile(best.owners, (WALKERS, 1))
    energy, first_repeats, first_spread = judge(splits)
    met = []
    for temperature in np.linspace(FIRST_TEMPERATURE, 0, min(MOST_STEPS, 2 * instance.values.size)):
        traded = _trade(instance, splits, rng)
        new_energy, repeats, spread = judge(traded)
        is_more_even = (repeats == first_repeats) & (spread < first_spread)
        is_better = np.isfinite(repeats) & ((repeats < first_repeats) | is_more_even)
        met.append((traded[is_better], repeats[is_better], spread[is_better]))
        accepted = new_energy <= energy + temperature * rng.exponential(size=WALKERS)
        splits[accepted], energy[accepted] = traded[accepted], new_energy[accepted]
        if deadline.must_stop():
            break
    better, repeats, spread = map(np.concatenate, zip(*met, strict=True))
    # A low total burden is the next tie-break, and makes Pareto optimality likely.
    burdens = instance.values[better, np.arange(instance.items)].sum(axis=1)
    return np.asarray(better[np.lexsort((burdens, spread, repeats))[:MOST_KEPT]])


def _trade(instance: Instance, splits: Indices, rng: np.random.Generator) -> Indices:
    """Return each split after one random trade, or unchanged if that breaks a ban or a pin.

    The first item is given away, swapped for the second, swapped for two of one list, or passed
    round a ring of three.
    """
    rows, traded = np.arange(len(splits)), splits.copy()
    first, second, third = rng.choice(np.flatnonzero(instance.free), size=(3, len(splits)))
    giver, taker, other = splits[rows, first], splits[rows, second], splits[rows, third]
    takers_too = ((splits == taker[:, None]) * rng.random(splits.shape)).argmax(axis=1)
    # Kind 1 is the plain swap.
    kinds = rng.integers(4, size=len(splits))
    gift, two_for_one, ring = kinds == 0, kinds == 2, kinds == 3
    traded[rows, second] = np.where(gift, taker, np.where(ring, other, giver))
    traded[rows[two_for_one], takers_too[two_for_one]] = giver[two_for_one]
    traded[rows[ring], third[ring]] = giver[ring]
    traded[rows, first] = np.where(gift, rng.integers(instance.people, size=len(splits)), taker)
    may_have = instance.may_take[traded, np.arange(instance.items)]
    return np.where(may_have.all(axis=1, keepdims=True), traded, splits)
