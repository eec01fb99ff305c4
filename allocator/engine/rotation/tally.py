"""The envy that earlier rounds add up to, and the penalty that makes a split even it out.

With e a pair's tally after the round and h the envious person's heaviest item, the pair's penalty
is (e⁺ + 2(e − h/2)⁺ + 4(e − h)⁺) / h. It is convex, so that two people a little behind count for
less than one far behind, and it is in turns, so that nobody sways it by scaling their own costs.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from allocator.engine.instance import Instance, Whole

# The penalty, times h, is the largest of 0 and these lines: slope × e − offset × h.
LINES = ((1, 0), (3, 1), (7, 5))
# The solver needs small whole numbers. Rounding to them is off by at most one part in this many:
# of h for a tally, and of itself for h and for 1 / h.
PRECISION = 100


def penalty_of(tallies: NDArray[Any], heaviest: NDArray[Any] | int) -> NDArray[Any]:
    """Return each pair's penalty, times h, for whole numbers or floats."""
    lines = [slope * tallies - offset * heaviest for slope, offset in LINES]
    return np.asarray(np.max(lines, axis=0, initial=0))


@dataclass(frozen=True, eq=False)
class TallyPenalty:
    """Tables of people × people, in whole *ticks*. A point of `envy_gaps` is `ticks` of them.

    Person 0 is 2 behind and has had a turn of 4. Another 3 make e = 5, which costs
    5 + 2 × 3 + 4 × 1; an advantage of 3 clears the tally, but leaves person 1 at e = 1.

    >>> before, heaviest = np.array([[0, 2], [-2, 0]]), np.full((2, 2), 4)
    >>> penalty = TallyPenalty(before, heaviest, weights=np.ones((2, 2), int), ticks=1)
    >>> penalty.of(np.array([[0, 3], [-3, 0]])), penalty.of(np.array([[0, -3], [3, 0]]))
    (15, 1)
    """

    before: Whole
    heaviest: Whole
    # In proportion to 1 / heaviest.
    weights: Whole
    ticks: int

    def of(self, gaps: Whole) -> int:
        """Return the penalty of a split with these gaps from envy-freeness."""
        return int(self.by_pair(gaps).sum())

    def by_pair(self, gaps: Whole) -> Whole:
        return np.asarray(self.weights * penalty_of(self.after(gaps), self.heaviest))

    def after(self, gaps: Whole) -> Whole:
        return np.asarray(self.before + gaps.astype(object) * self.ticks)

    def exceeds_a_turn(self, gaps: Whole) -> bool:
        """Return whether these gaps leave somebody behind by more than their heaviest item."""
        return bool((self.after(gaps) > self.heaviest).any())

    @property
    def traits(self) -> tuple[Whole, ...]:
        """Return tables with a row a person, in which two must agree to exchange lists for free."""
        return self.before, self.before.T, self.heaviest


def make_penalty(
    instance: Instance, envy: Sequence[Sequence[Fraction]], heaviest: Sequence[Fraction]
) -> TallyPenalty:
    """Build the penalty from a tally in the caller's units, in the order of `instance`."""
    # `envy_gaps` counts in scaled values, times the other person's weight.
    per_point = np.array(instance.weights, dtype=object) * instance.scale
    turns = [turn or _expect_heaviest(instance, i) for i, turn in enumerate(heaviest)]
    ticks = math.ceil(PRECISION / (min(turns) * per_point.min()))
    round_up = np.vectorize(math.ceil, otypes=[object])
    whole_turns = round_up(np.outer(np.array(turns), per_point * ticks))
    before = round_up(np.array(envy, dtype=object) * (per_point * ticks))
    # Beyond these ends, every split is on the same line of the penalty and the ranking is the same.
    reach = _bound_gaps(instance) * ticks
    before = np.clip(before, -reach, reach + whole_turns)
    weights = PRECISION * whole_turns.max() // whole_turns
    return TallyPenalty(before, whole_turns, weights, ticks)


def _expect_heaviest(instance: Instance, person: int) -> Fraction:
    """Return a person's heaviest item of this round, for somebody who has had nothing yet."""
    return Fraction(int(instance.values[person].max(initial=1)), instance.scale)


def _bound_gaps(instance: Instance) -> int:
    """Return a bound on how far from 0 the gap of any split can be."""
    carried = 0 if instance.carried is None else int(abs(instance.carried).max())
    return (int(instance.values.sum(axis=1).max()) + 2 * carried) * max(instance.weights)
