"""EF1 and Pareto-optimal chores for two values with one ratio, by a Fisher market.

Algorithm 1 of S. Ebadian, D. Peters and N. Shah, "How to Fairly Allocate Easy and Difficult
Chores". Everybody holds only chores of their minimum pain per buck (MPB), which makes the split
Pareto optimal; chores move and prices fall until nobody outspends the least spender by more than
one chore, which makes it EF1.
"""

from fractions import Fraction
from heapq import heappop, heapreplace

import numpy as np

from .bitsets import last, pack_rows
from .problem import Flags, Indices, simplest
from .results import Number


def market_split(easy: Flags, ratio: Fraction) -> tuple[Indices, tuple[Number, ...]]:
    """The owners, and the prices that prove Pareto optimality.

    Everybody must find at least one chore easy. Prices fall at most n times, and between two
    falls the number of transfers is polynomial; a transfer costs at most O(n²) set operations.
    """
    # Chores with few easy takers get the high numbers, and so are picked first.
    order = (-easy.sum(axis=0)).argsort(kind="stable")
    market = Market(easy.take(order, axis=1), ratio)
    market.run()
    place = order.argsort()
    prices = (1, simplest(ratio), simplest(ratio * ratio))
    powers = np.array(market.power, dtype=np.intp)[place].tolist()
    return np.array(market.owner, dtype=np.intp)[place], tuple([prices[k] for k in powers])


class Market:
    """An equilibrium (x, p) on its way to price envy-freeness up to one chore (pEF1)."""

    def __init__(self, easy: Flags, ratio: Fraction) -> None:
        people, chores = easy.shape
        self.easy = pack_rows(easy)
        # A price is 1, p or p². With p = a/b, b² times each is whole.
        a, b = ratio.numerator, ratio.denominator
        self.price = (b * b, a * b, a * a)
        easy_for_some = 0
        for mine in self.easy:
            easy_for_some |= mine
        # The chores at each power of p, and each chore's power.
        self.priced = [0, easy_for_some, ((1 << chores) - 1) ^ easy_for_some]
        count = easy_for_some.bit_count()
        self.power = [1] * chores
        for chore in range(count, chores):
            self.power[chore] = 2
        self.owner = [0] * chores
        self.bundle = [0] * people
        self.spending = [0] * people
        # Spending without the dearest chore: the paper's p_{up to 1}.
        self.trimmed = [0] * people
        self.entitled = [0] * people
        # H_1, H_2, ...: the people whose prices fell, in the order in which they did.
        self.groups: list[list[int]] = []
        self.reduced = [False] * people

    def run(self) -> None:
        self.initialise()
        while True:
            self.reallocate_among_groups()
            group = self.reallocate_along_paths()
            if group is None:
                return
            self.reduce_prices(group)

    def mpb(self, person: int) -> int:
        """A person's MPB chores. Their MPB ratio is 1 after their prices fell and 1/p before."""
        power = 0 if self.reduced[person] else 1
        easy, dearer = self.easy[person], self.priced[power + 1]
        return (easy & self.priced[power]) | (dearer ^ (dearer & easy))

    def initialise(self) -> None:
        """Phase 1: give each chore to somebody who minds it least.

        Any such split will do. Letting the least spender pick leaves little for Phase 2.
        """
        _, easy_left, hard_left = self.priced
        _, easy_price, hard_price = self.price
        easy, bundle, owner = self.easy, self.bundle, self.owner
        queue = [(0, person) for person in range(len(easy))]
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
        spending, trimmed = self.spending.__getitem__, self.trimmed.__getitem__
        later: list[int] = []
        for level in range(len(self.groups) - 1, 0, -1):
            later += self.groups[level]
            while True:
                giver = max(self.groups[level - 1], key=trimmed)
                taker = min(later, key=spending)
                if trimmed(giver) <= spending(taker):
                    break
                self.transfer(last(self.bundle[giver] & ~self.entitled[giver]), taker)

    def reallocate_along_paths(self) -> list[int] | None:
        """Phase 2b: move chores from violators towards the least spenders.

        Returns None at pEF1, and otherwise the people whom the least spenders still reach.
        """
        while True:
            least, most = min(self.spending), max(self.trimmed)
            if most <= least:
                return None
            # No path is shorter than one step, so try the likeliest before searching.
            taker = self.spending.index(least)
            if chores := self.bundle[self.trimmed.index(most)] & self.mpb(taker):
                self.transfer(last(chores), taker)
            elif group := self.transfer_on_shortest_path(least):
                return group

    def transfer_on_shortest_path(self, least: int) -> list[int] | None:
        """Make the last step of a shortest MPB alternating path to a violator.

        The search starts from every least spender at once: from a single one it can miss a path,
        and Phase 3 would then lower a violator's prices. Returns those reached if it finds none.
        """
        reached = [person for person, spent in enumerate(self.spending) if spent == least]
        unseen = self.priced[0] | self.priced[1] | self.priced[2]
        for person in reached:
            unseen ^= self.bundle[person]
        for taker in reached:
            chores = self.mpb(taker) & unseen
            while chores:
                chore = last(chores)
                giver = self.owner[chore]
                if self.trimmed[giver] > least:
                    self.transfer(chore, taker)
                    return None
                reached.append(giver)
                unseen ^= self.bundle[giver]
                chores &= unseen
        return reached

    def reduce_prices(self, group: list[int]) -> None:
        """Phase 3: divide the prices of a group's chores by α, which is always p."""
        held = 0
        for person in group:
            held |= self.bundle[person]
            self.entitled[person] = self.bundle[person]
            self.reduced[person] = True
        for power in (1, 2):
            falling = self.priced[power] & held
            self.priced[power] ^= falling
            self.priced[power - 1] |= falling
        while held:
            chore = last(held)
            held ^= 1 << chore
            self.power[chore] -= 1
        for person in group:
            self.settle(person, self.spending[person] * self.price[0] // self.price[1])
        self.groups.append(group)

    def transfer(self, chore: int, taker: int) -> None:
        giver, bit, price = self.owner[chore], 1 << chore, self.price[self.power[chore]]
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
