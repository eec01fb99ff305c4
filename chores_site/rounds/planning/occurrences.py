"""A chore's occurrences in one round, and which of them a turn belongs to.

This and `schedule.py` are calendar arithmetic. They decide nothing about members, and both the
planner and the plan check build on them.

A turn belongs to an occurrence by the day on which that falls. After a chore has changed, a turn
may belong to none. If such a turn is settled, it counts for the nearest occurrence, since it may
have been done. Say that the bins went out on Tuesday, and bin day is then changed to Thursday:
Tuesday's turn counts for this Thursday, and the week gets no second one.

An occurrence of a rare chore or a one-off is *owed* until it has had a turn. It may be planned
after its window, until the next occurrence takes its place.
"""

from collections.abc import Iterator
from datetime import date, timedelta

from chores_site.households.rhythm import DAY, WEEK, gap
from chores_site.rounds.life import Lasts
from chores_site.rounds.planning import schedule
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.schedule import Window
from chores_site.rounds.planning.slot import Slot


class Occurrences:
    def __init__(self, chore: ChoreFacts, facts: RoundFacts) -> None:
        self.chore = chore
        self._facts = facts
        # In order. The first may be from before the round.
        self.windows = [
            *self._last_before_the_round(),
            *schedule.windows(chore, facts.starts_on, facts.ends_on),
        ]
        self._by_day = {(window.falls_on, window.number): window for window in self.windows}

    def _last_before_the_round(self) -> list[Window]:
        chore, start = self.chore, self._facts.starts_on
        if chore.lasts != Lasts.UNTIL_DONE or not chore.first_due or chore.first_due >= start:
            return []
        if chore.is_one_off:
            return schedule.windows(chore, chore.first_due, chore.first_due)
        weeks = int(gap(chore.frequency)) // 7 + 2
        return schedule.windows(chore, start - weeks * WEEK, start - DAY)[-1:]

    def of_turn(self, slot: Slot) -> Window | None:
        """Return the occurrence that the turn was planned for, if the chore still has it."""
        chore = self.chore
        if slot.one_off != chore.is_one_off:
            return None
        if chore.is_one_off:
            # A new date makes it another job, whatever became of the old one.
            is_this_job = slot.falls_on == chore.first_due
            return self.windows[0] if is_this_job and self.windows else None
        if slot.falls_on is None:
            return None
        if window := self._by_day.get((slot.falls_on, slot.number)):
            return None if self._is_before_the_last_tick(slot) else window
        if slot.number == 1 and schedule.falls_on_day(chore, slot.falls_on):
            # It is an occurrence from another round.
            return Window(slot.falls_on, slot.falls_on, slot.falls_on)
        return None

    def counted_for(self, settled: Slot) -> Window | None:
        """Return the occurrence that a settled turn counts for, which then needs no other turn."""
        chore = self.chore
        if window := self.of_turn(settled):
            return window
        if settled.one_off or chore.is_one_off or self._is_before_the_last_tick(settled):
            return None
        if chore.first_due and settled.counts_on < chore.first_due:
            return None
        return self.nearest(settled.counts_on)

    def nearest(self, day: date) -> Window | None:
        """Return the occurrence that is nearest to a day, if it is less than half a gap away."""
        window = min(self.windows, key=lambda window: window.distance_to(day), default=None)
        if window and window.distance_to(day) < gap(self.chore.frequency) / 2:
            return window
        return None

    def _is_before_the_last_tick(self, slot: Slot) -> bool:
        """Return whether the turn was done by the last tick, from which the rhythm starts."""
        last_tick = self.chore.first_due
        if not self.chore.from_last_done or last_tick is None:
            return False
        if slot.done_on is None or slot.done_on > last_tick:
            return False
        # The last tick ended a whole job, so it was not that of a team that has only begun.
        return all(other.settled for other in self._facts.slots if other.team == slot.team)

    def days_left(self, window: Window) -> list[date]:
        """Return the days of this round on which a turn for the occurrence could be planned."""
        facts = self._facts
        days = facts.days_left(max(window.first_day, facts.starts_on), window.last_day)
        if self.chore.lasts == Lasts.UNTIL_DONE and (days or self._is_owed(window)):
            days += self._later_days(window)
        return [day for day in days if day <= facts.ends_on]

    def _later_days(self, window: Window) -> Iterator[date]:
        """Yield the days after the window, until the next one opens or the season ends."""
        facts, chore = self._facts, self.chore
        openings = [other.first_day for other in self.windows if other.falls_on > window.falls_on]
        last = min(openings, default=facts.ends_on + DAY) - DAY
        for day in facts.days_left(max(window.last_day + DAY, facts.starts_on), last):
            if self._season_lasts(day if chore.is_one_off else window.last_day, day):
                yield day

    def _season_lasts(self, first: date, last: date) -> bool:
        if self.chore.season is None:
            return True
        # No month is shorter than 28 days, so these steps miss none.
        days = [first + timedelta(n) for n in range(0, (last - first).days, 28)]
        return all(map(self.chore.is_in_season, [*days, last]))

    def _is_owed(self, passed: Window) -> bool:
        """Return whether an occurrence whose window has passed is still worth a turn.

        One that fell before the chore was planned, or between two rounds, is let go once the next
        is nearer. Nobody has been waiting for it.
        """
        facts, chore = self._facts, self.chore
        if chore.is_one_off:
            return True
        rounds = [*facts.earlier_rounds, (facts.starts_on, facts.ends_on)]
        fell_in_a_round = any(first <= passed.falls_on <= last for first, last in rounds)
        if fell_in_a_round and chore.planned_from and passed.falls_on >= chore.planned_from:
            return True
        if any(s.chore_id == chore.id and self.of_turn(s) == passed for s in facts.withdrawn):
            return True
        days_late = (max(facts.today, facts.starts_on) - passed.falls_on).days
        return days_late <= gap(chore.frequency) / 2

    def has_lost_a_part(self, window: Window, settled: list[Slot]) -> bool:
        """Return whether a part of the occurrence was withdrawn, and none of `settled` replaces it.

        `settled` are the turns of one job. One that was put off has left withdrawn copies of them.
        """
        team = settled[0].team
        kept = {slot.ref for slot in settled}
        lost = [
            slot for slot in self._facts.withdrawn if slot.team == team and slot.ref not in kept
        ]
        return any(self.of_turn(slot) == window for slot in lost)

    def turns_elsewhere(self) -> list[Slot]:
        """Return the chore's turns in other rounds, except those that this round may claim.

        A later round takes a dated turn that nobody could do on its date. While that date is still
        to come, this round has the first claim on it.
        """
        facts = self._facts
        found = []
        for slot in facts.elsewhere:
            if slot.chore_id != self.chore.id:
                continue
            date_is_ahead = bool(slot.falls_on and facts.today <= slot.falls_on <= facts.ends_on)
            is_later = slot.first_day > facts.ends_on and not (slot.settled or slot.chosen)
            if not (self.chore.has_set_days and date_is_ahead and is_later):
                found.append(slot)
        return found
