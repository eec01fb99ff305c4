"""Choosing among equally fair splits. `ranking.py` has the tie-breaks and their order.

For each, local search goes first, since it is quick. Integer programs follow with a fixed effort,
which neither uses up the budget nor depends on the clock.
"""

from contextlib import suppress
from fractions import Fraction

import numpy as np

from allocator.engine.audit.envy import envy_gaps
from allocator.engine.best.annealing import anneal, can_anneal
from allocator.engine.best.exact_search import Effort, ExactSearch
from allocator.engine.best.improving import take_improvements
from allocator.engine.best.ranking import Measure
from allocator.engine.best.tally_search import TallySearch, hand_over_heaviest
from allocator.engine.rotation.rearrange import rearrange
from allocator.engine.support.solver import Undecided

FOR_THE_TALLY = Effort(nodes=50, programs=8, terms=10_000)
# Handing a long turn to somebody who minds it more is mostly dominated, and takes many cuts.
FOR_A_HIGH_TALLY = Effort(nodes=200, programs=40, terms=10_000)
# The other tie-breaks share one allowance of terms: small homes get many programs, large ones few.
FOR_EQUAL_SIZES = Effort(nodes=50, programs=6, terms=10_000, total_terms=1500)
# Sizes make programs harder, and the annealer has done most of the work.
FOR_SIZES = Effort(nodes=50, terms=10_000, total_terms=700)
# Rotation may widen the spread of sizes by this part of an average list.
ROTATION_SLACK = Fraction(1, 10)
# How many of the annealer's proposals are tested for Pareto optimality.
MOST_PROPOSALS = 12


class TieBreaker:
    """Improves the best split of a search that has settled how fair it can be."""

    def __init__(self, search: ExactSearch, rng: np.random.Generator) -> None:
        self.search, self.ranker, self.rng = search, search.ranker, rng
        self.instance = search.ranker.instance
        self.effort = FOR_EQUAL_SIZES if self.instance.sizes is None else FOR_SIZES
        # The measures that no later step may raise.
        self.held = [Measure.ENVY, Measure.SHORTFALL]

    def run(self) -> None:
        for measure in self.ranker.tie_breaks:
            if measure == Measure.TALLY:
                if not self.lower_tally():
                    # A later tie-break would have to match the tally, which is harder still.
                    return
            elif self.search.deadline.must_stop():
                return
            elif measure == Measure.EXCESS_SPREAD:
                self.make_room_for_rotation()
            else:
                self.search_locally(measure)
                self.search.lower(measure, self.held, self.effort)
            self.held.append(measure)

    def lower_tally(self) -> bool:
        """Lower the tally's penalty. Return whether it is known to be as low as it can be."""
        search, tally = self.search, self.ranker.tally
        assert tally

        def is_high() -> bool:
            return tally.exceeds_a_turn(envy_gaps(self.instance, search.best.owners)["ef"])

        # This step needs the solver, so on a slow machine it cannot wait for the trades.
        if is_high() and not search.deadline.must_stop():
            with suppress(Undecided):
                for owners in hand_over_heaviest(self.ranker, tally, search.best.owners, self.rng):
                    take_improvements(search, owners, search.deadline)
        # Trades need no time left, and give the programs less to beat.
        search.best = TallySearch(self.ranker, tally, search.best, self.rng).run()
        if search.lower(Measure.TALLY, self.held, FOR_THE_TALLY):
            return True
        return is_high() and search.lower(Measure.TALLY, self.held, FOR_A_HIGH_TALLY)

    def make_room_for_rotation(self) -> None:
        """Let splits whose sizes are within the slack of the most even count as even from here on.

        A spread that is itself within the slack needs no search for a more even split.
        """
        search, weights = self.search, self.instance.weights
        slack = int(ROTATION_SLACK * self.instance.total_size * max(weights) / sum(weights))
        self.allow_spread(slack)
        if search.best[Measure.EXCESS_SPREAD]:
            self.anneal(rotate=False)
            search.lower(Measure.EXCESS_SPREAD, self.held, self.effort)
        if search.best[Measure.EXCESS_SPREAD]:
            search.least_spread = search.best[Measure.SIZE_SPREAD]
            self.allow_spread(search.least_spread + slack)

    def allow_spread(self, spread: int) -> None:
        search = self.search
        self.ranker.allowed_spread = spread
        search.best = min(self.ranker.rank(split.owners) for split in (search.best, search.start))

    def search_locally(self, measure: Measure) -> None:
        search, history = self.search, self.ranker.history
        if measure not in (Measure.REPEATS, Measure.UNEVEN_DISLIKED):
            return
        if search.best is not search.start:
            search.offer(rearrange(history, search.best.owners, self.ranker.tally), search.deadline)
        if measure == Measure.REPEATS and self.instance.sizes is not None:
            # One walk serves both, since even sizes are the next tie-break.
            served = Measure.REPEATS, Measure.SIZE_SPREAD
            if any(search.best[each] > search.lower_bound(each) for each in served):
                self.anneal(rotate=bool(history.repeats.per_turn.any()))

    def anneal(self, *, rotate: bool) -> None:
        """Offer the annealer's proposals in turn, until one is Pareto optimal."""
        search, instance = self.search, self.instance
        if not can_anneal(self.ranker, search.best):
            return
        proposals = anneal(self.ranker, search.best, self.rng, search.deadline, rotate=rotate)
        holds = proposals[:, None, :] == np.arange(instance.people)[:, None]
        loads = (holds * instance.values).sum(axis=2)
        is_left = np.ones(len(proposals), dtype=bool)
        for _ in range(MOST_PROPOSALS):
            if not is_left.any():
                return
            ranked = search.offer(proposals[is_left.argmax()], search.deadline)
            try:
                better = self.ranker.find_improvement(ranked.owners, search.deadline)
            except Undecided:
                return
            if better is None:
                return
            # Whatever else that split dominates needs no test of its own.
            is_left &= (loads < instance.loads(better)).any(axis=1)
