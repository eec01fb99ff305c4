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

    def is_home(self, member_id: int, day: date) -> bool:
        """A day that has passed stands for today, which is when such a turn can still be done."""
        day = max(day, self._facts.today)
        return bool(self._days_between(member_id, day, day))

    def is_home_again(self, member_id: int) -> bool:
        return bool(self._days_between(member_id, self._facts.today, self._facts.ends_on))

    def free_days(self, member_id: int, slot: Slot) -> list[date]:
        """Those of `days_for` on which they are not busy."""
        days = self.days_for(member_id, slot)
        if not self._facts.members[member_id].busy_days:
            return days
        return [day for day in days if not self._facts.is_busy(member_id, day)]

    def best_days(self, member_id: int, slot: Slot) -> list[date]:
        """A busy day only where they have no other."""
        return self.free_days(member_id, slot) or self.days_for(member_id, slot)

    def days_for(self, member_id: int, slot: Slot) -> list[date]:
        """The days on which this member could still do the turn."""
        first, last = max(slot.first_day, self._facts.today), slot.last_day
        if slot.day and self._facts.is_team_job(slot):
            # The others in the team come on that day.
            first = last = min(max(slot.day, first), last)
        return self._days_between(member_id, first, last)

    def _days_between(self, member_id: int, first: date, last: date) -> list[date]:
        if (member_id, first, last) not in self._days:
            home = [] if self._facts.members[member_id].has_left else self._home[member_id]
            self._days[member_id, first, last] = [day for day in home if first <= day <= last]
        return self._days[member_id, first, last]
