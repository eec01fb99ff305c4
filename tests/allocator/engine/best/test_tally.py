from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import InputError, MethodError, Tally, allocate, audit
from allocator.engine.best import tie_breaks
from allocator.engine.best.exact_search import Effort
from tests.allocator.engine.best.test_best import AMPLE, best, distance
from tests.allocator.engine.brute_force import Case
from tests.allocator.engine.strategies import any_values, cases, one_rate, seeds, tables

EVERYTHING = "apart carried shares bans pins"
KINDS = ["", "shares", "apart bans pins", "carried", EVERYTHING]


def draw_tally(case, seed, parts=1):
    """In multiples of 1 / parts, with person 0 behind. Each 1 / heaviest is exact when rounded."""
    rng = np.random.default_rng(seed)
    envy = rng.integers(-6 * parts, 7 * parts, (case.people, case.people))
    envy[0, 1] = abs(envy[0, 1]) + 1
    np.fill_diagonal(envy, 0)
    heaviest = rng.choice([2, 4, 8], case.people).tolist()
    return Tally([[Fraction(e, parts) for e in row] for row in envy.tolist()], heaviest)


def add_round(case, tally, owners):
    envy = [list(row) for row in tally.envy]
    for i, j in permutations(range(case.people), 2):
        own, theirs = (sum(case.seen(owners, i, k)) + case.done[i][k] for k in (i, j))
        envy[i][j] += case.sign * (own - theirs * Fraction(case.parts[i]) / case.parts[j])
    return envy


def penalty(case, tally, owners):
    return sum(
        (max(e, 0) + 2 * max(e - Fraction(h, 2), 0) + 4 * max(e - h, 0)) / Fraction(h)
        for row, h in zip(add_round(case, tally, owners), tally.heaviest, strict=True)
        for e in row
    )


def fairness(case, owners):
    """As `distance`, except that EFX counts for nothing."""
    *gravest, level = distance(case, owners)
    return *gravest, level > 0


def find_fairest(case):
    ranks = {split: fairness(case, split) for split in case.complete or case.splits}
    least = min(ranks.values())
    return [split for split, rank in ranks.items() if rank == least]


def draw_rounds(case, seed, repeat):
    rng = np.random.default_rng(seed)
    return {
        "groups": [item % 3 for item in range(case.items)],
        "history": rng.integers(3, size=(2, case.people, 3)),
        "repeat": repeat,
        "sizes": rng.integers(1, 4, case.items),
        "carried_sizes": rng.integers(-1, 2, case.people),
    }


def live(costs, rounds, budget=AMPLE, keep_tally=True):
    """The largest tally after that many rounds, in its person's heaviest items."""
    case = Case(costs)
    tally = Tally([[0] * case.people] * case.people, [0] * case.people)
    for _ in range(rounds):
        owners = best(case, 0, budget, tally=tally if keep_tally else None).owners
        had = [max([h, *case.seen(owners, i, i)]) for i, h in enumerate(tally.heaviest)]
        tally = Tally(add_round(case, tally, owners), had)
    return max(max(row) / h for row, h in zip(tally.envy, tally.heaviest, strict=True) if h)


@pytest.mark.parametrize("constraints", KINDS)
@settings(max_examples=30)
@given(st.data(), seeds, st.sampled_from([1, 7]))
def test_no_split_is_fairer_or_as_fair_with_a_lower_penalty(constraints, data, seed, parts):
    case = data.draw(cases(any_values, constraints))
    tally, fairest = draw_tally(case, seed, parts), find_fairest(case)
    result = best(case, seed, tally=tally)
    assert not result.cut_short
    assert result.owners in fairest
    least = min(penalty(case, tally, split) for split in fairest)
    if case.equal_shares and parts == 1:
        assert penalty(case, tally, result.owners) == least
    else:
        # Each pair's tally, and its weight, may be rounded by a hundredth.
        rounding = Fraction(7, 100) * case.people * (case.people - 1)
        assert penalty(case, tally, result.owners) <= Fraction(101, 100) * (least + rounding)


@pytest.mark.parametrize("repeat", ["rotate", "keep"])
@settings(max_examples=40)
@given(st.data(), seeds, st.sampled_from(["", "apart carried bans pins"]))
def test_history_and_sizes_count_after_the_tally(repeat, data, seed, constraints):
    case = data.draw(cases(any_values, constraints))
    tally, fairest = draw_tally(case, seed), find_fairest(case)
    owners = best(case, seed, tally=tally, **draw_rounds(case, seed, repeat)).owners
    assert owners in fairest
    assert penalty(case, tally, owners) == min(penalty(case, tally, split) for split in fairest)


