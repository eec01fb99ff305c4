"""Sets of items as Python integers: bit c stands for item c.

Intersecting two sets of 5,000 items takes less time than one call into NumPy, and the
combinatorial algorithms do little else.
"""

import numpy as np

from allocator.engine.instance import Flags


def pack(flags: Flags) -> int:
    """Return the set of the items whose flag is up."""
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def pack_rows(flags: Flags) -> list[int]:
    """Return a set for each row of flags."""
    rows = np.packbits(flags, axis=1, bitorder="little")
    data, width = rows.tobytes(), rows.shape[1]
    return [int.from_bytes(data[i * width : (i + 1) * width], "little") for i in range(len(rows))]


def last(items: int) -> int:
    """Return the highest-numbered item of a set that is not empty."""
    return items.bit_length() - 1
