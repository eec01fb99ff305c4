"""Rotating and keeping, from round to round."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import allocate
from benchmarks import instances
from tests.allocator.engine.brute_force import from_marks
from tests.allocator.engine.strategies import (
    CONSTRAINTS,
    any_values,
    cases,
    one_rate,
    personal_rates,
    seeds,
)

every_method = pytest.mark.parametrize("method", ["best", "market", "mms"])
some_seeds = pytest.mark.parametrize("seed", range(2))


def counts(owners, groups, shape):
    table = np.zeros(shape, dtype=int)
    np.add.at(table, (list(owners), list(groups)), 1)
    return table


def play(costs, weeks, seed=0, budget=60, **options):
    """Each week's people × chores counts, oldest first. A week lists the chore of each turn."""
    costs, rounds = np.array(costs), []
    for number, groups in enumerate(weeks):
        owners = allocate(
            costs[:, groups],
            seed=100 * seed + number,
            groups=groups,
            history=rounds[::-1],
            budget=budget,
            **options,
        ).owners
        rounds.append(counts(owners, groups, costs.shape))
    return rounds


@every_method
@some_seeds
@pytest.mark.parametrize("marks", ["eee", "DDD"])
def test_two_people_alternate_the_extra_turn(marks, seed, method):
    rounds = play(from_marks(f"{marks} {marks}", 3), [[0, 1, 2]] * 6, seed, method=method)
    assert [table[0].sum() for table in rounds] in ([2, 1] * 3, [1, 2] * 3)


@every_method
@some_seeds
@pytest.mark.parametrize("people", [3, 4, 5])
@pytest.mark.parametrize("cost", [1, 3])
def test_the_extra_turn_comes_round_to_everybody(cost, people, seed, method):
    weeks = [list(range(people + 1))] * (2 * people)
    rounds = play([[cost] * (people + 1)] * people, weeks, seed, method=method)
    unlucky = [table.sum(axis=1).argmax() for table in rounds]
    assert sorted(unlucky[:people]) == sorted(unlucky[people:]) == list(range(people))


@some_seeds
def test_the_extra_turn_cycles_among_people_with_different_marks(seed):
    rounds = play(from_marks("eeeeDee eeeeeDe eeeeeeD", [2, 3, 4]), [list(range(7))] * 6, seed)
    unlucky = [table.sum(axis=1).argmax() for table in rounds]
    assert sorted(unlucky[:3]) == sorted(unlucky[3:]) == [0, 1, 2]


@some_seeds
@pytest.mark.parametrize("marks", ["Deeeeee Deeeeee Deeeeee", "DDeeeee DeDeeee DeeDeee"])
def test_the_chore_that_nobody_likes_comes_round_to_everybody(marks, seed):
    rounds = play(from_marks(marks, 3), [list(range(7))] * 6, seed)
    unlucky = [table[:, 0].argmax() for table in rounds]
    assert sorted(unlucky[:3]) == sorted(unlucky[3:]) == [0, 1, 2]


@every_method
@pytest.mark.parametrize(("people", "easy"), [(3, 7), (3, 8), (3, 10), (4, 11), (5, 14)])
def test_the_disliked_chore_comes_round_even_if_the_lightest_list_is_due_too(people, easy, method):
    for seed in range(3):
        weeks = [[0] + [1] * (easy - 1) + [2]] * (2 * people)
        rounds = play([[3, 1, 1]] * people, weeks, seed, method=method)
        unlucky = [table[:, 0].argmax() for table in rounds]
        assert sorted(unlucky[:people]) == sorted(unlucky[people:]) == list(range(people))


def test_somebody_due_both_the_disliked_chore_and_the_lightest_list_gets_the_chore():
    history = [[[0, 3, 0], [1, 1, 0], [0, 3, 1]], [[1, 1, 0], [0, 3, 0], [0, 3, 1]]]
    result = allocate([[3] + [1] * 8] * 3, seed=2, groups=[0] + [1] * 7 + [2], history=history)
    assert result.owners[0] == 2


