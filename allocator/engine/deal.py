"""Rearrangements that no verdict can notice, to share chores out and to honour history.

Items with the same column can be exchanged, and so can the lists of people with the same row.
Both are least-cost assignments, found by cancelling negative cycles among the people.
"""

from collections.abc import Iterator

import numpy as np

from .habits import Habits
from .lots import alike
from .problem import Flags, Floats, Indices

# Cells of a people × items table that one call may look at: well under a second's work.
EFFORT = 2 * 10**7


def rearranged(habits: Habits, owners: Indices) -> Indices:
    """The same split, up to those two symmetries, that best suits the habits."""
    problem = habits.problem
    if problem.people == 1 or not problem.items:
        return owners
    classes = alike(np.flatnonzero(problem.free).tolist(), problem.values.T)
    traded = _traded_lists(habits, owners, classes) if len(habits.past) else ()
    splits = {split.tobytes(): split for split in (owners, *traded)}.values()
    dealt = [exchanged(habits, split, classes, problem.may_take) for split in splits]
    owners = min(dealt, key=lambda split: _unsuitability(habits, split))
    # Turns of one chore go out in a fixed order, so that equal counts give an equal split.
    tables = problem.values.T, problem.may_take.T, habits.groups[:, None]
    for turns in alike(np.flatnonzero(habits.sizes[habits.groups] > 1).tolist(), *tables):
        owners[turns] = np.sort(owners[turns])
    return owners


def _unsuitability(habits: Habits, owners: Indices) -> tuple[int, ...]:
    turns = habits.turns(owners)
    debt = int(habits.credit @ habits.problem.loads(owners))
    return habits.repeats.of(turns), habits.staleness.of(turns), debt


def exchanged(habits: Habits, owners: Indices, classes: list[list[int]], takers: Flags) -> Indices:
    """Exchange items among `takers`, so that everybody keeps their number of each class."""
    owners, turns = owners.copy(), habits.turns(owners)
    people = habits.problem.people
    charges = _Charges(habits)
    classes = [items for items in classes if len(set(habits.groups[items].tolist())) > 1]
    rounds = max(1, EFFORT // (people * max(1, sum(map(len, classes)))))
    for items in map(np.array, classes):
        used, groups = np.unique(habits.groups[items], return_inverse=True)
        barred = ~takers.take(items, axis=1)
        for _ in range(rounds):
            holders, held = owners[items], turns[:, used]
            change = charges.of_turn(held + 1, used).take(groups, axis=1)
            change -= charges.of_turn(held, used)[holders, groups]
            change[barred] = np.inf
            passing = habits.problem.by_list(np.minimum, change, holders, np.inf).T
            cycles = list(negative_cycles(passing))
            if not cycles:
                break
            for giver, taker in (step for cycle in cycles for step in cycle):
                item = items[np.where(holders == giver, change[taker], np.inf).argmin()]
                owners[item] = taker
                turns[giver, habits.groups[item]] -= 1
                turns[taker, habits.groups[item]] += 1
    return owners


class _Charges:
    """What one more turn of a chore adds. It grows with the count, which spreads the turns."""

    def __init__(self, habits: Habits) -> None:
        self.even = habits.even(habits.sizes)
        self.repeats = habits.repeats
        # Each consideration outweighs the later ones around any cycle of people.
        people, self.recency = habits.problem.people, habits.recency
        lowest = float(people * self.recency.max() + 1)
        if habits.keep:
            self.spreading, self.repeating = 1.0, 2.0 * people * habits.sizes.max()
        else:
            self.spreading = lowest * (people * self.repeats.price.max() + 1)
            self.repeating = lowest

    def of_turn(self, count: Indices, groups: Indices) -> Floats:
        """The charge for each person's `count`-th turn of each of these groups."""
        repeated = self.repeats.price[:, groups] * (count > self.repeats.allowance[:, groups])
        above = count - self.even[:, groups]
        stale = self.recency[:, groups] * (above > 0)
        return np.asarray(self.spreading * above + self.repeating * repeated + stale)


def _traded_lists(habits: Habits, owners: Indices, classes: list[list[int]]) -> Indices:
    """Pass whole lists around among people whom nothing but their history tells apart.

    Staleness can only be estimated before the exchanges, so there are two splits to choose from:
    one that puts it before debt, and one that puts it after.
    """
    problem = habits.problem
    heirs = np.tile(np.arange(problem.people), (2, 1))
    # Exchanges within a class come afterwards, so here the groups of one class count as one.
    merged = np.zeros(len(habits.sizes), dtype=np.intp)
    for label, items in enumerate(classes, start=1):
        merged[habits.groups[items]] = label

    def by_class(table: Indices) -> Floats:
        return np.array([np.bincount(merged, row) for row in table])

    turns, price, allowance = habits.turns(owners), habits.repeats.price, habits.repeats.allowance
    load_ranks = np.unique(problem.loads(owners), return_inverse=True)[1]
    for twins in alike(range(problem.people), *problem.traits):
        if len(twins) == 1:
            continue
        lists = by_class(turns[twins])
        # The turns of each class that each twin can take without a repeat.
        room = by_class(np.where(price[twins] > 0, allowance[twins], habits.sizes))
        repeats = np.array([np.maximum(mine - room, 0).sum(axis=1) for mine in lists])
        debt = np.outer(load_ranks[twins], habits.credit[twins])
        stale = lists @ by_class(habits.staleness.price[twins]).T
        for heir, order in zip(heirs, ((stale, debt), (debt, stale)), strict=True):
            cost = repeats
            for lesser in order:
                cost = cost * (len(twins) * lesser.max() + 1) + lesser
            heir[twins] = np.array(twins)[_assignment(cost)]
    return heirs[:, owners]


def _assignment(cost: Floats) -> Indices:
    """A column for each row, at the least total cost."""
    row_of = np.arange(len(cost))
    for _ in range(max(1, EFFORT // cost.size)):
        mine = cost[row_of]
        cycles = list(negative_cycles(mine - mine.diagonal()[:, None]))
        if not cycles:
            break
        for cycle in cycles:
            givers, takers = zip(*cycle, strict=True)
            row_of[list(takers)] = row_of[list(givers)]
    return row_of.argsort()


def negative_cycles(length: Floats) -> Iterator[list[tuple[int, int]]]:
    """Disjoint cycles of negative length, as (from, to) steps: at least one, if there is one."""
    length = length.copy()
    np.fill_diagonal(length, np.inf)
    # Most are swaps, which are far quicker to find.
    swaps, busy = length + length.T, set[int]()
    for one, other in enumerate(swaps.argmin(axis=1).tolist()):
        if swaps[one, other] < 0 and busy.isdisjoint((one, other)):
            busy |= {one, other}
            yield [(one, other), (other, one)]
    if busy:
        return
    # Bellman-Ford: a distance that still falls after n rounds hangs off a negative cycle.
    distance, parent = np.zeros(len(length)), np.arange(len(length))
    for _ in length:
        offers = distance[:, None] + length
        lowered = offers.min(axis=0) < distance
        if not lowered.any():
            return
        parent[lowered] = offers.argmin(axis=0)[lowered]
        distance[lowered] = offers.min(axis=0)[lowered]
    start = int(lowered.argmax())
    for _ in length:
        start = int(parent[start])
    cycle = [(int(parent[start]), start)]
    while (person := cycle[-1][0]) != start:
        cycle.append((int(parent[person]), person))
    yield cycle
