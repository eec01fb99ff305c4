"""Rearranging a split to suit its history, in ways that change no verdict.

There are two. Items of one *class*, which have one size and which every person values alike, can be
exchanged one for one: if two people both find the bins and the mopping difficult, they can take
them in turn. And identical people can exchange their whole lists. Each is a minimum-cost
assignment.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from allocator.engine.instance import Flags, Floats, Indices, Whole
from allocator.engine.rotation.history import History
from allocator.engine.rotation.tally import TallyPenalty
from allocator.engine.support.assignment import EFFORT, assign, find_negative_cycles
from allocator.engine.support.equal_rows import group_equal


class _Rotation(NamedTuple):
    """How badly a split rotates. Earlier fields count first."""

    repeats: int
    recent_repeats: int
    repeated_load: int


def rearrange(history: History, owners: Indices, tally: TallyPenalty | None = None) -> Indices:
    """Return the split that best suits the history, of those that the two exchanges reach.

    People whom the `tally` tells apart keep their lists, so that its penalty stays as it is.
    """
    instance = history.instance
    if instance.people == 1 or not instance.items:
        return owners
    classes = group_equal(np.flatnonzero(instance.free).tolist(), *instance.item_traits)
    traits = instance.traits + (tally.traits if tally else ())
    traded = _exchange_lists(history, owners, classes, traits) if len(history.past) else ()
    distinct = {split.tobytes(): split for split in (owners, *traded)}.values()
    candidates = [exchange_items(history, split, classes, instance.may_take) for split in distinct]
    owners = min(candidates, key=lambda split: _rate_rotation(history, split))
    # Turns of one chore go out in a fixed order, so that equal counts give an equal split.
    tables = *instance.item_traits, instance.may_take.T, history.groups[:, None]
    with_siblings = np.flatnonzero(history.group_turns[history.groups] > 1).tolist()
    for turns in group_equal(with_siblings, *tables):
        owners[turns] = np.sort(owners[turns])
    return owners


def _rate_rotation(history: History, owners: Indices) -> _Rotation:
    turns = history.count_turns(owners)
    return _Rotation(
        history.repeats.of(turns), history.recent_repeats.of(turns), history.repeated_load(owners)
    )


def exchange_items(
    history: History, owners: Indices, classes: list[list[int]], takers: Flags
) -> Indices:
    """Exchange items among `takers`, so that everybody keeps their number of each class.

    An edge from one person to another is the least that passing an item of the class along it
    would add to the penalties. Items go round each negative cycle, until there is none.
    """
    owners, turns = owners.copy(), history.count_turns(owners)
    people = history.instance.people
    penalties = _MarginalPenalties(history)
    classes = [items for items in classes if len(set(history.groups[items].tolist())) > 1]
    passes = max(1, EFFORT // (people * max(1, sum(map(len, classes)))))
    for items in map(np.array, classes):
        used, groups = np.unique(history.groups[items], return_inverse=True)
        barred = ~takers.take(items, axis=1)
        for _ in range(passes):
            holders, held = owners[items], turns[:, used]
            change = penalties.of_turn(held + 1, used).take(groups, axis=1)
            change -= penalties.of_turn(held, used)[holders, groups]
            change[barred] = np.inf
            edges = history.instance.by_list(np.minimum, change, holders, np.inf).T
            cycles = list(find_negative_cycles(edges))
            if not cycles:
                break
            for giver, taker in (step for cycle in cycles for step in cycle):
                item = items[np.where(holders == giver, change[taker], np.inf).argmin()]
                owners[item] = taker
                turns[giver, history.groups[item]] -= 1
                turns[taker, history.groups[item]] += 1
    return owners


class _MarginalPenalties:
    """What one more turn of a chore adds. It grows with the count, which spreads the turns.

    Three things are packed into one number, each weighted to outweigh the next around any cycle of
    people. To rotate they are spreading, repeats and recency; to keep, repeats and spreading.
    """

    def __init__(self, history: History) -> None:
        self.even_parts = history.even_parts(history.group_turns)
        self.repeats, self.recency = history.repeats, history.recency
        people = history.instance.people
        if history.keep:
            self.spread_weight = 1.0
            self.repeat_weight = 2.0 * people * history.group_turns.max()
        else:
            self.repeat_weight = float(people * self.recency.max() + 1)
            self.spread_weight = self.repeat_weight * (people * self.repeats.per_turn.max() + 1)

    def of_turn(self, count: Indices, groups: Indices) -> Floats:
        """Return the penalty for each person's `count`-th turn of each of these groups."""
        repeated = self.repeats.per_turn[:, groups] * (count > self.repeats.allowance[:, groups])
        extra = count - self.even_parts[:, groups]
        recent = self.recency[:, groups] * (extra > 0)
        return np.asarray(self.spread_weight * extra + self.repeat_weight * repeated + recent)


def _exchange_lists(
    history: History, owners: Indices, classes: list[list[int]], traits: tuple[Whole, ...]
) -> Indices:
    """Pass whole lists around among people who agree in all the `traits`.

    Recent repeats can only be estimated before items are exchanged, so this gives two splits to
    choose from: one that puts them before the repeated load, and one that puts them after.
    """
    instance, repeats = history.instance, history.repeats
    # In each of the two splits, who gets each person's list.
    receivers = np.tile(np.arange(instance.people), (2, 1))
    # Exchanges within a class come afterwards, so here the groups of one class count as one.
    class_of = np.zeros(len(history.group_turns), dtype=np.intp)
    for label, items in enumerate(classes, start=1):
        class_of[history.groups[items]] = label

    def sum_by_class(table: Indices) -> Floats:
        return np.array([np.bincount(class_of, row) for row in table])

    turns = history.count_turns(owners)
    ranks_now = np.unique(instance.loads(owners), return_inverse=True)[1]
    for people in group_equal(range(instance.people), *traits):
        if len(people) == 1:
            continue
        lists = sum_by_class(turns[people])
        # The turns of each class that each of them can take without a repeat.
        penalised = repeats.per_turn[people] > 0
        room = sum_by_class(np.where(penalised, repeats.allowance[people], history.group_turns))
        repeated = np.array([np.maximum(mine - room, 0).sum(axis=1) for mine in lists])
        load = np.outer(ranks_now[people], history.load_ranks[people])
        recent = lists @ sum_by_class(history.recent_repeats.per_turn[people]).T
        for receiver, later in zip(receivers, ((recent, load), (load, recent)), strict=True):
            receiver[people] = np.array(people)[assign(_pack_costs([repeated, *later]))]
    return receivers[:, owners]


def _pack_costs(tables: Sequence[Floats]) -> Floats:
    """Return a cost table in which, over a whole assignment, each table outweighs later ones."""
    packed = tables[0]
    for later in tables[1:]:
        packed = packed * (len(later) * later.max() + 1) + later
    return packed
