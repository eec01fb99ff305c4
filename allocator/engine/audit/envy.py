"""Envy-freeness (EF), and its relaxations up to any item (EFX) and up to one item (EF1).

Person i compares lists by their own values, each list divided by its holder's share. The item
that may be set aside is a chore of i's own list, or a good of the other's: the largest for EF1,
and for EFX the smallest that i does not value at zero. Carried work counts with its holder's list,
and is never set aside. All O(nm).
"""

from typing import Literal

import numpy as np

from allocator.engine.instance import Indices, Instance, Whole
from allocator.engine.results import Envy, Verdict

Level = Literal["ef", "efx", "ef1"]
LEVELS: tuple[Level, ...] = ("ef", "efx", "ef1")


def envy_gaps(instance: Instance, owners: Indices) -> dict[Level, Whole]:
    """Return, for each level, by how much i prefers j's list, times j's weight.

    A gap above 0 is a failure.
    """
    values = instance.values
    weights = np.array(instance.weights, dtype=values.dtype)
    lists = instance.by_list(np.add, values, owners, 0)
    if instance.carried is not None:
        lists = lists + instance.carried
    gap = instance.sign * (np.outer(lists.diagonal(), weights) - lists * weights[:, None])
    # Row 0 stands for everyone in the case of chores, where only one's own list counts.
    seen = instance.own_values(owners)[None] if instance.sign > 0 else values
    largest = instance.by_list(np.maximum, seen, owners, 0)
    positive = np.where(seen > 0, seen, largest.take(owners, axis=1))
    smallest = instance.by_list(np.minimum, positive, owners, 0)

    def relief(item: Whole) -> Whole:
        return np.outer(item, weights) if instance.sign > 0 else item * weights[:, None]

    return {"ef": gap, "efx": gap - relief(smallest), "ef1": gap - relief(largest)}


def envy_verdicts(instance: Instance, owners: Indices) -> dict[Level, Verdict[Envy]]:
    lists = [np.flatnonzero(owners == person) for person in range(instance.people)]
    extremes: dict[tuple[int, int], tuple[int, int]] = {}

    def set_aside(level: Level, person: int, other: int) -> int | None:
        holder = person if instance.sign > 0 else other
        if (person, holder) not in extremes:
            row = instance.values[person]
            items = lists[holder][row[lists[holder]] > 0]
            if not len(items):
                return None
            extremes[person, holder] = items[row[items].argmin()], items[row[items].argmax()]
        smallest, largest = extremes[person, holder]
        return int(smallest if level == "efx" else largest)

    verdicts = {}
    for level, gaps in envy_gaps(instance, owners).items():
        witnesses = tuple(
            Envy(
                person=i,
                other=j,
                gap=instance.points(gaps[i, j], instance.weights[j]),
                item=set_aside(level, i, j),
            )
            for i, j in np.argwhere(gaps > 0).tolist()
        )
        verdicts[level] = Verdict(holds=not witnesses, witnesses=witnesses)
    return verdicts
