"""The split that the exact search starts from: the best that needs no solver and no clock.

One of its candidates always comes from a method with a proof, so the guarantee holds at any budget.
"""

from collections.abc import Iterator

import numpy as np

from allocator.engine.best.balance import split_by_balancing
from allocator.engine.best.local_search import search_locally
from allocator.engine.best.previous import rebuild_previous_split, repair_split
from allocator.engine.best.ranking import Guarantee, Ranked, Ranker
from allocator.engine.instance import Indices, Instance
from allocator.engine.methods.cycles import remove_cycles
from allocator.engine.methods.market import split_by_market
from allocator.engine.methods.mms import ordered_instance, split_by_maximin
from allocator.engine.methods.picking import split_by_picking
from allocator.engine.rotation.rearrange import exchange_items
from allocator.engine.support.equal_rows import group_equal
from allocator.engine.support.value_patterns import is_tiered, levels, two_values


def find_guarantee(instance: Instance) -> Guarantee:
    """Return what is guaranteed, as in the table "What is guaranteed" of docs/algorithms.md."""
    if not instance.unconstrained:
        return Guarantee(
            ef1=instance.allowed is None and not instance.sets and instance.carried is None
        )
    two = two_values(instance.values)
    one_ratio = bool(two and two.common_ratio())
    if one_ratio and instance.sign > 0:
        return Guarantee(ef1=True, pareto=True)
    if ordered_instance(instance):
        tiers = all(is_tiered(*levels(row)) for row in instance.values)
        return Guarantee(mms=True, pareto=one_ratio or tiers)
    return Guarantee(ef1=True)


def _run_proved_methods(instance: Instance) -> Iterator[Indices]:
    """Yield the splits of the methods that guarantee something for this input."""
    if instance.unconstrained:
        two = two_values(instance.values)
        if instance.sign > 0 and two and (ratio := two.common_ratio()):
            yield split_by_market(two.is_low, ratio)[0]
        if ordered := ordered_instance(instance):
            yield remove_cycles(instance, split_by_maximin(instance, ordered))
    if instance.allowed is None:
        yield split_by_picking(instance)


def find_start(ranker: Ranker, rng: np.random.Generator) -> Ranked:
    instance, history = ranker.instance, ranker.history
    owners, takers = split_by_balancing(instance)
    best = ranker.rank(search_locally(ranker, owners, takers, rng))
    if len(history.past):
        # Exchanging items of one price leaves every load, and Pareto optimality, as they are.
        prices = instance.own_values(best.owners, instance.logs)
        classes = group_equal(np.flatnonzero(instance.free).tolist(), prices[:, None])
        same = takers & (instance.values == instance.own_values(best.owners))
        best = min(best, ranker.rank(exchange_items(history, best.owners, classes, same)))
    if history.keep:
        previous = ranker.rank(rebuild_previous_split(history, best.owners))
        if not previous.fairness.is_ef_mms_po:
            previous = min(previous, ranker.rank(repair_split(ranker, previous.owners, rng)))
        best = min(previous, best)
    if not best.fairness.is_ef1_mms_po:
        for owners in _run_proved_methods(instance):
            best = min(best, ranker.rank(owners))
    if not best.fairness.is_ef1_mms_po:
        # Give up the proof of Pareto optimality, if that makes the split fairer.
        owners = search_locally(ranker, best.owners, instance.may_take, rng)
        best = min(best, ranker.rank(owners), ranker.rank(remove_cycles(instance, owners)))
    return best
