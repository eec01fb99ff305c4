"""The benchmarks' own readers and baseline, on which their figures rest."""

import numpy as np

from benchmarks import baselines, homes, households, preflib, tactics


def test_preflib_lines_become_ranks_with_zero_for_an_item_left_out():
    text = "# NUMBER ALTERNATIVES: 4\n# ALTERNATIVE NAME 1: 7\n2: {1,3},{},4\n1: 2, {1, 3, 4}\n"
    assert preflib.read_ranks(text).tolist() == [[1, 0, 1, 3], [1, 0, 1, 3], [2, 1, 2, 2]]


def test_the_baseline_takes_the_cheapest_chore_left():
    assert baselines.picking(np.array([[3, 1, 2, 5], [2, 1, 9, 4]])) == [1, 0, 0, 1]


def test_a_tactic_is_judged_by_the_true_costs():
    factors = np.array([[1, 1, 3, 3], [3, 3, 1, 1]])
    home = homes.Home(factors, minutes=np.full(4, 10), groups=np.arange(4))
    assert tactics.overstate_the_rate(factors[0]).tolist() == [1, 1, 5, 5]
    said = tactics.call_everything_difficult(factors[0])
    assert said.tolist() == [3] * 4
    assert tactics.true_cost(home, said) == 20


def test_a_households_chores_are_repeated_into_turns():
    first = households.read()[0]
    assert first.costs[0, :16].tolist() == [4] * 7 + [1] * 7 + [4, 4]
    assert first.groups[:16] == [0] * 7 + [1] * 7 + [2, 3]