@settings(max_examples=40)
@given(cases(one_rate()), seeds)
def test_the_least_work_decides_where_the_tally_does_not(case, seed):
    tally = draw_tally(case, seed)
    ranks = {s: (penalty(case, tally, s), sum(case.burdens(s))) for s in find_fairest(case)}
    assert ranks[best(case, seed, tally=tally).owners] == min(ranks.values())


@pytest.mark.parametrize("constraints", ["", "shares", EVERYTHING])
@settings(max_examples=40)
@given(st.data(), seeds, st.sampled_from(["rotate", "keep"]))
def test_with_no_budget_a_tally_costs_no_verdict(constraints, data, seed, repeat):
    case = data.draw(cases(any_values, constraints))
    more = draw_rounds(case, seed, repeat)
    plain = best(case, seed, 0, **more).owners
    owners = best(case, seed, 0, tally=draw_tally(case, seed), **more).owners
    was, now = fairness(case, plain), fairness(case, owners)
    assert [after for before, after in zip(was, now, strict=True) if after and not before] == []


@pytest.mark.parametrize("method", ["best", "market", "mms"])
@settings(max_examples=15)
@given(cases(one_rate(), kind=st.just("chores")), seeds)
def test_a_tally_with_nothing_above_zero_is_the_same_as_none(method, case, seed):
    tally = draw_tally(case, seed)
    tally = replace(tally, envy=[[min(e, 0) for e in row] for row in tally.envy])
    more = {"method": method, **draw_rounds(case, seed, "rotate")}
    assert best(case, seed, tally=tally, **more) == best(case, seed, **more)


@pytest.mark.parametrize("budget", [0, AMPLE])
@pytest.mark.parametrize("seed", range(4))
def test_whoever_is_behind_gets_the_lighter_list_whatever_the_history(budget, seed):
    behind = Tally([[0, 2], [-2, 0]], [3, 3])
    for repeat, last in (("rotate", [[0, 1], [1, 0]]), ("keep", [[1, 0], [0, 1]])):
        more = {"seed": seed, "budget": budget, "history": [last], "repeat": repeat}
        assert allocate([[3, 1]] * 2, **more).owners == (0, 1)
        assert allocate([[3, 1]] * 2, **more, tally=behind).owners == (1, 0)


def test_efx_gives_way_to_the_tally():
    # The lists are 3, 2 and 1 + 1, or else 3, 2 + 1 and 1, of which only the first is EFX.
    costs = [[1, 1, 2, 3]] * 3
    assert audit(costs, allocate(costs).owners).efx.holds
    owners = allocate(costs, tally=Tally([[0, 9, 9], [-9, 0, 0], [-9, 0, 0]], [3] * 3)).owners
    report = audit(costs, owners)
    assert (report.ef1.holds, report.mms.holds, report.efx.holds) == (True, True, False)


def test_an_envy_free_split_stays_so_however_far_behind_somebody_is():
    owners = allocate([[1] * 4] * 2, tally=Tally([[0, 50], [-50, 0]], [1, 1])).owners
    assert owners.count(0) == 2


@pytest.mark.parametrize("heaviest", [[1, 9], [0, 9]])
def test_the_same_tally_counts_for_more_with_a_lighter_heaviest_item(heaviest):
    envy = [[0, 3], [3, 0]]
    assert allocate([[1]] * 2, tally=Tally(envy, heaviest)).owners == (1,)
    assert allocate([[1]] * 2, tally=Tally(envy, heaviest[::-1])).owners == (0,)


@pytest.mark.parametrize(
    ("costs", "budget"),
    [
        ([[60, 10, 10, 15], [180, 10, 30, 15], [120, 20, 20, 15]], AMPLE),
        # Rows in proportion, so that prices prove every split Pareto optimal without a solver.
        ([[60, 10, 10, 15], [180, 30, 30, 45], [120, 20, 20, 30]], 0),
    ],
)
def test_rounds_that_cannot_be_even_add_up_to_at_most_one_turn(costs, budget):
    assert live(costs, 12, budget, keep_tally=False) > 2
    assert live(costs, 12, budget) <= 1


