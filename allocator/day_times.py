"""Times of day. Each is a part of the day, such as "morning", or a clock time, such as "08:15"."""

from collections.abc import Iterable
from datetime import time

from allocator.details import TIMES_OF_DAY, TimeOfDay

# The hours that a part of the day may mean, and the time at which it stands among clock times.
_HOURS = {"morning": range(4, 12), "afternoon": range(12, 18), "evening": range(17, 24)}
_SORTED_AT = {"morning": time(9), "afternoon": time(15), "evening": time(19)}


def as_clock(time_of_day: str) -> time | None:
    """Return the clock time, or None for a part of the day."""
    if time_of_day in TIMES_OF_DAY:
        return None
    return time.fromisoformat(time_of_day)


def sorting_time(time_of_day: str) -> time:
    return _SORTED_AT.get(time_of_day) or time.fromisoformat(time_of_day)


def only_parts(times_of_day: Iterable[str]) -> list[TimeOfDay]:
    given = set(times_of_day)
    return [part for part in TIMES_OF_DAY if part in given]


def only_clocks(times_of_day: Iterable[str]) -> list[str]:
    return [one for one in times_of_day if one not in TIMES_OF_DAY]


def in_order(times_of_day: Iterable[str]) -> tuple[str, ...]:
    """Return the times in the order of the day. A clock time replaces its part of the day.

    >>> in_order(["evening", "morning", "08:15"])
    ('08:15', 'evening')
    """
    given = set(times_of_day)
    hours = {time.fromisoformat(clock).hour for clock in only_clocks(given)}
    replaced = {part for part, own_hours in _HOURS.items() if hours.intersection(own_hours)}
    return tuple(sorted(given - replaced, key=sorting_time))
