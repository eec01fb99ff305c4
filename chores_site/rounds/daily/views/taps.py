"""Ticks that reach the site late, as their device had no connection."""

from datetime import date, timedelta

from django.http import HttpRequest
from django.utils import timezone

from chores_site.households.models import Household
from chores_site.rounds import done_days
from chores_site.rounds.models import Turn
from chores_site.web.http import posted_id


def day_tapped(request: HttpRequest, turn: Turn, household: Household) -> date | None:
    """Return the day on which a delayed tick was tapped.

    Return None if the request gives no delay, or the turn is done already.

    The device sends how many seconds the tick has waited, so its clock and time zone may be wrong.
    """
    seconds = posted_id(request, "waited")
    if not seconds or turn.done_at:
        return None
    longest = household.today() - done_days.earliest(household, turn)
    waited = timedelta(seconds=min(seconds, longest.total_seconds()))
    day = household.local(timezone.now() - waited).date()
    return max(day, done_days.earliest(household, turn))
