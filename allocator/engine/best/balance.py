"""The paper's market, loosened into a heuristic for any values, shares and constraints.

Everybody has a *multiplier*, and each item lies with somebody whose burden for it, times their
multiplier, is least. Such a split is Pareto optimal (see `audit/certificate.py`). Those people are
the item's *takers*, and that product is its price. A person's *spending* is the price of their list
divided by their share. The places in a team lie with as many of its cheapest takers, and move only
to somebody who has none.

Items move along shortest paths towards whoever spends least, as in Phase 2b of `methods/market.py`.
When no item can, the multipliers of all who were reached fall until one can, as in Phase 3. Nothing
proves that this ends at EF1, so the steps are counted, and the caller ranks the result exactly.
That is also why floats are safe here.
"""

import numpy as np

from allocator.engine.audit.certificate import TOLERANCE
from allocator.engine.instance import Flags, Floats, Indices, Instance, as_floats
from allocator.engine.support.apart import find_rivals, separate


def split_by_balancing(instance: Instance) -> tuple[Indices, Flags]:
    """Return the owners, and who else could take each item and keep Pareto optimality."""
    market = _Market(instance)
    market.run(steps=100 + 20 * instance.people + instance.items // 2)
    return market.owners, market.cheapest(find_rivals(instance, market.owners))


class _Market:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.values = instance.float_values
        self.float_shares = instance.float_shares
        # Burdens and multipliers are kept as signed logarithms: lower takes the item.
        self.log_burdens = np.where(instance.may_take, instance.sign * instance.logs, np.inf)
        self.log_multipliers = np.zeros(instance.people)
        self.movable = instance.free & np.isfinite(self.log_burdens.min(axis=0))
        self.owners = separate(instance, self.assign_initially())
        # Keeping goods apart can leave one with somebody who values it at zero.
        self.movable &= np.isfinite(instance.own_values(self.owners, self.log_burdens))
        # Who has a place in each team. The last column is for the items in no team.
        self.has_place = np.zeros((instance.people, len(instance.sets) + 1), dtype=bool)
        self.has_place[self.owners, instance.teams] = instance.teams >= 0
        self.load, self.largest = np.zeros(instance.people), np.zeros(instance.people)
        # Carried work is a head start, over whoever they think has done least.
        self.head_start = np.zeros(instance.people)
        if instance.carried is not None:
            carried = as_floats(instance.carried, instance.peak) / self.float_shares
            self.head_start = (carried.diagonal() - carried.min(axis=1)) * self.float_shares
        # How far i's log multiplier may exceed j's before j should have one of i's items.
        self.headroom = np.full((instance.people, instance.people), np.inf)
        for person in range(instance.people):
            self.update(person)

    def cheapest(self, among: Flags) -> Flags:
        logs = np.where(among, self.log_burdens + self.log_multipliers[:, None], np.inf)
        return np.asarray(among & (logs <= logs.min(axis=0) + TOLERANCE))

    def assign_initially(self) -> Indices:
        """Assign the items with one taker, then the rest, largest first, to the least loaded."""
        takers = self.cheapest(self.instance.may_take)
        owners, choices = takers.argmax(axis=0), takers.sum(axis=0)
        values = self.instance.own_values(owners, self.values)
        loads = (
            np.bincount(owners, values * (choices == 1), self.instance.people) / self.float_shares
        )
        order = np.lexsort((choices, -values))
        barred = np.where(takers.T, 0, np.inf)
        for item in order[choices[order] > 1].tolist():
            owners[item] = person = (loads + barred[item]).argmin()
            loads[person] += values[item] / self.float_shares[person]
        return np.asarray(owners)

    def update(self, person: int) -> None:
        """Work out what depends on this person's list, after it has changed."""
        mine = np.flatnonzero(self.owners == person)
        values = self.values[person, mine]
        self.load[person], self.largest[person] = values.sum(), values.max(initial=0)
        self.headroom[person] = self.log_ratios(person, mine[self.movable[mine]]).min(
            axis=1, initial=np.inf
        )

    def log_ratios(self, owner: int, items: Indices) -> Floats:
        """Return how much more each of these items burdens each person than its owner.

        The ratio is infinite for anybody who has a place in the item's team.
        """
        logs = self.log_burdens[:, items]
        ratios = logs - logs[owner]
        if self.instance.sets:
            ratios[self.has_place[:, self.instance.teams[items]]] = np.inf
        return np.asarray(ratios)

    def run(self, steps: int) -> None:
        # People leave once constraints keep anything more from reaching them.
        active = np.ones(self.instance.people, dtype=bool)
        for _ in range(steps):
            signed = self.instance.sign * self.log_multipliers
            price_per_value = np.exp(signed - signed.max()) / self.float_shares
            spending = price_per_value * (self.load + self.head_start)
            least = spending[active].min(initial=np.inf) * (1 + TOLERANCE)
            violation = np.where(active, spending - price_per_value * self.largest - least, 0)
            if not (violation > 0).any():
                return
            slack = self.headroom + self.log_multipliers - self.log_multipliers[:, None]
            slack[~active] = np.inf
            reached = frontier = active & (spending <= least)
            while frontier.any():
                steps_in = (slack <= TOLERANCE) & frontier & ~reached[:, None]
                frontier = np.asarray(steps_in.any(axis=1))
                if (violation[frontier] > 0).any():
                    giver = int(np.where(frontier, violation, 0).argmax())
                    taker = int(np.where(steps_in[giver], spending, np.inf).argmin())
                    self.transfer(
                        giver, taker, (spending[giver] - least) / 2 / price_per_value[giver]
                    )
                    break
                reached = reached | frontier
            else:
                fall = slack[~reached][:, reached].min(initial=np.inf)
                if fall == np.inf:
                    active &= ~reached
                    continue
                if self.instance.sign < 0 and least > 0:
                    # With goods their spending rises, and it stops when it meets somebody else's.
                    fall = min(fall, np.log(spending[active & ~reached].min() / least) + TOLERANCE)
                self.log_multipliers[reached] -= fall

    def transfer(self, giver: int, taker: int, amount: float) -> None:
        """Move one item, and more while they come to less than `amount` of the giver's values."""
        mine = np.flatnonzero((self.owners == giver) & self.movable)
        log_ratios = self.log_ratios(giver, mine)[taker]
        offered = mine[log_ratios <= log_ratios.min() + TOLERANCE]
        amount *= min(1, self.float_shares[taker] / self.float_shares[giver])
        count = int((np.cumsum(self.values[giver, offered]) < amount).sum())
        # Evenly spaced, so that the turns of one chore do not all move together.
        moved = offered[:: len(offered) // max(1, count)][: max(1, count)]
        self.owners[moved] = taker
        for person in {giver, taker} | self.pass_places(moved, giver, taker):
            self.update(person)

    def pass_places(self, moved: Indices, giver: int, taker: int) -> set[int]:
        """Note the places in teams that have changed hands, and return those teams' members."""
        teams = self.instance.teams[moved]
        teams = teams[teams >= 0]
        self.has_place[giver, teams], self.has_place[taker, teams] = False, True
        return set(np.flatnonzero(self.has_place[:, teams].any(axis=1)).tolist())
