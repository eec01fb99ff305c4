"""What holds for every method: the edges, and ties broken by the seed alone."""

import subprocess
import sys
from collections import Counter

import numpy as np
import pytest

from allocator import MethodError, allocate, audit
from tests.allocator.engine.brute_force import Case, from_marks

every_method = pytest.mark.parametrize("method", ["best", "market", "mms"])


@pytest.mark.parametrize(
    ("method", "kind"),
    [("market", "chores"), *((m, kind) for m in ("best", "mms") for kind in ("chores", "goods"))],
)
@pytest.mark.parametrize(
    "costs",
    [
        pytest.param([[1, 3, 3]], id="one person"),
        pytest.param([[], [], []], id="no chores"),
        pytest.param([[]], id="one person and no chores"),
        pytest.param(from_marks("eD De DD ee", 3), id="fewer chores than people"),
        pytest.param(from_marks("eDeeD " * 3, 2), id="identical marks"),
        pytest.param(from_marks("DDDDD " * 3, [2, 3, 4]), id="everything difficult"),
    ],
)
@pytest.mark.parametrize("history", [False, True])
def test_edges_get_every_guarantee(costs, method, kind, history):
    case = Case(costs, kind)
    past = [[[0] * case.items] * case.people] if history else []
    result = allocate(costs, method, kind, 7, history=past)
    report = audit(costs, result.owners, kind)
    assert (result.method, result.kind, result.seed, result.cut_short) == (method, kind, 7, False)
    assert case.pareto(result.owners)
    assert report.pareto.holds is True
    assert method == "mms" or report.ef1.holds is True
    assert method == "market" or report.mms.holds is True


@pytest.mark.parametrize("kind", ["chores", "goods"])
def test_items_that_count_for_nothing_are_still_dealt_evenly(kind):
    assert Counter(allocate([[0] * 6] * 3, kind=kind).owners) == {0: 2, 1: 2, 2: 2}


@every_method
def test_the_same_input_and_seed_give_the_same_split(method):
    costs = np.where(np.random.default_rng(0).random((5, 23)) < 0.6, 3, 1)
    splits = [allocate(costs, method, seed=seed, budget=60).owners for seed in (1, 2, 1)]
    assert splits[0] == splits[2] != splits[1]
    assert allocate(costs.tolist(), method, seed=1, budget=60).owners == splits[0]


@every_method
def test_two_people_with_the_same_marks_get_the_better_list_equally_often(method):
    case = Case(from_marks("DeeDD DDDDe DeeDD", 3))
    outcomes = Counter()
    for seed in range(200):
        first, _, third = case.burdens(allocate(case.costs, method, seed=seed).owners)
        outcomes[np.sign(first - third)] += 1
    unequal = outcomes[1] + outcomes[-1]
    assert unequal > 100
    # Three standard deviations of that many tosses of a coin.
    assert abs(outcomes[1] - outcomes[-1]) < 3 * unequal**0.5


@every_method
def test_a_single_chore_goes_to_each_of_four_equally_often(method):
    takers = Counter(allocate([[3]] * 4, method, seed=seed).owners[0] for seed in range(300))
    assert all(53 <= takers[person] <= 97 for person in range(4))


@pytest.mark.parametrize("method", ["market", "mms"])
@pytest.mark.parametrize(
    ("constraint", "named"),
    [
        ({"shares": [1, 2]}, "unequal shares"),
        ({"forbidden": [(0, 1)]}, "bans"),
        ({"pinned": {0: 1}}, "pins"),
    ],
)
def test_the_papers_methods_refuse_constraints(method, constraint, named):
    with pytest.raises(MethodError, match=f'"{method}" takes no .*{named}.*"best" would work'):
        allocate([[1, 3], [3, 1]], method, **constraint)


@every_method
def test_constraints_that_constrain_nothing_are_accepted(method):
    result = allocate([[1, 3], [3, 1]], method, shares=[2, 2], forbidden=[], pinned={})
    assert result.owners == (0, 1)


@every_method
def test_the_callers_array_is_left_alone(method):
    costs = np.array([[1, 3, 3], [3, 1, 1]])
    costs.flags.writeable = False
    assert audit(costs, allocate(costs, method).owners).pareto.holds is True


def test_the_library_works_without_django():
    script = (
        "import sys; sys.modules['django'] = None\n"
        "from allocator import allocate; print(allocate([[1, 3], [3, 1]]).owners)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("(0, 1)\n", "")
