"""Pareto-improving cycles: Section 4.5 of Ebadian, Peters and Shah.

In a cycle each step swaps one item for one that is no worse, and at least one for a better one.
With tiers, or two values and one ratio, a split without such a cycle is Pareto optimal. With
other values it may still lose to a trade of one item for several.
"""

from collections.abc import Iterator

import numpy as np

from allocator.engine.instance import Indices, Instance
from allocator.engine.support.bitsets import last, pack

# A person and a burden: the items of that person's list which weigh that much with them.
Holding = tuple[int, int]


def remove_cycles(instance: Instance, owners: Indices) -> Indices:
    """Apply improving cycles until none is left."""
    exchange = Exchange(instance, owners)
    for _ in exchange.improvements():
        pass
    return np.array(exchange.owner, dtype=np.intp)


def apply_one_cycle(instance: Instance, owners: Indices) -> Indices | None:
    """Return the split after one improving cycle, or None if there is none."""
    exchange = Exchange(instance, owners)
    for _ in exchange.improvements():
        return np.array(exchange.owner, dtype=np.intp)
    return None


class Exchange:
    """The graph in which a holding points at the items that its person would take for it."""

    def __init__(self, instance: Instance, owners: Indices) -> None:
        self.instance = instance
        self.owner: list[int] = owners.tolist()
        self.burden: list[int] = (instance.sign * instance.own_values(owners)).tolist()
        self.held: list[dict[int, int]] = [{} for _ in range(instance.people)]
        for item, (person, burden) in enumerate(zip(self.owner, self.burden, strict=True)):
            mine = self.held[person]
            mine[burden] = mine.get(burden, 0) | 1 << item
        self._accepted: dict[Holding, int] = {}
        # Sets of items that no edge leaves. Cycles only remove paths, so these stay closed.
        self.closed: list[int] = []

    def improvements(self) -> Iterator[None]:
        """Apply one cycle after another, pausing after each.

        One pass is enough, since a holding on no improving cycle never comes to lie on one. A
        search visits each holding at most once, and there are at most m of them.
        """
        for person, mine in enumerate(self.held):
            burden = max(mine, default=None)
            while burden is not None:
                while mine[burden] and (steps := self.cycle_from((person, burden))):
                    self.apply(steps)
                    yield
                burden = max((lower for lower in mine if lower < burden), default=None)

    def accepted(self, holding: Holding) -> int:
        """Return the items that the person may take and that weigh no more than the holding."""
        if holding not in self._accepted:
            person, burden = holding
            row, allowed = self.instance.values[person], self.instance.allowed
            flags = row <= burden if self.instance.sign > 0 else row >= -burden
            self._accepted[holding] = pack(flags if allowed is None else flags & allowed[person])
        return self._accepted[holding]

    def cycle_from(self, start: Holding) -> list[tuple[int, int]]:
        """Return the (item, taker) steps of a shortest cycle in which `start` gains."""
        person, burden = start
        goal, better = self.held[person][burden], self.accepted((person, burden - 1))
        if not better:
            return []
        seen = goal
        for closed in self.closed:
            if not closed & goal:
                seen |= closed
        unseen = ((1 << self.instance.items) - 1) ^ seen
        came_by: dict[Holding, tuple[int, Holding]] = {}
        queue = [(start, better)]
        for taker, wanted in queue:
            while wanted := wanted & unseen:
                item = last(wanted)
                giver = (self.owner[item], self.burden[item])
                came_by[giver] = (item, taker)
                accepted = self.accepted(giver)
                if closing := accepted & goal:
                    steps = [(last(closing), giver[0])]
                    while giver != start:
                        item, giver = came_by[giver]
                        steps.append((item, giver[0]))
                    return steps
                unseen ^= self.held[giver[0]][giver[1]]
                queue.append((giver, accepted))
        if came_by:
            self.closed.append(((1 << self.instance.items) - 1) ^ unseen ^ goal)
        return []

    def apply(self, steps: list[tuple[int, int]]) -> None:
        for item, taker in steps:
            bit, burden = 1 << item, self.instance.sign * self.instance.values.item(taker, item)
            self.held[self.owner[item]][self.burden[item]] ^= bit
            self.held[taker][burden] = self.held[taker].get(burden, 0) | bit
            self.owner[item], self.burden[item] = taker, burden
