"""The public functions: check the arguments, run a method or the audit, hand back plain values."""

from collections.abc import Iterable, Mapping, Sequence
from hashlib import shake_128
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from allocator.engine.audit import audit_split
from allocator.engine.audit.maximin import bound_maximin_share
from allocator.engine.best import find_best_split
from allocator.engine.errors import BudgetError, MethodError
from allocator.engine.inputs import (
    Pairs,
    Row,
    Table,
    Tally,
    check_choice,
    read_budget,
    read_indices,
    read_instance,
    read_list,
    read_number,
    read_whole,
)
from allocator.engine.instance import Indices, Instance
from allocator.engine.methods.cycles import remove_cycles
from allocator.engine.methods.market import split_by_market
from allocator.engine.methods.mms import ordered_instance, split_by_maximin
from allocator.engine.results import Allocation, Kind, Method, Number, Report
from allocator.engine.rotation.inputs import read_history, read_tally
from allocator.engine.rotation.rearrange import rearrange
from allocator.engine.support.deadline import Deadline
from allocator.engine.support.solver import LARGEST_COEFFICIENT
from allocator.engine.support.value_patterns import two_values

Wholes = Sequence[int] | NDArray[Any]


def allocate(
    costs: Table,
    method: Method = "best",
    kind: Kind = "chores",
    seed: int = 0,
    *,
    shares: Row | None = None,
    forbidden: Pairs | None = None,
    pinned: Mapping[int, int] | None = None,
    budget: float = 2.0,
    groups: Wholes | None = None,
    history: Iterable[Sequence[Wholes] | NDArray[Any]] | None = None,
    repeat: Literal["rotate", "keep"] = "rotate",
    sizes: Row | None = None,
    apart: Pairs | None = None,
    carried: Table | None = None,
    carried_sizes: Row | None = None,
    tally: Tally | None = None,
) -> Allocation:
    """Split the items of a people × items table of magnitudes (costs, or values of goods).

    `method` is one of:

    - "best": maximin shares and Pareto optimality with EF, else EFX, else EF1, searched for
      within `budget` seconds, and never less than the other two guarantee. Takes any input.
    - "market": EF1 and Pareto optimal, for chores with two values and one ratio.
    - "mms": maximin shares, for tiers or for two values with a whole ratio a person; also
      Pareto optimal for tiers or one ratio.

    Ties go by `seed`. `shares` has a positive number a person, `forbidden` holds (person, item)
    pairs, `pinned` maps items to people, and `apart` holds sets of items that go to different
    people. `carried[i][j]` is what i makes of the work that j has done beyond earlier plans, which
    envy then counts with j's list. Only "best" takes these.

    The rest chooses among equally fair splits. `groups` gives each item the index of the chore
    that it is a turn of. `history` holds earlier rounds, newest first, each a people × groups
    table of turn counts, which `repeat` says to "rotate" away from or to "keep" to.
    `sizes` gives each item's size in a unit that all share, such as minutes, which `costs` already
    include. Even totals of it for each share are then preferred, with each person's
    `carried_sizes` added. `tally` is the envy that earlier rounds add up to. While any of it is
    above zero, evening it out counts before all of these, and in place of EFX. Only "best" does so.

    >>> allocate([[1, 3, 3], [3, 1, 1]]).owners
    (0, 1, 1)
    """
    deadline = Deadline(read_budget(budget))
    check_choice("method", method, ("best", "market", "mms"))
    check_choice("repeat", repeat, ("rotate", "keep"))
    seed = read_whole("seed", seed)
    instance = read_instance(
        costs,
        kind,
        shares,
        forbidden,
        pinned,
        sizes,
        apart=apart,
        carried=carried,
        carried_sizes=carried_sizes,
    )
    # Every method breaks ties by row, so the seed shuffles the rows.
    order = _shuffle(instance.people, seed)
    instance = instance.reorder(order)
    penalty = read_tally(instance, order, tally)

    prices, cut_short = None, False
    past = None
    if method == "best" or groups is not None or history is not None:
        past = read_history(instance, order, groups, history, keep=repeat == "keep")
    if past and method == "best":
        owners, cut_short = find_best_split(past, penalty, seed, deadline)
    elif penalty or not instance.unconstrained:
        refused = "tally above zero" if instance.unconstrained else _name_constraint(instance)
        raise MethodError(f'Method "{method}" takes no {refused}; method "best" would work.')
    elif method == "market":
        owners, prices = _market(instance)
    else:
        owners = _mms(instance)
    if past and method != "best":
        owners = rearrange(past, owners)
    return Allocation(
        owners=tuple(order[owners].tolist()),
        method=method,
        kind=kind,
        seed=seed,
        prices=prices,
        cut_short=cut_short,
    )


