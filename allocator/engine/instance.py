"""A checked instance in whole numbers, which is all that the algorithms and the audit see.

A person's *list* is the items that they own, and their *load* is its value to them. A *burden* is a
value with a sign that makes lower better: a chore's cost, or minus a good's value.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from allocator.engine.results import Kind, Number

# int64 where no sum or product that the engine forms can overflow, else Python integers.
Whole = NDArray[Any]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Floats = NDArray[np.float64]

# Floats hold far more, but a search's score also multiplies and adds.
LARGEST_FLOAT = 10**30


@dataclass(eq=False)
class Instance:
    """`values[person, item]` is the caller's magnitude times `scale`. Never changed once made."""

    values: Whole
    kind: Kind
    scale: int
    # The shares as coprime whole numbers: all 1 when they are equal.
    weights: tuple[int, ...]
    # Who may take what, with the pins folded in. None when anybody may take anything.
    allowed: Flags | None
    # The caller's `sizes` in multiples of `size_unit`, their greatest common divisor.
    sizes: Whole | None = None
    size_unit: Fraction = Fraction(1)
    # For each item, its *set*: the items of a set go to different people. -1 is in no set.
    apart: Indices | None = None
    # What i makes of the work that j has done beyond earlier plans, scaled as the values are.
    carried: Whole | None = None
    # For each person, the size of that work, in multiples of `size_unit`.
    carried_sizes: Whole | None = None

    def __post_init__(self) -> None:
        self.people, self.items = self.values.shape
        self.sign = 1 if self.kind == "chores" else -1
        self.equal_shares = max(self.weights) == 1
        self.unconstrained = (
            self.equal_shares
            and self.allowed is None
            and self.apart is None
            and self.carried is None
        )
        self.has_maximin = self.equal_shares and self.carried is None

    def points(self, value: int, divisor: int = 1) -> Number:
        """Return a value in the caller's own units."""
        return simplest(Fraction(int(value), self.scale * divisor))

    def reorder(self, order: Indices) -> "Instance":
        """Return the same instance with person `order[k]` in row k."""
        return replace(
            self,
            values=self.values.take(order, axis=0),
            weights=self.weights if self.equal_shares else tuple(self.weights[i] for i in order),
            allowed=None if self.allowed is None else self.allowed.take(order, axis=0),
            carried=None if self.carried is None else self.carried[np.ix_(order, order)],
            carried_sizes=None if self.carried_sizes is None else self.carried_sizes[order],
        )

    @cached_property
    def may_take(self) -> Flags:
        return np.ones(self.values.shape, dtype=bool) if self.allowed is None else self.allowed

    @cached_property
    def free(self) -> Flags:
        """Return the *free* items, which more than one person may take."""
        return np.asarray(self.may_take.sum(axis=0) > 1)

    @cached_property
    def logs(self) -> Floats:
        """Return logarithms of the values, to guide a search. No verdict rests on them."""
        if self.values.dtype == object:
            logs = [math.log(value) if value else -math.inf for value in self.values.flat]
            return np.reshape(logs, self.values.shape)
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(self.values))

    @cached_property
    def peak(self) -> int:
        return int(self.values.max(initial=1))

    @cached_property
    def float_values(self) -> Floats:
        """Return the values as fractions of the largest, to guide a search."""
        return np.asarray(self.values / self.peak, dtype=float)

    @cached_property
    def float_shares(self) -> Floats:
        """Return the shares as fractions of the largest, to guide a search."""
        return np.array([max(weight / max(self.weights), 1e-12) for weight in self.weights])

    @cached_property
    def traits(self) -> tuple[Whole, ...]:
        """Return tables with a row a person. People who agree in all of them are *identical*."""
        traits = [self.values, self.may_take, np.array(self.weights, dtype=object)[:, None]]
        if self.carried is not None:
            traits += [self.carried, self.carried.T]
        if self.carried_sizes is not None:
            traits.append(self.carried_sizes[:, None])
        return tuple(traits)

    @cached_property
    def item_traits(self) -> tuple[Whole, ...]:
        """Return tables with a row an item.

        Exchanging items that agree in all changes no measure.
        """
        return self.values.T, *(row[:, None] for row in (self.sizes, self.apart) if row is not None)

    @cached_property
    def sets(self) -> list[Indices]:
        """Return the items of each set that has to stay apart."""
        if self.apart is None:
            return []
        return [
            np.flatnonzero(self.apart == label) for label in np.unique(self.apart[self.apart >= 0])
        ]

    @cached_property
    def teams(self) -> Indices:
        """Return, for each item, the index of its set in `sets` if that is a team, or else -1.

        A *team* is a set whose free items have the same values and takers. All that matters about
        it is who has a place in it.
        """
        teams = np.full(self.items, -1)
        for index, items in enumerate(self.sets):
            free = items[self.free[items]]
            values, takers = self.values[:, free], self.may_take[:, free]
            if (values == values[:, :1]).all() and (takers == takers[:, :1]).all():
                teams[items] = index
        return teams

    @cached_property
    def own_carried(self) -> Whole:
        """Return what each person makes of their own carried work."""
        return np.zeros(self.people, dtype=int) if self.carried is None else self.carried.diagonal()

    @cached_property
    def total_size(self) -> int:
        return self.items if self.sizes is None else int(self.sizes.sum())

    def own_values(self, owners: Indices, table: NDArray[Any] | None = None) -> Whole:
        """Return each item's value to its owner, or its owner's entry in `table`."""
        return np.asarray((self.values if table is None else table)[owners, np.arange(self.items)])

    def loads(self, owners: Indices) -> Whole:
        """Return each list's value to its owner."""
        loads = np.zeros(self.people, dtype=self.values.dtype)
        np.add.at(loads, owners, self.own_values(owners))
        return loads

    def list_sizes(self, owners: Indices) -> Whole:
        """Return each list's size, with its carried size. Without sizes, each item counts 1."""
        if self.sizes is None:
            return np.bincount(owners, minlength=self.people)
        sizes = self.by_list(np.add, self.sizes[None], owners, 0)[0]
        return np.asarray(sizes if self.carried_sizes is None else sizes + self.carried_sizes)

    def by_list(self, fold: np.ufunc, table: NDArray[Any], owners: Indices, empty: Any) -> Whole:
        """Fold a table's item columns into one column a list; `empty` stands for an empty list."""
        folded = np.full((len(table), self.people), empty, dtype=table.dtype)
        if len(owners):
            counts = np.bincount(owners, minlength=self.people)
            starts = (np.cumsum(counts) - counts)[counts > 0]
            ordered = table.take(np.argsort(owners, kind="stable"), axis=1)
            folded[:, counts > 0] = fold.reduceat(ordered, starts, axis=1)
        return folded


def as_floats(table: Whole, unit: int) -> Floats:
    """Convert a table to floats in multiples of `unit`, to guide a search.

    Numbers too large for floats are clipped.
    """
    if table.dtype == object:
        table = np.clip(table, -unit * LARGEST_FLOAT, unit * LARGEST_FLOAT)
    return np.asarray(table / unit, dtype=float)


def simplest(number: Fraction) -> Number:
    return number.numerator if number.denominator == 1 else number


def coprime(numbers: Sequence[Number]) -> tuple[int, ...]:
    """Return the smallest whole numbers in the same proportions as these positive ones."""
    scale = math.lcm(*(number.denominator for number in numbers))
    whole = [int(number * scale) for number in numbers]
    divisor = math.gcd(*whole)
    return tuple(number // divisor for number in whole)
