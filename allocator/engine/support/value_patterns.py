"""The classes of values that the paper's theorems cover (its Section 2)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from allocator.engine.instance import Flags, Whole
from allocator.engine.results import Number


@dataclass(frozen=True)
class TwoValues:
    """Each person gives every item their `low` or their `high` value, both above zero."""

    low: list[int]
    high: list[int]
    # Somebody whose values are all alike has them all low.
    is_low: Flags

    def common_ratio(self) -> Number | None:
        """Return the ratio p > 1 that everyone shares, or None.

        Somebody whose values are all alike fits any.
        """
        pairs = {pair for pair in zip(self.low, self.high, strict=True) if pair[0] != pair[1]}
        b, a = pairs.pop() if pairs else (1, 2)
        if pairs and any(high * b != low * a for low, high in pairs):
            return None
        return Fraction(a, b) if a % b else a // b


def two_values(values: Whole) -> TwoValues | None:
    """Recognise personalised bivalued values, in O(nm)."""
    if not values.size:
        return TwoValues([1] * len(values), [1] * len(values), values == 0)
    low, high = values.min(axis=1), values.max(axis=1)
    is_low, lows = values == low[:, None], low.tolist()
    if 0 in lows or not (is_low | (values == high[:, None])).all():
        return None
    return TwoValues(lows, high.tolist(), is_low)


def levels(row: Whole) -> tuple[list[int], list[int]]:
    """Return a row's distinct values, lowest first, and how many items have each."""
    distinct, counts = np.unique(row, return_counts=True)
    return distinct.tolist(), counts.tolist()


def is_factored(distinct: Iterable[int]) -> bool:
    """Return whether each value above zero divides the next."""
    return all(high % low == 0 for low, high in pairwise(distinct) if low)


def is_tiered(distinct: Sequence[int], counts: Sequence[int]) -> bool:
    """Return whether each value is above zero and outweighs all lower items together.

    Such values are weakly lexicographic.
    """
    below = 0
    for value, count in zip(distinct, counts, strict=True):
        if value <= below:
            return False
        below += value * count
    return True
