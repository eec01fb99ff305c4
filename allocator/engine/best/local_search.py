"""Hill climbing: small trades between two people that lower envy and even out the loads.

A *trade* gives one item to somebody and takes up to three back. Each step draws some trades at
random, scores the split that each would give, and makes the best one unless it is worse. The
*score* is a float that adds up envy, missed maximin shares and, with small weights, uneven sizes
and the loads.

It needs no solver and counts its steps, so it serves where the exact search cannot: with no budget,
or at sizes beyond it. It only proposes; the ranker judges the results exactly.
"""

from collections.abc import Iterator

import numpy as np

from allocator.engine.best.ranking import Ranker
from allocator.engine.instance import Flags, Floats, Indices, as_floats
from allocator.engine.support.apart import separate

TRADES_A_STEP = 200
MOST_BACK = 3  # Items that may come back for one.
PATIENCE = 8  # Steps without a gain before giving up.
STEPS = 300
LARGE = 40_000  # People × items, beyond which there are fewer steps.
# In the score a point of envy counts 1. These are for a point by which EF1 or a maximin share
# fails, for a point of load, and for the square of a list's size over the average size.
FAILURE_WEIGHT, LOAD_WEIGHT, SIZE_WEIGHT = 20.0, 0.01, 0.1


def search_locally(
    ranker: Ranker,
    owners: Indices,
    takers: Flags,
    rng: np.random.Generator,
    least_gain: float = 0.0,
) -> Indices:
    """Return the fairest split met on a climb from `owners`. Items move only to their `takers`.

    A trade has to gain `least_gain` for each item that it moves.
    """
    owners = separate(ranker.instance, owners)
    best, fairest = owners, ranker.rate_fairness(owners, not_pareto=False)
    for met in Climber(ranker, owners.copy(), takers).climb(rng, least_gain):
        fairness = ranker.rate_fairness(met, not_pareto=False)
        if fairness <= fairest:
            best, fairest = met, fairness
    return best


