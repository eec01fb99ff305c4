from concurrent.futures import ThreadPoolExecutor
from threading import Event
from threading import enumerate as all_threads

import highspy
import pytest

from allocator import allocate, audit
from allocator.engine.support.deadline import Deadline
from allocator.engine.support.solver import LARGEST_COEFFICIENT, Program, Undecided
from benchmarks import households


def coins(small, large, amount):
    """The fewest coins of two sizes that make up an amount, or None."""
    program = Program()
    one, other = program.variable(amount), program.variable(amount)
    program.equal(one * small + other * large, amount)
    solution = program.minimise(one + other, Deadline(60))
    return solution and solution.point


def test_a_program_is_solved_or_shown_to_have_no_solution():
    assert coins(3, 5, 19) == [3, 2]
    assert coins(3, 5, 7) is None


def test_coefficients_that_the_solver_could_blur_are_refused():
    with pytest.raises(Undecided, match="precision"):
        coins(3, LARGEST_COEFFICIENT + 1, 19)


def test_the_callers_own_use_of_highs_is_kept_apart():
    def theirs():
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 2)
        highs.maximize(highs.addIntegral(0, 5))
        return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    assert [coins(3, 5, 19), theirs(), coins(3, 5, 19), theirs()] == [[3, 2], True] * 2


def test_searches_in_several_threads_give_the_answers_of_one():
    def split(household):
        return allocate(household.costs, groups=household.groups, budget=120)

    tight = [household for household in households.read() if household.best != "ef"][:12]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(split, tight)) == list(map(split, tight))


def test_a_solver_that_ignores_its_time_limit_is_left_behind(monkeypatch):
    released = Event()
    monkeypatch.setattr(highspy.Highs, "run", lambda highs: released.wait(60))
    costs = [[3, 1, 1, 3, 3], [3, 3, 3, 3, 1], [3, 1, 1, 3, 3]]
    try:
        result = allocate(costs, budget=1)
        assert any(thread.name == "fairchores-solver" for thread in all_threads())
    finally:
        released.set()
    report = audit(costs, result.owners, budget=0)
    assert (result.cut_short, report.ef1.holds, report.pareto.holds) == (True, True, True)
