from fractions import Fraction
from math import ceil, floor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import InputError, allocate, audit
from tests.allocator.engine.best.test_best import AMPLE, best, distance
from tests.allocator.engine.strategies import cases, one_rate, personal_rates, seeds


@st.composite
def with_sizes(draw, constraints=""):
    case = draw(cases(one_rate() | personal_rates(), constraints, kind=st.just("chores")))
    rng = draw(st.randoms(use_true_random=True))
    sizes = rng.choices([5, 5, 10, 15, 20, 45], k=case.items)
    case.costs = [
        [factor * size for factor, size in zip(row, sizes, strict=True)] for row in case.costs
    ]
    return case, sizes


def minutes(owners, sizes, people):
    return np.bincount(owners, sizes, people).astype(int).tolist()


def spread(case, sizes, owners):
    """In the sizes' greatest common divisor, scaled to the largest share and rounded outwards."""
    unit = int(np.gcd.reduce(sizes))
    totals = zip(minutes(owners, sizes, case.people), case.parts, strict=True)
    scaled = [Fraction(total, unit) * max(case.parts) / part for total, part in totals]
    return ceil(max(scaled)) - floor(min(scaled))


@pytest.mark.parametrize("constraints", ["", "shares", "bans pins"])
@settings(max_examples=30)
@given(st.data(), seeds)
def test_no_split_is_fairer_or_as_fair_with_more_even_sizes(constraints, data, seed):
    case, sizes = data.draw(with_sizes(constraints))
    owners = best(case, seed, sizes=sizes).owners
    if case.fairest:
        assert owners in case.fairest
        assert spread(case, sizes, owners) == min(spread(case, sizes, s) for s in case.fairest)
    else:
        assert distance(case, owners) == min(distance(case, split) for split in case.splits)


@settings(max_examples=25)
@given(with_sizes(), seeds)
def test_rotation_costs_no_fairness_and_at_most_a_tenth_of_an_average_list(drawn, seed):
    case, sizes = drawn
    first = best(case, seed, sizes=sizes).owners
    last_round = [[int(owner == i) for owner in first] for i in range(case.people)]
    second = best(case, seed, sizes=sizes, history=[last_round]).owners
    assert distance(case, second) == distance(case, first)
    widened = np.ptp(minutes(second, sizes, case.people)) - np.ptp(
        minutes(first, sizes, case.people)
    )
    assert widened <= sum(sizes) / case.people / 10


def test_even_sizes_count_before_the_total_that_a_high_rate_can_sway():
    sizes = [10] * 6
    costs = [[10, 10, 100, 100, 100, 100], [20, 20, 30, 30, 30, 30]]
    assert minutes(allocate(costs, sizes=sizes, budget=AMPLE).owners, sizes, 2) == [30, 30]


def test_a_disliked_chore_is_passed_on_and_a_merely_long_one_is_not_called_disliked():
    sizes = [10, 60, 30, 30, 30]
    costs = [[30, 60, 30, 30, 30]] * 2
    holder = allocate(costs, sizes=sizes).owners[0]
    for _ in range(3):
        last_round = [[int(i == holder), 1 - int(i == holder), 0, 0, 0] for i in range(2)]
        following = allocate(costs, sizes=sizes, history=[last_round], budget=AMPLE).owners[0]
        assert following != holder
        holder = following


def test_a_large_household_gets_more_even_sizes_with_no_time_to_search():
    rng = np.random.default_rng(1)
    sizes = rng.choice([5, 10, 15, 30, 60], 300)
    costs = np.where(rng.random((20, 300)) < 0.5, 3, 1) * sizes
    owners = allocate(costs, sizes=sizes, budget=0).owners
    totals = minutes(owners, sizes, 20)
    assert audit(costs, owners).ef1.holds
    assert max(totals) <= 1.1 * min(totals)


def test_the_unit_of_the_sizes_does_not_matter_and_zero_is_a_size():
    costs, sizes = [[5, 60, 20, 45, 0], [15, 20, 60, 45, 0]], [5, 20, 20, 45, 0]
    hours = [Fraction(size, 60) for size in sizes]
    assert allocate(costs, sizes=sizes).owners == allocate(costs, sizes=hours).owners


@pytest.mark.parametrize("sizes", [[1], [1, -1], [1, "long"], [1, float("nan")], 5])
def test_bad_sizes_are_named(sizes):
    with pytest.raises(InputError, match="sizes"):
        allocate([[1, 2], [2, 1]], sizes=sizes)
