"""Rankings with ties, as costs."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

from allocator.engine.inputs import read_rows, read_whole


def costs_from_tiers(tiers: Sequence[Sequence[int]] | NDArray[Any]) -> list[list[int]]:
    """Return the smallest weakly lexicographic magnitudes for a people × items table of tiers.

    Tier 1 has the highest magnitude: the worst chores, or the best goods. An item of a person's
    last tier counts 1, and any other counts 1 more than all the items in later tiers together.
    Numbers may be skipped. The results are Python integers, so no number of tiers overflows.

    >>> costs_from_tiers([[1, 2, 2, 3], [2, 1, 2, 2]])
    [[6, 2, 2, 1], [1, 4, 1, 1]]
    """
    costs = []
    for i, row in enumerate(read_rows("tiers", tiers)):
        numbers = [read_whole(f"tiers[{i}][{c}]", tier, 1) for c, tier in enumerate(row)]
        weight, below = {}, 0
        for tier, count in sorted(Counter(numbers).items(), reverse=True):
            weight[tier] = below + 1
            below += weight[tier] * count
        costs.append([weight[tier] for tier in numbers])
    return costs
