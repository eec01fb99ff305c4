"""Who can do a turn, and on which days. Planning, swaps, moves and adjustments all ask here.

Each of these sets of members is within the one before it:

- *possible*: at home on some day of the turn's window, and has not marked it "can't";
- *free*: not busy on that day either;
- *preferred*: free on the chore's usual day, or close to the day on which it falls due.

Say that the shop is usually on Saturday. Ada is away all week, Ben is busy on Saturdays, and Sam is
free. Ben and Sam are possible and free, and Sam is preferred. The search gives it to Sam. If it is
taken in turns and Ben is next, he has it on another day.
"""

from collections.abc import Sequence
from datetime import date

from chores_site.households.rhythm import comes_every_day
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.slot import Slot

# A turn is close to the day on which it falls due if it is at most this many days from it.
CLOSE = 2


class Availability:
    def __init__(self, facts: RoundFacts, member_ids: Sequence[int] | None = None) -> None:
        """Let `member_ids` be given any turn. The default is all members who have a share."""
        self.facts = facts
        self.ids = list(facts.members_sharing if member_ids is None else member_ids)
        self._with_helpers = [*self.ids, *facts.helpers]
        self._days: dict[tuple[int, date, date], list[date]] = {}

    # One member.

    def can_do(self, member_id: int, slot: Slot) -> bool:
        """Return whether the member is still here, and has not marked the chore "can't".

        A helper can do only their own turns, and those that are pinned to them.
        """
        if self.facts.members[member_id].has_left:
            return False
        if member_id in self.facts.helpers and not slot.own:
            return self.facts.is_pinned_to(member_id, slot)
        return slot.own or member_id not in self.facts.cannot.get(slot.chore_id, ())

    def can_do_on(self, member_id: int, slot: Slot, day: date) -> bool:
        return self.can_do(member_id, slot) and not self.facts.is_away(member_id, day)

    def can_keep(self, slot: Slot) -> bool:
        """Return whether the holder can do the turn on its day.

        If that day has passed, any day left in the turn's window will do.
        """
        holder = slot.holder_id
        day = slot.day
        if holder is None or day is None or not self.can_do(holder, slot):
            return False
        if day >= self.facts.today:
            return not self.facts.is_away(holder, day)
        is_taken_as_done = not self.facts.members[holder].ticks
        return is_taken_as_done or bool(self.home_between(holder, day, slot.last_day))

    def home_between(self, member_id: int, first: date, last: date) -> list[date]:
        """Return the days of a stretch that have not passed, and on which the member is home."""
        if (member_id, first, last) not in self._days:
            days = self.facts.days_left(first, last)
            home = [day for day in days if not self.facts.is_away(member_id, day)]
            self._days[member_id, first, last] = home
        return self._days[member_id, first, last]

    def home_days(self, member_id: int, slot: Slot) -> list[date]:
        """Return the days on which the member could still do the turn, busy or not."""
        first, last = slot.first_day, slot.last_day
        if slot.day and self.facts.is_team_job(slot):
            # The others in the team come on that day.
            first = last = min(max(slot.day, self.facts.today), last)
        return self.home_between(member_id, first, last)

    def free_days(self, member_id: int, slot: Slot) -> list[date]:
        days = self.home_days(member_id, slot)
        if not self.facts.members[member_id].busy_days:
            return days
        return [day for day in days if not self.facts.is_busy(member_id, day)]

    def preferred_days(self, member_id: int, slot: Slot) -> list[date]:
        aimed_at = self.days_aimed_at(slot)
        return [day for day in self.free_days(member_id, slot) if day in aimed_at]

    def best_days(self, member_id: int, slot: Slot) -> list[date]:
        """Return the member's preferred days, or else their free ones, or else any at home."""
        for find_days in (self.preferred_days, self.free_days):
            if days := find_days(member_id, slot):
                return days
        return self.home_days(member_id, slot)

    # All members.

    def at_home(self, slot: Slot) -> set[int]:
        return {member for member in self.ids if self.home_days(member, slot)}

    def possible(self, slot: Slot) -> set[int]:
        able = (member for member in self._with_helpers if self.can_do(member, slot))
        return {member for member in able if self.home_days(member, slot)}

    def possible_on(self, slot: Slot, day: date) -> set[int]:
        """Return the members who could do the turn that day. An own turn has only its member."""
        if not slot.own:
            return {member for member in self._with_helpers if self.can_do_on(member, slot, day)}
        owner = slot.planned_for_id
        if owner and self.can_do_on(owner, slot, day):
            return {owner}
        return set()

    def free(self, slot: Slot) -> set[int]:
        return {member for member in self.possible(slot) if self.free_days(member, slot)}

    def is_short_of_hands(self, slot: Slot) -> bool:
        """Return whether somebody has to do the turn on a busy day."""
        free = self.free(slot)
        return len(free) < self._hands(slot) and free != self.possible(slot)

    def takers(self, slot: Slot) -> set[int]:
        """Return the free members, or all possible members if too few are free."""
        free = self.free(slot)
        return free if len(free) >= self._hands(slot) else self.possible(slot)

    def preferred(self, slot: Slot) -> set[int]:
        """Return the preferred members, or all the takers if too few are preferred."""
        takers = self.takers(slot)
        if not self.days_aimed_at(slot):
            return takers
        preferred = {member for member in takers if self.preferred_days(member, slot)}
        return preferred if len(preferred) >= self._hands(slot) else takers

    def _hands(self, slot: Slot) -> int:
        chore = self.facts.chore_by_id.get(slot.chore_id)
        return chore.people if chore else 1

    # Days.

    def days_aimed_at(self, slot: Slot) -> list[date]:
        """Return the usual days left in the turn's window, or else those close to its due day."""
        chore = self.facts.chore_by_id.get(slot.chore_id)
        if chore is None or chore.has_set_days:
            return []
        due = chore.due_on(slot.falls_on)
        if not chore.usual_days and due is None:
            return []
        days = self.facts.days_left(slot.first_day, slot.last_day)
        usual = [day for day in days if day.weekday() in chore.usual_days]
        if usual or due is None:
            return usual
        return [day for day in days if abs((day - due).days) <= CLOSE]

    def days_from_due(self, slot: Slot, day: date) -> int:
        """Return how far a day is from the turn's due day, or 0 if it has none."""
        chore = self.facts.chore_by_id.get(slot.chore_id)
        if chore is None:
            return 0
        # A turn that nobody could do on its set day should come as soon after it as it can.
        due = slot.falls_on if chore.has_set_days else chore.due_on(slot.falls_on)
        return abs((day - due).days) if due else 0

    def days_to_move_to(self, slot: Slot) -> list[date]:
        """Return the days of the round to which members may move a turn and its team.

        A day on which the chore has another turn is left out. So a daily turn cannot move: that
        would double one day and leave another with none.
        """
        facts = self.facts
        chore = facts.chore_by_id.get(slot.chore_id)
        if chore is None or comes_every_day(chore.frequency):
            return []
        series = [other for other in facts.slots if other.series == slot.series]
        team = [other for other in series if other.team == slot.team]
        holders = [other.holder_id for other in team]
        if any(other.closed for other in team) or not set(holders) <= set(facts.current_members):
            return []
        taken = {other.day for other in series if other not in team and not other.skipped}
        days = []
        for day in facts.days_left(facts.starts_on, facts.ends_on):
            if day in taken or not chore.is_in_season(day):
                continue
            if not any(facts.is_away(holder, day) for holder in holders):
                days.append(day)
        return days
