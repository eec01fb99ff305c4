"""The envy that a round leaves for the next.

A round that cannot be envy-free leaves a *remainder*. In a household with a balance these are added
up, less any later slack, so that the next such round can lean the other way.
"""

from collections.abc import Mapping
from fractions import Fraction
from itertools import permutations

from allocator.problem import Problem
from allocator.split import Split

Remainders = Mapping[tuple[int, int], int]


def lean(problem: Problem, remainders: Remainders) -> list[list[int]]:
    """As carried work: to somebody who was envious, the other's list seems that much lighter.

    All is scaled down until none is above half of its member's heaviest turn. With more, no split
    that is EF1 by itself would seem so, and the search would not look for one.
    """
    people = problem.people
    envy = [[remainders.get((one.ref, other.ref), 0) for other in people] for one in people]
    pairs = zip(envy, problem.points, strict=True)
    excess = max(
        [Fraction(1), *(Fraction(2 * max(row), max(own, default=1)) for row, own in pairs)]
    )
    return [
        [
            -round(amount / excess * other.share / one.share)
            for amount, other in zip(row, people, strict=True)
        ]
        for row, one in zip(envy, people, strict=True)
    ]


def add_remainders(split: Split, earlier: Remainders) -> Remainders:
    people, found = split.problem.people, dict(earlier)
    for i, j in permutations(range(len(people)), 2):
        theirs = split.balanced_cost(i, j) * people[i].share / people[j].share
        pair = people[i].ref, people[j].ref
        found[pair] = round(found.get(pair, 0) + split.balanced_cost(i, i) - theirs)
    return {pair: envy for pair, envy in found.items() if envy > 0}
