"""Lowering the tally by trades, which needs no solver and no clock.

It is the hill climbing of `local_search.py`, with the tally's penalty in the score in place of
envy. A split that it meets counts only if it is sure to keep every verdict of the best so far.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from allocator.engine.audit.certificate import cheapest_takers, find_multipliers
from allocator.engine.audit.envy import envy_gaps
from allocator.engine.best.local_search import FAILURE_WEIGHT, Climber
from allocator.engine.best.ranking import Measure, Ranked, Ranker
from allocator.engine.instance import Flags, Floats, Indices, as_floats
from allocator.engine.methods.cycles import remove_cycles
from allocator.engine.rotation.tally import LINES, TallyPenalty, penalty_of
from allocator.engine.support.apart import separate
from allocator.engine.support.deadline import Deadline
from allocator.engine.support.solver import Undecided

# How many pairs of people try exchanging their whole lists.
EXCHANGES = 3
# How many people try taking the heaviest item of somebody who is more than a turn behind.
HAND_OVERS = 3


class TallySearch:
    """Holds the best split so far."""

    def __init__(
        self, ranker: Ranker, tally: TallyPenalty, start: Ranked, rng: np.random.Generator
    ) -> None:
        self.ranker, self.instance, self.tally = ranker, ranker.instance, tally
        self.best, self.rng = start, rng

    def run(self) -> Ranked:
        """Climb from the best split, and then from some that no small trade leads to."""
        self.climb(self.best.owners)
        for owners in self.exchange_lists(self.best.owners):
            if self.best[Measure.TALLY]:
                self.climb(separate(self.instance, remove_cycles(self.instance, owners)))
        return self.best

    def climb(self, start: Indices) -> None:
        """Climb by trades that prices show to keep Pareto optimality, and then by any trades."""
        self.offer(start)
        multipliers = find_multipliers(self.instance, start)
        priced = [cheapest_takers(self.instance, start, multipliers)] if multipliers else []
        for takers in (*priced, self.instance.may_take):
            if not self.best[Measure.TALLY]:
                return
            envy_free = not self.best.fairness.level
            climber = _TallyClimber(self.ranker, start.copy(), takers, self.tally, envy_free)
            for owners in climber.climb(self.rng):
                self.offer(owners)

    def exchange_lists(self, owners: Indices) -> Iterator[Indices]:
        """Yield the split with two lists exchanged, for each of the pairs with most penalty.

        The climber seldom hands over a long turn: it takes that for a failure of EF1.
        """
        instance = self.instance
        penalties = self.tally.by_pair(envy_gaps(instance, owners)["ef"])
        for pair in np.argsort(-penalties, axis=None, kind="stable")[:EXCHANGES].tolist():
            i, j = divmod(pair, instance.people)
            if penalties[i, j]:
                exchanged = np.select([owners == i, owners == j], [j, i], owners)
                yield np.where(instance.own_values(exchanged, instance.may_take), exchanged, owners)

    def offer(self, owners: Indices) -> None:
        ranked = self.ranker.rank(owners)
        if ranked < self.best and self.keeps_maximin(ranked) and self.keeps_pareto(ranked):
            self.best = ranked

    def keeps_maximin(self, ranked: Ranked) -> bool:
        """Return whether the split is sure to keep the maximin shares that the best one meets.

        A share may be known only within bounds, so no burden may rise past the lower bound.
        """
        if not ranked.fairness.level:
            # An envy-free split meets every maximin share, whatever those are.
            return True
        before, after = (
            (self.instance.sign * self.instance.loads(split.owners)).tolist()
            for split in (self.best, ranked)
        )
        people = zip(before, after, self.ranker.maximins, strict=False)
        return all(now <= max(was, bounds.bound) for was, now, bounds in people)

    def keeps_pareto(self, ranked: Ranked) -> bool:
        """Return whether the split is sure to do as well on Pareto optimality as the best one.

        The best split may be Pareto optimal though nothing has shown it.
        """
        if not ranked.fairness.not_pareto:
            return True
        try:
            return self.ranker.find_improvement(self.best.owners, Deadline(0)) is not None
        except Undecided:
            return False


def hand_over_heaviest(
    ranker: Ranker, tally: TallyPenalty, owners: Indices, rng: np.random.Generator
) -> Iterator[Indices]:
    """Yield splits that give the heaviest item of whoever is furthest behind to another person.

    The item stays with its new owner while trades even the lists out. Otherwise the first trade
    would give it back, since whoever minds a long turn least is its cheapest taker. For the
    same reason prices seldom prove such a split Pareto optimal, so the caller has to test it.
    """
    instance = ranker.instance
    penalties = tally.by_pair(envy_gaps(instance, owners)["ef"])
    behind = int(penalties.sum(axis=1).argmax())
    theirs = np.flatnonzero((owners == behind) & instance.free)
    if not len(theirs):
        return
    item = theirs[instance.values[behind, theirs].argmax()]

    def part_of_all_work(person: int) -> Fraction:
        values = instance.values[person]
        return Fraction(int(values[item]), max(int(values.sum()), 1))

    others = set(np.flatnonzero(instance.may_take[:, item]).tolist()) - {behind}
    for taker in sorted(others, key=part_of_all_work)[:HAND_OVERS]:
        handed_over, takers = owners.copy(), instance.may_take.copy()
        handed_over[item] = taker
        takers[:, item] = np.arange(instance.people) == taker
        climber = _TallyClimber(
            ranker, separate(instance, handed_over), takers, tally, envy_free=False
        )
        for _split in climber.climb(rng):
            pass
        yield climber.owners


class _TallyClimber(Climber):
    def __init__(
        self, ranker: Ranker, owners: Indices, takers: Flags, tally: TallyPenalty, envy_free: bool
    ) -> None:
        super().__init__(ranker, owners, takers)
        self.envy_free = envy_free
        # How many ticks make 1 in the climber's gaps, whose values and shares are fractions of the
        # largest.
        unit = tally.ticks * self.instance.peak * max(self.instance.weights)
        self.before = as_floats(tally.before, unit)
        self.heaviest = as_floats(tally.heaviest, unit)
        # The weightiest pair's steepest line has slope 1, so that a failure outweighs it.
        steepest = max(slope for slope, _offset in LINES)
        self.weights = as_floats(tally.weights, tally.weights.max() * steepest)

    def envy(self, person: Indices, other: Indices, own: Floats, theirs: Floats) -> Floats:
        """Return the tally's penalty, plus as a failure any envy that makes the split less fair."""
        gap, set_aside = self.compare(person, other, own, theirs)
        failure = np.maximum(gap if self.envy_free else gap - set_aside, 0)
        after, heaviest = self.before[person, other] + gap, self.heaviest[person, other]
        penalty = self.weights[person, other] * penalty_of(after, heaviest)
        return np.asarray(penalty + FAILURE_WEIGHT * failure)
