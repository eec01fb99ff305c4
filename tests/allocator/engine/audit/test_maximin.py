from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from allocator import BudgetError, costs_from_tiers, maximin_share
from allocator.engine.methods.greedy import partition_greedily
from tests.allocator.engine.brute_force import share_of
from tests.allocator.engine.strategies import kinds

people = st.integers(1, 4)


@given(st.lists(st.integers(0, 30), min_size=4, max_size=9), people, kinds)
def test_any_values_get_their_exact_share(values, people, kind):
    assert maximin_share(values, people, kind) == share_of(values, people, kind)


@given(
    st.lists(st.sampled_from([0, 1, 3, 6, 12]), max_size=10)
    | st.lists(st.integers(1, 4), max_size=9).map(lambda row: costs_from_tiers([row])[0]),
    people,
    kinds,
)
def test_factored_and_tiered_values_need_no_search(values, people, kind):
    assert maximin_share(values, people, kind, budget=0) == share_of(values, people, kind)


@pytest.mark.parametrize(
    ("values", "people", "chores", "goods"),
    [
        ([12, 6, 6, 3, 3, 3, 3, 1, 1], 4, 12, 8),
        ([3, 3, 2, 2, 2], 2, 6, 6),
        ([], 3, 0, 0),
        ([0, 0], 2, 0, 0),
        ([5, 2], 1, 7, 7),
        ([5, 2], 10**9, 5, 0),
        ([0.5, Fraction(1, 3), 1], 2, 1, Fraction(5, 6)),
    ],
)
def test_known_shares(values, people, chores, goods):
    assert maximin_share(values, people) == chores
    assert maximin_share(values, people, "goods") == goods


def test_the_greedy_piles_are_not_enough_for_unfactored_values():
    row = np.array([3, 3, 2, 2, 2])
    assert [row[pile].sum() for pile in partition_greedily(row, 2)] == [7, 5]
    with pytest.raises(BudgetError, match="from 6 to 7; try a larger budget"):
        maximin_share(row, 2, budget=0)


def test_values_beyond_the_solvers_precision_are_refused_not_guessed():
    rng = np.random.default_rng(0)
    with pytest.raises(BudgetError, match="rounded"):
        maximin_share(rng.integers(10**12, 2 * 10**12, 40), 3)
