from dataclasses import replace
from fractions import Fraction

import pytest

from allocator.explanation.obstacles import find_obstacles
from allocator.problem import Chore, Person, Problem, Turn
from allocator.splitting import SplitError, split_problem


def make_problem(share=1, mark="easy", **turn):
    return Problem(
        people=(Person(name="Ada"), Person(name="Ben", share=Fraction(share))),
        chores=(
            Chore(name="Cook", marks=("easy", mark)),
            Chore(name="Bins", marks=("easy", "easy")),
        ),
        turns=(Turn(chore=0, **turn), Turn(chore=1)),
    )


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"share": "3/5"}, "A smaller share of the work, or fewer days at home: Ben."),
        ({"mark": "cannot"}, "Marked “Can’t” by somebody: Cook."),
        ({"barred": (1,)}, "Limited by busy days or days away: Cook."),
        ({"pinned_to": 0, "pin": "busy"}, "Limited by busy days or days away: Cook."),
        ({"pinned_to": 0, "pin": "admin"}, "Pinned to a member: Cook."),
        ({"pinned_to": 0, "pin": "done"}, "Some turns are already done or past."),
        ({"pinned_to": 0, "pin": "past"}, "Some turns are already done or past."),
        ({"pinned_to": 0, "pin": "agreed"}, "Swapped or moved by members: Cook."),
        ({"pinned_to": 0, "pin": "in_turns"}, "Taken in turns: Cook."),
        ({"apart": 0}, "Done by several people together: Cook."),
        ({"together": 0}, "Kept by one person for the round: Cook."),
    ],
)
def test_a_refusal_names_only_the_cause_that_applies(settings, cause):
    problem = make_problem(**settings)
    assert find_obstacles(problem) == [cause]
    with pytest.raises(SplitError, match=cause):
        split_problem(problem, method="market")


def test_a_plain_problem_has_no_obstacle():
    assert find_obstacles(make_problem()) == []


def test_turns_of_two_chores_that_stay_apart_are_at_the_same_time():
    problem = replace(make_problem(), turns=(Turn(chore=0, apart=0), Turn(chore=1, apart=0)))
    assert find_obstacles(problem) == ["At the same time of day: Cook and Bins."]
