"""Spreading each member's turns over the round, without changing how many of each they have.

The engine says that Ada washes up four times and Ben three. `interleave_owners` makes that Ada,
Ben, Ada, Ben, …, and `assign_days` picks a day within each turn's window. Both are greedy.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple, TypeVar

from allocator.problem import Turn
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.facts import Slot, days_from

Key = TypeVar("Key")


def interleave_owners(
    draft: Draft, owners: Sequence[int], earlier: Mapping[int, Slot]
) -> list[int]:
    """Reassign the undecided turns that differ only in their days, so that owners alternate.

    Each goes to whoever is furthest behind an even pace, as in smooth weighted round-robin. But
    where everybody has as many turns of a chore as in `earlier`, they have the same ones.
    """
    interchangeable: dict[Turn, list[int]] = defaultdict(list)
    for item, (turn, slot) in enumerate(zip(draft.problem.turns, draft.slots, strict=True)):
        if slot.member_id is None:
            interchangeable[replace(turn, ref="")].append(item)
    new_owners, index_of, open_groups = list(owners), draft.index_of, []
    for items in interchangeable.values():
        quota = Counter(owners[item] for item in items)
        before = [
            index_of.get(earlier[item].member_id or 0, -1) for item in items if item in earlier
        ]
        if Counter(before) == quota:
            for item, owner in zip(items, before, strict=True):
                new_owners[item] = owner
        elif len(quota) > 1:
            open_groups.append(items)
    workload, open_items = _Workload(len(draft.facts.days)), set().union(*open_groups)
    for item, slot in enumerate(draft.slots):
        if item not in open_items:
            workload.add(new_owners[item], slot)
    for items in sorted(open_groups, key=len, reverse=True):
        quota = Counter(owners[item] for item in items)
        received: Counter[int] = Counter()
        for place, item in enumerate(sorted(items, key=lambda i: draft.slots[i].first_day), 1):
            slot = draft.slots[item]
            # Being busy on those days already makes it less urgent.
            urgency = {
                person: place * total / len(items)
                - received[person]
                - workload.excess(person, slot) / 2
                for person, total in quota.items()
                if received[person] < total
            }
            new_owners[item] = owner = max(urgency, key=urgency.__getitem__)
            received[owner] += 1
            workload.add(owner, slot)
    return new_owners


class _Workload:
    """How busy people are on each day. A turn with no day yet is spread over those it may have."""

    def __init__(self, length: int) -> None:
        self._length = length
        self._work: dict[tuple[int, date], float] = defaultdict(float)
        self._totals: Counter[int] = Counter()

    def add(self, person: int, slot: Slot) -> None:
        days = [slot.day] if slot.day else days_from(slot.first_day, slot.last_day)
        for day in days:
            self._work[person, day] += slot.size / len(days)
        self._totals[person] += slot.size

    def excess(self, person: int, slot: Slot) -> float:
        """The person's work on the slot's days, less an even spread's, in turns of its size."""
        days = days_from(slot.first_day, slot.last_day)
        even = self._totals[person] * len(days) / self._length
        return (sum(self._work[person, day] for day in days) - even) / slot.size


class _Crowding(NamedTuple):
    """The work that makes a day a poor choice. Earlier fields count first."""

    own_that_day: int
    same_chore_nearby: int
    own_nearby: int
    everyone_that_day: int


def assign_days(draft: Draft, owners: Sequence[int], earlier: Mapping[int, Slot]) -> list[Slot]:
    """Every slot with its member and a day. A turn that stays with its member keeps its day."""
    slots, choices = [], {}
    for item, (slot, owner) in enumerate(zip(draft.slots, owners, strict=True)):
        member_id = draft.problem.people[owner].ref
        if slot.member_id != member_id:
            slot = replace(slot, member_id=member_id, day=None)
            days, before = draft.presence.days_for(member_id, slot), earlier.get(item)
            old_day = before.day if before and before.member_id == member_id else None
            choices[item] = [day for day in days if day == old_day] or days
        slots.append(slot)
    own: Counter[tuple[int | None, date]] = Counter()
    same_chore: Counter[tuple[int, date]] = Counter()
    household: Counter[date] = Counter()

    def book(slot: Slot, day: date) -> None:
        own[slot.member_id, day] += slot.size
        same_chore[slot.chore_id, day] += 1
        household[day] += slot.size

    for slot in slots:
        if slot.day:
            book(slot, slot.day)
    # Those with the fewest choices first, and then the longest.
    for item in sorted(choices, key=lambda item: (len(choices[item]), -slots[item].size)):
        slot = slots[item]
        day = min(
            choices[item],
            key=lambda day: _Crowding(
                own[slot.member_id, day],
                _count_nearby(same_chore, slot.chore_id, day),
                _count_nearby(own, slot.member_id, day),
                household[day],
            ),
        )
        slots[item] = replace(slot, day=day)
        book(slot, day)
    return slots


def _count_nearby(turns: Counter[tuple[Key, date]], key: Key, day: date) -> int:
    """On that day, the day before and the day after."""
    return sum(turns[key, day + timedelta(step)] for step in (-1, 0, 1))
