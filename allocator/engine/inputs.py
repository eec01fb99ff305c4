"""From a caller's arguments to an `Instance`, or to an error that names what is wrong."""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from allocator.engine.errors import ConstraintError, InputError
from allocator.engine.instance import Flags, Indices, Instance, Whole, coprime
from allocator.engine.results import Kind

Magnitude = int | float | Fraction | Decimal
Row = Sequence[Magnitude] | NDArray[Any]
Table = Sequence[Row] | NDArray[Any]
Pairs = Iterable[Sequence[int]] | NDArray[Any]

LONGEST_BUDGET = 10**9
# Decimal("1e999999999") is short to write, and would take gigabytes as a fraction.
LARGEST_EXPONENT = 1000


def read_instance(
    costs: Table,
    kind: Kind,
    shares: Row | None = None,
    forbidden: Pairs | None = None,
    pinned: Mapping[int, int] | None = None,
    sizes: Row | None = None,
) -> Instance:
    check_choice("kind", kind, ("chores", "goods"))
    values, scale = _read_values(costs)
    people, items = values.shape
    weights = (1,) * people if shares is None else _read_shares(shares, people)
    # The largest number formed is a sum, over pairs of people, of a list's value times a weight.
    fits = int(values.max(initial=1)) * max(items, 1) * max(weights) * people**2 < 2**62
    values = values.astype(np.int64 if fits else object, copy=False)
    allowed = _read_constraints(forbidden, pinned, values.shape)
    return Instance(values, kind, scale, weights, allowed, *_read_sizes(sizes, items))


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
    """One index an item, each from 0 to `most`."""
    listed = enumerate(read_list(name, entries, items, "item"))
    return np.array([read_whole(f"{name}[{k}]", i, 0, most) for k, i in listed], dtype=np.intp)


def read_rows(name: str, table: Any) -> list[list[Any]]:
    """A table with one row a person, all of one length."""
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


def read_number(name: str, value: Any) -> Fraction:
    """An exact magnitude. A float is read as it prints, so that 0.1 + 0.2 is 0.3."""
    number = None
    if isinstance(value, Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, Decimal) and value.is_finite():
        if abs(value.adjusted()) > LARGEST_EXPONENT:
            raise InputError(f"{name} is {value!r}; keep the exponent within {LARGEST_EXPONENT}.")
        number = Fraction(value)
    elif isinstance(value, Real) and math.isfinite(value):
        number = Fraction(str(value))
    if number is None or number < 0:
        raise InputError(f"{name} is {value!r}; give a finite number, 0 or more.")
    return number


def _read_values(costs: Table) -> tuple[Whole, int]:
    """The table times the smallest scale that makes it whole, and that scale."""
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
    return np.array(whole, dtype=np.int64 if max(whole, default=0) < 2**62 else object), scale


def _read_shares(shares: Row, people: int) -> tuple[int, ...]:
    listed = read_list("shares", shares, people, "person")
    numbers = [read_number(f"shares[{i}]", share) for i, share in enumerate(listed)]
    if 0 in numbers:
        raise InputError(
            f"shares[{numbers.index(Fraction(0))}] is 0; give more, or leave that person out."
        )
    return coprime(numbers)


def _read_sizes(sizes: Row | None, items: int) -> tuple[Whole | None, Fraction]:
    """The smallest whole numbers in the same proportions, and the size that 1 stands for."""
    if sizes is None:
        return None, Fraction(1)
    listed = enumerate(read_list("sizes", sizes, items, "item"))
    whole, scale = _scale_to_whole([read_number(f"sizes[{c}]", size) for c, size in listed])
    unit = math.gcd(*whole.tolist()) or 1
    fits = sum(whole.tolist()) // unit < 2**62
    return (whole // unit).astype(np.int64 if fits else object), Fraction(unit, scale)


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
    """The people and the items of (person, item) pairs."""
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
