"""Dates as the reader's language writes them. Each pattern is a message in its catalogue."""

from datetime import date, datetime, time
from functools import lru_cache

from django.utils.dateformat import format as format_date
from django.utils.translation import get_language, pgettext, pgettext_lazy

STYLES = {
    # Translators: the letters are those of Django's date filter. This gives "Monday 2 March".
    "long": pgettext_lazy("date format", "l j F"),
    # Translators: "Mon 2 Mar"
    "short": pgettext_lazy("date format", "D j M"),
    # Translators: "2 Mar"
    "in_year": pgettext_lazy("date format", "j M"),
    # Translators: "2 Mar 2027"
    "with_year": pgettext_lazy("date format", "j M Y"),
    # Translators: "March"
    "month": pgettext_lazy("date format", "F"),
    # Translators: "Mon 2"
    "in_month": pgettext_lazy("date format", "D j"),
    # Translators: "Mon"
    "in_week": pgettext_lazy("date format", "D"),
    # Translators: "Monday"
    "weekday": pgettext_lazy("date format", "l"),
    # Translators: "2 Mar, 18:30"
    "moment": pgettext_lazy("date format", "j M, H:i"),
    # Translators: "18:30"
    "clock": pgettext_lazy("date format", "H:i"),
}


def write_day(day: date | time, style: str) -> str:
    if isinstance(day, datetime | time):
        # The same moment reads differently in each time zone, so it cannot be a cache key.
        return _format(day, style)
    return _format_cached(day, style, get_language())


@lru_cache(maxsize=1024)
def _format_cached(day: date, style: str, _language: str) -> str:
    """Format a date once for each language. A page of turns names the same few days many times."""
    return _format(day, style)


def _format(day: date | time, style: str) -> str:
    pattern = str(STYLES[style])
    if isinstance(day, date) and day.day == 1:
        # Translators: it stands for "j" on the first of a month. French has "j\e\r", for "1er".
        pattern = pattern.replace("j", pgettext("date format of the first of a month", "j"))
    return format_date(day, pattern)
