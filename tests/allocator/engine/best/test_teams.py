"""Sets of like items that stay apart, in the market and in the proof of Pareto optimality."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from allocator import allocate, audit
from allocator.engine.best.balance import split_by_balancing
from allocator.engine.inputs import read_instance
from tests.allocator.engine.strategies import any_values, cases, positive


def instance_of(case):
    constraints = case.shares, case.forbidden, case.pinned
    return read_instance(
        case.costs, case.kind, *constraints, apart=case.apart, carried=case.carried
    )


@pytest.mark.parametrize("constraints", ["apart", "apart bans pins"])
@settings(max_examples=40)
@given(st.data())
def test_a_verdict_that_needs_no_search_is_true(constraints, data):
    case = data.draw(cases(any_values, constraints))
    for owners in case.splits[:: len(case.splits) // 15 + 1]:
        holds = audit(case.costs, owners, **case.options, budget=0).pareto.holds
        assert holds in (None, case.pareto(owners))


def test_a_place_in_a_team_is_not_compared_with_the_teammates():
    report = audit([[1, 1, 1], [3, 3, 1]], [0, 1, 0], apart=[[0, 1]], budget=0)
    assert report.pareto.holds


def test_teammates_could_exchange_places_that_are_not_alike():
    report = audit([[3, 1], [1, 3]], [0, 1], apart=[[0, 1]])
    assert report.pareto.holds is False


@settings(max_examples=60)
@given(cases(positive, "apart shares pins"))
def test_the_market_keeps_teams_apart_and_pareto_optimal(case):
    instance = instance_of(case)
    assume(instance.sets and all(instance.teams[items[0]] >= 0 for items in instance.sets))
    owners = tuple(split_by_balancing(instance)[0].tolist())
    assert case.obeys(owners)
    assert case.pareto(owners)


@pytest.mark.parametrize("seed", range(4))
def test_a_house_of_twelve_with_teams_is_fair_without_a_search(seed):
    rng = np.random.default_rng(seed)
    by_chore = rng.choice([5, 10, 20, 45], 30) * rng.choice([1, 3, 3], (12, 30))
    job_of = np.repeat(np.arange(30), rng.choice([1, 2, 3], 30))
    is_busy = rng.random((12, 30)) < 0.15
    options = {
        "shares": [1, 1] + [2] * 10,
        "apart": [np.flatnonzero(job_of == job).tolist() for job in range(30)],
        "forbidden": np.argwhere(is_busy[:, job_of]).tolist(),
        "budget": 0,
    }
    costs = by_chore[:, job_of]
    report = audit(costs, allocate(costs, **options).owners, **options)
    assert (report.ef1.holds, report.pareto.holds, report.broken) == (True, True, ())
