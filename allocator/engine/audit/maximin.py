"""Maximin shares: the worst pile of the most even partition that a person could make."""

import math
from dataclasses import dataclass

import numpy as np

from allocator.engine.instance import Instance, Whole
from allocator.engine.methods.greedy import partition_greedily
from allocator.engine.results import Reason
from allocator.engine.support.deadline import Deadline
from allocator.engine.support.equal_rows import row_keys
from allocator.engine.support.solver import Program, Undecided, total
from allocator.engine.support.value_patterns import is_factored, is_tiered, levels


@dataclass(frozen=True)
class MaximinBounds:
    """What is known of a maximin share, as burdens: it lies from `bound` to `reached`.

    `reached` is the worst of the best `piles` found, and no partition can beat `bound`.
    """

    piles: list[list[int]]
    reached: int
    bound: int
    reason: Reason | None = None

    @property
    def exact(self) -> bool:
        return self.reached == self.bound


def bound_maximin_shares(instance: Instance, deadline: Deadline) -> list[MaximinBounds]:
    keys = row_keys(instance.values)
    rows = dict(zip(keys, instance.values, strict=True))
    maximins = {key: _greedy(row, instance.people, instance.sign) for key, row in rows.items()}
    open_keys = [key for key, bounds in maximins.items() if not bounds.exact]
    for done, key in enumerate(open_keys):
        time = deadline.part(min(1, 2 / (len(open_keys) - done)))
        maximins[key] = _search(rows[key], maximins[key], instance.sign, time)
    return [maximins[key] for key in keys]


def bound_maximin_share(row: Whole, people: int, sign: int, deadline: Deadline) -> MaximinBounds:
    """Return bounds on one person's maximin share.

    That takes O(m log m) for factored or tiered values, and is NP-hard in general.
    """
    bounds = _greedy(row, people, sign)
    return bounds if bounds.exact else _search(row, bounds, sign, deadline)


def _worst(row: Whole, piles: list[list[int]], sign: int) -> int:
    values = row.tolist()
    return int(max(sign * sum([values[item] for item in pile]) for pile in piles))


def _greedy(row: Whole, people: int, sign: int) -> MaximinBounds:
    piles = partition_greedily(row, people)
    reached = _worst(row, piles, sign)
    distinct, counts = levels(row[row > 0])
    if people == 1 or is_factored(distinct) or is_tiered(distinct, counts):
        return MaximinBounds(piles, reached, reached)
    return MaximinBounds(piles, reached, _bound(sorted(row.tolist(), reverse=True), people, sign))


def _bound(values: list[int], people: int, sign: int) -> int:
    """Return a lower bound on the worst pile's burden in any partition.

    The `values` come largest first.
    """
    unit = math.gcd(*values)
    if sign < 0:
        # The k largest goods leave at least n - k piles to share the rest.
        return -min(sum(values[k:]) // unit // (people - k) for k in range(people)) * unit
    # Some pile holds k + 1 of the kn + 1 largest chores.
    crowded = (sum(values[end - end // people : end + 1]) for end in range(0, len(values), people))
    return max(-(-sum(values) // unit // people) * unit, *crowded)


def _search(row: Whole, bounds: MaximinBounds, sign: int, deadline: Deadline) -> MaximinBounds:
    """Look for piles that are more even than the greedy ones, by an integer program."""
    distinct, counts = levels(row)
    unit = math.gcd(*distinct)
    try:
        if deadline.must_stop():
            raise Undecided("budget")
        program = Program()
        worst = program.variable(bounds.reached // unit - 1, bounds.bound // unit)
        taken = [[program.variable(count) for count in counts] for _ in bounds.piles]
        for level, count in enumerate(counts):
            program.equal(total(pile[level] for pile in taken), count)
        for pile in taken:
            burden = total(x * (sign * v // unit) for x, v in zip(pile, distinct, strict=True))
            program.at_most(burden, worst)
        solution = program.minimise(worst, deadline)
    except Undecided as stop:
        return MaximinBounds(bounds.piles, bounds.reached, bounds.bound, stop.reason)
    if solution is None:
        return MaximinBounds(bounds.piles, bounds.reached, bounds.reached)
    piles: list[list[int]] = [[] for _ in taken]
    for level in reversed(range(len(distinct))):
        items = np.flatnonzero(row == distinct[level]).tolist()
        for filled, pile in zip(piles, taken, strict=True):
            filled.extend(items.pop() for _ in range(pile[level].at(solution.point)))
    reached = _worst(row, piles, sign)
    return MaximinBounds(piles, reached, reached if solution.optimal else bounds.bound, "budget")
