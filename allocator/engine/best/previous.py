"""Rebuilding last round's split from its counts of turns, and repairing it, for "keep"."""

import numpy as np

from allocator.engine.audit.certificate import cheapest_takers, find_multipliers
from allocator.engine.best.local_search import search_locally
from allocator.engine.best.ranking import Ranker
from allocator.engine.instance import Flags, Indices
from allocator.engine.methods.cycles import remove_cycles
from allocator.engine.rotation.history import History
from allocator.engine.support.equal_rows import group_equal

# What moving an item has to gain in the local search's score.
# Above what evening out the loads gains, and below what removing envy does.
LEAST_GAIN = 0.02


def repair_split(ranker: Ranker, owners: Indices, rng: np.random.Generator) -> Indices:
    """Return a fairer split a few trades away. It stays Pareto optimal where prices show how."""
    instance = ranker.instance
    owners = remove_cycles(instance, owners)
    multipliers = find_multipliers(instance, owners)
    takers = cheapest_takers(instance, owners, multipliers) if multipliers else instance.may_take
    return search_locally(ranker, owners, takers, rng, LEAST_GAIN)


def rebuild_previous_split(history: History, fallback: Indices) -> Indices:
    """Give everybody last round's turns of each chore, as far as the constraints allow.

    Each chore is a bipartite matching of turns to people. A turn left over goes as in `fallback`.
    """
    owners = fallback.copy()
    for items in group_equal(range(len(owners)), history.groups[:, None]):
        due = history.past[0, :, history.groups[items[0]]].tolist()
        matched = _match(history.instance.may_take[:, items], due)
        owners[items] = np.where(matched < 0, fallback[items], matched)
    return owners


def _match(allowed: Flags, due: list[int]) -> Indices:
    """Match as many turns as possible to people, at most `due` each. The others get -1.

    A maximum bipartite matching with capacities, by augmenting paths (Kuhn's algorithm).

    >>> _match(np.array([[True, True], [True, False]]), [1, 1]).tolist()
    [1, 0]
    """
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
            if len(offered) == len(people):
                continue
            for turn in held[person]:
                fresh = [other for other in takers[turn] if other not in offered]
                offered.update(dict.fromkeys(fresh, turn))
                queue += fresh
    return np.array(holder, dtype=np.intp)
