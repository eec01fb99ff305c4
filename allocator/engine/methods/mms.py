"""A split that meets every maximin share, by valid reductions.

Sections 4.1, 4.3 and 4.4 of Ebadian, Peters and Shah, for chores and for goods. Each person has
either tiers (weakly lexicographic values) or two values with a whole ratio.
"""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from allocator.engine.instance import Indices, Instance
from allocator.engine.support.bitsets import pack_rows
from allocator.engine.support.value_patterns import is_tiered, levels, two_values


@dataclass(frozen=True)
class Ordered:
    """The ordered instance: position 0 is everyone's largest item, position m - 1 their least."""

    # For each person, the positions after which their value drops.
    cuts: list[list[int]]
    # Each person's ratio p_i. Tiers behave as a ratio too large to be made up, so m stands in.
    ratios: list[int]
    # For each person, the sets of items of equal value, the lowest first; bit k is `items[k]`.
    tiers: list[list[int]]
    items: Indices


def ordered_instance(instance: Instance) -> Ordered | None:
    """Return the ordered instance, or None if somebody's values are of neither class."""
    m = instance.items
    two = two_values(instance.values)
    if two and all(high % low == 0 for low, high in zip(two.low, two.high, strict=True)):
        # What few people want goes first, which leaves fewer improving cycles for later.
        items = (-instance.sign * two.is_low.sum(axis=0)).argsort(kind="stable")
        lows = pack_rows(two.is_low.take(items, axis=1))
        return Ordered(
            [[m - low.bit_count()] for low in lows],
            [high // low for low, high in zip(two.low, two.high, strict=True)],
            [[low, ((1 << m) - 1) ^ low] for low in lows],
            items,
        )
    cuts, ratios, tiers = [], [], []
    for row in instance.values:
        distinct, counts = levels(row)
        if is_tiered(distinct, counts):
            ratios.append(m)
        elif len(distinct) == 2 and distinct[0] and distinct[1] % distinct[0] == 0:
            ratios.append(distinct[1] // distinct[0])
        else:
            return None
        cuts.append(list(accumulate(reversed(counts))))
        tiers.append(pack_rows(row == np.array(distinct, dtype=row.dtype)[:, None]))
    return Ordered(cuts, ratios, tiers, np.arange(m))


def split_by_maximin(instance: Instance, ordered: Ordered) -> Indices:
    """Return owners that meet every maximin share.

    It takes O(n²t log m + nm) for at most t tiers a person.
    """
    holders = _reduce(instance, ordered)
    return _pick(instance, ordered, holders)


def idle_time(cuts: list[int], ratio: int, left: list[int], n: int) -> tuple[int, int, int]:
    """Return a person's first bad cut C_i, active bundles AC_i and idle time T_i in `left`."""
    m = len(left)
    for position in cuts:
        cut = bisect_left(left, position)
        if cut % n and cut < m:
            active = n - cut % n
            return cut, active, min(ratio * active, m - cut)
    return m, 0, 0


def _reduce(instance: Instance, ordered: Ordered) -> list[int]:
    """Return who holds each position of the ordered instance."""
    holders, left = [0] * instance.items, list(range(instance.items))
    people = list(range(instance.people))
    while left:
        person, size = _valid_reduction(ordered, people, left, instance.sign)
        bundle = slice(0, size * len(people), len(people))
        for position in left[bundle]:
            holders[position] = person
        del left[bundle]
        people.remove(person)
    return holders


def _valid_reduction(
    ordered: Ordered, people: list[int], left: list[int], sign: int
) -> tuple[int, int]:
    """Return who can leave with positions 0, n, ..., kn of what is left, and that k + 1.

    Everybody has such a pile in a maximin partition. The piles are nested, so the largest of
    chores, or the smallest of goods, leaves the others' maximin shares within reach.
    """
    n, m = len(people), len(left)
    unbeatable = (m - 1) // n + 1 if sign > 0 else 1
    sizes = []
    for person in people:
        _, active, idle = idle_time(ordered.cuts[person], ordered.ratios[person], left, n)
        sizes.append((m - max(idle - active, 0) - 1) // n + 1)
        if sizes[-1] == unbeatable:
            break
    size = max(sizes) if sign > 0 else min(sizes)
    return people[sizes.index(size)], size


def _pick(instance: Instance, ordered: Ordered, holders: list[int]) -> Indices:
    """Turn positions into items: from best to worst, each holder takes their best item left.

    At the k-th pick one of the holder's k best items is still there, so nobody does worse than
    in the ordered instance (S. Bouveret and M. Lemaître, as cited in Section 4.1).
    """
    chores = instance.sign > 0
    wishes = [tiers[::-1] if chores else tiers[:] for tiers in ordered.tiers]
    left, owner = (1 << instance.items) - 1, [0] * instance.items
    for person in reversed(holders) if chores else holders:
        mine = wishes[person]
        while not (choice := mine[-1] & left):
            mine.pop()
        item = choice.bit_length() - 1
        left ^= 1 << item
        owner[item] = person
    owners = np.empty(instance.items, dtype=np.intp)
    owners[ordered.items] = owner
    return owners
