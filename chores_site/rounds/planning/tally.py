"""The tally: for two members, how much heavier one has found their own lists than the other's.

Each round adds a term for every ordered pair, as in the audit of envy. Say that Ada's list feels
like 3 h to her and Ben's like 2 h: the pair (Ada, Ben) gets +60. If next week they feel like 2 h
and 2 h 45, it gets -45, and stands at 15. The sum keeps its sign, so slack offsets envy.

All is in the minutes that a turn feels like, by the marks of its own round. Where every turn counts
the same, a point is `GUESSED_MINUTES`, so that a household can change over.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import permutations
from typing import Any

from allocator import Tally
from allocator.minutes import GUESSED_MINUTES
from allocator.problem import Problem
from allocator.split import Split

# Shares in sevenths are not exact in floating point. Less than this, in minutes, is nothing.
NOTHING = 0.01


@dataclass(frozen=True)
class Envy:
    """The tally of one round, or of several added up. Members go by their ids."""

    between: dict[tuple[int, int], float] = field(default_factory=dict)
    # The heaviest turn that each member has had.
    heaviest: dict[int, int] = field(default_factory=dict)

    @property
    def is_even(self) -> bool:
        return all(envy < NOTHING for envy in self.between.values())

    @property
    def beyond_a_turn(self) -> set[int]:
        """Return the members whose envy of somebody adds up to more than their heaviest turn."""
        pairs = self.between.items()
        return {one for (one, _other), envy in pairs if envy > self.heaviest[one] + NOTHING}

    def among(self, member_ids: Collection[int]) -> "Envy":
        ids = set(member_ids)
        return Envy(
            {pair: envy for pair, envy in self.between.items() if ids.issuperset(pair)},
            {member: turn for member, turn in self.heaviest.items() if member in ids},
        )

    def to_json(self) -> dict[str, Any]:
        between = [[*pair, envy] for pair, envy in self.between.items()]
        return {"between": between, "heaviest": list(self.heaviest.items())}

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Envy":
        between = {(one, other): envy for one, other, envy in data.get("between", ())}
        return Envy(between, dict(data.get("heaviest", ())))


def envy_in(split: Split, left_the_plan: Collection[str] = ()) -> Envy:
    """Return what one round adds to the tally, without the turns in `left_the_plan`."""
    problem = split.problem
    kept = [item for item, turn in enumerate(problem.turns) if turn.ref not in left_the_plan]
    split = replace(
        split,
        problem=replace(problem, turns=tuple(problem.turns[item] for item in kept)),
        owners=tuple(split.owners[item] for item in kept),
    )
    people = problem.people
    unit = _minutes_a_point(problem)
    found = Envy()
    for i, person in enumerate(people):
        costs = (problem.points[i][chore] for chore in split.lists[i])
        found.heaviest[person.ref] = unit * max(costs, default=0)
    own = [split.balanced_cost(i, i) for i in range(len(people))]
    for i, j in permutations(range(len(people)), 2):
        theirs = split.balanced_cost(i, j) * people[i].share / people[j].share
        found.between[people[i].ref, people[j].ref] = float(unit * (own[i] - theirs))
    return found


def add_up(rounds: Iterable[Envy]) -> Envy:
    total = Envy()
    for envy in rounds:
        for pair, term in envy.between.items():
            total.between[pair] = total.between.get(pair, 0) + term
        for member, turn in envy.heaviest.items():
            total.heaviest[member] = max(total.heaviest.get(member, 0), turn)
    return total


def for_the_engine(total: Envy, problem: Problem, spared: Collection[int]) -> Tally:
    """Return the tally in the problem's points.

    Envy of a `spared` member is dropped, so that it adds nothing to their list.
    """
    ids = [person.ref for person in problem.people]
    unit = _minutes_a_point(problem)

    def in_points(minutes: float) -> Fraction:
        return Fraction(round(minutes), unit)

    def envy(one: int, other: int) -> Fraction:
        minutes = total.between.get((one, other), 0)
        return in_points(min(minutes, 0) if other in spared else minutes)

    rows = []
    for one in ids:
        rows.append([envy(one, other) for other in ids])
    heaviest = [in_points(total.heaviest.get(member, 0)) for member in ids]
    return Tally(envy=rows, heaviest=heaviest)


def _minutes_a_point(problem: Problem) -> int:
    return 1 if problem.timed else GUESSED_MINUTES
