"""Finding the rows of a table that are equal: identical people, or identical items."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray


def row_keys(table: NDArray[Any]) -> list[Hashable]:
    """Return a key for each row, which is equal where the rows are."""
    if table.dtype == object:
        return [tuple(row) for row in table.tolist()]
    return [row.tobytes() for row in np.ascontiguousarray(table)]


def group_equal(members: Iterable[int], *tables: NDArray[Any]) -> list[list[int]]:
    """Partition `members` by their rows in all the tables."""
    keys = list(zip(*map(row_keys, tables), strict=True))
    classes: dict[Hashable, list[int]] = {}
    for member in members:
        classes.setdefault(keys[member], []).append(member)
    return list(classes.values())
