"""The greedy partition: Algorithm 2 of Ebadian, Peters and Shah."""

from heapq import heapreplace

import numpy as np

from allocator.engine.instance import Whole


def partition_greedily(row: Whole, people: int) -> list[list[int]]:
    """Put each item, the largest first, on the lightest pile. O(m log m).

    For factored or tiered values the piles are a maximin partition, of chores and of goods.
    For others they need not be: 3 3 2 2 2 between two gives 7 and 5.
    """
    order = np.argsort(-row, kind="stable")
    piles: list[list[int]] = [[] for _ in range(people)]
    # A pile's weight and its number in one integer, which compares faster than a pair.
    queue = list(range(people))
    for item, step in zip(order.tolist(), (row[order] * people).tolist(), strict=True):
        piles[heapreplace(queue, queue[0] + step) % people].append(item)
    return piles