@some_seeds
@pytest.mark.parametrize("marks", ["DDeeee DDeeee", "DDeeee DDeeee DDeeee", "DDeeeD DDeeDe"])
def test_a_monthly_chore_moves_although_it_was_absent_in_between(marks, seed):
    costs = from_marks(marks, 3)
    month = [list(range(6))] + [list(range(1, 6))] * 3
    unlucky = [table[:, 0].argmax() for table in play(costs, month * 3, seed)[::4]]
    assert all(one != following for one, following in pairwise(unlucky))
    assert len(set(unlucky)) == len(costs)


@some_seeds
def test_rotating_gives_nobody_a_chore_that_another_finds_easy(seed):
    rounds = play(from_marks("eD De", 3), [[0, 1]] * 3, seed)
    assert [table.tolist() for table in rounds] == [[[1, 0], [0, 1]]] * 3


@every_method
@some_seeds
def test_keeping_repeats_the_split_whatever_the_seed(seed, method):
    weeks = [[0, 0, 0, 1, 2, 2, 3, 4]] * 4
    rounds = play(from_marks("DeeDe " * 3, 3), weeks, seed, method=method, repeat="keep")
    assert all((table == rounds[0]).all() for table in rounds)


@some_seeds
def test_keeping_adds_a_new_chore_and_moves_nothing_else(seed):
    weeks = [list(range(7)), list(range(8))]
    before, after = play([[1] * 8] * 3, weeks, seed, repeat="keep")
    assert (after[:, :7] == before[:, :7]).all()


@pytest.mark.parametrize("constraints", CONSTRAINTS)
@settings(max_examples=15)
@given(st.data(), seeds, st.randoms(use_true_random=True))
def test_keeping_moves_the_fewest_turns_that_the_fairest_splits_allow(constraints, data, seed, rng):
    case = data.draw(cases(one_rate() | personal_rates(), constraints))
    groups, shape = range(case.items), (case.people, case.items)
    last = rng.choices(range(case.people), k=case.items)
    history = [counts(last, groups, shape)]
    owners = allocate(
        case.costs, seed=seed, budget=60, history=history, repeat="keep", **case.options
    ).owners
    moved = {split: np.not_equal(split, last).sum() for split in case.fairest}
    assert case.obeys(owners)
    assert not moved or moved[owners] == min(moved.values())


@pytest.mark.parametrize("repeat", ["rotate", "keep"])
@settings(max_examples=30)
@given(cases(any_values, "bans"), seeds)
def test_history_never_costs_fairness(repeat, case, seed):
    rng = np.random.default_rng(seed)
    options = {"groups": rng.integers(0, 4, case.items), "repeat": repeat, "budget": 60}
    history = rng.integers(0, 3, (3, case.people, 5))
    owners = allocate(case.costs, seed=seed, history=history, **options, **case.options).owners
    assert case.obeys(owners)
    assert not case.fairest or owners in case.fairest


@every_method
@settings(max_examples=15)
@given(cases(one_rate(), kind=st.just("chores")), seeds, st.sampled_from(["rotate", "keep"]))
def test_history_never_costs_a_guarantee(method, case, seed, repeat):
    history = np.random.default_rng(seed).integers(0, 2, (2, case.people, case.items))
    owners = allocate(
        case.costs, method, seed=seed, history=history, repeat=repeat, budget=0
    ).owners
    assert case.pareto(owners)
    assert not (case.shortfalls(owners) if method == "mms" else case.envy(owners, "ef1"))


def test_turns_of_a_daily_chore_even_out_over_the_weeks():
    rounds = play([[3]] * 3, [[0] * 7] * 6)
    assert Counter(sum(rounds)[:, 0].tolist()) == {14: 3}


def test_history_may_have_chores_with_no_turn_in_this_round():
    history = [[[1, 0, 0, 4], [0, 0, 2, 0]]]
    assert allocate([[3, 3]] * 2, groups=[0, 2], history=history).owners == (1, 0)


def test_keeping_with_no_budget_mends_last_rounds_split_instead_of_starting_afresh():
    groups = instances.groups(80, seed=2)
    costs = instances.costs("one easy taker", 20, 80, seed=2, personal=True)
    before, after = play(costs, [groups[:-3], groups], budget=0, repeat="keep")
    assert np.maximum(before - after, 0).sum() <= 3
