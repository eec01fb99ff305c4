"""Turning the arguments about earlier rounds into what the search uses, or into an error."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from allocator.engine.errors import InputError
from allocator.engine.inputs import (
    Tally,
    read_indices,
    read_list,
    read_number,
    read_rows,
    read_signed,
    read_whole,
)
from allocator.engine.instance import Indices, Instance
from allocator.engine.rotation.history import History
from allocator.engine.rotation.tally import TallyPenalty, make_penalty

MOST_TURNS = 10**6


def read_history(
    instance: Instance, order: Indices, groups: Any, history: Any, keep: bool
) -> History:
    """Check the arguments and return the `History`.

    The rows of `instance` are the caller's people in `order`.
    """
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


def read_tally(instance: Instance, order: Indices, tally: Tally | None) -> TallyPenalty | None:
    """Check the tally and return its penalty, or None if there is no envy to even out.

    The rows are as in `read_history`.
    """
    if tally is None:
        return None
    if not isinstance(tally, Tally):
        raise InputError(f"tally is {tally!r}; give a Tally(envy, heaviest).")
    people = instance.people
    rows = enumerate(read_list("tally.envy", tally.envy, people, "person"))
    envy = [read_signed(f"tally.envy[{i}]", row, people) for i, row in rows]
    listed = enumerate(read_list("tally.heaviest", tally.heaviest, people, "person"))
    heaviest = [read_number(f"tally.heaviest[{i}]", value) for i, value in listed]
    for i, row in enumerate(envy):
        if row[i]:
            raise InputError(f"tally.envy[{i}][{i}] is {row[i]}; give 0: nobody envies themselves.")
    if max(map(max, envy)) <= 0:
        return None
    reordered = [[envy[i][j] for j in order] for i in order]
    return make_penalty(instance, reordered, [heaviest[i] for i in order])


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
