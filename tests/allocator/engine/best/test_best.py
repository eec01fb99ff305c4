from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import allocate, audit
from benchmarks import households
from tests.allocator.engine.brute_force import Case, from_marks
from tests.allocator.engine.strategies import (
    CONSTRAINTS,
    VALUES,
    any_values,
    cases,
    one_rate,
    personal_rates,
    seeds,
    tables,
    tiers,
)

# Far more than any of these needs, so that a busy machine changes no answer.
AMPLE = 120


def best(case, seed=0, budget=AMPLE, **more):
    result = allocate(case.costs, seed=seed, budget=budget, **case.options, **more)
    assert case.obeys(result.owners)
    return result


def tie_breaks(case, owners):
    """Total work, then the ranges of loads and of numbers of turns."""
    burdens, turns = case.burdens(owners), [owners.count(i) for i in range(case.people)]
    ranges = [max(amounts) - min(amounts) for amounts in (burdens, turns)]
    return sum(burdens), ranges if case.equal_shares else None


def distance(case, owners):
    """How far a split is from having everything, the gravest fault first."""
    envy = sum(gap * case.parts[j] for (_, j), gap in case.envy(owners, "ef1").items())
    return envy, sum(case.shortfalls(owners).values()), not case.pareto(owners), case.level(owners)


def assert_unbeaten(case, seed):
    result = best(case, seed)
    assert not result.cut_short
    if case.fairest:
        assert result.owners in case.fairest
        assert tie_breaks(case, result.owners) == min(
            tie_breaks(case, split) for split in case.fairest
        )
    else:
        assert distance(case, result.owners) == min(distance(case, split) for split in case.splits)


@pytest.mark.parametrize("values", VALUES)
@settings(max_examples=22)
@given(st.data(), seeds)
def test_no_split_is_fairer_or_as_fair_with_less_or_more_even_work(values, data, seed):
    assert_unbeaten(data.draw(cases(VALUES[values])), seed)


@pytest.mark.parametrize("constraints", CONSTRAINTS[1:])
@settings(max_examples=30)
@given(st.data(), seeds)
def test_under_constraints_no_split_comes_closer(constraints, data, seed):
    assert_unbeaten(data.draw(cases(any_values, constraints)), seed)


@settings(max_examples=60)
@given(cases(one_rate((2, 3, Fraction(5, 2))), kind=st.just("chores")), seeds)
def test_no_budget_still_gives_the_markets_guarantee(case, seed):
    owners = best(case, seed, budget=0).owners
    assert not case.envy(owners, "ef1")
    assert case.pareto(owners)


@settings(max_examples=60)
@given(cases(tiers) | cases(one_rate(), kind=st.just("goods")), seeds)
def test_no_budget_still_gives_mms_and_pareto_where_the_paper_does(case, seed):
    owners = best(case, seed, budget=0).owners
    assert not case.shortfalls(owners)
    assert case.pareto(owners)


@settings(max_examples=60)
@given(cases(personal_rates()), seeds)
def test_no_budget_still_gives_mms_for_personal_rates(case, seed):
    assert not case.shortfalls(best(case, seed, budget=0).owners)


@pytest.mark.parametrize("constraints", ["", "shares"])
@settings(max_examples=60)
@given(st.data(), seeds)
def test_no_budget_still_gives_ef1_for_any_values_and_shares(constraints, data, seed):
    case = data.draw(cases(VALUES["positive"] | VALUES["zeros"], constraints))
    assert not case.envy(best(case, seed, budget=0).owners, "ef1")


@pytest.mark.parametrize("constraints", CONSTRAINTS)
@settings(max_examples=22)
@given(st.data(), seeds)
def test_with_no_budget_a_split_that_could_be_fairer_says_so(constraints, data, seed):
    case = data.draw(cases(any_values, constraints))
    result = best(case, seed, budget=0)
    assert result.cut_short or not case.fairest or result.owners in case.fairest


@pytest.mark.parametrize("size", [10**6, 10**18, 10**400])
@settings(max_examples=12)
@given(st.data(), seeds)
def test_values_beyond_the_solvers_precision_keep_the_guarantee(size, data, seed):
    case = data.draw(cases(tables([size, size + 1, size + 2, 2 * size + 1, size // 3])))
    result = best(case, seed)
    assert not case.envy(result.owners, "ef1")
    assert result.cut_short or not case.fairest or result.owners in case.fairest


@settings(max_examples=20)
@given(cases(), seeds)
def test_equal_shares_are_the_same_as_none(case, seed):
    halves = Case(case.costs, case.kind, shares=[0.5] * case.people)
    assert best(halves, seed) == best(case, seed)


def test_generated_households_reach_what_a_separate_search_found():
    for household in households.read()[::10]:
        result = allocate(household.costs, groups=household.groups, budget=AMPLE)
        report = audit(household.costs, result.owners, budget=AMPLE)
        verdicts = report.mms, report.pareto, getattr(report, household.best)
        assert [verdict.holds for verdict in verdicts] == [True] * 3


def test_half_a_share_is_half_the_work():
    result = allocate([[1] * 10] * 3, shares=[1, 1, 0.5])
    assert Counter(result.owners) == {0: 4, 1: 4, 2: 2}


def test_a_pinned_chore_counts_towards_the_load():
    assert allocate([[3, 1, 1, 1]] * 2, pinned={0: 1}).owners == (1, 0, 0, 0)


def test_when_pins_make_fairness_impossible_the_rest_goes_to_the_others():
    costs, pinned = [[1] * 6] * 2, dict.fromkeys(range(5), 0)
    result = allocate(costs, pinned=pinned)
    assert (result.owners, result.cut_short) == ((0, 0, 0, 0, 0, 1), False)
    (envy,) = audit(costs, result.owners, pinned=pinned).ef1.witnesses
    assert (envy.person, envy.gap) == (0, 3)


@pytest.mark.parametrize("method", ["best", "market", "mms"])
@pytest.mark.parametrize("seed", range(4))
def test_a_chore_that_everybody_dislikes_is_shared_out(method, seed):
    groups = [0] * 3 + [1] * 3 + [2] * 6
    costs = from_marks("DDDDDDeeeeee " * 3, 2)
    owners = allocate(costs, method, seed=seed, groups=groups).owners
    assert sorted(owners[:3]) == sorted(owners[3:6]) == [0, 1, 2]


@pytest.mark.parametrize("repeat", ["rotate", "keep"])
def test_the_largest_round_with_no_budget_breaks_no_constraint(repeat):
    rng = np.random.default_rng(0)
    groups = np.arange(5000) % 500
    costs = np.where(rng.random((50, 500)) < 0.5, rng.integers(2, 11, (50, 1)), 1)[:, groups]
    banned = rng.random(costs.shape) < 0.3
    pinned = {c: int(rng.choice(np.flatnonzero(~banned[:, c]))) for c in range(0, 5000, 2)}
    result = allocate(
        costs,
        shares=[Fraction(int(days), 28) for days in rng.integers(1, 29, 50)],
        forbidden=np.argwhere(banned),
        pinned=pinned,
        budget=0,
        groups=groups,
        history=rng.integers(0, 2, (2, 50, 500)),
        repeat=repeat,
    )
    assert not banned[result.owners, np.arange(5000)].any()
    assert all(result.owners[item] == person for item, person in pinned.items())
