"""The annealer's floats, against the exact ranking."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import Tally, allocate, audit
from allocator.engine.audit.maximin import bound_maximin_shares
from allocator.engine.best.annealing import anneal
from allocator.engine.best.ranking import Guarantee, Measure, Ranker
from allocator.engine.inputs import read_instance
from allocator.engine.rotation.inputs import read_history
from allocator.engine.support.deadline import Deadline
from benchmarks.homes import generate
from tests.allocator.engine.best.test_best import AMPLE
from tests.allocator.engine.best.test_sizes import with_sizes
from tests.allocator.engine.strategies import seeds


def ranker_of(case, sizes, past):
    options = (case.options.get(name) for name in ("shares", "forbidden", "pinned"))
    instance = read_instance(case.costs, "chores", *options, sizes)
    history = read_history(instance, np.arange(case.people), None, past, keep=bool(past))
    maximins = bound_maximin_shares(instance, Deadline(AMPLE)) if instance.has_maximin else []
    return Ranker(history, Guarantee(), maximins)


@pytest.mark.parametrize("constraints", ["", "shares", "bans pins"])
@settings(max_examples=25)
@given(st.data(), seeds, st.booleans())
def test_each_proposal_is_as_free_of_envy_and_better(constraints, data, seed, keep):
    case, sizes = data.draw(with_sizes(constraints))
    rng = np.random.default_rng(seed)
    ranker = ranker_of(
        case, sizes, [rng.integers(0, 2, (case.people, case.items))] if keep else None
    )
    start = ranker.rank(np.array(allocate(case.costs, budget=0, **case.options).owners))
    if start.fairness.envy or not ranker.instance.free.any():
        return
    for owners in np.unique(anneal(ranker, start, rng, Deadline(AMPLE), rotate=keep), axis=0)[:20]:
        ranked = ranker.rank(owners)
        assert case.obeys(tuple(owners.tolist()))
        assert ranked.fairness.level <= start.fairness.level
        assert ranked.fairness.envy == 0
        assert ranked.fairness.shortfall <= start.fairness.shortfall
        measures = Measure.REPEATS, Measure.SIZE_SPREAD
        assert [ranked[m] for m in measures] < [start[m] for m in measures]


def test_without_the_solver_it_evens_out_minutes_that_the_start_leaves_uneven(monkeypatch):
    monkeypatch.setattr("allocator.engine.best.exact_search.ExactSearch.lower", lambda *_: False)

    def spread(home):
        owners = allocate(home.costs, groups=home.groups, sizes=home.minutes, budget=AMPLE).owners
        assert audit(home.costs, owners).ef1.holds
        return np.ptp(np.bincount(owners, home.minutes))

    homes = [generate(number) for number in range(10)]
    annealed = np.array([spread(home) for home in homes])
    monkeypatch.setattr("allocator.engine.best.tie_breaks.can_anneal", lambda *_: False)
    started = np.array([spread(home) for home in homes])
    assert (annealed <= started).all()
    assert annealed.sum() <= 0.75 * started.sum()


@pytest.mark.parametrize("huge", [10**400, Fraction(1, 10**400)])
@pytest.mark.parametrize("where", ["tally", "shares", "sizes", "carried", "carried_sizes"])
def test_numbers_beyond_floats_are_left_to_the_exact_search(where, huge):
    sizes = [5, 10, 20, 45, 30]
    costs = [[5, 30, 20, 45, 90], [15, 10, 20, 135, 30]]
    options = {
        "tally": Tally([[0, huge], [-huge, 0]], [huge, 1]),
        "shares": [1, huge],
        "sizes": [*sizes[:-1], huge],
        "carried": [[huge, 0], [0, 0]],
        "carried_sizes": [huge, 0],
    }
    owners = allocate(costs, **{"sizes": sizes, where: options[where]}).owners
    assert audit(costs, owners).pareto.holds
