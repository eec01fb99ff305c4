"""A problem: the names, marks and constraints that a split is computed from."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import Literal

from allocator import costs_from_tiers
from allocator.engine.results import Kind, Number
from allocator.marks import DEFAULT_RATE, Mark
from allocator.names import isolated

MAX_PEOPLE = 50
MAX_CHORES = 500
MAX_TURNS = 5000

# Why a turn cannot change hands: an admin pinned its chore, it is done, its day has passed, members
# have agreed who does it or when, its chore is taken in turns, or all who could do it are busy.
Pin = Literal["admin", "done", "past", "agreed", "in_turns", "busy"]
# Why work is carried: one did another's turn, or a chore that was nobody's, or missed a turn; or
# any of these was taken back after it had been paid back.
Cause = Literal["favour", "extra", "missed", "undone"]


@dataclass(frozen=True, kw_only=True)
class Person:
    name: str
    # None stands for the problem's default rate.
    rate: int | None = None
    share: Fraction = Fraction(1)
    # Whoever entered marks on this person's behalf.
    entered_by: tuple[str, ...] = ()
    # Whoever has lately held a link that signs in as this person.
    link_from: str = ""
    colour: int = 0
    # The caller's own id, here and below. The allocator only carries it.
    ref: int = 0

    def __str__(self) -> str:
        return isolated(self.name)


@dataclass(frozen=True, kw_only=True)
class Chore:
    """A chore or a good, with either a mark or a tier (1 is the highest) for each person.

    For goods, "easy" stands for the low value and "difficult" for the high one.
    """

    name: str
    marks: tuple[Mark, ...] = ()
    tiers: tuple[int, ...] = ()
    ref: int = 0
    # How long a turn takes. None where every turn counts the same.
    minutes: int | None = None

    def is_ruled_out_by(self, person: int) -> bool:
        return bool(self.marks) and self.marks[person] == "cannot"

    def __str__(self) -> str:
        return isolated(self.name)


@dataclass(frozen=True, kw_only=True)
class Turn:
    chore: int
    pinned_to: int | None = None
    pin: Pin | None = None
    # People who cannot take this one turn, because they are away, say.
    barred: tuple[int, ...] = ()
    ref: str = ""
    # Turns with the same number are one occurrence, and go to different people.
    apart: int | None = None
    # Turns with the same number go to one person, and the audit counts them as one item.
    together: int | None = None

    @property
    def tied(self) -> bool:
        return self.apart is not None or self.together is not None


@dataclass(frozen=True, kw_only=True)
class Carried:
    """Work that a person did beyond earlier plans, which this split pays back."""

    person: int
    # In minutes, or in turns where the chores have none. Below 0 for work that they did not do.
    size: Number
    # The chore's name on the day, and what each person makes of it now.
    chore: str
    marks: tuple[Mark, ...]
    day: date
    cause: Cause
    # The name of the other person in a favour.
    other: str = ""
    ref: int = 0


@dataclass(frozen=True, kw_only=True)
class Problem:
    people: tuple[Person, ...]
    chores: tuple[Chore, ...]
    turns: tuple[Turn, ...]
    kind: Kind = "chores"
    default_rate: int = DEFAULT_RATE
    # Chores with turns that nobody was there to take.
    left_out: tuple[str, ...] = ()
    carried: tuple[Carried, ...] = ()

    @property
    def ranked(self) -> bool:
        return any(chore.tiers for chore in self.chores)

    @cached_property
    def timed(self) -> bool:
        """Return whether the chores have minutes.

        Points are then the minutes that a turn feels like.
        """
        return any(chore.minutes for chore in self.chores)

    def without_minutes(self) -> "Problem":
        return replace(self, chores=tuple(replace(c, minutes=None) for c in self.chores))

    @cached_property
    def rates(self) -> list[int]:
        return [person.rate or self.default_rate for person in self.people]

    @cached_property
    def points(self) -> list[list[int]]:
        """Return what one turn of each chore counts for each person, at their own rate."""
        return self.points_at(self.rates)

    def points_at(self, rates: list[int]) -> list[list[int]]:
        if self.ranked:
            return self._points_from_tiers()
        return [
            [(c.minutes or 1) * (1 if c.marks[i] == "easy" else rate) for c in self.chores]
            for i, rate in enumerate(rates)
        ]

    @cached_property
    def carried_points(self) -> list[list[Number]]:
        """Return what each person makes of each person's carried work."""
        table: list[list[Number]] = [[0] * len(self.people) for _ in self.people]
        for work in self.carried:
            for i, rate in enumerate(self.rates):
                table[i][work.person] += work.size * (1 if work.marks[i] == "easy" else rate)
        return table

    @cached_property
    def carried_sizes(self) -> list[Number]:
        return [sum(w.size for w in self.carried if w.person == i) for i in range(len(self.people))]

    def _points_from_tiers(self) -> list[list[int]]:
        # A turn has to outweigh all the lower turns together, so every turn is counted.
        counts = Counter(turn.chore for turn in self.turns)
        items = [c for c in range(len(self.chores)) for _ in range(counts[c] or 1)]
        tiers = [[self.chores[c].tiers[i] for c in items] for i in range(len(self.people))]
        return [
            list(dict(zip(items, map(int, row), strict=True)).values())
            for row in costs_from_tiers(tiers)
        ]

    @property
    def equal_shares(self) -> bool:
        return len({person.share for person in self.people}) == 1

    @property
    def constrained(self) -> bool:
        return any(turn.pin or self.unable(turn) or turn.tied for turn in self.turns)

    def bundle(self, owners: Sequence[int | None]) -> list[list[int]]:
        """Return the engine's items, each as its turns.

        Those with different owners are not together.
        """
        items = defaultdict(list)
        for index, (turn, owner) in enumerate(zip(self.turns, owners, strict=True)):
            alone = turn.together is None
            items[index if alone else (turn.together, turn.pinned_to, owner)].append(index)
        return list(items.values())

    @cached_property
    def _cannot(self) -> list[frozenset[int]]:
        return [
            frozenset(i for i, mark in enumerate(chore.marks) if mark == "cannot")
            for chore in self.chores
        ]

    def unable(self, turn: Turn) -> frozenset[int]:
        """Return who may not be given this turn.

        A pin outranks a later mark: what is done is done.
        """
        return self._cannot[turn.chore].union(turn.barred) - {turn.pinned_to}
