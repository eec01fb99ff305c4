"""What a share of the work comes to in an average week.

Say that the chores take 10 h a week. With shares of 60% and 40% two members have 6 h and 4 h. A
third with a full share makes that 3 h, 2 h and 5 h, as shares count only in proportion.
"""

from collections.abc import Sequence
from fractions import Fraction

from django.utils.translation import gettext as _

from allocator.details import IN_THE_SPLIT
from allocator.explanation import words
from chores_site.households.models import Chore, Household, Member

# An average is no more exact than this many minutes.
ROUNDED_TO = 5


class WeeklyWork:
    """The work that a household's splits share out, in minutes if it counts them, or in turns."""

    def __init__(self, household: Household, members: Sequence[Member]) -> None:
        self._timed = household.counts_minutes
        self._members = members
        helper_ids = {member.pk for member in members if member.is_helper}
        today = household.today()
        self._total = Fraction(0)
        for chore in household.current_chores().filter(kind__in=IN_THE_SPLIT):
            if chore.is_on(today):
                size = chore.minutes if self._timed else 1
                self._total += size * _turns_to_share(chore, helper_ids)

    def describe(self, member: Member, share_percent: int) -> str:
        """Return what that share would give the member, or "" if there is no work to share."""
        if not self._total or not share_percent:
            return ""
        others = sum(other.share_percent for other in self._members if other != member)
        size = self._total * share_percent / (share_percent + others)
        step = ROUNDED_TO if self._timed else 1
        rounded = max(round(size / step), 1) * step
        return _("about %s a week") % words.work(rounded, timed=self._timed)


def _turns_to_share(chore: Chore, helper_ids: set[int]) -> Fraction:
    """Return the chore's turns in a week, less those that helpers have."""
    if chore.unit == "once":
        return Fraction(0)
    weekdays = chore.frequency.weekdays or range(7)
    pinned = [chore.standing_turns.get(weekday, chore.pinned_to_id) for weekday in weekdays]
    with_a_helper = Fraction(sum(member_id in helper_ids for member_id in pinned), len(pinned))
    return chore.frequency.turns_per_week * (chore.people - with_a_helper)
