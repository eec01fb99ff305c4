from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import ConstraintError, Envy, InputError, MethodError, allocate, audit
from tests.allocator.engine.best.test_best import AMPLE, best, distance
from tests.allocator.engine.brute_force import LEVELS, dominates
from tests.allocator.engine.strategies import any_values, cases, seeds

KINDS = ["apart", "apart bans pins", "carried", "carried shares", "apart carried shares bans pins"]


@pytest.mark.parametrize("constraints", KINDS)
@settings(max_examples=30)
@given(st.data(), seeds)
def test_no_split_is_fairer_or_as_fair_with_less_work(constraints, data, seed):
    case = data.draw(cases(any_values, constraints))
    result = best(case, seed)
    assert not result.cut_short
    if case.fairest:
        assert result.owners in case.fairest
        assert sum(case.burdens(result.owners)) == min(sum(case.burdens(s)) for s in case.fairest)
    else:
        assert distance(case, result.owners) == min(distance(case, s) for s in case.splits)


@pytest.mark.parametrize("constraints", KINDS)
@settings(max_examples=40)
@given(st.data())
def test_the_audit_agrees_with_the_definitions(constraints, data):
    case = data.draw(cases(any_values, constraints))
    owners = data.draw(st.sampled_from(case.splits))
    report = audit(case.costs, owners, **case.options, budget=AMPLE)
    for level in LEVELS:
        found = {(w.person, w.other): w.gap for w in getattr(report, level).witnesses}
        assert found == case.envy(owners, level)
    assert report.pareto.holds == case.pareto(owners)
    for better in report.pareto.witnesses:
        assert case.obeys(better.owners)
        assert dominates(case.burdens(better.owners), case.burdens(owners))
    assert (report.mms.holds is not None) == case.has_maximin


@pytest.mark.parametrize("repeat", ["rotate", "keep"])
@settings(max_examples=40)
@given(cases(any_values, "apart bans pins"), seeds, st.sampled_from([0, AMPLE]))
def test_items_stay_apart_with_any_history_and_budget(repeat, case, seed, budget):
    groups = [item % 2 for item in range(case.items)]
    past = np.random.default_rng(seed).integers(3, size=(2, case.people, 2))
    owners = best(case, seed, budget, groups=groups, history=past, repeat=repeat).owners
    assert audit(case.costs, owners, **case.options, budget=0).broken == ()


def test_the_audit_names_items_that_are_not_apart():
    assert audit([[1, 1, 1]] * 2, [0, 0, 1], apart=[[0, 1]]).broken == (0, 1)


def test_carried_work_is_paid_back_and_never_set_aside():
    costs, carried = [[1] * 6] * 2, [[1, -1]] * 2
    assert allocate(costs, carried=carried).owners.count(0) == 2
    report = audit(costs, [1] * 6, carried=[[9, 0]] * 2)
    assert report.ef1.witnesses == (Envy(person=0, other=1, gap=3, item=None),)
    assert (report.mms.holds, report.mms.reason) == (None, "carried")


def test_carried_sizes_even_out_the_minutes_where_envy_leaves_room():
    costs = [[10] * 4 + [30] * 4 + [10] * 4, [30] * 4 + [10] * 4 + [10] * 4]
    more = {"sizes": [10] * 12, "carried": [[10, -10]] * 2, "budget": AMPLE}
    assert allocate(costs, **more).owners.count(0) == 6
    assert allocate(costs, **more, carried_sizes=[10, -10]).owners.count(0) == 5


@pytest.mark.parametrize("method", ["best", "market", "mms"])
def test_all_zeros_is_the_same_as_none(method):
    costs = [[1, 3, 3, 1], [3, 1, 3, 3]]
    assert allocate(costs, method, carried=[[0, 0], [0.0, 0]], apart=[]) == allocate(costs, method)
    assert audit(costs, [0, 1, 1, 0], carried=np.zeros((2, 2))) == audit(costs, [0, 1, 1, 0])


def test_carried_work_of_any_size_and_fineness_is_exact():
    report = audit([[1, 1]] * 2, [0, 1], carried=[[10**30 + Fraction(1, 3), 10**30], [-0.1, 0]])
    assert [w.gap for w in report.ef.witnesses] == [Fraction(1, 3), Fraction(1, 10)]


@pytest.mark.parametrize(
    ("more", "error", "named"),
    [
        ({"carried": [[1, 0]]}, InputError, "carried has 1"),
        ({"carried": [[1], [0]]}, InputError, r"carried\[0\]"),
        ({"carried": [[1, float("nan")], [0, 0]]}, InputError, r"carried\[0\]\[1\]"),
        ({"carried_sizes": [1, 0]}, InputError, "give sizes too"),
        ({"carried": [[1, 0], [0, 0]], "method": "market"}, MethodError, "carried work"),
        ({"apart": [[0, 1]], "method": "mms"}, MethodError, "stay apart"),
        ({"apart": [[0, 3]]}, InputError, "from 0 to 2"),
        ({"apart": [[0, 1], [1, 2]]}, InputError, "repeats an item"),
        ({"apart": [[0, 1, 2]]}, ConstraintError, "Too few people"),
        ({"apart": [[0, 1]], "pinned": {0: 1, 1: 1}}, ConstraintError, "Too few people"),
    ],
)
def test_what_cannot_work_is_named(more, error, named):
    with pytest.raises(error, match=named):
        allocate([[1, 3, 3], [3, 1, 1]], **more)
