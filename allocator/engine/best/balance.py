"""The paper's market, loosened into a heuristic for any values, shares and constraints.

Everybody has a multiplier, and each item lies with somebody whose multiplied burden for it is
least, so the split is Pareto optimal throughout. Items move towards whoever spends least for
their share, and multipliers change when none can. Nothing proves that this ends at EF1, so the
steps are counted, and the caller checks the result: that is also why floats are safe here.
"""

import numpy as np

from ..audit.certificate import TOLERANCE
from ..problem import Flags, Floats, Indices, Problem


def balanced_split(problem: Problem) -> tuple[Indices, Flags]:
    """The owners, and who else could take each item without spoiling Pareto optimality."""
    market = _Market(problem)
    market.run(steps=100 + 20 * problem.people + problem.items // 2)
    return market.owners, market.takers()


class _Market:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.values = problem.floats
        self.parts = problem.parts
        # Burdens and multipliers are kept as signed logarithms: lower takes the item.
        self.key = np.where(problem.may_take, problem.sign * problem.logs, np.inf)
        self.height = np.zeros(problem.people)
        self.movable = problem.free & np.isfinite(self.key.min(axis=0))
        self.owners = self.opening()
        self.load, self.largest = np.zeros(problem.people), np.zeros(problem.people)
        # How far i's height may exceed j's before j should have one of i's items.
        self.room = np.full((problem.people, problem.people), np.inf)
        for person in range(problem.people):
            self.settle(person)

    def takers(self) -> Flags:
        keys = self.key + self.height[:, None]
        return np.asarray(self.problem.may_take & (keys <= keys.min(axis=0) + TOLERANCE))

    def opening(self) -> Indices:
        """Items with one taker first, then the largest first, each to its lightest taker."""
        takers = self.takers()
        owners, choices = takers.argmax(axis=0), takers.sum(axis=0)
        sizes = self.problem.own_values(owners, self.values)
        loads = np.bincount(owners, sizes * (choices == 1), self.problem.people) / self.parts
        order = np.lexsort((choices, -sizes))
        barred = np.where(takers.T, 0, np.inf)
        for item in order[choices[order] > 1].tolist():
            owners[item] = person = (loads + barred[item]).argmin()
            loads[person] += sizes[item] / self.parts[person]
        return np.asarray(owners)

    def settle(self, person: int) -> None:
        mine = np.flatnonzero(self.owners == person)
        values = self.values[person, mine]
        self.load[person], self.largest[person] = values.sum(), values.max(initial=0)
        self.room[person] = self.extra(person, mine[self.movable[mine]]).min(axis=1, initial=np.inf)

    def extra(self, owner: int, items: Indices) -> Floats:
        keys = self.key[:, items]
        return np.asarray(keys - keys[owner])

    def run(self, steps: int) -> None:
        # People leave once constraints keep anything more from reaching them.
        active = np.ones(self.problem.people, dtype=bool)
        for _ in range(steps):
            heights = self.problem.sign * self.height
            rate = np.exp(heights - heights.max()) / self.parts
            spending = rate * self.load
            least = spending[active].min(initial=np.inf) * (1 + TOLERANCE)
            violation = np.where(active, spending - rate * self.largest - least, 0)
            if not (violation > 0).any():
                return
            slack = self.room + self.height - self.height[:, None]
            slack[~active] = np.inf
            reached = frontier = active & (spending <= least)
            while frontier.any():
                steps_in = (slack <= TOLERANCE) & frontier & ~reached[:, None]
                frontier = np.asarray(steps_in.any(axis=1))
                if (violation[frontier] > 0).any():
                    giver = int(np.where(frontier, violation, 0).argmax())
                    taker = int(np.where(steps_in[giver], spending, np.inf).argmin())
                    self.transfer(giver, taker, (spending[giver] - least) / 2 / rate[giver])
                    break
                reached = reached | frontier
            else:
                fall = slack[~reached][:, reached].min(initial=np.inf)
                if fall == np.inf:
                    active &= ~reached
                    continue
                if self.problem.sign < 0 and least > 0:
                    # With goods their spending rises, and it stops when it meets somebody else's.
                    fall = min(fall, np.log(spending[active & ~reached].min() / least) + TOLERANCE)
                self.height[reached] -= fall

    def transfer(self, giver: int, taker: int, amount: float) -> None:
        """Move one item, and more while they come to less than `amount` of the giver's values."""
        mine = np.flatnonzero((self.owners == giver) & self.movable)
        extra = self.key[taker, mine] - self.key[giver, mine]
        offered = mine[extra <= extra.min() + TOLERANCE]
        amount *= min(1, self.parts[taker] / self.parts[giver])
        count = int((np.cumsum(self.values[giver, offered]) < amount).sum())
        # Evenly spaced, so that the turns of one chore do not all move together.
        self.owners[offered[:: len(offered) // max(1, count)][: max(1, count)]] = taker
        self.settle(giver)
        self.settle(taker)
