"""Spreading each member's turns over the round, without changing how many of each they have."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import TypeVar

from allocator.problem import Turn
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.slots import Slot

Key = TypeVar("Key")


def interleaved(draft: Draft, owners: Sequence[int]) -> list[int]:
    """Deal out again the undecided turns that differ only in their days, so that owners alternate."""
    alike: dict[Turn, list[int]] = defaultdict(list)
    for item, (turn, slot) in enumerate(zip(draft.problem.turns, draft.slots, strict=True)):
        if slot.member_id is None:
            alike[replace(turn, ref="")].append(item)
    dealt = list(owners)
    busy: Counter[tuple[int, date]] = Counter()
    for items in sorted(alike.values(), key=len, reverse=True):
        quota = Counter(owners[item] for item in items)
        given: Counter[int] = Counter()
        for place, item in enumerate(sorted(items, key=lambda i: draft.slots[i].first_day), 1):
            day = draft.slots[item].first_day
            # Whoever is furthest behind an even pace, unless that day is full for them already.
            urgency = {
                person: place * total / len(items) - given[person] - busy[person, day] / 2
                for person, total in quota.items()
                if given[person] < total
            }
            dealt[item] = owner = max(urgency, key=urgency.__getitem__)
            given[owner] += 1
            busy[owner, day] += day == draft.slots[item].last_day
    return dealt


def placed(draft: Draft, owners: Sequence[int]) -> list[Slot]:
    """Every slot with its member and a day. A turn that stays with its member keeps its day."""
    slots = []
    for slot, owner in zip(draft.slots, owners, strict=True):
        member_id = draft.problem.people[owner].ref
        slots.append(
            slot if slot.member_id == member_id else replace(slot, member_id=member_id, day=None)
        )
    own = Counter((slot.member_id, slot.day) for slot in slots if slot.day)
    same_chore = Counter((slot.chore_id, slot.day) for slot in slots if slot.day)
    household = Counter(slot.day for slot in slots if slot.day)
    choices = {
        item: draft.presence.days_for(draft.problem.people[owners[item]].ref, slot)
        for item, slot in enumerate(slots)
        if not slot.day
    }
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
