"""Last round's split, rebuilt from its counts of turns and mended where it is no longer fair."""

import numpy as np

from ..audit.certificate import cheapest_takers, find_multipliers
from ..cycles import without_cycles
from ..habits import Habits
from ..lots import alike
from ..problem import Flags, Indices
from .polish import polished
from .standing import Judge

# Above what evening out the loads gains, and below what removing envy does.
TOLL = 0.02


def mended(judge: Judge, owners: Indices, rng: np.random.Generator) -> Indices:
    """A fairer split a few trades away, which stays Pareto optimal where prices show how."""
    problem = judge.problem
    owners = without_cycles(problem, owners)
    multipliers = find_multipliers(problem, owners)
    takers = cheapest_takers(problem, multipliers) if multipliers else problem.may_take
    return polished(judge, owners, takers, rng, TOLL)


def previous_split(habits: Habits, fallback: Indices) -> Indices:
    """Give everybody last round's turns of each chore, as far as the constraints allow.

    Each chore is a bipartite matching of turns to people. A turn left over goes as in `fallback`.
    """
    owners = fallback.copy()
    for items in alike(range(len(owners)), habits.groups[:, None]):
        due = habits.past[0, :, habits.groups[items[0]]].tolist()
        matched = _match(habits.problem.may_take[:, items], due)
        owners[items] = np.where(matched < 0, fallback[items], matched)
    return owners


def _match(allowed: Flags, due: list[int]) -> Indices:
    """A person for as many turns as possible, at most `due` turns each, and -1 for the others."""
    people = np.flatnonzero(due)
    takers = [people[column].tolist() for column in allowed[people].T]
    holder = [-1] * len(takers)
    held: dict[int, set[int]] = {person: set() for person in people.tolist()}
    spare = sum(due)
    for start in np.argsort(allowed.sum(axis=0), kind="stable").tolist():
        if not spare:
            break
        # Search breadth first for somebody with room, passing turns on along the way.
        offered = dict.fromkeys(takers[start], start)
        queue = list(offered)
        for person in queue:
            if len(held[person]) < due[person]:
                spare -= 1
                while person >= 0:
                    turn = offered[person]
                    held[person].add(turn)
                    person, holder[turn] = holder[turn], person
                    held.get(person, set()).discard(turn)
                break
            for turn in held[person] if len(offered) < len(people) else ():
                fresh = [other for other in takers[turn] if other not in offered]
                offered.update(dict.fromkeys(fresh, turn))
                queue += fresh
    return np.array(holder, dtype=np.intp)
