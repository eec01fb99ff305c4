"""Keeping a chore's turns evenly apart: each is aimed at one gap after the one before."""

from bisect import bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from chores_site.households.rhythm import gap
from chores_site.rounds.planning.facts import RoundFacts, Slot


class Spacing:
    def __init__(self, facts: RoundFacts, slots: Iterable[Slot]) -> None:
        self._facts = facts
        self._days: dict[tuple[int, int | None], list[date]] = defaultdict(list)
        for slot in slots:
            if slot.day:
                self.book(slot, slot.day)

    def book(self, slot: Slot, day: date) -> None:
        insort(self._days[_series(slot)], day)

    def days_off(self, slot: Slot, day: date) -> float:
        """How far the day is from the aim. 0 for a chore with no recent turn to count from."""
        chore, days = self._facts.chore_by_id.get(slot.chore_id), self._days[_series(slot)]
        earlier = bisect_right(days, slot.first_day - date.resolution)
        previous = days[earlier - 1] if earlier else self._facts.last_days.get(slot.chore_id)
        if not chore or not previous or slot.one_off:
            return 0
        off = abs((day - previous).days - gap(chore.frequency))
        return off if (slot.first_day - previous).days <= gap(chore.frequency) + 7 else 0


def _series(slot: Slot) -> tuple[int, int | None]:
    return slot.chore_id, slot.planned_for_id if slot.own else None
