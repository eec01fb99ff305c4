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
from chores_site.rounds.planning.availability import Availability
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
    new_owners = list(owners)
    # The groups of turns that are left to share out among two or more people.
    open_groups = []
    for items in _find_interchangeable(draft):
        quota = Counter(owners[item] for item in items)
        kept = _keep_earlier(items, quota, earlier, draft.index_of)
        for item, owner in kept.items():
            new_owners[item] = owner
        items_left = [item for item in items if item not in kept]
        quota_left = quota - Counter(kept.values())
        for item, owner in zip(items_left, quota_left.elements(), strict=True):
            new_owners[item] = owner
        if len(quota_left) > 1:
            open_groups.append(items_left)
    workload = _workload_without(set().union(*open_groups), draft, new_owners)
    for items in sorted(open_groups, key=len, reverse=True):
        quota = Counter(new_owners[item] for item in items)
        paced = _pace([draft.slots[item] for item in items], quota, workload)
        for item, owner in zip(items, paced, strict=True):
            new_owners[item] = owner
    return new_owners


def _workload_without(open_items: set[int], draft: Draft, owners: Sequence[int]) -> "_Workload":
    """Return the workload of all other turns, each on the day that it is likely to get."""
    workload = _Workload(len(draft.facts.days))
    spacing = Spacing(draft.facts, draft.slots)
    for item, slot in enumerate(draft.slots):
        if item in open_items:
            continue
        aimed_at = draft.availability.days_aimed_at(slot)
        likely_day = slot.day
        if likely_day is None:
            likely_day = aimed_at[0] if aimed_at else spacing.regular_day(slot)
        workload.add(owners[item], replace(slot, day=likely_day))
    return workload


def _find_interchangeable(draft: Draft) -> list[list[int]]:
    """Group the undecided turns that differ only in their days, and sort each group by day."""
    groups: dict[Turn, list[int]] = defaultdict(list)
    for item, (turn, slot) in enumerate(zip(draft.problem.turns, draft.slots, strict=True)):
        if slot.planned_for_id is None and not turn.tied:
            groups[replace(turn, ref="")].append(item)
    for items in groups.values():
        items.sort(key=lambda item: draft.slots[item].first_day)
    return list(groups.values())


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
        for place in range(count):
            item = own[place * len(own) // count]
            kept[item] = person
    return kept


def _pace(slots: list[Slot], quota: Counter[int], workload: "_Workload") -> list[int]:
    owners = []
    received = Counter[int]()
    for place, slot in enumerate(slots, 1):
        urgency = {}
        for person, total in quota.items():
            if received[person] < total:
                behind_by = place * total / len(slots) - received[person]
                # A person who has much work on those days already is less urgent.
                urgency[person] = behind_by - workload.excess(person, slot) / 2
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
    slots = []
    for slot, owner in zip(draft.slots, owners, strict=True):
        slots.append(replace(slot, planned_for_id=draft.problem.people[owner].ref))
    slots += draft.unjudged
    stored = {slot.ref: slot for slot in draft.facts.slots}
    choices = {}
    for item, slot in enumerate(slots):
        if not slot.day:
            before = earlier.get(item, stored.get(slot.ref))
            choices[item] = _days_to_choose_from(slot, before, draft.availability)
    own: Counter[tuple[int | None, date]] = Counter()
    household: Counter[date] = Counter()
    has_a_turn: set[tuple[Series, date]] = set()
    spacing = Spacing(draft.facts, slots)

    def book(slot: Slot, day: date) -> None:
        own[slot.holder_id, day] += slot.size
        household[day] += slot.size
        has_a_turn.add((slot.series, day))

    def crowding(slot: Slot, regular_day: date | None, day: date) -> _Crowding:
        days_off = spacing.days_off(slot, day)
        member = slot.planned_for_id
        return _Crowding(
            has_a_turn_of_the_chore=(slot.series, day) in has_a_turn,
            days_from_due=draft.availability.days_from_due(slot, day),
            is_off_its_regular_day=day != regular_day,
            gap_missed=max(days_off - 1, 0),
            own_that_day=own[member, day],
            days_off=days_off,
            own_nearby=_count_nearby(own, member, day),
            everyone_that_day=household[day],
        )

    def choosing_order(item: int) -> tuple[bool, date, int]:
        has_a_choice = len(choices[item]) > 1
        return has_a_choice, slots[item].last_day, -slots[item].size

    for slot in slots:
        if slot.day:
            book(slot, slot.day)
    # Turns with only one possible day go first. The rest go by date, as each is spaced from the one
    # before it.
    for item in sorted(choices, key=choosing_order):
        slot = slots[item]
        day = min(choices[item], key=partial(crowding, slot, spacing.regular_day(slot)))
        slots[item] = replace(slot, day=day)
        book(slots[item], day)
        spacing.book(slots[item], day)
    return slots


def _days_to_choose_from(slot: Slot, before: Slot | None, availability: Availability) -> list[date]:
    """Return the holder's best days, or only the day of `before` if the turn may stay on it."""
    days = availability.best_days(slot.decided_holder_id, slot)
    if before is None or before.planned_for_id != slot.planned_for_id or before.day not in days:
        return days
    is_same_turn = before.falls_on == slot.falls_on
    has_a_due_day = any(availability.days_from_due(slot, day) for day in days)
    if is_same_turn or not has_a_due_day:
        return [before.day]
    return days


def _count_nearby(turns: Counter[tuple[Key, date]], key: Key, day: date) -> int:
    """Return the sum of the counts for that day, the day before and the day after."""
    return sum(turns[key, day + timedelta(step)] for step in (-1, 0, 1))
