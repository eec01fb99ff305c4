"""Days in words."""

from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext

from allocator.names import isolated


def span(first: date, last: date) -> str:
    if first == last:
        return date_format(first, "j M Y")
    start = date_format(first, "j M" if first.year == last.year else "j M Y")
    return gettext("%(first)s to %(last)s") % {"first": start, "last": date_format(last, "j M Y")}


def on_day(chore: str, day: date) -> str:
    """How a turn is named."""
    return f"{isolated(chore)} ({date_format(day, 'D j M')})"
