"""EF1 and Pareto-optimal chores for two values with one ratio, by a Fisher market.

Algorithm 1 of S. Ebadian, D. Peters and N. Shah, "How to Fairly Allocate Easy and Difficult
Chores". Everybody holds only chores of their minimum pain per buck (MPB), which makes the split
Pareto optimal; chores move and prices fall until nobody outspends the least spender by more than
one chore, which makes it EF1.
"""

from collections.abc import Iterable
from heapq import heapify, heappop, heapreplace
from math import inf

import numpy as np

from allocator.engine.instance import Flags, Indices
from allocator.engine.results import Number
from allocator.engine.support.bitsets import last, pack_rows


def split_by_market(easy: Flags, ratio: Number) -> tuple[Indices, tuple[Number, ...]]:
    """Return the owners, and the prices that prove Pareto optimality.

    Everybody must find at least one chore easy. Prices fall at most n times, and between two
    falls the number of transfers is polynomial; a transfer costs O(n) set operations at most.
    """
    market = Market(easy, ratio)
    market.run()
    prices: list[Number] = [ratio] * len(market.owner)
    for chores, price in ((market.priced[0], 1), (market.priced[2], ratio * ratio)):
        while chores:
            prices[chore := chores.bit_length() - 1] = price
            chores ^= 1 << chore
    return np.array(market.owner, dtype=np.intp), tuple(prices)


