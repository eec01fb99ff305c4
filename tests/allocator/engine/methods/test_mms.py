from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import MethodError, allocate, audit, costs_from_tiers, maximin_share
from allocator.engine.inputs import read_instance
from allocator.engine.methods.mms import idle_time, ordered_instance
from tests.allocator.engine.brute_force import Case
from tests.allocator.engine.strategies import cases, kinds, one_rate, personal_rates, seeds, tiers


@settings(max_examples=150)
@given(cases(one_rate() | tiers), seeds)
def test_one_rate_and_tiers_get_maximin_shares_and_pareto_optimality(case, seed):
    owners = allocate(case.costs, "mms", case.kind, seed).owners
    assert not case.shortfalls(owners)
    assert case.pareto(owners)


def has_improving_cycle(case, owners):
    """Whether some item leads back to itself by swaps that hurt nobody and help one."""
    burdens = case.sign * np.array(case.costs, dtype=object)[list(owners)]
    own = burdens.diagonal()[:, None]
    reaches = burdens <= own
    for item in range(case.items):
        reaches |= np.outer(reaches[:, item], reaches[item])
    return bool(((burdens < own) & reaches.T).any())


@given(cases(personal_rates()), seeds)
def test_personal_rates_get_maximin_shares_and_no_improving_cycle(case, seed):
    owners = allocate(case.costs, "mms", case.kind, seed).owners
    assert not case.shortfalls(owners)
    assert not has_improving_cycle(case, owners)


@settings(max_examples=200)
@given(seeds, kinds, st.sampled_from([0, 0.5, 1]))
def test_larger_instances_where_each_has_tiers_or_a_rate(seed, kind, ranked):
    rng = np.random.default_rng(seed)
    people, items = rng.integers(2, 12), rng.integers(1, 45)
    costs = [
        costs_from_tiers([rng.integers(1, 5, items)])[0]
        if rng.random() < ranked
        else np.where(rng.random(items) < rng.random(), rng.integers(2, 9), 1).tolist()
        for _ in range(people)
    ]
    owners = allocate(costs, "mms", kind, seed).owners
    assert audit(costs, owners, kind, budget=0).mms.holds is True
    assert not has_improving_cycle(Case(costs, kind), owners)


@pytest.mark.parametrize("kind", ["chores", "goods"])
def test_people_with_the_same_marks_where_no_reduction_has_any_slack(kind):
    for people, rate, high, low in product((2, 3, 4, 5), (2, 3), range(6), range(14)):
        row = [rate] * high + [1] * low
        case = Case([row] * people, kind)
        worst = max(case.burdens(allocate(case.costs, "mms", kind).owners))
        assert abs(worst) == maximin_share(row, people, kind)


def times(costs):
    ordered = ordered_instance(read_instance(costs, "chores"))
    people = zip(ordered.cuts, ordered.ratios, strict=True)
    found = [idle_time(cuts, ratio, list(range(9)), 3) for cuts, ratio in people]
    return [list(column) for column in zip(*found, strict=True)]


def test_the_bad_cuts_of_the_papers_table_1():
    costs = [
        [81, 81, 81, 81, 9, 9, 9, 1, 1],
        [81, 81, 81, 9, 9, 9, 1, 1, 1],
        [729, 81, 81, 81, 9, 9, 9, 1, 1],
    ]
    assert times(costs)[0] == [4, 9, 1]


def test_the_idle_times_of_the_papers_table_2():
    costs = [[2] * 4 + [1] * 5, [5] + [1] * 8, [4] * 8 + [1]]
    assert times(costs) == [[4, 1, 8], [2, 2, 1], [4, 8, 1]]


@pytest.mark.parametrize("kind", ["chores", "goods"])
@pytest.mark.parametrize("method", ["mms", "best"])
def test_two_hundred_tiers_do_not_overflow(method, kind):
    rng = np.random.default_rng(0)
    costs = costs_from_tiers([rng.permutation(400) // 2 + 1 for _ in range(4)])
    report = audit(costs, allocate(costs, method, kind).owners, kind)
    assert max(costs[0]) > 2**300
    assert (report.mms.holds, report.pareto.holds) == (True, True)


@given(st.lists(st.integers(1, 9), min_size=1, max_size=12))
def test_an_item_just_outweighs_all_later_tiers_together(numbers):
    (costs,) = costs_from_tiers([numbers])
    for tier, cost in zip(numbers, costs, strict=True):
        assert cost == 1 + sum(c for t, c in zip(numbers, costs, strict=True) if t > tier)


@pytest.mark.parametrize("row", [[2, 2, 3], [2, 3, 4], [0, 1, 1], [1, 1, 2, 2, 4]])
def test_mms_refuses_what_it_does_not_cover(row):
    with pytest.raises(MethodError, match='method "best" would work'):
        allocate([row, row], "mms")
