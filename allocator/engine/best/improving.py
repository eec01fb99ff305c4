"""Taking the audit's Pareto improvement and auditing again, until it finds none.

An improvement makes nobody's list worse, but it can add envy, since other lists get better too. If
the last one does, small trades take that envy away, and the audits begin again from there.

In a large household this takes a fraction of the time of a program that has envy written out.
Every split on the way is ranked, so one that is less fair never replaces the best.
"""

from contextlib import suppress

import numpy as np

from allocator.engine.best.exact_search import ExactSearch
from allocator.engine.best.local_search import Climber
from allocator.engine.instance import Indices
from allocator.engine.support.deadline import Deadline
from allocator.engine.support.solver import Undecided

MOST_TRIES = 4


def seek_pareto(search: ExactSearch, rng: np.random.Generator, deadline: Deadline) -> None:
    """Try to replace the search's best split by one that is as fair and also Pareto optimal."""
    if not search.best.fairness.not_pareto or deadline.must_stop():
        return
    owners = search.best.owners
    with suppress(Undecided):
        for _try in range(MOST_TRIES):
            optimal = take_improvements(search, owners, deadline)
            if not search.best.fairness.not_pareto:
                return
            traded = _trade_envy_away(search, optimal, rng, deadline)
            if traded is None:
                return
            owners = search.offer(traded).owners


def take_improvements(search: ExactSearch, owners: Indices, deadline: Deadline) -> Indices:
    """Return the Pareto optimal split that the improvements lead to, and offer each on the way."""
    while not deadline.must_stop():
        better = search.ranker.find_improvement(owners, deadline)
        if better is None:
            search.offer(owners)
            return owners
        owners = search.offer(better).owners
    raise Undecided("budget")


def _trade_envy_away(
    search: ExactSearch, owners: Indices, rng: np.random.Generator, deadline: Deadline
) -> Indices | None:
    """Return the first split on a climb that would beat the best if it were Pareto optimal."""
    ranker = search.ranker
    for met in Climber(ranker, owners.copy(), ranker.instance.may_take).climb(rng):
        if ranker.rate_fairness(met, not_pareto=False) < search.best.fairness:
            return met
        if deadline.must_stop():
            break
    return None
