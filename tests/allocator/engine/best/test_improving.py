"""Taking the audit's improvements, where the exact search gets nowhere."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import allocate
from allocator.engine.best.exact_search import ExactSearch
from allocator.engine.best.improving import seek_pareto
from allocator.engine.best.ranking import Guarantee, Ranker
from allocator.engine.rotation.inputs import read_history
from allocator.engine.support.deadline import Deadline
from allocator.engine.support.solver import Undecided
from tests.allocator.engine.best.test_best import AMPLE
from tests.allocator.engine.best.test_teams import instance_of
from tests.allocator.engine.brute_force import Case, dominates
from tests.allocator.engine.strategies import any_values, cases


def improved(case, start, seconds=AMPLE):
    instance = instance_of(case)
    history = read_history(instance, np.arange(case.people), None, None, keep=False)
    ranker = Ranker(history, Guarantee(), maximins=[])
    search = ExactSearch(ranker, ranker.rank(np.array(start)), Deadline(seconds))
    seek_pareto(search, np.random.default_rng(0), search.deadline)
    return tuple(search.best.owners.tolist())


def envious(case, owners):
    return bool(case.envy(owners, "ef1"))


@pytest.mark.parametrize("constraints", ["", "apart shares bans", "carried pins"])
@settings(max_examples=30)
@given(st.data())
def test_an_ef1_split_stays_so_and_becomes_pareto_optimal_where_that_is_sure(constraints, data):
    case = data.draw(cases(any_values, constraints))
    fair = [split for split in case.splits if not envious(case, split)]
    start = data.draw(st.sampled_from(fair or case.splits))
    owners = improved(case, start)
    assert case.obeys(owners)
    if not fair:
        return
    assert not envious(case, owners)
    ends = [
        split
        for split in case.splits
        if case.pareto(split) and dominates(case.burdens(split), case.burdens(start))
    ]
    if not any(envious(case, split) for split in ends):
        assert case.pareto(owners)


def test_envy_that_every_improvement_adds_is_traded_away():
    case, start = Case([[1, 2, 1, 2], [5, 1, 5, 5], [2, 1, 2, 5]]), (0, 1, 0, 2)
    better = [s for s in case.splits if dominates(case.burdens(s), case.burdens(start))]
    assert better
    assert all(envious(case, split) for split in better)
    owners = improved(case, start)
    assert case.pareto(owners)
    assert not envious(case, owners)


def test_with_no_time_the_split_stays_as_it_is():
    assert improved(Case([[1, 3], [3, 1]]), (1, 0), seconds=0) == (1, 0)


def test_a_search_that_is_cut_short_does_not_end_on_a_dominated_split(monkeypatch):
    case = Case([[1, 2, 1, 2], [1, 1, 1, 3]])

    def end_on_a_dominated_split(search):
        ranked = (search.ranker.rank(np.array(s), search.deadline) for s in case.splits)
        search.best = min(split for split in ranked if split.fairness.not_pareto)
        search.cut_short = True

    def give_up(*_args):
        raise Undecided("budget")

    monkeypatch.setattr(ExactSearch, "seek_fairness", end_on_a_dominated_split)
    monkeypatch.setattr(ExactSearch, "reach", give_up)
    owners = allocate(case.costs, budget=AMPLE).owners
    assert case.pareto(owners)
    assert not envious(case, owners)
