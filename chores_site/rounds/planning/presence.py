"""Who is at home on which days of a round."""

from collections.abc import Iterable
from datetime import date

from chores_site.households.models import Member
from chores_site.rounds.models import Absence, Round
from chores_site.rounds.planning.slots import Slot


class Presence:
    def __init__(
        self, round: Round, members: Iterable[Member], absences: Iterable[Absence], today: date
    ) -> None:
        absences = list(absences)
        self.today, since = today, _first_planned(round) or today
        self._home: dict[int, list[date]] = {}
        self._gone: set[int] = set()
        for member in members:
            own = [absence for absence in absences if absence.member_id in (None, member.pk)]
            self._home[member.pk] = [
                day
                for day in round.days
                if day >= max(since, member.joined_on)
                and not any(a.first_day <= day <= a.last_day for a in own)
            ]
            if member.removed_at:
                self._gone.add(member.pk)
        self._days: dict[tuple[int, date, date], list[date]] = {}

    def days_home(self, member_id: int) -> int:
        return len(self._home[member_id])

    def days_for(self, member_id: int, slot: Slot) -> list[date]:
        """The days on which this member could still do the turn."""
        key = (member_id, max(slot.first_day, self.today), slot.last_day)
        if key not in self._days:
            home = [] if member_id in self._gone else self._home[member_id]
            self._days[key] = [day for day in home if key[1] <= day <= key[2]]
        return self._days[key]


def _first_planned(round: Round) -> date | None:
    """A round that starts late has no turns on the days before, so those count for nobody."""
    made = round.pk and round.versions.filter(number=1).values_list("created_at", flat=True).first()
    return round.household.local(made).date() if made else None
