"""In which rounds, and on which days, a chore's turns fall.

A chore's *rhythm* is the endless series of days that its frequency gives, counted from an *anchor*:
its first due day if it is rare, and otherwise the first day of the round. Each day of the rhythm is
one turn, with a *window* of days on which it may be done. Twice a week from a Monday falls on
Monday and Thursday, with the windows Monday to Wednesday and Thursday to Sunday.
"""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import count, pairwise
from typing import NamedTuple

from allocator.frequency import Frequency
from chores_site.rounds.planning.facts import ChoreFacts, days_from

DAY, WEEK = timedelta(1), timedelta(7)


class Window(NamedTuple):
    """The day that the chore's rhythm gives a turn, and the days on which it may be done."""

    falls_on: date
    first_day: date
    last_day: date


def windows(chore: ChoreFacts, start: date, end: date) -> list[Window]:
    """One for each turn of a repeating chore in the round from `start` to `end`."""
    frequency, first_due = chore.frequency, chore.first_due or start
    anchor = first_due if is_rare(frequency) else start
    fixed, weekly = _has_set_days(frequency), gap(frequency) >= 7
    found = []
    for day, next_day in falls(frequency, anchor, start, end):
        week = _week_of(day, start)
        if fixed:
            first, last = day, day
        elif weekly:
            first, last = week, week + WEEK - DAY
        else:
            # Twice a week means one in each half, not both on Sunday.
            first, last = day, max(day, min(next_day, week + WEEK) - DAY)
        if last >= first_due:
            found.append(Window(day, max(first, first_due), last))
    return found


def catch_up(chore: ChoreFacts, start: date, today: date) -> Window | None:
    """A place this week for the turn that fell last, while it is nearer than the next one.

    Without it, a day between two rounds or a week's holiday would cost a yearly chore its year.
    """
    frequency, week = chore.frequency, _week_of(max(start, today), start)
    if not chore.first_due or not can_wait(frequency):
        return None
    since = week - timedelta(int(gap(frequency)))
    for day, next_day in falls(frequency, chore.first_due, since, week - DAY):
        if week - day < next_day - week >= WEEK:
            return Window(day, week, week + WEEK - DAY)
    return None


def one_off_window(chore: ChoreFacts, start: date, end: date, today: date) -> Window | None:
    due = chore.first_due
    if due is None or due < max(start, today):
        return Window(start, start, end)
    return Window(due, due, due) if due <= end else None


def is_rare(frequency: Frequency) -> bool:
    """Whether its turns depend on which day its periods count from."""
    return frequency.unit == "month" or (frequency.unit != "once" and frequency.every > 1)


def can_wait(frequency: Frequency) -> bool:
    """Whether a missed turn is worth catching up. One on set weekdays, like bin day, is not."""
    return gap(frequency) > 7 and not frequency.weekdays


def gap(frequency: Frequency) -> float:
    """The average number of days from one turn to the next."""
    return float(7 / frequency.turns_per_week)


def falls(
    frequency: Frequency, anchor: date, start: date, end: date
) -> Iterator[tuple[date, date]]:
    """Each day from `start` to `end` on which a turn falls, with the day of the turn after it.

    >>> monday = date(2027, 3, 1)
    >>> [(a.day, b.day) for a, b in falls(Frequency(times=2), monday, monday, monday + 6 * DAY)]
    [(1, 4), (4, 8)]
    """
    for day, next_day in pairwise(_rhythm(frequency, anchor, start)):
        if day > end:
            return
        if day >= start:
            yield day, next_day


def _rhythm(frequency: Frequency, anchor: date, start: date) -> Iterator[date]:
    for first, following in pairwise(_periods(frequency, anchor, start)):
        if frequency.weekdays:
            week = days_from(first, first + WEEK - DAY)
            yield from (day for day in week if day.weekday() in frequency.weekdays)
        else:
            length, times = (following - first).days, frequency.times
            yield from (first + timedelta(n * length // times) for n in range(times))


def _periods(frequency: Frequency, anchor: date, start: date) -> Iterator[date]:
    """The first day of each period from `anchor` on, less most of those that end before `start`."""
    every, elapsed = frequency.every, max(0, (start - anchor).days)
    if frequency.unit == "month":
        day = frequency.day_of_month or anchor.day
        skip = int(_months_on(anchor, 0, day) < anchor)
        gone = max(0, elapsed // (31 * every) - 1)
        return (_months_on(anchor, skip + n * every, day) for n in count(gone))
    length = every * (7 if frequency.unit == "week" else 1)
    return (anchor + timedelta(n * length) for n in count(elapsed // length))


def _months_on(anchor: date, months: int, day: int) -> date:
    year, month = divmod(anchor.year * 12 + anchor.month - 1 + months, 12)
    return date(year, month + 1, min(day, monthrange(year, month + 1)[1]))


def _has_set_days(frequency: Frequency) -> bool:
    tied = frequency.weekdays or frequency.day_of_month
    return bool(tied) or (frequency.unit == "day" and gap(frequency) < 7)


def _week_of(day: date, start: date) -> date:
    """A round's weeks count from its first day, whichever weekday that is."""
    return start + (day - start) // WEEK * WEEK
