"""The days for which work can be recorded."""

from datetime import date, datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from allocator.explanation.dates import write_day
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Household
from chores_site.rounds.models import Turn

# A day further back is more likely a slip in the month or the year.
FURTHEST_BACK = timedelta(31)


class BadDayError(RefusedError):
    """Work cannot have been done on that day."""

    def __init__(self, message: str) -> None:
        super().__init__(Refusal.BAD_DAY, message)


def earliest(household: Household, turn: Turn | None = None) -> date:
    """Return the first day for which work can be recorded. A past turn counts from its own day."""
    today = household.today()
    if turn and turn.day < today:
        return turn.day - FURTHEST_BACK
    return today - FURTHEST_BACK


def check(day: date, household: Household, turn: Turn | None = None) -> None:
    if day > household.today():
        raise BadDayError(_("That day is still to come. Choose today or an earlier day."))
    first = earliest(household, turn)
    if day < first:
        message = _("That is too long ago. Choose %s or a later day.")
        raise BadDayError(message % write_day(first, "with_year"))


def as_instant(day: date, household: Household) -> datetime:
    """Return now for today, and for an earlier day its noon, which no change of clocks moves."""
    if day == household.today():
        return timezone.now()
    return household.end_of(day) - timedelta(hours=12)
