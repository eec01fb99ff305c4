"""Generated marks, the same on every run."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Costs = NDArray[np.int64]
Marks = NDArray[np.bool_]

RATE = 3


def _independent(rng: np.random.Generator, people: int, items: int) -> Marks:
    return rng.random((people, items)) < 0.5


def _correlated(rng: np.random.Generator, people: int, items: int) -> Marks:
    """Draw marks where people mostly agree on what is nasty, and some complain more than others."""
    nastiness = rng.normal(size=items) + rng.normal(scale=0.5, size=(people, 1))
    return nastiness + rng.normal(scale=0.5, size=(people, items)) > 0


def _mostly_difficult(rng: np.random.Generator, people: int, items: int) -> Marks:
    return rng.random((people, items)) < 0.9


def _one_easy_taker(rng: np.random.Generator, people: int, items: int) -> Marks:
    return np.asarray(np.arange(people)[:, None] != rng.integers(people, size=items))


def _skewed_takers(rng: np.random.Generator, people: int, items: int) -> Marks:
    """Draw one easy taker for each chore, some far more often, so that many chores have to move."""
    takers = rng.choice(people, size=items, p=rng.dirichlet(np.ones(people)))
    return np.asarray(np.arange(people)[:, None] != takers)


# Each says which chores each person finds difficult.
SHAPES: dict[str, Callable[[np.random.Generator, int, int], Marks]] = {
    "independent": _independent,
    "correlated": _correlated,
    "mostly difficult": _mostly_difficult,
    "one easy taker": _one_easy_taker,
    "one taker, skewed": _skewed_takers,
}


def costs(shape: str, people: int, items: int, seed: int = 0, personal: bool = False) -> Costs:
    """Return a table of costs: 1 for easy, and for difficult `RATE` or a `personal` 2 to 6."""
    rng = np.random.default_rng(seed)
    difficult = SHAPES[shape](rng, people, items)
    return np.where(difficult, rng.integers(2, 7, (people, 1)) if personal else RATE, 1)


def groups(chores: int, seed: int = 0) -> NDArray[np.intp]:
    """Return the chore of each turn in a week, at 2.5 turns a chore on average."""
    turns = np.random.default_rng(seed).choice([1, 1, 1, 2, 3, 7], size=chores)
    return np.repeat(np.arange(chores), turns)
