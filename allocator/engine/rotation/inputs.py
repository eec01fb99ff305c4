"""From the arguments `groups` and `history` to a `History`, or to an error."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from allocator.engine.errors import InputError
from allocator.engine.inputs import read_indices, read_list, read_rows, read_whole
from allocator.engine.instance import Indices, Instance
from allocator.engine.rotation.history import History

MOST_TURNS = 10**6


def read_history(
    instance: Instance, order: Indices, groups: Any, history: Any, keep: bool
) -> History:
    """Check the arguments. The rows of `instance` are the caller's people in `order`."""
    labels = np.arange(instance.items)
    if groups is not None:
        labels = read_indices("groups", groups, instance.items, MOST_TURNS)
    needed = int(labels.max(initial=-1)) + 1
    tables = [
        _read_round(f"history[{k}]", table, instance.people, needed)
        for k, table in enumerate(read_list("history", () if history is None else history))
    ]
    if not tables:
        distinct, labels = np.unique(labels, return_inverse=True)
        return History(
            instance, labels, np.zeros((0, instance.people, len(distinct)), np.intp), False
        )
    if len({table.shape for table in tables}) > 1:
        raise InputError("The rounds in history differ in width; give each one column a group.")
    return History(instance, labels, np.array(tables).take(order, axis=1), keep)


def _read_round(name: str, table: Any, people: int, groups: int) -> NDArray[np.intp]:
    rows = read_rows(name, table.tolist() if isinstance(table, np.ndarray) else table)
    if len(rows) != people or len(rows[0]) < groups:
        raise InputError(
            f"{name} is {len(rows)} × {len(rows[0])}; give {people} × {groups}, "
            "a row for each person and a column for each group."
        )
    for i, row in enumerate(rows):
        if not (set(map(type, row)) == {int} and min(row) >= 0 and max(row) <= MOST_TURNS):
            rows[i] = [read_whole(f"{name}[{i}][{g}]", t, 0, MOST_TURNS) for g, t in enumerate(row)]
    return np.array(rows, dtype=np.intp)
