"""Splits as an integer program: a variable for how many items of each lot a person takes.

A lot is a set of items that nobody tells apart. Counting them, instead of placing each, spares
the solver from trying every order of a daily chore's seven turns.
"""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .problem import Indices, Problem
from .solver import MOST_TERMS, Linear, Program, Undecided, total


def row_keys(table: NDArray[Any]) -> list[Hashable]:
    """A key a row, equal where the rows are."""
    if table.dtype == object:
        return [tuple(row) for row in table.tolist()]
    return [row.tobytes() for row in np.ascontiguousarray(table)]


def alike(members: Iterable[int], *tables: NDArray[Any]) -> list[list[int]]:
    """Partition `members` by their rows in all the tables."""
    keys = list(zip(*map(row_keys, tables), strict=True))
    classes: dict[Hashable, list[int]] = {}
    for member in members:
        classes.setdefault(keys[member], []).append(member)
    return list(classes.values())


def find_lots(problem: Problem, *labels: Indices) -> list[list[int]]:
    """The free items, merged where their values, their takers and any `labels` agree."""
    free = np.flatnonzero(problem.free).tolist()
    return alike(free, problem.values.T, problem.may_take.T, *(row[:, None] for row in labels))


class SplitProgram(Program):
    """A program whose points are the splits that obey the constraints."""

    def __init__(self, problem: Problem, lots: list[list[int]], room: int = MOST_TERMS) -> None:
        super().__init__(room)
        self.problem, self.lots = problem, lots
        takers = problem.may_take[:, [lot[0] for lot in lots]]
        if 3 * takers.sum() > room:
            raise Undecided("budget")
        self.only_taker = problem.may_take.argmax(axis=0)
        # For each person, the items that only they may take, and a variable a lot's first item.
        self.fixed = [np.flatnonzero(row & ~problem.free) for row in problem.may_take]
        self.counts: list[dict[int, int]] = [{} for _ in range(problem.people)]
        for lot, column in zip(lots, takers.T, strict=True):
            parts = []
            for person in np.flatnonzero(column).tolist():
                self.counts[person][lot[0]] = len(self.bounds)
                parts.append(self.variable(len(lot)))
            self.equal(total(parts), len(lot))

    def worth(self, holder: int, row: NDArray[Any]) -> Linear:
        """The sum of `row` over a person's list. It must be the same throughout each lot."""
        counts = self.counts[holder]
        terms = zip(counts.values(), row[list(counts)].tolist(), strict=True)
        return Linear({k: int(a) for k, a in terms if a}, int(row[self.fixed[holder]].sum()))

    def owners(self, point: list[int], like: Indices | None = None) -> Indices:
        """The split at a point, leaving items with their owners in `like` where it can."""
        owners: Indices = self.only_taker.copy()
        for lot in self.lots:
            due = [point[mine[lot[0]]] if lot[0] in mine else 0 for mine in self.counts]
            moved = []
            for item in lot:
                if like is not None and due[like[item]]:
                    owners[item] = like[item]
                    due[like[item]] -= 1
                else:
                    moved.append(item)
            owners[moved] = np.repeat(np.arange(len(due)), due)
        return owners