class Climber:
    def __init__(self, ranker: Ranker, owners: Indices, takers: Flags) -> None:
        instance = self.instance = ranker.instance
        self.owners, self.takers = owners, takers
        self.movable = np.flatnonzero(takers.sum(axis=0) > 1)
        self.float_shares = instance.float_shares
        self.values = instance.float_values
        self.columns = np.ascontiguousarray(instance.sign * self.values.T)
        # lists[i, j] is the burden of j's list to i.
        self.lists = instance.by_list(np.add, self.columns.T, owners, 0)
        if instance.carried is not None:
            self.lists += instance.sign * as_floats(instance.carried, instance.peak)
        self.largest = instance.by_list(np.maximum, self.values, owners, 0)
        self.limits = np.full(instance.people, np.inf)
        if ranker.limits:
            self.limits = np.array([limit / instance.peak for limit in ranker.limits])

    def climb(self, rng: np.random.Generator, least_gain: float = 0.0) -> Iterator[Indices]:
        """Make trades until they stop gaining. Yield the splits met that are worth ranking."""
        if not len(self.movable):
            return
        size = self.takers.size
        # An exact ranking takes O(nm), so a large instance gets one only now and then.
        interval = 1 + size // 5000
        steps, idle = max(STEPS // 5, STEPS * LARGE // max(size, LARGE)), 0
        for step in range(steps):
            gain = self.step(rng, least_gain)
            idle = 0 if gain > 0 else idle + 1
            ending = idle == PATIENCE or step == steps - 1
            if ending or (gain > 0 and step % interval == 0):
                yield self.owners.copy()
            if ending:
                return

    def step(self, rng: np.random.Generator, least_gain: float) -> float:
        """Make the best of some random trades, unless it does harm. Return its gain."""
        everyone = np.arange(self.instance.people)
        own = self.lists.diagonal()
        envy = self.envy(everyone[:, None], everyone, own[:, None], self.lists)
        givers, receivers, items, back = self.propose(envy, rng)
        moved = self.columns[items] - (self.columns[back] * (back >= 0)[..., None]).sum(axis=1)
        gain = self.score(givers, receivers, 0 * moved) - self.score(givers, receivers, moved)
        gain += self.gain_in_evenness(givers, receivers, items, back)
        gain -= least_gain * (1 + (back >= 0).sum(axis=1))
        gain[self.would_clash(givers, receivers, items, back)] = -np.inf
        k = int(gain.argmax())
        if gain[k] < -1e-12:
            return 0.0
        self.owners[items[k]] = receivers[k]
        self.owners[back[k][back[k] >= 0]] = givers[k]
        for person, change in ((givers[k], -moved[k]), (receivers[k], moved[k])):
            self.lists[:, person] += change
            self.largest[:, person] = self.values[:, self.owners == person].max(axis=1, initial=0)
        return float(gain[k]) if gain[k] > 1e-12 else 0.0

    def propose(
        self, envy: Floats, rng: np.random.Generator
    ) -> tuple[Indices, Indices, Indices, Indices]:
        """Draw trades of one item for up to three, more often where there is envy.

        An index of -1 stands for no item.
        """
        people = self.instance.people
        urgency = envy.sum(axis=0) + envy.sum(axis=1) + self.shortfall(self.lists.diagonal())
        urgency += urgency.mean() / 2 + 1e-9
        holders = self.owners[self.movable]
        counts = np.bincount(holders, minlength=people)
        chance = (urgency / np.maximum(counts, 1))[holders].cumsum()
        items = self.movable[chance.searchsorted(rng.random(TRADES_A_STEP) * chance[-1])]
        givers = self.owners[items]
        draw = rng.random((TRADES_A_STEP, people)) * self.takers.T[items]
        draw[np.arange(TRADES_A_STEP), givers] = -1
        receivers = draw.argmax(axis=1)
        # What comes back is a run of neighbours from the receiver's list, so no item comes twice.
        listed = self.movable[holders.argsort(kind="stable")]
        count, offsets = counts[receivers, None], np.arange(MOST_BACK)
        places = (rng.integers(2**30, size=(TRADES_A_STEP, 1)) + offsets) % np.maximum(count, 1)
        back = listed.take((counts.cumsum() - counts)[receivers, None] + places, mode="clip")
        wanted = offsets < np.minimum(rng.integers(MOST_BACK + 1, size=(TRADES_A_STEP, 1)), count)
        wanted &= self.takers[givers[:, None], back]
        return givers, receivers, items, np.where(wanted, back, -1)

    def score(self, givers: Indices, receivers: Indices, moved: Floats) -> Floats:
        """Return, for each trade, its two people's part of the score after `moved` has moved."""
        trades, everyone = np.arange(len(givers)), np.arange(self.instance.people)
        own, scores = self.lists.diagonal(), np.zeros(len(givers))
        bystander = (everyone != givers[:, None]) & (everyone != receivers[:, None])
        for person, partner, change in ((givers, receivers, -moved), (receivers, givers, moved)):
            theirs = self.envy(everyone, person[:, None], own, self.lists.T[person] + change)
            views = self.lists[person]
            views[trades, person] += change[trades, person]
            views[trades, partner] -= change[trades, person]
            load = views[trades, person]
            mine = self.envy(person[:, None], everyone, load[:, None], views)
            scores += (theirs * bystander + mine).sum(axis=1) + self.shortfall(load, person)
            # Loads count mostly by their total, and a little by their evenness.
            scale = self.float_shares[person] * (abs(own).sum() / self.float_shares.sum() + 1)
            scores += LOAD_WEIGHT * (load + load**2 / scale / 10)
        return scores

    def would_clash(
        self, givers: Indices, receivers: Indices, items: Indices, back: Indices
    ) -> Flags:
        """Flag the trades that bring somebody an item of a set of which they have one."""
        if (labels := self.instance.apart) is None:
            return np.zeros(len(items), dtype=bool)
        # The last column is for the items in no set.
        holds = np.zeros((self.instance.people, labels.max() + 2), dtype=bool)
        holds[self.owners, labels] = labels >= 0
        returning = holds[givers[:, None], labels[back]] & (back >= 0)
        return np.asarray(holds[receivers, labels[items]] | returning.any(axis=1))

    def gain_in_evenness(
        self, givers: Indices, receivers: Indices, items: Indices, back: Indices
    ) -> Floats | float:
        """Return, for each trade, how much it lowers the sum of squares of the lists' sizes."""
        instance, shares = self.instance, self.float_shares
        if instance.sizes is None or not instance.total_size:
            return 0.0
        sizes = np.asarray(instance.sizes / instance.sizes.max(), dtype=float)
        lists = np.bincount(self.owners, sizes, instance.people).astype(float)
        if instance.carried_sizes is not None:
            lists += as_floats(instance.carried_sizes, int(instance.sizes.max()))
        moved = sizes[items] - (sizes[back] * (back >= 0)).sum(axis=1)
        fall = (2 * lists[givers] - moved) * moved / shares[givers]
        rise = (2 * lists[receivers] + moved) * moved / shares[receivers]
        return np.asarray(SIZE_WEIGHT * (fall - rise) * shares.sum() / sizes.sum())

    def envy(self, person: Indices, other: Indices, own: Floats, theirs: Floats) -> Floats:
        """Return the envy, with what exceeds the largest item counting as a failure."""
        gap, set_aside = self.compare(person, other, own, theirs)
        return np.asarray(np.maximum(gap, 0) + FAILURE_WEIGHT * np.maximum(gap - set_aside, 0))

    def compare(
        self, person: Indices, other: Indices, own: Floats, theirs: Floats
    ) -> tuple[Floats, Floats]:
        """Return the gap and the current largest item, both times the other's share."""
        mine, yours = self.float_shares[person], self.float_shares[other]
        gap = own * yours - theirs * mine
        if self.instance.sign > 0:
            return gap, self.largest[person, person] * yours
        return gap, self.largest[person, other] * mine

    def shortfall(self, loads: Floats, people: Indices | slice = slice(None)) -> Floats:
        return np.asarray(FAILURE_WEIGHT * np.maximum(loads - self.limits[people], 0))
