from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import Envy, Shortfall, allocate, audit, costs_from_tiers
from tests.allocator.engine.brute_force import LEVELS, Case, dominates, from_marks
from tests.allocator.engine.strategies import (
    CONSTRAINTS,
    any_values,
    cases,
    one_rate,
    tables,
    tiers,
)

picks = st.randoms(use_true_random=True)


def some_split(case, rng):
    """Half of them Pareto optimal, which few random splits are."""
    return rng.choice(list(filter(case.pareto, case.splits)) if rng.random() < 0.5 else case.splits)


@pytest.mark.parametrize("constraints", CONSTRAINTS)
@settings(max_examples=60)
@given(st.data(), picks)
def test_every_verdict_and_witness_matches_the_definitions(constraints, data, rng):
    case = data.draw(cases(any_values, constraints))
    owners = some_split(case, rng)
    report = audit(case.costs, owners, **case.options, budget=60)

    for level in LEVELS:
        verdict, gaps = getattr(report, level), case.envy(owners, level)
        assert verdict.holds is (not gaps)
        assert {(w.person, w.other): w.gap for w in verdict.witnesses} == gaps
        for envy in verdict.witnesses:
            holder = envy.person if case.kind == "chores" else envy.other
            values = [value for value in case.seen(owners, envy.person, holder) if value]
            assert owners[envy.item] == holder
            assert case.costs[envy.person][envy.item] == (min if level == "efx" else max)(values)

    assert report.pareto.holds is case.pareto(owners)
    if not report.pareto.holds:
        (better,) = report.pareto.witnesses
        assert case.obeys(better.owners)
        assert dominates(case.burdens(better.owners), case.burdens(owners))

    assert report.broken == ()
    if not case.equal_shares:
        assert (report.mms.holds, report.mms.reason) == (None, "shares")
        assert report.maximin == (None,) * case.people
        return
    assert report.mms.holds is (not case.shortfalls(owners))
    assert {w.person: w.gap for w in report.mms.witnesses} == case.shortfalls(owners)
    for row, share, found in zip(case.costs, case.maximin, report.maximin, strict=True):
        weights = [sum(row[item] for item in pile) for pile in found.piles]
        assert found.value == share == (max if case.kind == "chores" else min)(weights)
        assert len(found.piles) == case.people
        assert sorted(item for pile in found.piles for item in pile) == list(range(case.items))


@given(cases(any_values | tables([10**18, 10**18 + 1, 3 * 10**18, 1]), "bans"), picks)
def test_with_no_budget_a_verdict_is_right_or_says_why_it_is_open(case, rng):
    owners = some_split(case, rng)
    report = audit(case.costs, owners, **case.options, budget=0)
    assert (report.pareto.holds, report.pareto.reason) in [
        (case.pareto(owners), None),
        (None, "budget"),
    ]
    assert (report.mms.holds, report.mms.reason) in [
        (not case.shortfalls(owners), None),
        (None, "budget"),
    ]


@pytest.mark.parametrize("size", [10**3, 10**5 - 9, 10**7, 10**12, 10**18, 10**400])
@settings(max_examples=15)
@given(st.data(), picks)
def test_values_that_differ_in_the_last_digit_never_get_a_wrong_verdict(size, data, rng):
    case = data.draw(cases(tables([size, size + 1, size + 3, size // 2, size // 2 + 1, 1])))
    owners = some_split(case, rng)
    report = audit(case.costs, owners, case.kind, budget=60)
    assert report.ef1.holds is (not case.envy(owners, "ef1"))
    for verdict, truth in (
        (report.pareto, case.pareto(owners)),
        (report.mms, not case.shortfalls(owners)),
    ):
        assert (verdict.holds, verdict.reason) in [(truth, None), (None, "precision")]


@given(cases(one_rate() | tiers), picks)
def test_the_papers_classes_need_no_search(case, rng):
    owners = some_split(case, rng)
    report = audit(case.costs, owners, case.kind, budget=0)
    assert report.pareto.holds is case.pareto(owners)
    assert [found.value for found in report.maximin] == case.maximin


@given(cases(), picks)
def test_made_up_prices_prove_nothing(case, rng):
    owners = some_split(case, rng)
    prices = [rng.choice([0, 1, case.costs[i][c]]) for c, i in enumerate(owners)]
    report = audit(case.costs, owners, case.kind, prices=prices, budget=60)
    assert report.pareto.holds is case.pareto(owners)


def test_the_papers_footnote_is_pareto_optimal_but_not_ef1():
    costs = from_marks("DDeeeeee DDeeDDDD DDDDeeDD DDDDDDee", 4)
    report = audit(costs, [3, 2, 1, 1, 0, 0, 0, 0])
    assert report.pareto.holds is True
    assert report.ef1.witnesses == (Envy(person=0, other=1, gap=1, item=4),)


def test_an_ef1_and_pareto_optimal_split_can_miss_a_maximin_share():
    case = Case(from_marks("eDDe eDDD DDDe", 3))
    report = audit(case.costs, [0, 0, 1, 2])
    assert [found.value for found in report.maximin] == [3, 4, 4]
    assert (report.ef1.holds, report.pareto.holds) == (True, True)
    assert report.mms.witnesses == (Shortfall(person=0, gap=1),)


def test_a_trade_of_one_for_two_is_found_though_no_cycle_improves():
    costs, owners = [[1, 2, 1, 2], [1, 1, 1, 3]], [0, 1, 0, 1]
    assert audit(costs, owners).pareto.holds is False
    assert audit(costs, owners, budget=0).pareto.reason == "budget"


def test_pareto_optimal_though_not_fractionally():
    assert audit([[1, 2], [1, 3]], [1, 0], "goods").pareto.holds is True


def test_an_improvement_that_a_constraint_rules_out_does_not_count():
    costs, owners = [[1, 3], [3, 1]], [1, 0]
    assert audit(costs, owners).pareto.holds is False
    assert audit(costs, owners, forbidden=[(0, 0)]).pareto.holds is True
    assert audit(costs, owners, pinned={0: 1}).pareto.holds is True


def test_items_placed_against_a_constraint_are_listed():
    report = audit([[1, 1, 1], [1, 1, 1]], [0, 1, 1], forbidden=[(0, 0)], pinned={2: 0})
    assert report.broken == (0, 2)


def test_floats_are_read_as_they_print():
    report = audit([[0.1, 0.2, 0.3]] * 2, [0, 0, 1])
    assert report.ef.holds is True
    assert report.maximin[0].value == Fraction(3, 10)


def test_two_hundred_tiers_are_judged_exactly():
    costs = costs_from_tiers([range(1, 201), [*range(1, 199), 200, 199], range(1, 201)])
    owners = list(allocate(costs, "mms", "goods").owners)
    owners[-2:] = 1, 0
    (better,) = audit(costs, owners, "goods").pareto.witnesses
    case = Case(costs, "goods")
    assert dominates(case.burdens(better.owners), case.burdens(owners))
