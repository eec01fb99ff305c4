"""When a member is reminded of a turn that has a clock time.

That is half an hour before it, but never at night. A turn at 8:15 has its reminder at 7:45, and one
at 7:15 at 7:00. One at 23:00 has it at 21:30, and so has one at 6:30 on the next day.
"""

from datetime import datetime, time, timedelta
from typing import NamedTuple

from chores_site.households.models import Member
from chores_site.news.services.outlets import DAYTIME
from chores_site.rounds.models import Turn

REMINDED_BEFORE = timedelta(minutes=30)


class TimedTurn(NamedTuple):
    turn: Turn
    starts_at: datetime

    @property
    def remind_at(self) -> datetime:
        start = self.starts_at
        daybreak = datetime.combine(start.date(), time(DAYTIME.start), start.tzinfo)
        nightfall = datetime.combine(start.date(), time(DAYTIME.stop), start.tzinfo)
        if start <= daybreak:
            return nightfall - timedelta(days=1) - REMINDED_BEFORE
        return max(min(start, nightfall) - REMINDED_BEFORE, daybreak)


def coming(member: Member) -> list[TimedTurn]:
    """Return the member's open turns of today and tomorrow whose clock time is still ahead."""
    household = member.household
    now = household.now()
    days = (now.date(), now.date() + timedelta(1))
    turns = member.turns.in_the_plan().filter(day__range=days, done_at=None)
    found = []
    for turn in turns.exclude(chore__times_of_day=[]).select_related("chore"):
        if turn.time is None:
            continue
        starts_at = household.moment(turn.day, turn.time)
        if starts_at > now:
            found.append(TimedTurn(turn, starts_at))
    return found
