"""Chores for several people or for one keeper, against brute force over the turns."""

from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from allocator.details import Details
from allocator.explanation.explain import explain
from allocator.explanation.text import full_text
from allocator.problem import Chore, Person, Problem
from allocator.sheets.to_problem import turns_of
from allocator.split import Origin
from allocator.splitting import judge, split_problem
from allocator.stored import from_json, to_json
from tests.allocator.engine.brute_force import Case

# A pair, three turns that one person keeps, and two plain turns.
TURNS = turns_of([1, 3, 2], [Details(people=2), Details(kind="kept"), Details()])
ITEMS = [[0], [1], [2, 3, 4], [5], [6]]
marks = st.tuples(*[st.sampled_from(["easy", "difficult"])] * 3)
chores = st.builds(Chore, name=st.just("Job"), marks=marks, minutes=st.sampled_from([5, 10, 30]))


@settings(max_examples=40)
@given(st.tuples(chores, chores, chores), st.randoms(use_true_random=True))
def test_the_split_is_the_fairest_that_keeps_the_rules_and_any_is_judged_rightly(listed, rng):
    problem = Problem(people=tuple(Person(name=name) for name in "ABC"), chores=listed, turns=TURNS)
    costs = [[sum(row[TURNS[t].chore] for t in item) for item in ITEMS] for row in problem.points]
    case = Case(costs, apart=[[0, 1]])
    owners = split_problem(problem).owners
    assert len(set(owners[2:5])) == 1
    assert tuple(owners[item[0]] for item in ITEMS) in (case.fairest or case.splits)

    any_split = rng.choice([s for s in product(range(3), repeat=5) if case.obeys(s)])
    by_turn = [owner for owner, item in zip(any_split, ITEMS, strict=True) for _turn in item]
    judged = judge(problem, by_turn, Origin(method="best", seed=0))
    assert judged.verdicts.ef1.holds == (not case.envy(any_split, "ef1"))
    assert judged.verdicts.pareto.holds == case.pareto(any_split)
    assert [piles.share for piles in judged.maximin] == case.maximin
    assert all(len(set(w.owners[2:5])) == 1 for w in judged.verdicts.pareto.witnesses)
    assert from_json(to_json(judged)) == judged
    assert "count it as a single turn" in full_text(explain(judged))
