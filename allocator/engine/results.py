"""What the engine hands back. People and items count from 0, in the caller's order."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, Literal, TypeVar

Kind = Literal["chores", "goods"]
Method = Literal["best", "market", "mms"]
Number = int | Fraction
# Why a verdict is not established: the property has no meaning for unequal shares or with carried
# work, the search ran out of time, or the solver cannot tell the numbers apart.
Reason = Literal["shares", "carried", "budget", "precision"]

Witness = TypeVar("Witness")


@dataclass(frozen=True, kw_only=True)
class Allocation:
    """A split: `owners[item]` is the person who takes it."""

    owners: tuple[int, ...]
    method: Method
    kind: Kind
    seed: int
    # The market's certificate of Pareto optimality, a price an item.
    prices: tuple[Number, ...] | None = None
    # The search stopped before it had shown that no fairer split exists, or ran out of time among
    # equally fair ones.
    cut_short: bool = False


@dataclass(frozen=True, kw_only=True)
class Envy:
    """`person` prefers `other`'s list, by `gap` of their own points.

    With unequal shares, `other`'s list is first scaled to `person`'s share. For EF1 and EFX the
    gap is what remains without `item`. For EF, `item` is the one that closes most of the gap.
    It is None where carried work causes the envy and there is no item to set aside.
    """

    person: int
    other: int
    gap: Number
    item: int | None


@dataclass(frozen=True, kw_only=True)
class Shortfall:
    """`person`'s list misses their maximin share by `gap` of their own points."""

    person: int
    gap: Number


@dataclass(frozen=True, kw_only=True)
class Improvement:
    """A split that is better for somebody and worse for nobody."""

    owners: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Verdict(Generic[Witness]):
    """Holds (True), fails (False, with `witnesses`) or not established (None, with `reason`).

    Envy and maximin verdicts list every witness; the Pareto verdict gives one.
    """

    holds: bool | None
    witnesses: tuple[Witness, ...] = ()
    reason: Reason | None = None


@dataclass(frozen=True, kw_only=True)
class Maximin:
    """A person's maximin share, and the piles of items that reach it, one a person."""

    value: Number
    piles: tuple[tuple[int, ...], ...]


@dataclass(frozen=True, kw_only=True)
class Report:
    """What the audit found. `maximin[person]` is None where it is not established."""

    ef: Verdict[Envy]
    efx: Verdict[Envy]
    ef1: Verdict[Envy]
    mms: Verdict[Shortfall]
    pareto: Verdict[Improvement]
    maximin: tuple[Maximin | None, ...]
    # The items that this split places against a ban or a pin, or that it does not keep apart.
    broken: tuple[int, ...] = ()
