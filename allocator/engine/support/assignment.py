"""The assignment problem, by Klein's method: cancel negative cycles until none is left."""

from collections.abc import Iterator

import numpy as np

from allocator.engine.instance import Floats, Indices

# Cells of a table that one caller may look at in all: well under a second's work.
EFFORT = 2 * 10**7


def assign(cost: Floats) -> Indices:
    """Return a column for each row, at the least total cost.

    >>> assign(np.array([[4.0, 1.0], [2.0, 3.0]])).tolist()
    [1, 0]
    """
    row_of = np.arange(len(cost))
    for _ in range(max(1, EFFORT // cost.size)):
        mine = cost[row_of]
        cycles = list(find_negative_cycles(mine - mine.diagonal()[:, None]))
        if not cycles:
            break
        for cycle in cycles:
            givers, takers = zip(*cycle, strict=True)
            row_of[list(takers)] = row_of[list(givers)]
    return row_of.argsort()


def find_negative_cycles(length: Floats) -> Iterator[list[tuple[int, int]]]:
    """Yield disjoint cycles of negative length, as (from, to) steps.

    It finds at least one, if there is one.
    """
    length = length.copy()
    np.fill_diagonal(length, np.inf)
    # Most are swaps, which are far quicker to find.
    swaps, busy = length + length.T, set[int]()
    for one, other in enumerate(swaps.argmin(axis=1).tolist()):
        if swaps[one, other] < 0 and busy.isdisjoint((one, other)):
            busy |= {one, other}
            yield [(one, other), (other, one)]
    if busy:
        return
    # Bellman-Ford: a distance that still falls after n rounds is reached from a negative cycle.
    distance, parent = np.zeros(len(length)), np.arange(len(length))
    for _ in length:
        offers = distance[:, None] + length
        lowered = offers.min(axis=0) < distance
        if not lowered.any():
            return
        parent[lowered] = offers.argmin(axis=0)[lowered]
        distance[lowered] = offers.min(axis=0)[lowered]
    start = int(lowered.argmax())
    for _ in length:
        start = int(parent[start])
    cycle = [(int(parent[start]), start)]
    while (person := cycle[-1][0]) != start:
        cycle.append((int(parent[person]), person))
    yield cycle
