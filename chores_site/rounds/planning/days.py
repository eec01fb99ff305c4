"""Spreading each member's turns over the round, without changing how many of each they have.

The engine says that Ada washes up four times and Ben three. `interleave_owners` makes that Ada,
Ben, Ada, Ben, …, and `assign_days` picks a day within each turn's window. Both are greedy.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple, TypeVar

from allocator.problem import Turn
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.facts import days_from
from chores_site.rounds.planning.slot import Series, Slot
from chores_site.rounds.planning.spacing import Spacing

Key = TypeVar("Key")


def interleave_owners(
    draft: Draft, owners: Sequence[int], earlier: Mapping[int, Slot]
) -> list[int]:
    """Reassign the undecided turns that differ only in their days, so that owners alternate.

    A turn stays with whoever has it in `earlier`, as far as their number of them allows. Each of
    the rest goes to whoever is furthest behind an even pace, as in smooth weighted round-robin.
    """
    new_owners, open_groups = list(owners), []
    for items in _find_interchangeable(draft):
        quota = Counter(owners[item] for item in items)
        kept = _keep_earlier(items, quota, earlier, draft.index_of)
        left, rest = [item for item in items if item not in kept], quota - Counter(kept.values())
        for item, owner in (*kept.items(), *zip(left, rest.elements(), strict=True)):
            new_owners[item] = owner
        if len(rest) > 1:
            open_groups.append(left)
    workload, open_items = _Workload(len(draft.facts.days)), set().union(*open_groups)
    spacing = Spacing(draft.facts, draft.slots)
    for item, slot in enumerate(draft.slots):
        if item not in open_items:
            aimed_at = draft.availability.days_aimed_at(slot)
            likely_day = slot.day or next(iter(aimed_at), None) or spacing.regular_day(slot)
            workload.add(new_owners[item], replace(slot, day=likely_day))
    for items in sorted(open_groups, key=len, reverse=True):
        quota = Counter(new_owners[item] for item in items)
        paced = _pace([draft.slots[item] for item in items], quota, workload)
        for item, owner in zip(items, paced, strict=True):
            new_owners[item] = owner
    return new_owners


def _find_interchangeable(draft: Draft) -> list[list[int]]:
    """Group the undecided turns that differ only in their days, and sort each group by day."""
    groups: dict[Turn, list[int]] = defaultdict(list)
    for item, (turn, slot) in enumerate(zip(draft.problem.turns, draft.slots, strict=True)):
        if slot.planned_for_id is None and not turn.tied:
            groups[replace(turn, ref="")].append(item)
    return [sorted(items, key=lambda i: draft.slots[i].first_day) for items in groups.values()]


def _keep_earlier(
    items: list[int], quota: Counter[int], earlier: Mapping[int, Slot], index_of: Mapping[int, int]
) -> dict[int, int]:
    """Return the owner of each turn that can stay with the member who had it in `earlier`.

    A member who had six turns and now has three keeps every other one.
    """
    had = defaultdict(list)
    for item in items:
        if item not in earlier:
            continue
        member_id = earlier[item].decided_planned_for_id
        if member_id in index_of:
            had[index_of[member_id]].append(item)
    kept: dict[int, int] = {}
    for person, own in had.items():
        count = min(quota[person], len(own))
        kept |= {own[place * len(own) // count]: person for place in range(count)}
    return kept


def _pace(slots: list[Slot], quota: Counter[int], workload: "_Workload") -> list[int]:
    owners, received = [], Counter[int]()
    for place, slot in enumerate(slots, 1):
        # A person who has much work on those days already is less urgent.
        urgency = {
            person: place * total / len(slots)
            - received[person]
            - workload.excess(person, slot) / 2
            for person, total in quota.items()
            if received[person] < total
        }
        owner = max(urgency, key=urgency.__getitem__)
        owners.append(owner)
        received[owner] += 1
        workload.add(owner, slot)
    return owners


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
        """Return the person's work on the slot's days beyond an even spread.

        The unit is one turn of the slot's size.
        """
        days = days_from(slot.first_day, slot.last_day)
        even = self._totals[person] * len(days) / self._length
        return (sum(self._work[person, day] for day in days) - even) / slot.size


class _Crowding(NamedTuple):
    """What makes a day a poor choice. Earlier fields count first."""

    has_a_turn_of_the_chore: bool
    days_from_due: int
    is_off_its_regular_day: bool
    # By how much the gap since the chore's last turn is more than a day off.
    gap_missed: float
    own_that_day: int
    days_off: float
    own_nearby: int
    everyone_that_day: int


def assign_days(draft: Draft, owners: Sequence[int], earlier: Mapping[int, Slot]) -> list[Slot]:
    """Return every slot with a member and a day. A turn that keeps its member keeps its day."""
    people, now = draft.problem.people, {slot.ref: slot for slot in draft.facts.slots}
    slots = [
        replace(s, planned_for_id=people[i].ref) for s, i in zip(draft.slots, owners, strict=True)
    ]
    slots += draft.unjudged
    choices = {}
    for item, slot in enumerate(slots):
        if not slot.day:
            days = draft.availability.best_days(slot.decided_holder_id, slot)
            before = earlier.get(item) or now.get(slot.ref)
            is_same_member = before and before.planned_for_id == slot.planned_for_id
            is_same_turn = before and before.falls_on == slot.falls_on
            has_a_due_day = any(draft.availability.days_from_due(slot, day) for day in days)
            may_stay = is_same_member and (is_same_turn or not has_a_due_day)
            if before and may_stay and before.day in days:
                days = [before.day]
            choices[item] = days
    own: Counter[tuple[int | None, date]] = Counter()
    household: Counter[date] = Counter()
    has_a_turn: set[tuple[Series, date]] = set()
    spacing = Spacing(draft.facts, slots)

    def book(slot: Slot, day: date) -> None:
        own[slot.holder_id, day] += slot.size
        household[day] += slot.size
        has_a_turn.add((slot.series, day))

    def crowding(slot: Slot, regular_day: date | None, day: date) -> _Crowding:
        off, member = spacing.days_off(slot, day), slot.planned_for_id
        nearby = _count_nearby(own, member, day)
        return _Crowding(
            (slot.series, day) in has_a_turn,
            draft.availability.days_from_due(slot, day),
            day != regular_day,
            max(off - 1, 0),
            own[member, day],
            off,
            nearby,
            household[day],
        )

    for slot in slots:
        if slot.day:
            book(slot, slot.day)
    # Turns with only one possible day go first. The rest go by date, as each is spaced from the one
    # before it.
    order = {i: (len(choices[i]) > 1, slots[i].last_day, -slots[i].size) for i in choices}
    for item in sorted(order, key=order.__getitem__):
        day = min(
            choices[item], key=partial(crowding, slots[item], spacing.regular_day(slots[item]))
        )
        slots[item] = replace(slots[item], day=day)
        book(slots[item], day)
        spacing.book(slots[item], day)
    return slots


def _count_nearby(turns: Counter[tuple[Key, date]], key: Key, day: date) -> int:
    """Return the sum of the counts for that day, the day before and the day after."""
    return sum(turns[key, day + timedelta(step)] for step in (-1, 0, 1))
