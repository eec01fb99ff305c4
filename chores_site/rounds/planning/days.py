"""Spreading each member's turns over the round, without changing how many of each they have."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple, TypeVar

from allocator.problem import Turn
from chores_site.rounds.models import days_from
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.slots import Slot

Key = TypeVar("Key")


class Habit(NamedTuple):
    """Who had a turn before, and on which day."""

    member_id: int
    day: date


def interleaved(draft: Draft, owners: Sequence[int], usual: Mapping[int, Habit]) -> list[int]:
    """Deal out again the undecided turns that differ only in their days, so that owners alternate.

    Where everybody has as many turns of a chore as in `usual`, they have the same ones.
    """
    alike: dict[Turn, list[int]] = defaultdict(list)
    for item, (turn, slot) in enumerate(zip(draft.problem.turns, draft.slots, strict=True)):
        if slot.member_id is None:
            alike[replace(turn, ref="")].append(item)
    dealt, index_of, open_groups = list(owners), draft.index_of, []
    for items in alike.values():
        quota = Counter(owners[item] for item in items)
        before = [index_of.get(usual[item].member_id, -1) for item in items if item in usual]
        if Counter(before) == quota:
            for item, owner in zip(items, before, strict=True):
                dealt[item] = owner
        elif len(quota) > 1:
            open_groups.append(items)
    diary, undealt = _Diary(len(draft.round.days)), set().union(*open_groups)
    for item, slot in enumerate(draft.slots):
        if item not in undealt:
            diary.add(dealt[item], slot)
    for items in sorted(open_groups, key=len, reverse=True):
        quota = Counter(owners[item] for item in items)
        given: Counter[int] = Counter()
        for place, item in enumerate(sorted(items, key=lambda i: draft.slots[i].first_day), 1):
            slot = draft.slots[item]
            # Whoever is furthest behind an even pace, unless those days are full for them already.
            urgency = {
                person: place * total / len(items) - given[person] - diary.excess(person, slot) / 2
                for person, total in quota.items()
                if given[person] < total
            }
            dealt[item] = owner = max(urgency, key=urgency.__getitem__)
            given[owner] += 1
            diary.add(owner, slot)
    return dealt


class _Diary:
    """How busy people are on each day. A turn with no day yet is spread over those it may have."""

    def __init__(self, length: int) -> None:
        self._length = length
        self._turns: dict[tuple[int, date], float] = defaultdict(float)
        self._totals: Counter[int] = Counter()

    def add(self, person: int, slot: Slot) -> None:
        days = [slot.day] if slot.day else days_from(slot.first_day, slot.last_day)
        for day in days:
            self._turns[person, day] += 1 / len(days)
        self._totals[person] += 1

    def excess(self, person: int, slot: Slot) -> float:
        """The person's turns on the slot's days, less what an even spread would put there."""
        days = days_from(slot.first_day, slot.last_day)
        even = self._totals[person] * len(days) / self._length
        return sum(self._turns[person, day] for day in days) - even


def placed(draft: Draft, owners: Sequence[int], usual: Mapping[int, Habit]) -> list[Slot]:
    """Every slot with its member and a day. A turn that stays with its member keeps its day."""
    slots, choices = [], {}
    for item, (slot, owner) in enumerate(zip(draft.slots, owners, strict=True)):
        member_id = draft.problem.people[owner].ref
        if slot.member_id != member_id:
            slot = replace(slot, member_id=member_id, day=None)
            days, habit = draft.presence.days_for(member_id, slot), usual.get(item)
            as_usual = [day for day in days if (member_id, day) == habit]
            choices[item] = as_usual or days
        slots.append(slot)
    own = Counter((slot.member_id, slot.day) for slot in slots if slot.day)
    same_chore = Counter((slot.chore_id, slot.day) for slot in slots if slot.day)
    household = Counter(slot.day for slot in slots if slot.day)
    for item in sorted(choices, key=lambda item: len(choices[item])):
        slot = slots[item]
        day = min(
            choices[item],
            key=lambda day: (
                own[slot.member_id, day],
                _nearby(same_chore, slot.chore_id, day),
                _nearby(own, slot.member_id, day),
                household[day],
            ),
        )
        slots[item] = replace(slot, day=day)
        own[slot.member_id, day] += 1
        same_chore[slot.chore_id, day] += 1
        household[day] += 1
    return slots


def _nearby(turns: Counter[tuple[Key, date]], key: Key, day: date) -> int:
    return sum(turns[key, day + timedelta(step)] for step in (-1, 0, 1))
