"""Maximin shares: the worst pile of the most even partition that a person could make."""

import math
from dataclasses import dataclass

import numpy as np

from ..classes import is_factored, is_tiered, levels
from ..clock import Deadline
from ..greedy import greedy_piles
from ..lots import row_keys
from ..problem import Problem, Whole
from ..results import Reason
from ..solver import Program, Undecided, total


@dataclass(frozen=True)
class Share:
    """What is known of a maximin share, as burdens: it lies from `bound` to `reached`."""

    piles: list[list[int]]
    reached: int
    bound: int
    reason: Reason | None = None

    @property
    def exact(self) -> bool:
        return self.reached == self.bound


def maximin_shares(problem: Problem, deadline: Deadline) -> list[Share]:
    keys = row_keys(problem.values)
    rows = dict(zip(keys, problem.values, strict=True))
    shares = {key: _greedy(row, problem.people, problem.sign) for key, row in rows.items()}
    open_keys = [key for key, share in shares.items() if not share.exact]
    for done, key in enumerate(open_keys):
        time = deadline.part(min(1, 2 / (len(open_keys) - done)))
        shares[key] = _search(rows[key], shares[key], problem.sign, time)
    return [shares[key] for key in keys]


def maximin_of(row: Whole, people: int, sign: int, deadline: Deadline) -> Share:
    """One person's share: O(m log m) for factored or tiered values, NP-hard in general."""
    share = _greedy(row, people, sign)
    return share if share.exact else _search(row, share, sign, deadline)


def _worst(row: Whole, piles: list[list[int]], sign: int) -> int:
    values = row.tolist()
    return int(max(sign * sum([values[item] for item in pile]) for pile in piles))


def _greedy(row: Whole, people: int, sign: int) -> Share:
    piles = greedy_piles(row, people)
    reached = _worst(row, piles, sign)
    distinct, counts = levels(row[row > 0])
    if people == 1 or is_factored(distinct) or is_tiered(distinct, counts):
        return Share(piles, reached, reached)
    return Share(piles, reached, _bound(sorted(row.tolist(), reverse=True), people, sign))


def _bound(values: list[int], people: int, sign: int) -> int:
    """A burden that no partition of these values, largest first, can keep every pile under."""
    unit = math.gcd(*values)
    if sign < 0:
        # The k largest goods leave at least n - k piles to share the rest.
        return -min(sum(values[k:]) // unit // (people - k) for k in range(people)) * unit
    # Some pile holds k + 1 of the kn + 1 largest chores.
    crowded = (sum(values[end - end // people : end + 1]) for end in range(0, len(values), people))
    return max(-(-sum(values) // unit // people) * unit, *crowded)


def _search(row: Whole, share: Share, sign: int, deadline: Deadline) -> Share:
    """Look for piles that are more even than the greedy ones, by an integer program."""
    distinct, counts = levels(row)
    unit = math.gcd(*distinct)
    try:
        if not deadline.left:
            raise Undecided("budget")
        program = Program()
        worst = program.variable(share.reached // unit - 1, share.bound // unit)
        taken = [[program.variable(count) for count in counts] for _ in share.piles]
        for level, count in enumerate(counts):
            program.equal(total(pile[level] for pile in taken), count)
        for pile in taken:
            burden = total(x * (sign * v // unit) for x, v in zip(pile, distinct, strict=True))
            program.at_most(burden, worst)
        solution = program.minimise(worst, deadline)
    except Undecided as stop:
        return Share(share.piles, share.reached, share.bound, stop.reason)
    if solution is None:
        return Share(share.piles, share.reached, share.reached)
    piles: list[list[int]] = [[] for _ in taken]
    for level in reversed(range(len(distinct))):
        items = np.flatnonzero(row == distinct[level]).tolist()
        for filled, pile in zip(piles, taken, strict=True):
            filled.extend(items.pop() for _ in range(pile[level].at(solution.point)))
    reached = _worst(row, piles, sign)
    return Share(piles, reached, reached if solution.optimal else share.bound, "budget")
