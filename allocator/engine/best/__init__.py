"""The fairest split that can be found within a budget.

Polynomial methods give a start that already has the paper's guarantee, whatever the budget. An
exact search then improves on it for as long as it may.
"""

from collections.abc import Iterator
from time import monotonic

import numpy as np

from ..audit.maximin import maximin_shares
from ..classes import is_tiered, levels, two_values
from ..clock import Deadline
from ..cycles import without_cycles
from ..deal import exchanged, rearranged
from ..habits import Habits
from ..lots import alike
from ..market import market_split
from ..mms import mms_split, ordered_instance
from ..picking import picking_split
from ..problem import Indices, Problem
from .balance import balanced_split
from .polish import polished
from .previous import mended, previous_split
from .search import Search
from .standing import Floor, Judge, Ranked


def best_split(habits: Habits, seed: int, deadline: Deadline) -> tuple[Indices, bool]:
    """The owners, and whether a fairer split may exist."""
    problem = habits.problem
    if not problem.free.any():
        return problem.may_take.argmax(axis=0), False
    shares = maximin_shares(problem, Deadline(0)) if problem.equal_shares else []
    judge = Judge(habits, _floor(problem), shares)
    start = _start(judge, np.random.default_rng(abs(seed)))
    # An envy-free split meets every maximin share, whatever those are.
    if not start.fairness.perfect and not all(share.exact for share in shares):
        shares = maximin_shares(problem, deadline.part(0.3))
        judge = Judge(habits, judge.floor, shares)
        start = judge.rank(start.owners)
    began = monotonic()
    start = min(judge.rank(rearranged(habits, start.owners)), start)
    # Leave time for the same again at the end.
    search = Search(judge, start, Deadline(0.9 * deadline.left - 2 * (monotonic() - began)))
    search.run()
    owners = rearranged(habits, search.best.owners)
    burdens = zip(shares, (problem.sign * problem.loads(owners)).tolist(), strict=False)
    doubtful = any(burden > share.bound and not share.exact for share, burden in burdens)
    return owners, search.cut_short or doubtful


def _floor(problem: Problem) -> Floor:
    if not problem.plain:
        return Floor(ef1=problem.allowed is None)
    two = two_values(problem.values)
    one_ratio = bool(two and two.common_ratio())
    if one_ratio and problem.sign > 0:
        return Floor(ef1=True, pareto=True)
    if ordered_instance(problem):
        tiers = all(is_tiered(*levels(row)) for row in problem.values)
        return Floor(mms=True, pareto=one_ratio or tiers)
    return Floor(ef1=True)


def _guaranteed(problem: Problem) -> Iterator[Indices]:
    """The splits of the methods that guarantee something for this input."""
    if problem.plain:
        two = two_values(problem.values)
        if problem.sign > 0 and two and (ratio := two.common_ratio()):
            yield market_split(two.is_low, ratio)[0]
        if ordered := ordered_instance(problem):
            yield without_cycles(problem, mms_split(problem, ordered))
    if problem.allowed is None:
        yield picking_split(problem)


def _start(judge: Judge, rng: np.random.Generator) -> Ranked:
    """The best split that needs no solver."""
    problem, habits = judge.problem, judge.habits
    owners, takers = balanced_split(problem)
    best = judge.rank(polished(judge, owners, takers, rng))
    if len(habits.past):
        # Exchanging items of one price leaves every load, and Pareto optimality, as they are.
        prices = problem.own_values(best.owners, problem.logs)
        classes = alike(np.flatnonzero(problem.free).tolist(), prices[:, None])
        same = takers & (problem.values == problem.own_values(best.owners))
        best = min(best, judge.rank(exchanged(habits, best.owners, classes, same)))
    if habits.keep:
        previous = judge.rank(previous_split(habits, best.owners))
        if not previous.fairness.perfect:
            previous = min(previous, judge.rank(mended(judge, previous.owners, rng)))
        best = min(previous, best)
    for owners in () if best.fairness.complete else _guaranteed(problem):
        best = min(best, judge.rank(owners))
    if not best.fairness.complete:
        # Give up the proof of Pareto optimality, if that buys fairness.
        owners = polished(judge, best.owners, problem.may_take, rng)
        best = min(best, judge.rank(owners), judge.rank(without_cycles(problem, owners)))
    return best
