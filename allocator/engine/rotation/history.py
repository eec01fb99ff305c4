"""Who had each chore in earlier rounds, and the penalties that make a split rotate.

A *group* is the items that are turns of one chore. A person's *even part* of a group is its turns
times their fraction of all shares, rounded down, and any turn above that is an *extra turn*. With
7 turns among 3 people the even part is 2, so somebody has an extra turn. Rotating means that it is
somebody else next time.

A penalty only chooses among equally fair splits; `best/ranking.py` says in which order.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from allocator.engine.instance import Flags, Floats, Indices, Instance, Whole


@dataclass(frozen=True)
class Penalty:
    """`per_turn[person, group]` for each turn above `allowance[person, group]`.

    >>> Penalty(per_turn=np.array([[5, 0]]), allowance=np.array([[1, 1]])).of(np.array([[3, 3]]))
    10
    """

    per_turn: Indices
    allowance: Indices

    def of(self, turns: Indices) -> int:
        return int((self.per_turn * np.maximum(turns - self.allowance, 0)).sum())


@dataclass(eq=False)
class History:
    """An instance with its earlier rounds, of which there may be none."""

    instance: Instance
    # For each item, its group.
    groups: Indices
    # Numbers of turns, as rounds × people × groups, the newest round first.
    past: Indices
    # Stay close to the newest round, instead of rotating.
    keep: bool

    def count_turns(self, owners: Indices) -> Indices:
        """Return how many turns of each group each person takes."""
        _, people, groups = self.past.shape
        cells = np.bincount(owners * groups + self.groups, minlength=people * groups)
        return cells.reshape(people, groups)

    @cached_property
    def group_turns(self) -> Indices:
        """Return how many turns each group has in this round."""
        return np.bincount(self.groups, minlength=self.past.shape[2])

    def even_parts(self, group_turns: Indices, rounding: np.ufunc = np.floor) -> Indices:
        """Return each person's even part of groups with these numbers of turns."""
        fractions = self.instance.float_shares / self.instance.float_shares.sum()
        return np.asarray(rounding(np.outer(fractions, group_turns).round(9)), dtype=np.intp)

    @cached_property
    def disliked(self) -> Flags:
        """Flag, for each person, the groups that cost them more for their size than another does.

        Somebody to whom all are alike dislikes everything, unless a unit of size costs them 1.
        """
        instance = self.instance
        if instance.sizes is None:
            above_least = instance.values > instance.values.min(axis=1, keepdims=True)
            above_one = instance.values > instance.scale
        else:
            logs = _log_values_per_size(instance, instance.sizes)
            above_least = logs > logs.min(axis=1, keepdims=True) + 1e-9
            above_one = logs > 1e-9
        flags = np.zeros(self.past.shape[1:], dtype=bool)
        flags[:, self.groups] = np.where(
            above_least.any(axis=1, keepdims=True), above_least, above_one
        )
        return flags

    @cached_property
    def repeats(self) -> Penalty:
        """Return the penalty on extra turns of a disliked group for whoever had some last time.

        To keep things as they are, it counts the turns that change hands instead.
        """
        if self.keep:
            return Penalty(np.ones_like(self.past[0]), self.past[0])
        had_extra = np.zeros_like(self.disliked)
        for turns in self.past[::-1]:
            group_turns = turns.sum(axis=0)
            had_extra = np.where(group_turns > 0, turns > self.even_parts(group_turns), had_extra)
        return Penalty(had_extra * self.disliked * self.rarity, self.even_parts(self.group_turns))

    @cached_property
    def uneven_disliked(self) -> Penalty:
        """Return the penalty on turns above the even part, rounded up, of a group all dislike."""
        by_all = self.disliked.all(axis=0) & (self.group_turns > 1)
        return Penalty(self.disliked * by_all * 1, self.even_parts(self.group_turns, np.ceil))

    @cached_property
    def recent_repeats(self) -> Penalty:
        """Return the penalty on extra turns of a disliked group.

        The more recently the person had one, the higher it is.
        """
        return Penalty(self.recency * self.disliked, self.even_parts(self.group_turns))

    @cached_property
    def rarity(self) -> Indices:
        """Return a weight from 1 to 5 for each group. A rare chore has few chances to change hands.

        It gains 1 for each of the last three rounds since it last came up, and 1 for having fewer
        turns than there are people.
        """
        absent = np.cumprod(self.past[:3].sum(axis=1) == 0, axis=0).sum(axis=0)
        return np.asarray(1 + absent + (self.group_turns < self.instance.people))

    @cached_property
    def recency(self) -> Indices:
        """Return, by person and group, how many have waited longer for an extra turn, × rarity."""
        rounds = [] if self.keep else [t - self.even_parts(t.sum(axis=0)) for t in self.past]
        return _rank_rows(rounds, self.past.shape[1:]) * self.rarity

    @cached_property
    def load_ranks(self) -> Indices:
        """Return, for each person, how many others had a lighter load.

        The newest round counts first.
        """
        instance, rounds = self.instance, []
        # Only the order matters, so floats will do. A group with no turn now counts as light.
        values = instance.float_values
        worth = np.repeat(values.min(axis=1, keepdims=True), self.past.shape[2], axis=1)
        worth[:, self.groups] = values
        for turns in [] if self.keep else self.past:
            loads = ((turns * worth).sum(axis=1) / instance.float_shares).round(9)
            rounds.append(np.unique(loads, return_inverse=True)[1][:, None])
        return _rank_rows(rounds, (instance.people, 1))[:, 0]

    def repeated_load(self, owners: Indices) -> int:
        """Return the sum of the loads times their ranks.

        It is least when heavy lists go to those who lately had light ones.
        """
        return int(self.load_ranks @ self.instance.loads(owners))


def _log_values_per_size(instance: Instance, sizes: Whole) -> Floats:
    """Return the logarithm of each value divided by its size, in the caller's units.

    An item of size 0 counts as one of a single `size_unit`.
    """
    unit = instance.size_unit * instance.scale
    log_unit = math.log(unit.numerator) - math.log(unit.denominator)
    return instance.logs - [math.log(size or 1) + log_unit for size in sizes.tolist()]


def _rank_rows(tables: list[Indices], shape: tuple[int, ...]) -> Indices:
    """Count, in each column, the rows that are lower, by the first table, then by the next.

    It is a radix sort of all columns at once. Each pass sorts by the key (column, entry, rank by
    the later tables), packed into one integer.

    >>> _rank_rows([np.array([[1], [0], [1]]), np.array([[5], [9], [2]])], (3, 1)).tolist()
    [[2], [0], [1]]
    """
    rows, columns = shape
    ranks = np.zeros(shape, dtype=np.intp)
    for table in reversed(tables):
        entry_then_rank = (table - table.min()) * rows + ranks
        keys = entry_then_rank + np.arange(columns) * (entry_then_rank.max() + 1)
        ranks = np.sort(keys, axis=None).searchsorted(keys) - np.arange(columns) * rows
    return ranks
