import pickle
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from allocator import (
    ConstraintError,
    InputError,
    allocate,
    audit,
    costs_from_tiers,
    maximin_share,
)

COSTS = [[1, 3], [3, 1]]
NAN, INF = float("nan"), float("inf")


def refused(message):
    return pytest.raises(InputError, match=re.escape(message))


@pytest.mark.parametrize("method", ["best", "market", "mms"])
@pytest.mark.parametrize(
    ("costs", "message"),
    [
        ([[1, 2], [1]], "costs[1] has 1 entries and costs[0] has 2"),
        ([[1, 2], [1, -1]], "costs[1][1] is -1; give a finite number, 0 or more"),
        ([[1, NAN]], "costs[0][1] is nan"),
        (np.array([[1, NAN]]), "costs[0][1] is"),
        (np.array([[1, INF]]), "costs[0][1] is"),
        ([[Decimal("NaN")]], "costs[0][0] is"),
        ([[Decimal("1e999999999")]], "costs[0][0] is"),
        ([[1, "2"]], "costs[0][1] is '2'"),
        ([[1, None]], "costs[0][1] is None"),
        ([[1j]], "costs[0][0] is 1j"),
        ([[[1]]], "costs[0][0] is [1]"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "costs[0][1] is masked"),
        ([], "costs has no rows"),
        ([1, 2], "costs[0] is 1; give a list"),
        ([{1, 2}], "costs[0] is {1, 2}; give a list"),
        ("eD", "costs is 'eD'; give a list"),
        ({"Ada": [1]}, "give a list"),
        (None, "costs is None"),
    ],
)
def test_bad_costs_are_named(costs, message, method):
    with refused(message):
        allocate(costs, method)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "fast"}, "use one of 'best', 'market', 'mms'"),
        ({"kind": "chore"}, "use one of 'chores', 'goods'"),
        ({"repeat": None}, "use one of 'rotate', 'keep'"),
        ({"seed": 1.5}, "seed is 1.5"),
        ({"budget": -1}, "budget is -1"),
        ({"budget": NAN}, "budget is nan"),
        ({"budget": "2"}, "budget is '2'"),
        ({"shares": [1]}, "shares has 1 entries; give 2"),
        ({"shares": [1, 0]}, "shares[1] is 0"),
        ({"shares": [1, -1]}, "shares[1] is -1"),
        ({"forbidden": [(2, 0)]}, "A person in forbidden is 2"),
        ({"forbidden": [(0, -1)]}, "An item in forbidden is -1"),
        ({"forbidden": (0, 1)}, "A pair in forbidden is 0"),
        ({"pinned": [(0, 1)]}, "give a mapping from item to person"),
        ({"pinned": {2: 0}}, "An item in pinned is 2"),
        ({"pinned": {0: 0.5}}, "A person in pinned is 0.5"),
        ({"groups": [0]}, "groups has 1 entries; give 2"),
        ({"groups": [0, -1]}, "groups[1] is -1"),
        ({"history": [[[1, 0]]]}, "history[0] is 1 × 2; give 2 × 2"),
        ({"history": [[[1, 0], [0, -1]]]}, "history[0][1][1] is -1"),
        ({"history": [[[1, 0], [0, 1]], [[1, 0, 0], [0, 1, 0]]]}, "differ in width"),
        ({"history": 3}, "history is 3"),
    ],
)
def test_bad_options_are_named(options, message):
    with refused(message):
        allocate(COSTS, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: audit(COSTS, [0]), "owners has 1 entries; give 2"),
        (lambda: audit(COSTS, [0, 2]), "owners[1] is 2; give a whole number from 0 to 1"),
        (lambda: audit(COSTS, [0, -1]), "owners[1] is -1"),
        (lambda: audit(COSTS, [0, 1], prices=[1]), "prices has 1 entries"),
        (lambda: maximin_share([1, 2], 0), "people is 0"),
        (lambda: maximin_share([1, NAN], 2), "values[1] is nan"),
        (lambda: costs_from_tiers([[1, 0]]), "tiers[0][1] is 0"),
        (lambda: costs_from_tiers([[1, 2], [1]]), "give rows of one length"),
    ],
)
def test_the_other_functions_name_bad_input_too(call, message):
    with refused(message):
        call()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"forbidden": [(0, 1), (1, 1)]}, "Nobody may take item 1"),
        ({"forbidden": [(0, 1)], "pinned": {1: 0}}, "Item 1 is pinned to somebody who may not"),
    ],
)
def test_an_item_that_nobody_may_take_is_named(options, message):
    with pytest.raises(ConstraintError, match=message) as caught:
        allocate(COSTS, **options)
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, ValueError)
    assert (error.item, str(error)) == (1, str(caught.value))


@pytest.mark.parametrize("method", ["best", "market", "mms"])
@pytest.mark.parametrize(
    "costs",
    [
        ((1, 3), (3, 1)),
        np.array(COSTS, dtype=np.uint8) * 85,
        np.array(COSTS, dtype=np.uint64) * 2**62,
        np.array([[0.1, 0.3], [0.3, 0.1]], dtype=np.float32),
        np.asfortranarray(COSTS),
        [np.array([1, 3]), [3, 1]],
        [[Decimal("0.1"), 0.3], [Fraction(3, 7), Fraction(1, 7)]],
        [[10**400, 3 * 10**400], [3e-300, 1e-300]],
    ],
)
def test_any_kind_of_number_is_read_exactly(costs, method):
    owners = allocate(costs, method).owners
    assert owners == (0, 1)
    assert {type(owner) for owner in owners} == {int}


def test_a_large_integer_beside_a_float_is_not_rounded():
    assert audit([[2**60 + 1, 2**60, 0.0]] * 2, [0, 1, 1]).ef.witnesses[0].gap == 1


@pytest.mark.parametrize(
    "budget", [INF, pytest.param(10**400, id="huge"), Fraction(121, 2), np.float32(60)]
)
def test_a_budget_may_be_any_kind_of_number(budget):
    assert maximin_share([3, 3, 2, 2, 2], 2, budget=budget) == 6


@pytest.mark.parametrize("shares", [[1, 1 / 3], [1, 1e-30], [10**400, 1]])
def test_awkward_shares_still_get_ef1(shares):
    costs = [[1, 2, 3, 4, 5], [5, 3, 3, 2, 1]]
    assert audit(costs, allocate(costs, shares=shares).owners, shares=shares).ef1.holds is True


def test_bans_may_come_as_a_set():
    assert allocate(COSTS, forbidden={(0, 0), (1, 1)}).owners == (1, 0)
