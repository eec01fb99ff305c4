"""Storing weekdays, and writing days and the names of turns as text."""

from collections.abc import Iterable
from datetime import date

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext

from allocator.explanation.dates import write_day
from allocator.names import isolated


def read_weekdays(digits: str) -> tuple[int, ...]:
    """Parse stored weekdays, which are digits with Monday as 0."""
    return tuple(map(int, digits))


def write_weekdays(days: Iterable[int]) -> str:
    return "".join(map(str, sorted(set(days))))


def name_weekdays(digits: str) -> str:
    return gettext(", ").join(str(WEEKDAYS_ABBR[day]) for day in read_weekdays(digits))


def span(first: date, last: date) -> str:
    if first == last:
        return write_day(first, "with_year")
    start = write_day(first, "in_year" if first.year == last.year else "with_year")
    return gettext("%(first)s to %(last)s") % {"first": start, "last": write_day(last, "with_year")}


def with_time(chore: str, when: str) -> str:
    """Return a chore's name with a turn's time of day, if it has one: "Walk the dog · evening"."""
    return f"{chore} · {when}" if when else chore


def on_day(chore: str, day: date, when: str = "") -> str:
    """Return a turn's name: "Walk the dog · evening (Mon 1 Mar)"."""
    return f"{with_time(isolated(chore), when)} ({write_day(day, 'short')})"
