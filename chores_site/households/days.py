"""Days in words."""

from datetime import date

from django.utils.translation import gettext

from allocator.explanation.dates import write_day
from allocator.names import isolated


def span(first: date, last: date) -> str:
    if first == last:
        return write_day(first, "with_year")
    start = write_day(first, "in_year" if first.year == last.year else "with_year")
    return gettext("%(first)s to %(last)s") % {"first": start, "last": write_day(last, "with_year")}


def on_day(chore: str, day: date) -> str:
    """How a turn is named."""
    return f"{isolated(chore)} ({write_day(day, 'short')})"
