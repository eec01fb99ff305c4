"""Splits as an integer program: a variable for how many items of each type a person takes.

Items are of one *type* if everybody values them alike and the same people may take them. Counting
them, instead of placing each, spares the solver from trying every order of a daily chore's turns.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from allocator.engine.instance import Indices, Instance
from allocator.engine.support.equal_rows import group_equal
from allocator.engine.support.solver import MOST_TERMS, Linear, Program, Undecided, total


def find_item_types(instance: Instance, *labels: Indices) -> list[list[int]]:
    """Return the free items, merged where their traits, their takers and any `labels` agree."""
    free = np.flatnonzero(instance.free).tolist()
    return group_equal(
        free, *instance.item_traits, instance.may_take.T, *(row[:, None] for row in labels)
    )


class SplitProgram(Program):
    """A program whose points are the splits that obey the constraints."""

    def __init__(
        self, instance: Instance, item_types: list[list[int]], room: int = MOST_TERMS
    ) -> None:
        super().__init__(room)
        self.instance, self.item_types = instance, item_types
        takers = instance.may_take[:, [item_type[0] for item_type in item_types]]
        if 3 * takers.sum() > room:
            raise Undecided("budget")
        self.only_taker = instance.may_take.argmax(axis=0)
        # For each person, the items that only they may take.
        self.fixed = [np.flatnonzero(row & ~instance.free) for row in instance.may_take]
        # For each person, the variable of each type, under that type's first item.
        self.counts: list[dict[int, int]] = [{} for _ in range(instance.people)]
        in_a_set = np.zeros(instance.items) if instance.apart is None else instance.apart >= 0
        for item_type, column in zip(item_types, takers.T, strict=True):
            parts = []
            for person in np.flatnonzero(column).tolist():
                self.counts[person][item_type[0]] = len(self.bounds)
                parts.append(self.variable(1 if in_a_set[item_type[0]] else len(item_type)))
            self.equal(total(parts), len(item_type))
        for items in instance.sets:
            for person in range(instance.people):
                self.at_most(self.holding(person, items), 1)

    def holding(self, holder: int, items: Indices | list[int]) -> Linear:
        """Return how many of these items, which must be whole types, a person has."""
        flags = np.zeros(self.instance.items, dtype=bool)
        flags[items] = True
        return self.worth(holder, flags)

    def worth(self, holder: int, row: NDArray[Any]) -> Linear:
        """Return the sum of `row` over a person's list.

        It must be the same for all items of a type.
        """
        counts = self.counts[holder]
        terms = zip(counts.values(), row[list(counts)].tolist(), strict=True)
        return Linear({k: int(a) for k, a in terms if a}, int(row[self.fixed[holder]].sum()))

    def owners(self, point: list[int], like: Indices | None = None) -> Indices:
        """Return the split at a point, leaving items with their owners in `like` where it can."""
        owners: Indices = self.only_taker.copy()
        for item_type in self.item_types:
            due = [point[mine[item_type[0]]] if item_type[0] in mine else 0 for mine in self.counts]
            moved = []
            for item in item_type:
                if like is not None and due[like[item]]:
                    owners[item] = like[item]
                    due[like[item]] -= 1
                else:
                    moved.append(item)
            owners[moved] = np.repeat(np.arange(len(due)), due)
        return owners
