"""The best split that can be found within a budget.

`ranking.py` defines "best". `start.py` finds a split with polynomial methods, `exact_search.py`
makes it fairer for as long as it may, and `tie_breaks.py` chooses among the equally fair.
Before and after those two, `improving.py` takes any Pareto improvement that the audit would find.
"""

from time import monotonic

import numpy as np

from allocator.engine.audit.maximin import bound_maximin_shares
from allocator.engine.best.exact_search import ExactSearch
from allocator.engine.best.improving import seek_pareto
from allocator.engine.best.ranking import Ranker
from allocator.engine.best.start import find_guarantee, find_start
from allocator.engine.best.tie_breaks import TieBreaker
from allocator.engine.instance import Indices
from allocator.engine.rotation.history import History
from allocator.engine.rotation.rearrange import rearrange
from allocator.engine.rotation.tally import TallyPenalty
from allocator.engine.support.deadline import Deadline


def find_best_split(
    history: History, tally: TallyPenalty | None, seed: int, deadline: Deadline
) -> tuple[Indices, bool]:
    """Return the owners, and whether a fairer split may exist or the deadline cut a step short."""
    # With no budget at all, every machine stops at the same place.
    instance, has_budget = history.instance, deadline.seconds > 0
    if not instance.free.any():
        return instance.may_take.argmax(axis=0), False
    maximins = bound_maximin_shares(instance, Deadline(0)) if instance.has_maximin else []
    ranker = Ranker(history, find_guarantee(instance), maximins)
    rng = np.random.default_rng(abs(seed))
    start = find_start(ranker, rng)
    # An envy-free split meets every maximin share, whatever those are.
    if not start.fairness.is_ef_mms_po and not all(bounds.exact for bounds in maximins):
        maximins = bound_maximin_shares(instance, deadline.part(0.3))
        ranker = Ranker(history, ranker.guarantee, maximins)
        start = ranker.rank(start.owners)
    began = monotonic()
    start = min(ranker.rank(rearrange(history, start.owners)), start)
    if tally:
        # The tally is added only here, so that the start is as fair with a tally as without.
        ranker = Ranker(history, ranker.guarantee, maximins, tally)
        start = ranker.rank(start.owners)
    # Leave time to rearrange the split again at the end.
    reserve = 2 * (monotonic() - began)
    search = ExactSearch(ranker, start, Deadline(0.9 * deadline.left - reserve, deadline))
    seek_pareto(search, rng, search.deadline.part(0.5))
    search.seek_fairness()
    TieBreaker(search, rng).run()
    if search.cut_short:
        seek_pareto(search, rng, Deadline(0.9 * deadline.left - reserve, deadline))
    owners = rearrange(history, search.best.owners, tally)
    burdens = zip(maximins, (instance.sign * instance.loads(owners)).tolist(), strict=False)
    doubtful = any(burden > bounds.bound and not bounds.exact for bounds, burden in burdens)
    return owners, search.cut_short or doubtful or (has_budget and deadline.stopped_something)
