"""Taking turns to pick: EF1 for any values and any shares, though seldom Pareto optimal."""

from fractions import Fraction
from heapq import heapreplace

import numpy as np

from allocator.engine.instance import Indices, Instance


def split_by_picking(instance: Instance) -> Indices:
    """Let each person in turn take their best remaining item, ignoring constraints. O(m²).

    The next turn goes to whoever has had the fewest for their share. Chores run that sequence
    backwards, so that the pick which EF1 sets aside is a person's last, and so their worst.
    """
    queue = [(Fraction(0), person) for person in range(instance.people)]
    turns = []
    for _ in range(instance.items):
        had, person = queue[0]
        heapreplace(queue, (had + Fraction(1, instance.weights[person]), person))
        turns.append(person)
    ranks = np.argsort(instance.sign * instance.values, axis=1, kind="stable").argsort(axis=1)
    owners = np.empty(instance.items, dtype=np.intp)
    for person in reversed(turns) if instance.sign > 0 else turns:
        item = ranks[person].argmin()
        owners[item] = person
        ranks[:, item] = instance.items
    return owners
