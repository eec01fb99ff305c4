"""Turning a caller's arguments into an `Instance`, or an error that names what is wrong."""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from allocator.engine.errors import ConstraintError, InputError
from allocator.engine.instance import Flags, Indices, Instance, Whole, coprime
from allocator.engine.results import Kind
from allocator.engine.support.apart import match

Magnitude = int | float | Fraction | Decimal
Row = Sequence[Magnitude] | NDArray[Any]
Table = Sequence[Row] | NDArray[Any]
Pairs = Iterable[Sequence[int]] | NDArray[Any]

LONGEST_BUDGET = 10**9
# Decimal("1e999999999") is short to write, and would take gigabytes as a fraction.
LARGEST_EXPONENT = 1000


@dataclass(frozen=True)
class Tally:
    """What earlier rounds add up to, each row in that person's own costs.

    `envy[i][j]` is a sum with its sign. Each round adds own − theirs × share_i / share_j, where
    *own* and *theirs* are what i makes of their own list and of j's, each with its carried work.
    `heaviest[i]` is the heaviest item that i has had, or 0 if none.

    For goods a round adds the opposite, and `heaviest[i]` is the best item that another has had.
    """

    envy: Table
    heaviest: Row


def read_instance(
    costs: Table,
    kind: Kind,
    shares: Row | None = None,
    forbidden: Pairs | None = None,
    pinned: Mapping[int, int] | None = None,
    sizes: Row | None = None,
    *,
    apart: Pairs | None = None,
    carried: Table | None = None,
    carried_sizes: Row | None = None,
) -> Instance:
    check_choice("kind", kind, ("chores", "goods"))
    values, scale = _read_values(costs)
    people, items = values.shape
    weights = (1,) * people if shares is None else _read_shares(shares, people)
    largest_list = int(values.max(initial=1)) * max(items, 1)
    if (table := _read_carried(carried, people)) is not None:
        finer = math.lcm(*((number * scale).denominator for number in table.flat))
        values, scale = values.astype(object) * finer, scale * finer
        table = np.vectorize(int, otypes=[object])(table * scale)
        largest_list = largest_list * finer + 2 * abs(table).max()
    # The largest number formed is a sum, over pairs of people, of a list's value times a weight.
    dtype = np.int64 if largest_list * max(weights) * people**2 < 2**62 else object
    allowed = _read_constraints(forbidden, pinned, values.shape)
    whole_sizes, whole_carried, unit = _read_sizes(sizes, carried_sizes, values.shape)
    return Instance(
        values.astype(dtype, copy=False),
        kind,
        scale,
        weights,
        allowed,
        whole_sizes,
        unit,
        _read_apart(apart, allowed, values.shape),
        None if table is None else table.astype(dtype),
        whole_carried,
    )


def check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} is {value!r}; use one of {', '.join(map(repr, choices))}.")


def read_budget(budget: float) -> float:
    if not isinstance(budget, (float, int, Real)) or not budget >= 0:
        raise InputError(f"budget is {budget!r}; give a number of seconds, 0 or more.")
    return float(min(budget, LONGEST_BUDGET))


def read_whole(name: str, value: Any, least: float = -math.inf, most: float = math.inf) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{name} is {value!r}; give a whole number.") from None
    if not least <= number <= most:
        limits = f"of {least} or more" if most == math.inf else f"from {least} to {most}"
        raise InputError(f"{name} is {number}; give a whole number {limits}.")
    return number


def read_list(name: str, entries: Any, length: int | None = None, each: str = "") -> list[Any]:
    if isinstance(entries, str | bytes | Mapping | Set) or not np.iterable(entries):
        raise InputError(f"{name} is {entries!r}; give a list.")
    listed = list(entries)
    if length is not None and len(listed) != length:
        raise InputError(f"{name} has {len(listed)} entries; give {length}, one for each {each}.")
    return listed