def audit(
    costs: Table,
    owners: Wholes,
    kind: Kind = "chores",
    *,
    shares: Row | None = None,
    forbidden: Pairs | None = None,
    pinned: Mapping[int, int] | None = None,
    prices: Row | None = None,
    budget: float = 2.0,
    apart: Pairs | None = None,
    carried: Table | None = None,
) -> Report:
    """Judge any split for EF, EFX, EF1, maximin shares and Pareto optimality.

    Every verdict given is exact. One that needs a search longer than `budget` seconds is left as
    not established. `prices` are checked as a proof of Pareto optimality, and ignored if they are
    none. The other arguments are those of `allocate`.

    >>> audit([[1, 3, 3], [3, 1, 1]], [1, 0, 1]).pareto.holds
    False
    """
    deadline = Deadline(read_budget(budget))
    instance = read_instance(costs, kind, shares, forbidden, pinned, apart=apart, carried=carried)
    checked = read_indices("owners", owners, instance.items, instance.people - 1)
    exact = None
    if prices is not None:
        listed = enumerate(read_list("prices", prices, instance.items, "item"))
        exact = [read_number(f"prices[{item}]", price) for item, price in listed]
    return audit_split(instance, checked, exact, deadline)


def maximin_share(
    values: Row, people: int, kind: Kind = "chores", *, budget: float = 10.0
) -> Number:
    """Return the worst pile in the most even partition of `values` into `people` piles.

    That is the least possible heaviest pile of chores, or the greatest possible lightest pile of
    goods. Raises `BudgetError` if it cannot be established within `budget` seconds.

    >>> maximin_share([3, 3, 2, 2, 2], 2)
    6
    """
    deadline = Deadline(read_budget(budget))
    people = read_whole("people", people, 1)
    listed = enumerate(read_list("values", values))
    instance = read_instance([[read_number(f"values[{c}]", value) for c, value in listed]], kind)
    # More piles than items leave one empty, however many more there are.
    piles = min(people, instance.items + 1)
    bounds = bound_maximin_share(instance.values[0], piles, instance.sign, deadline)
    if not bounds.exact:
        low, high = sorted(instance.points(abs(end)) for end in (bounds.bound, bounds.reached))
        remedy = "a larger budget"
        if bounds.reason == "precision":
            remedy = f"values rounded to whole numbers up to {LARGEST_COEFFICIENT:,}"
        raise BudgetError(f"The maximin share lies from {low} to {high}; try {remedy}.")
    return instance.points(abs(bounds.reached))


def _shuffle(people: int, seed: int) -> Indices:
    """Order the people by a hash, which unlike `random.shuffle` is the same in every Python."""
    return np.frombuffer(shake_128(b"%x" % seed).digest(8 * people), "<u8").argsort()


def _name_constraint(instance: Instance) -> str:
    if not instance.equal_shares:
        return "unequal shares"
    if instance.allowed is not None:
        return "bans or pins"
    return "carried work" if instance.apart is None else "items that stay apart"


def _market(instance: Instance) -> tuple[Indices, tuple[Number, ...]]:
    if instance.kind == "goods":
        raise MethodError('Method "market" splits chores only; method "best" would work.')
    two = two_values(instance.values)
    if not two or not (ratio := two.common_ratio()):
        also = ' or "mms"' if ordered_instance(instance) else ""
        raise MethodError(
            'Method "market" needs at most two costs a person, above zero and in the same ratio '
            f'for everyone; method "best"{also} would work.'
        )
    return split_by_market(two.is_low, ratio)


def _mms(instance: Instance) -> Indices:
    if not (ordered := ordered_instance(instance)):
        raise MethodError(
            'Method "mms" needs values above zero, and for each person either tiers or two values '
            'of which one is a whole multiple of the other; method "best" would work.'
        )
    return remove_cycles(instance, split_by_maximin(instance, ordered))
