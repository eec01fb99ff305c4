"""Local search: small trades between two people that lower envy and even out the loads.

It needs no solver and counts its steps, so it serves where the exact search cannot: with no
budget, or at sizes beyond it. It only proposes; the judge ranks the results exactly.
"""

import numpy as np

from ..problem import Flags, Floats, Indices
from .standing import Judge

TRADES = 200  # Weighed at each step.
MOST_BACK = 3  # Items that may come back for one.
PATIENCE = 8  # Steps without a gain before giving up.
STEPS = 300
ROOMY = 40_000  # People × items, beyond which there are fewer steps.
# What a point of each fault weighs beside a point of plain envy.
GRAVE, UNEVEN = 20.0, 0.01


def polished(
    judge: Judge, owners: Indices, takers: Flags, rng: np.random.Generator, toll: float = 0.0
) -> Indices:
    """The fairest split met on a walk from `owners` that moves items only to their `takers`.

    A trade has to gain `toll` for each item that it moves.
    """
    walk = _Walk(judge, owners.copy(), takers)
    best, fairest = owners, judge.fairness(owners, wasteful=False)
    # An exact ranking takes O(nm), so a large problem gets one only now and then.
    interval = 1 + takers.size // 5000
    steps, idle = max(STEPS // 5, STEPS * ROOMY // max(takers.size, ROOMY)), 0
    for step in range(steps if len(walk.movable) else 0):
        gain = walk.step(rng, toll)
        idle = 0 if gain > 0 else idle + 1
        ending = idle == PATIENCE or step == steps - 1
        if ending or (gain > 0 and step % interval == 0):
            fairness = judge.fairness(walk.owners, wasteful=False)
            if fairness <= fairest:
                best, fairest = walk.owners.copy(), fairness
        if ending:
            break
    return best


class _Walk:
    def __init__(self, judge: Judge, owners: Indices, takers: Flags) -> None:
        problem = self.problem = judge.problem
        self.owners, self.takers = owners, takers
        self.movable = np.flatnonzero(takers.sum(axis=0) > 1)
        self.parts = problem.parts
        self.values = problem.floats
        self.columns = np.ascontiguousarray(problem.sign * self.values.T)
        # lists[i, j] is the burden of j's list to i.
        self.lists = problem.by_list(np.add, self.columns.T, owners, 0)
        self.largest = problem.by_list(np.maximum, self.values, owners, 0)
        self.limits = np.full(problem.people, np.inf)
        if judge.limits:
            self.limits = np.array([limit / problem.peak for limit in judge.limits])

    def step(self, rng: np.random.Generator, toll: float) -> float:
        """Make the best of some random trades, unless it does harm. Returns its gain."""
        everyone = np.arange(self.problem.people)
        own = self.lists.diagonal()
        faults = self.envy(everyone[:, None], everyone, own[:, None], self.lists)
        givers, receivers, items, back = self.propose(faults, rng)
        moved = self.columns[items] - (self.columns[back] * (back >= 0)[..., None]).sum(axis=1)
        gain = self.weigh(givers, receivers, 0 * moved) - self.weigh(givers, receivers, moved)
        gain -= toll * (1 + (back >= 0).sum(axis=1))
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
        self, faults: Floats, rng: np.random.Generator
    ) -> tuple[Indices, Indices, Indices, Indices]:
        """Trades of one item for up to three, more often among those concerned. -1 is no item."""
        people = self.problem.people
        concern = faults.sum(axis=0) + faults.sum(axis=1) + self.shortfall(self.lists.diagonal())
        concern += concern.mean() / 2 + 1e-9
        holders = self.owners[self.movable]
        sizes = np.bincount(holders, minlength=people)
        chance = (concern / np.maximum(sizes, 1))[holders].cumsum()
        items = self.movable[chance.searchsorted(rng.random(TRADES) * chance[-1])]
        givers = self.owners[items]
        draw = rng.random((TRADES, people)) * self.takers.T[items]
        draw[np.arange(TRADES), givers] = -1
        receivers = draw.argmax(axis=1)
        # What comes back is a run of neighbours from the receiver's list, so no item comes twice.
        listed = self.movable[holders.argsort(kind="stable")]
        size, offsets = sizes[receivers, None], np.arange(MOST_BACK)
        places = (rng.integers(2**30, size=(TRADES, 1)) + offsets) % np.maximum(size, 1)
        back = listed.take((sizes.cumsum() - sizes)[receivers, None] + places, mode="clip")
        wanted = offsets < np.minimum(rng.integers(MOST_BACK + 1, size=(TRADES, 1)), size)
        return (
            givers,
            receivers,
            items,
            np.where(wanted & self.takers[givers[:, None], back], back, -1),
        )

    def weigh(self, givers: Indices, receivers: Indices, moved: Floats) -> Floats:
        """For each trade, the faults that involve its two people once `moved` has changed hands."""
        trades, everyone = np.arange(len(givers)), np.arange(self.problem.people)
        own, weight = self.lists.diagonal(), np.zeros(len(givers))
        bystander = (everyone != givers[:, None]) & (everyone != receivers[:, None])
        for person, partner, change in ((givers, receivers, -moved), (receivers, givers, moved)):
            theirs = self.envy(everyone, person[:, None], own, self.lists.T[person] + change)
            views = self.lists[person]
            views[trades, person] += change[trades, person]
            views[trades, partner] -= change[trades, person]
            load = views[trades, person]
            mine = self.envy(person[:, None], everyone, load[:, None], views)
            weight += (theirs * bystander + mine).sum(axis=1) + self.shortfall(load, person)
            # Loads count in the main by their total, and a little by their evenness.
            scale = self.parts[person] * (abs(own).sum() / self.parts.sum() + 1)
            weight += UNEVEN * (load + load**2 / scale / 10)
        return weight

    def envy(self, person: Indices, other: Indices, own: Floats, theirs: Floats) -> Floats:
        """Envy, with what exceeds the largest item as it stands now counting gravely."""
        mine, yours = self.parts[person], self.parts[other]
        gap = own * yours - theirs * mine
        if self.problem.sign > 0:
            relief = self.largest[person, person] * yours
        else:
            relief = self.largest[person, other] * mine
        return np.asarray(np.maximum(gap, 0) + GRAVE * np.maximum(gap - relief, 0))

    def shortfall(self, loads: Floats, people: Indices | slice = slice(None)) -> Floats:
        return np.asarray(GRAVE * np.maximum(loads - self.limits[people], 0))