class Market:
    """An equilibrium (x, p) on its way to price envy-freeness up to one chore (pEF1)."""

    def __init__(self, easy: Flags, ratio: Number) -> None:
        people, chores = easy.shape
        self.easy = pack_rows(easy)
        # A price is 1, p or p². With p = a/b, b² times each is whole.
        a, b = ratio.numerator, ratio.denominator
        self.price = (b * b, a * b, a * a)
        easy_for_some = easy_for_several = 0
        for mine in self.easy:
            easy_for_several |= easy_for_some & mine
            easy_for_some |= mine
        # A chore that only one person finds easy starts with them; Phase 1 hands out the others.
        self.contested = easy_for_several
        # The chores at each power of p.
        self.priced = [0, easy_for_some, ((1 << chores) - 1) ^ easy_for_some]
        self.owner: list[int] = easy.argmax(axis=0).tolist()
        self.bundle = [mine & ~easy_for_several for mine in self.easy]
        self.spending = [0] * people
        # Spending without the dearest chore: the paper's p_{up to 1}.
        self.trimmed = [0] * people
        self.entitled = [0] * people
        # H_1, H_2, ...: the people whose prices fell, in the order in which they did.
        self.groups: list[list[int]] = []
        # The power of p that a person's easy MPB chores cost: 1, and 0 once their prices fell.
        self.easy_power = [1] * people

    def run(self) -> None:
        self.initialise()
        while True:
            self.reallocate_among_groups()
            group = self.reallocate_along_paths()
            if group is None:
                return
            self.reduce_prices(group)

    def mpb(self, person: int) -> int:
        """Return a person's MPB chores.

        By H7, whatever is dearer than their easy ones is difficult.
        """
        power = self.easy_power[person]
        return self.easy[person] & self.priced[power] | self.priced[power + 1]

    def initialise(self) -> None:
        """Phase 1: give each chore to somebody who minds it least.

        Any such split will do. Where there is a choice the least spender picks, which leaves
        little for Phase 2.
        """
        easy_left, hard_left = self.contested, self.priced[2]
        _, easy_price, hard_price = self.price
        easy, bundle, owner = self.easy, self.bundle, self.owner
        queue = [(mine.bit_count() * easy_price, person) for person, mine in enumerate(bundle)]
        heapify(queue)
        while queue:
            spent, person = queue[0]
            if choice := easy[person] & easy_left:
                chore = choice.bit_length() - 1
                easy_left ^= (bit := 1 << chore)
                spent += easy_price
            elif hard_left:
                chore = hard_left.bit_length() - 1
                hard_left ^= (bit := 1 << chore)
                spent += hard_price
            else:
                heappop(queue)
                self.settle(person, spent)
                continue
            bundle[person] |= bit
            owner[chore] = person
            heapreplace(queue, (spent, person))

    def reallocate_among_groups(self) -> None:
        """Phase 2a: earlier groups pass chores that they are not entitled to on to later ones."""
        if len(self.groups) < 2:
            return
        spending, trimmed = self.spending.__getitem__, self.trimmed.__getitem__
        later: list[int] = []
        least = inf
        for group in reversed(self.groups):
            if later and max(map(trimmed, group)) > least:
                self.level(group, later)
                least = min(map(spending, later))
            later += group
            least = min(least, *map(spending, group))

    def reallocate_along_paths(self) -> list[int] | None:
        """Phase 2b: move chores from violators towards the least spenders.

        Returns None at pEF1, and otherwise the people whom the least spenders still reach.
        """
        everyone = range(len(self.bundle))
        while True:
            # No path is shorter than one step, and with fallen prices most paths are that short.
            if self.groups:
                self.level(everyone, everyone)
            least = min(self.spending)
            if max(self.trimmed) <= least:
                return None
            if group := self.transfer_on_shortest_path(least):
                return group

    def level(self, givers: Iterable[int], takers: Iterable[int]) -> None:
        """Move chores straight from the worst violator to the least spender, while it can."""
        spending, trimmed = self.spending, self.trimmed
        most = [(-trimmed[person], person) for person in givers]
        least = [(spending[person], self.easy_power[person], person) for person in takers]
        heapify(most)
        heapify(least)
        # Neither queue sees the other's changes. It need not: a giver still spends too much for
        # anybody to violate against them, and a taker too little to be a violator.
        while True:
            (_, giver), (spent, power, taker) = most[0], least[0]
            if trimmed[giver] <= spent:
                return
            if not (chores := (self.bundle[giver] ^ self.entitled[giver]) & self.mpb(taker)):
                return
            self.transfer(chores.bit_length() - 1, taker)
            heapreplace(most, (-trimmed[giver], giver))
            heapreplace(least, (spending[taker], power, taker))

    def transfer_on_shortest_path(self, least: int) -> list[int] | None:
        """Make the last step of a shortest MPB alternating path to a violator.

        The search starts from every least spender at once: from a single one it can miss a path,
        and Phase 3 would then lower a violator's prices. Returns those reached if it finds none.
        """
        spending, trimmed, bundle = self.spending, self.trimmed.__getitem__, self.bundle
        nearest = [person for person, spent in enumerate(spending) if spent == least]
        reached, unseen = [], ~0
        while nearest:
            reached += nearest
            wanted = 0
            for person in nearest:
                wanted |= self.mpb(person)
                unseen ^= bundle[person]
            wanted &= unseen
            further = [i for i, mine in enumerate(bundle) if mine & wanted] if wanted else []
            if further and trimmed(giver := max(further, key=trimmed)) > least:
                taker = next(person for person in nearest if bundle[giver] & self.mpb(person))
                self.transfer(last(bundle[giver] & self.mpb(taker)), taker)
                return None
            nearest = further
        return reached

    def reduce_prices(self, group: list[int]) -> None:
        """Phase 3: divide the prices of a group's chores by α, which is always p."""
        held = 0
        for person in group:
            held |= self.bundle[person]
            self.entitled[person] = self.bundle[person]
            self.easy_power[person] = 0
        for power in (1, 2):
            falling = self.priced[power] & held
            self.priced[power] ^= falling
            self.priced[power - 1] |= falling
        for person in group:
            self.settle(person, self.spending[person] * self.price[0] // self.price[1])
        self.groups.append(group)

    def transfer(self, chore: int, taker: int) -> None:
        # Chores at price 1 are entitled (H6), and so never move.
        giver, bit = self.owner[chore], 1 << chore
        price = self.price[2 if bit & self.priced[2] else 1]
        self.owner[chore] = taker
        self.bundle[giver] ^= bit
        self.bundle[taker] |= bit
        self.settle(giver, self.spending[giver] - price)
        self.settle(taker, self.spending[taker] + price)

    def settle(self, person: int, spent: int) -> None:
        """Record what a person's bundle costs, with and without its dearest chore."""
        bundle, priced = self.bundle[person], self.priced
        power = 2 if bundle & priced[2] else 1 if bundle & priced[1] else 0
        self.spending[person] = spent
        self.trimmed[person] = spent - self.price[power] if bundle else 0
