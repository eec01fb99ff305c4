"""Keeping a chore on its regular weekday (the one it mostly has), or a gap after its last turn."""

from bisect import bisect_right, insort
from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date

from chores_site.households.rhythm import gap
from chores_site.rounds.planning.facts import RoundFacts, days_from
from chores_site.rounds.planning.slot import Series, Slot


class Spacing:
    def __init__(self, facts: RoundFacts, slots: Iterable[Slot]) -> None:
        self._facts = facts
        self._days: dict[Series, list[date]] = defaultdict(list)
        # Agreed turns are left out, so that moving one just this once changes no later week.
        self._planned: dict[Series, list[date]] = defaultdict(list)
        for turn in facts.earlier:
            if not turn.agreed:
                series = Series(turn.chore_id, turn.planned_for_id if turn.own else None)
                self._planned[series].append(turn.day)
        for slot in slots:
            if slot.day:
                self.book(slot, slot.day)

    def book(self, slot: Slot, day: date) -> None:
        insort(self._days[slot.series], day)
        if not slot.agreed:
            insort(self._planned[slot.series], day)

    def regular_day(self, slot: Slot) -> date | None:
        """Return the day of the slot's window that is on its chore's most frequent weekday.

        A tie goes to the weekday that the chore had last. Return None if there is no such day.
        """
        if slot.first_day == slot.last_day:
            return None
        days = days_from(max(slot.first_day, self._facts.today), slot.last_day)
        by_weekday = {day.weekday(): day for day in days}
        earlier = [day for day in reversed(self._planned[slot.series]) if day < slot.first_day]
        counts = Counter(day.weekday() for day in earlier if day.weekday() in by_weekday)
        if not counts:
            return None
        day = by_weekday[counts.most_common(1)[0][0]]
        # If rounds change to begin on another weekday, keeping this one could skip a week.
        follows_a_planned_turn = earlier[0] == self._previous(slot)
        if follows_a_planned_turn and self.days_off(slot, day) >= 7:
            return None
        return day

    def days_off(self, slot: Slot, day: date) -> float:
        """Return how far the day is from one gap after the previous turn.

        Return 0 for a chore with no recent turn to count from.
        """
        chore = self._facts.chore_by_id.get(slot.chore_id)
        previous = self._previous(slot)
        if not chore or not previous or slot.one_off:
            return 0
        chore_gap = gap(chore.frequency)
        if (slot.first_day - previous).days > chore_gap + 7:
            return 0
        return abs((day - previous).days - chore_gap)

    def _previous(self, slot: Slot) -> date | None:
        days = self._days[slot.series]
        earlier = bisect_right(days, slot.first_day - date.resolution)
        return days[earlier - 1] if earlier else self._facts.last_days.get(slot.chore_id)
