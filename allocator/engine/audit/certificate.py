"""Proofs of Pareto optimality that need no search.

Give each person a multiplier above zero. If every item lies with somebody whose multiplied burden
for it is least, the split minimises the multiplied total, and a Pareto improvement would lower
that total. Market prices are the same proof in other words (Section 3.1 of Ebadian, Peters and
Shah), and it exists exactly when no fractional split is an improvement.

A team of three has the least total with its three cheapest takers. So the owner of a place in a
team has to be the cheapest only among those who have no other place in it.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from allocator.engine.instance import Flags, Indices, Instance, coprime
from allocator.engine.support.apart import find_rivals

# Logarithms closer than this count as equal. They only propose; `cheapest_takers` decides.
TOLERANCE = 1e-10


def cheapest_takers(instance: Instance, owners: Indices, multipliers: Sequence[Fraction]) -> Flags:
    """Return who could have each item at the least multiplied burden. Exact, O(nm)."""
    whole = coprime(multipliers)
    ceiling = max(whole) * int(instance.values.max(initial=1)) + 1
    dtype = np.int64 if ceiling < 2**62 else object
    burdens = (
        instance.values.astype(dtype) * (instance.sign * np.array(whole, dtype=dtype))[:, None]
    )
    burdens[~find_rivals(instance, owners)] = ceiling
    return np.asarray(burdens == burdens.min(axis=0))


def certifies(instance: Instance, owners: Indices, multipliers: Sequence[Fraction] | None) -> bool:
    if multipliers is None:
        return False
    cheapest = cheapest_takers(instance, owners, multipliers)
    return bool(cheapest[owners, np.arange(instance.items)].all())


def multipliers_from_prices(
    instance: Instance, owners: Indices, prices: Sequence[Fraction]
) -> list[Fraction]:
    """Return each person's price per point of value, read off one item of their list."""
    values = instance.own_values(owners).tolist()
    priced = [item for item, price in enumerate(prices) if price and values[item]]
    sample = {int(owners[item]): item for item in priced}
    # Somebody with an empty list must undercut nobody.
    if instance.sign > 0:
        idle = max((prices[item] for item in priced), default=Fraction(1))
    else:
        idle = min((prices[item] for item in priced), default=Fraction(1))
        idle /= int(instance.values.max(initial=1))
    return [
        prices[sample[person]] / values[sample[person]] if person in sample else idle
        for person in range(instance.people)
    ]


def find_multipliers(instance: Instance, owners: Indices) -> list[Fraction] | None:
    """Return multipliers that should certify the split, or None.

    It runs Bellman-Ford on logarithms, in O(nm + n³).
    """
    with np.errstate(invalid="ignore"):
        extra = instance.sign * (instance.logs - instance.logs[owners, np.arange(instance.items)])
    extra[np.isnan(extra) | ~find_rivals(instance, owners)] = np.inf
    # How far i's multiplier may exceed j's before j should have one of i's items.
    room = instance.by_list(np.minimum, extra, owners, np.inf).T
    if np.isneginf(room).any():
        return None
    height, parent = np.zeros(instance.people), np.full(instance.people, -1)
    for _ in range(instance.people):
        offers = room + height
        lowered = offers.min(axis=1) < height - TOLERANCE
        if not lowered.any():
            break
        parent[lowered] = offers.argmin(axis=1)[lowered]
        height[lowered] = offers.min(axis=1)[lowered]
    else:
        return None
    # Retrace the shortest paths in exact arithmetic.
    found = {int(person): Fraction(1) for person in np.flatnonzero(parent < 0)}
    queue = list(found)
    for rival in queue:
        for person in np.flatnonzero(parent == rival).tolist():
            items = np.flatnonzero(owners == person)
            column = instance.values[:, items[extra[rival, items].argmin()]]
            found[person] = found[rival] * int(column[rival]) / int(column[person])
            queue.append(person)
    return [found[i] for i in range(instance.people)] if len(found) == instance.people else None
