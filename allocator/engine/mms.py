"""A split that meets every maximin share, by valid reductions.

Sections 4.1, 4.3 and 4.4 of Ebadian, Peters and Shah, for chores and for goods. Each person has
either tiers (weakly lexicographic values) or two values with a whole ratio.
"""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from .bitsets import pack_rows
from .classes import is_tiered, levels, two_values
from .problem import Indices, Problem


@dataclass(frozen=True)
class Ordered:
    """The ordered instance: position 0 is everyone's largest item, position m - 1 their least."""

    # For each person, the positions after which their value drops, padded with m.
    cuts: Indices
    # Each person's ratio p_i. Tiers behave as a ratio too large to be made up, so m stands in.
    ratios: Indices
    # For each person, the sets of items of equal value, the lowest first; bit k is `items[k]`.
    tiers: list[list[int]]
    items: Indices


def ordered_instance(problem: Problem) -> Ordered | None:
    """The ordered instance, or None if somebody's values are of neither class."""
    m = problem.items
    two = two_values(problem.values)
    if two and all(high % low == 0 for low, high in zip(two.low, two.high, strict=True)):
        # What few people want goes first, which leaves fewer improving cycles for later.
        items = (-problem.sign * two.is_low.sum(axis=0)).argsort(kind="stable")
        lows = pack_rows(two.is_low.take(items, axis=1))
        return Ordered(
            np.array([[m - low.bit_count()] for low in lows]),
            np.array([min(high // low, m) for low, high in zip(two.low, two.high, strict=True)]),
            [[low, ((1 << m) - 1) ^ low] for low in lows],
            items,
        )
    cuts, ratios, tiers = [], [], []
    for row in problem.values:
        distinct, counts = levels(row)
        if is_tiered(distinct, counts):
            ratios.append(m)
        elif len(distinct) == 2 and distinct[0] and distinct[1] % distinct[0] == 0:
            ratios.append(distinct[1] // distinct[0])
        else:
            return None
        cuts.append(list(accumulate(reversed(counts))))
        tiers.append(pack_rows(row == np.array(distinct, dtype=row.dtype)[:, None]))
    width = max(map(len, cuts))
    padded = np.array([mine + [m] * (width - len(mine)) for mine in cuts])
    return Ordered(padded, np.array(ratios), tiers, np.arange(m))


def mms_split(problem: Problem, ordered: Ordered) -> Indices:
    """Owners that meet every maximin share. O(n²t + nm) for at most t tiers a person."""
    holders = _reduce(problem, ordered)
    return _pick(problem, ordered, holders)


def bundle_sizes(cuts: Indices, ratios: Indices, m: int) -> Indices:
    """For each person, the k + 1 for which positions 0, n, ..., kn are a maximin pile of theirs."""
    n = len(cuts)
    _, active, idle = idle_times(cuts, ratios, m)
    return np.asarray((m + n - 1 - np.maximum(idle - active, 0)) // n)


def idle_times(cuts: Indices, ratios: Indices, m: int) -> tuple[Indices, Indices, Indices]:
    """Each person's first bad cut C_i, active bundles AC_i and idle time T_i.

    Without a bad cut C_i is m, so the idle time is 0 whatever AC_i is.
    """
    n = len(cuts)
    bad_cut = np.where(cuts % n, cuts, m).min(axis=1)
    active = -bad_cut % n
    return bad_cut, active, np.minimum(ratios * active, m - bad_cut)


def _reduce(problem: Problem, ordered: Ordered) -> list[int]:
    """Who holds each position of the ordered instance."""
    holders = np.empty(problem.items, dtype=np.intp)
    left = np.arange(problem.items)
    people, cuts, ratios = list(range(problem.people)), ordered.cuts.copy(), ordered.ratios.copy()
    while (n := len(people)) > 1 and len(left):
        # The cuts, and with them the idle times, are those of what is left.
        sizes = bundle_sizes(left.searchsorted(cuts[:n]), ratios[:n], len(left))
        # The piles are nested, so the largest of chores or the smallest of goods is valid.
        chosen = int(sizes.argmax() if problem.sign > 0 else sizes.argmin())
        bundle = slice(0, int(sizes[chosen]) * n, n)
        holders[left[bundle]] = people[chosen]
        left[bundle] = -1
        left = left[left >= 0]
        cuts[chosen], ratios[chosen], people[chosen] = cuts[n - 1], ratios[n - 1], people[-1]
        people.pop()
    holders[left] = people[0]
    return list(holders.tolist())


def _pick(problem: Problem, ordered: Ordered, holders: list[int]) -> Indices:
    """The way back: from the best position to the worst, its holder takes their best item left.

    At the k-th pick one of the holder's k best items is still there, so nobody does worse than
    in the ordered instance (S. Bouveret and M. Lemaître, as cited in Section 4.1).
    """
    chores = problem.sign > 0
    wishes = [tiers[::-1] if chores else tiers[:] for tiers in ordered.tiers]
    left, owner = (1 << problem.items) - 1, [0] * problem.items
    for person in reversed(holders) if chores else holders:
        mine = wishes[person]
        while not (choice := mine[-1] & left):
            mine.pop()
        item = choice.bit_length() - 1
        left ^= 1 << item
        owner[item] = person
    owners = np.empty(problem.items, dtype=np.intp)
    owners[ordered.items] = owner
    return owners
