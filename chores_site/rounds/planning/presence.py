"""Who is at home on which days of a round."""

from datetime import date

from chores_site.rounds.planning.facts import RoundFacts, Slot


class Presence:
    """A round that starts late has no turns before its first split, so those days do not count."""

    def __init__(self, facts: RoundFacts) -> None:
        self._facts, days = facts, facts.days
        self._home = {
            member_id: [
                day
                for day in days
                if day >= max(facts.first_split_on, member.joined_on)
                and not any(away.covers(member_id, day) for away in facts.days_away)
            ]
            for member_id, member in facts.members.items()
        }
        self._days: dict[tuple[int, date, date], list[date]] = {}

    def days_home(self, member_id: int) -> int:
        return len(self._home[member_id])

    def days_for(self, member_id: int, slot: Slot) -> list[date]:
        """The days on which this member could still do the turn."""
        first, last = max(slot.first_day, self._facts.today), slot.last_day
        chore = self._facts.chore_by_id.get(slot.chore_id)
        if slot.day and chore and chore.people > 1:
            # The others in the occurrence come on that day.
            first = last = min(max(slot.day, first), last)
        if (member_id, first, last) not in self._days:
            home = [] if self._facts.members[member_id].has_left else self._home[member_id]
            self._days[member_id, first, last] = [day for day in home if first <= day <= last]
        return self._days[member_id, first, last]