@pytest.mark.parametrize("seed", range(3))
def test_a_long_turn_leaves_whoever_minds_it_least_without_a_program(seed, monkeypatch):
    # Programs find this too, but need several times the site's budget.
    for name in ("FOR_THE_TALLY", "FOR_A_HIGH_TALLY"):
        monkeypatch.setattr(tie_breaks, name, Effort(programs=0))
    rates = [3, 5, 5, 5, 2, 6]
    chores = [
        (60, 1, "dddddd"),
        (5, 3, "eddded"),
        (30, 2, "eededd"),
        (5, 2, "eeeeee"),
        (10, 1, "ddddde"),
        (15, 1, "dddedd"),
        (15, 1, "dddddd"),
        (20, 8, "eeeeee"),
        (15, 2, "eedeed"),
    ]
    turns = [(minutes, marks) for minutes, count, marks in chores for _turn in range(count)]
    costs = [
        [minutes * (rate if marks[person] == "d" else 1) for minutes, marks in turns]
        for person, rate in enumerate(rates)
    ]
    envy = np.full((6, 6), -300)
    envy[4] = 300
    np.fill_diagonal(envy, 0)
    carried = [[0] * 6 for _person in rates]
    for row in carried:
        row[0], row[5] = -5, 5
    tally = Tally(envy.tolist(), [120] * 6)
    owners = allocate(costs, seed=seed, budget=AMPLE, tally=tally, carried=carried).owners
    report = audit(costs, owners, carried=carried)
    assert (report.ef1.holds, report.pareto.holds) == (True, True)
    assert owners[0] != 4


def test_a_round_too_large_for_the_solver_spares_those_who_are_behind():
    # 170 chores among 40 people: ten of them have to take a fifth.
    costs = np.ones((40, 170), dtype=int)
    heavier = np.bincount(allocate(costs).owners) == 5
    tally = Tally(heavier[:, None] * 1 - heavier, [1] * 40)
    counts = np.bincount(allocate(costs, tally=tally).owners)
    assert counts[heavier].tolist() == [4] * 10
    assert set(counts) == {4, 5}


@pytest.mark.parametrize("size", [Fraction(1, 10**400), 10**18, 10**400])
@pytest.mark.parametrize("heaviest", [3, 0, Fraction(1, 10**400), 10**400])
def test_a_tally_of_any_size_is_followed(size, heaviest):
    tally = Tally([[0, 3 + size], [-3 - size, 0]], [heaviest, 3])
    for seed in range(2):
        assert allocate([[3, 1]] * 2, seed=seed, tally=tally).owners == (1, 0)


@settings(max_examples=12)
@given(cases(tables([10**400, 10**400 + 1, 10**399])), seeds)
def test_values_beyond_the_solvers_precision_keep_the_guarantee(case, seed):
    assert not case.envy(best(case, seed, tally=draw_tally(case, seed)).owners, "ef1")


@pytest.mark.parametrize("costs", [[[], []], [[0, 0], [0, 0]]])
def test_a_round_with_no_work_takes_a_tally(costs):
    assert len(allocate(costs, tally=Tally([[0, 1], [0, 0]], [0, 0])).owners) == len(costs[0])


@pytest.mark.parametrize(
    ("tally", "named"),
    [
        ([[0, 1], [0, 0]], r"give a Tally\(envy, heaviest\)"),
        (Tally([[0, 1]], [1, 1]), "tally.envy has 1"),
        (Tally([[0, 1], [0]], [1, 1]), r"tally.envy\[1\] has 1"),
        (Tally([[0, float("nan")], [0, 0]], [1, 1]), r"tally.envy\[0\]\[1\]"),
        (Tally([[0, 1], [0, -1]], [1, 1]), r"tally.envy\[1\]\[1\] is -1"),
        (Tally([[0, 0], [0, 0]], [1]), "tally.heaviest has 1"),
        (Tally([[0, 1], [0, 0]], [1, -1]), r"tally.heaviest\[1\]"),
        (Tally([[0, 1], [0, 0]], None), "tally.heaviest is None"),
    ],
)
def test_what_is_wrong_with_a_tally_is_named(tally, named):
    with pytest.raises(InputError, match=named):
        allocate([[1, 3, 3], [3, 1, 1]], tally=tally)


@pytest.mark.parametrize("method", ["market", "mms"])
def test_only_the_best_method_takes_a_tally(method):
    with pytest.raises(MethodError, match="takes no tally above zero"):
        allocate([[1, 3, 3], [3, 1, 1]], method, tally=Tally([[0, 1], [0, 0]], [1, 1]))