def read_indices(name: str, entries: Any, items: int, most: float) -> Indices:
    """Read one index for each item, each from 0 to `most`."""
    listed = enumerate(read_list(name, entries, items, "item"))
    return np.array([read_whole(f"{name}[{k}]", i, 0, most) for k, i in listed], dtype=np.intp)


def read_rows(name: str, table: Any) -> list[list[Any]]:
    """Read a table with one row for each person, all of one length."""
    rows = [read_list(f"{name}[{i}]", row) for i, row in enumerate(read_list(name, table))]
    if not rows:
        raise InputError(f"{name} has no rows; give one row for each person, and at least one.")
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"{name}[{i}] has {len(row)} entries and {name}[0] has {len(rows[0])}; "
                "give rows of one length."
            )
    return rows


def read_number(name: str, value: Any, *, signed: bool = False) -> Fraction:
    """Read an exact magnitude. A float is read as it prints, so that 0.1 + 0.2 is 0.3."""
    number = None
    if isinstance(value, Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, Decimal) and value.is_finite():
        if abs(value.adjusted()) > LARGEST_EXPONENT:
            raise InputError(f"{name} is {value!r}; keep the exponent within {LARGEST_EXPONENT}.")
        number = Fraction(value)
    elif isinstance(value, Real) and math.isfinite(value):
        number = Fraction(str(value))
    if number is None or (number < 0 and not signed):
        limit = "" if signed else ", 0 or more"
        raise InputError(f"{name} is {value!r}; give a finite number{limit}.")
    return number


def _read_values(costs: Table) -> tuple[Whole, int]:
    """Return the table times the smallest scale that makes it whole, and that scale."""
    try:
        array = np.asarray(costs)
    except ValueError:
        array = np.empty(0)  # Ragged: the slow way names the row.
    numeric = array.dtype.kind in "iubf" and not hasattr(costs, "mask")
    if numeric and array.ndim == 2 and array.size and array.min() >= 0:
        if array.dtype.kind != "f":
            return array, 1
        # NumPy may have rounded larger integers on its way to floats.
        if array.max() < 2.0**53 and array is costs:
            distinct, places = np.unique(array, return_inverse=True)
            whole, scale = _scale_to_whole([read_number("costs", value) for value in distinct])
            return whole[places].reshape(array.shape), scale
    rows = read_rows("costs", costs)
    numbers = [
        value if type(value) is int and value >= 0 else read_number(f"costs[{i}][{c}]", value)
        for i, row in enumerate(rows)
        for c, value in enumerate(row)
    ]
    whole, scale = _scale_to_whole(numbers)
    return whole.reshape(len(rows), len(rows[0])), scale


