"""Which items are turns of one chore, and who had each chore in earlier rounds."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .inputs import read_indices, read_list, read_rows, read_whole
from .problem import Flags, Indices, Problem

MOST_TURNS = 10**6


@dataclass(frozen=True)
class Excess:
    """A charge of `price[person, group]` for each turn above `allowance[person, group]`."""

    price: Indices
    allowance: Indices

    def of(self, turns: Indices) -> int:
        return int((self.price * np.maximum(turns - self.allowance, 0)).sum())


@dataclass(eq=False)
class Habits:
    """What tells equally fair splits apart. `past` is rounds × people × groups, newest first."""

    problem: Problem
    groups: Indices
    past: Indices
    keep: bool

    def turns(self, owners: Indices) -> Indices:
        """How many turns of each group each person takes."""
        _, people, groups = self.past.shape
        cells = np.bincount(owners * groups + self.groups, minlength=people * groups)
        return cells.reshape(people, groups)

    @cached_property
    def sizes(self) -> Indices:
        return np.bincount(self.groups, minlength=self.past.shape[2])

    def even(self, sizes: Indices, rounding: np.ufunc = np.floor) -> Indices:
        """Each person's turns of each group if all went by shares."""
        parts = self.problem.parts / self.problem.parts.sum()
        return np.asarray(rounding(np.outer(parts, sizes).round(9)), dtype=np.intp)

    @cached_property
    def disliked(self) -> Flags:
        """For each person, the groups that weigh more than their lightest item.

        Somebody whose costs are all alike dislikes everything, unless that cost is 1 point.
        """
        values = self.problem.values
        low, high = values.min(axis=1, keepdims=True), values.max(axis=1, keepdims=True)
        flags = np.zeros(self.past.shape[1:], dtype=bool)
        flags[:, self.groups] = (values > low) | ((low == high) & (low > self.problem.scale))
        return flags

    @cached_property
    def repeats(self) -> Excess:
        """To keep: the turns that change hands. To rotate: disliked extra turns had last time."""
        if self.keep:
            return Excess(np.ones_like(self.past[0]), self.past[0])
        had = np.zeros_like(self.disliked)
        for turns in self.past[::-1]:
            sizes = turns.sum(axis=0)
            had = np.where(sizes > 0, turns > self.even(sizes), had)
        return Excess(had * self.disliked * self.rarity, self.even(self.sizes))

    @cached_property
    def heaps(self) -> Excess:
        """The turns above an even part of a group that everybody dislikes."""
        shared = self.disliked.all(axis=0) & (self.sizes > 1)
        return Excess(self.disliked * shared * 1, self.even(self.sizes, np.ceil))

    @cached_property
    def staleness(self) -> Excess:
        """Disliked extra turns, charged by how recently the person had them."""
        return Excess(self.recency * self.disliked, self.even(self.sizes))

    @cached_property
    def rarity(self) -> Indices:
        """A rare chore has few chances to move, so it goes before a frequent one."""
        absent = np.cumprod(self.past[:3].sum(axis=1) == 0, axis=0).sum(axis=0)
        return np.asarray(1 + absent + (self.sizes < self.problem.people))

    @cached_property
    def recency(self) -> Indices:
        """For each person and group, how many others have waited longer for an extra turn."""
        rounds = [] if self.keep else [t - self.even(t.sum(axis=0)) for t in self.past]
        return _ranks(rounds, self.past.shape[1:]) * self.rarity

    @cached_property
    def credit(self) -> Indices:
        """For each person, how many others carried less lately, the last round counting first."""
        problem, rounds = self.problem, []
        # Only the order matters, so floats will do. A group with no turn now counts as light.
        values = problem.floats
        worth = np.repeat(values.min(axis=1, keepdims=True), self.past.shape[2], axis=1)
        worth[:, self.groups] = values
        for turns in [] if self.keep else self.past:
            loads = ((turns * worth).sum(axis=1) / problem.parts).round(9)
            rounds.append(np.unique(loads, return_inverse=True)[1][:, None])
        return _ranks(rounds, (problem.people, 1))[:, 0]


def _ranks(rounds: list[Indices], shape: tuple[int, ...]) -> Indices:
    """In each column, how many rows are lower, comparing by the first table, then the next."""
    people, columns = shape
    ranks = np.zeros(shape, dtype=np.intp)
    for table in reversed(rounds):
        keys = (table - table.min()) * people + ranks
        keys += np.arange(columns) * (keys.max() + 1)
        ranks = np.sort(keys, axis=None).searchsorted(keys) - np.arange(columns) * people
    return ranks


def read_habits(problem: Problem, order: Indices, groups: Any, history: Any, keep: bool) -> Habits:
    """Check the arguments. The rows of `problem` are the caller's people in `order`."""
    labels = np.arange(problem.items)
    if groups is not None:
        labels = read_indices("groups", groups, problem.items, MOST_TURNS)
    needed = int(labels.max(initial=-1)) + 1
    tables = [
        _read_round(f"history[{k}]", table, problem.people, needed)
        for k, table in enumerate(read_list("history", () if history is None else history))
    ]
    if not tables:
        distinct, labels = np.unique(labels, return_inverse=True)
        return Habits(problem, labels, np.zeros((0, problem.people, len(distinct)), np.intp), False)
    if len({table.shape for table in tables}) > 1:
        raise InputError("The rounds in history differ in width; give each one column a group.")
    return Habits(problem, labels, np.array(tables).take(order, axis=1), keep)


def _read_round(name: str, table: Any, people: int, groups: int) -> NDArray[np.intp]:
    rows = read_rows(name, table.tolist() if isinstance(table, np.ndarray) else table)
    if len(rows) != people or len(rows[0]) < groups:
        raise InputError(
            f"{name} is {len(rows)} × {len(rows[0])}; give {people} × {groups}, "
            "a row for each person and a column for each group."
        )
    for i, row in enumerate(rows):
        if not (set(map(type, row)) == {int} and min(row) >= 0 and max(row) <= MOST_TURNS):
            rows[i] = [read_whole(f"{name}[{i}][{g}]", t, 0, MOST_TURNS) for g, t in enumerate(row)]
    return np.array(rows, dtype=np.intp)
