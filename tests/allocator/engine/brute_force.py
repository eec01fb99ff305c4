"""The definitions, written out over every split. Shares no code with the engine."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import permutations, product
from operator import le

LEVELS = ("ef", "efx", "ef1")


def from_marks(marks, rate):
    """Costs from words such as "eDD eeD", with one rate or a rate a person."""
    words = marks.split()
    rates = rate if isinstance(rate, list) else [rate] * len(words)
    return [[1 if m == "e" else p for m in word] for word, p in zip(words, rates, strict=True)]


def share_of(values, people, kind):
    partitions = {(0,) * people}
    for value in values:
        partitions = {
            tuple(sorted((*piles[:k], piles[k] + value, *piles[k + 1 :])))
            for piles in partitions
            for k in range(people)
        }
    return min(map(max, partitions)) if kind == "chores" else max(map(min, partitions))


@dataclass
class Case:
    costs: list
    kind: str = "chores"
    shares: list | None = None
    forbidden: list = field(default_factory=list)
    pinned: dict = field(default_factory=dict)
    apart: list = field(default_factory=list)
    carried: list | None = None

    def __post_init__(self):
        self.people, self.items = len(self.costs), len(self.costs[0])
        self.sign = 1 if self.kind == "chores" else -1
        self.parts = self.shares or [1] * self.people
        self.equal_shares = len(set(self.parts)) == 1
        self.done = self.carried or [[0] * self.people] * self.people
        self.has_maximin = self.equal_shares and not any(map(any, self.done))

    @property
    def options(self):
        names = ("kind", "shares", "forbidden", "pinned", "apart", "carried")
        return {name: getattr(self, name) for name in names}

    def takers(self, item):
        people = [self.pinned[item]] if item in self.pinned else range(self.people)
        return [person for person in people if (person, item) not in self.forbidden]

    def obeys(self, owners):
        return (
            len(owners) == self.items
            and all(i in self.takers(c) for c, i in enumerate(owners))
            and all(len({owners[c] for c in items}) == len(items) for items in self.apart)
        )

    @cached_property
    def splits(self):
        return list(filter(self.obeys, product(*map(self.takers, range(self.items)))))

    def seen(self, owners, person, holder):
        return [cost for cost, i in zip(self.costs[person], owners, strict=True) if i == holder]

    def burdens(self, owners):
        return tuple(self.sign * sum(self.seen(owners, i, i)) for i in range(self.people))

    def envy(self, owners, level):
        """The gap of each (person, other) for whom the level fails."""
        gaps = {}
        for i, j in permutations(range(self.people), 2):
            # Whole numbers are much quicker than fractions.
            scale = 1 if self.equal_shares else Fraction(self.parts[i]) / self.parts[j]
            mine, theirs = self.seen(owners, i, i), [v * scale for v in self.seen(owners, i, j)]
            droppable = [value for value in (mine if self.sign > 0 else theirs) if value]
            relief = {"ef": 0, "efx": min(droppable, default=0), "ef1": max(droppable, default=0)}
            ahead = self.done[i][i] - self.done[i][j] * scale
            if (gap := self.sign * (sum(mine) - sum(theirs) + ahead) - relief[level]) > 0:
                gaps[i, j] = gap
        return gaps

    def level(self, owners):
        """0 for EF, 1 for EFX, 2 for EF1, and 3 for none."""
        return next((k for k, level in enumerate(LEVELS) if not self.envy(owners, level)), 3)

    @cached_property
    def maximin(self):
        return [share_of(row, self.people, self.kind) for row in self.costs]

    def shortfalls(self, owners):
        pairs = enumerate(zip(self.burdens(owners), self.maximin, strict=True))
        gaps = {i: burden - self.sign * share for i, (burden, share) in pairs}
        return {i: gap for i, gap in gaps.items() if gap > 0 and self.has_maximin}

    @cached_property
    def frontier(self):
        kept = []
        for burdens in sorted(set(map(self.burdens, self.splits))):
            if not any(dominates(other, burdens) for other in kept):
                kept.append(burdens)
        return set(kept)

    def pareto(self, owners):
        return self.burdens(owners) in self.frontier

    @cached_property
    def complete(self):
        """The level of every split that is EF1, MMS and Pareto optimal."""
        efficient = [s for s in self.splits if self.pareto(s) and not self.shortfalls(s)]
        return {split: level for split in efficient if (level := self.level(split)) < 3}

    @cached_property
    def fairest(self):
        strongest = min(self.complete.values(), default=None)
        return [split for split, level in self.complete.items() if level == strongest]


def dominates(burdens, others):
    assert len(burdens) == len(others)
    return all(map(le, burdens, others)) and burdens != others