def _scale_to_whole(numbers: Sequence[int | Fraction]) -> tuple[Whole, int]:
    scale = math.lcm(*{number.denominator for number in numbers})
    whole = [number.numerator * (scale // number.denominator) for number in numbers]
    fits = max(map(abs, whole), default=0) < 2**62
    return np.array(whole, dtype=np.int64 if fits else object), scale


def _read_shares(shares: Row, people: int) -> tuple[int, ...]:
    listed = read_list("shares", shares, people, "person")
    numbers = [read_number(f"shares[{i}]", share) for i, share in enumerate(listed)]
    if 0 in numbers:
        raise InputError(
            f"shares[{numbers.index(Fraction(0))}] is 0; give more, or leave that person out."
        )
    return coprime(numbers)


def _read_carried(carried: Table | None, people: int) -> NDArray[Any] | None:
    """Return a table of fractions, or None if nothing is carried."""
    if carried is None:
        return None
    rows = enumerate(read_list("carried", carried, people, "person"))
    table = np.array([read_signed(f"carried[{i}]", row, people) for i, row in rows], dtype=object)
    return table if table.any() else None


def read_signed(name: str, row: Row, people: int) -> list[Fraction]:
    listed = enumerate(read_list(name, row, people, "person"))
    return [read_number(f"{name}[{j}]", value, signed=True) for j, value in listed]


def _read_sizes(
    sizes: Row | None, carried: Row | None, shape: tuple[int, ...]
) -> tuple[Whole | None, Whole | None, Fraction]:
    """Return the sizes, the carried sizes and their unit.

    Both become the smallest whole numbers in the same proportions.
    """
    people, items = shape
    if sizes is None:
        if carried is not None:
            raise InputError("carried_sizes is in the unit of sizes; give sizes too.")
        return None, None, Fraction(1)
    listed = enumerate(read_list("sizes", sizes, items, "item"))
    numbers = [read_number(f"sizes[{c}]", size) for c, size in listed]
    if carried is not None:
        numbers += read_signed("carried_sizes", carried, people)
    whole, scale = _scale_to_whole(numbers)
    unit = math.gcd(*whole.tolist()) or 1
    fits = sum(map(abs, whole.tolist())) // unit < 2**62
    whole = (whole // unit).astype(np.int64 if fits else object)
    return whole[:items], whole[items:] if whole[items:].any() else None, Fraction(unit, scale)


def _read_apart(
    apart: Pairs | None, allowed: Flags | None, shape: tuple[int, ...]
) -> Indices | None:
    labels = np.full(shape[1], -1)
    for label, entry in enumerate([] if apart is None else read_list("apart", apart)):
        name = f"apart[{label}]"
        listed = list(entry) if isinstance(entry, Set) else read_list(name, entry)
        items = [read_whole(f"An item in {name}", item, 0, shape[1] - 1) for item in listed]
        if len(set(items)) < len(items) or (labels[items] >= 0).any():
            raise InputError(f"{name} repeats an item; put each item in one set at most.")
        if match((np.ones(shape, dtype=bool) if allowed is None else allowed)[:, items]) is None:
            raise ConstraintError(
                f"Too few people may take the items of {name}; allow more, or leave one out.",
                items[0],
            )
        labels[items] = label if len(items) > 1 else -1
    return labels if (labels >= 0).any() else None


def _read_constraints(
    forbidden: Pairs | None,
    pinned: Mapping[int, int] | None,
    shape: tuple[int, ...],
) -> Flags | None:
    if forbidden is None and pinned is None:
        return None
    if pinned is not None and not isinstance(pinned, Mapping):
        raise InputError(f"pinned is {pinned!r}; give a mapping from item to person.")
    allowed = np.ones(shape, dtype=bool)
    if forbidden is not None:
        pairs = list(forbidden) if isinstance(forbidden, Set) else read_list("forbidden", forbidden)
        allowed[_read_pairs("forbidden", pairs, shape)] = False
    people, items = _read_pairs("pinned", [(i, c) for c, i in (pinned or {}).items()], shape)
    for item in items[~allowed[people, items]].tolist():
        raise ConstraintError(
            f"Item {item} is pinned to somebody who may not take it; lift the pin or the ban.", item
        )
    allowed[:, items] = False
    allowed[people, items] = True
    for item in np.flatnonzero(~allowed.any(axis=0)).tolist():
        raise ConstraintError(
            f"Nobody may take item {item}; allow somebody to, or leave it out.", item
        )
    return None if allowed.all() else allowed


def _read_pairs(name: str, pairs: list[Any], shape: tuple[int, ...]) -> tuple[Indices, Indices]:
    """Return the people and the items of (person, item) pairs."""
    try:
        array = np.array(pairs)
    except ValueError:
        array = np.empty(0)
    sound = array.shape == (len(pairs), 2) and array.dtype.kind == "i"
    if not (sound and array.min() >= 0 and (array < shape).all()):
        checked = []
        for pair in pairs:
            person, item = read_list(f"A pair in {name}", pair, 2, "of person and item")
            person = read_whole(f"A person in {name}", person, 0, shape[0] - 1)
            checked.append((person, read_whole(f"An item in {name}", item, 0, shape[1] - 1)))
        array = np.array(checked, dtype=np.intp).reshape(-1, 2)
    return array[:, 0], array[:, 1]
