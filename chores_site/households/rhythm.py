"""The days on which a chore falls.

A chore's *rhythm* is the endless series of days that its frequency gives, counted from an *anchor*:
the first day of a round if it repeats with every day or week, and otherwise its first due day.
Twice a week from a Monday falls on Monday and Thursday.
"""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import count, islice, pairwise

from allocator.details import Season
from allocator.frequency import LAST, Frequency

DAY, WEEK = timedelta(1), timedelta(7)


def needs_anchor(frequency: Frequency) -> bool:
    """Return whether the days depend on a first due day, as those of "every 3 days" do."""
    return frequency.unit == "month" or (frequency.unit != "once" and frequency.every > 1)


def is_rare(frequency: Frequency) -> bool:
    """Return whether a chore comes less than weekly, so that a late turn is still worth doing.

    A chore on set weekdays is never rare: a missed bin day cannot be caught up.
    """
    return gap(frequency) > 7 and not frequency.weekdays


def has_set_days(frequency: Frequency) -> bool:
    """Return whether each turn has one day, and not a stretch of days in which it may be done."""
    if frequency.weekdays or frequency.day_of_month or frequency.nth_weekday:
        return True
    return frequency.unit == "day" and gap(frequency) < 7


def comes_every_day(frequency: Frequency) -> bool:
    return gap(frequency) <= 1


def gap(frequency: Frequency) -> float:
    """Return the average number of days from one turn to the next."""
    return float(7 / frequency.turns_per_week)


def week_of(day: date, end: date) -> date:
    """Return the first day of the week that has `day`, where weeks count back from `end`."""
    return end + DAY + (day - end - DAY) // WEEK * WEEK


def falls(
    frequency: Frequency, anchor: date, start: date, end: date
) -> Iterator[tuple[date, date]]:
    """Yield each day from `start` to `end` on which a turn falls, with the next turn's day.

    >>> monday = date(2027, 3, 1)
    >>> [(a.day, b.day) for a, b in falls(Frequency(times=2), monday, monday, monday + 6 * DAY)]
    [(1, 4), (4, 8)]
    """
    for day, next_day in pairwise(_rhythm(frequency, anchor, start)):
        if day > end:
            return
        if day >= start:
            yield day, next_day


def next_fall(
    frequency: Frequency, anchor: date, today: date, season: Season | None
) -> date | None:
    """Return the first turn's day from today on that is in season, or None if none is."""
    coming = (day for day in _rhythm(frequency, anchor, today) if day >= today)
    for day in islice(coming, max(13, int(400 / gap(frequency)))):
        if not season or season.covers(day.month):
            return day
    return None


def move_anchor(old: Frequency, new: Frequency, anchor: date, today: date) -> date:
    """Return an anchor from which the new frequency carries on where the old one is.

    It counts from the last day on which the chore fell, or from the first if that is still to come.
    A change of weekday stays within the week, and a change of day within the month.

    >>> tuesdays, wednesdays = Frequency(1, 2, "week", (1,)), Frequency(1, 2, "week", (2,))
    >>> str(move_anchor(tuesdays, wednesdays, date(2027, 3, 3), date(2027, 3, 4)))
    '2027-03-08'
    """
    since = today - timedelta(int(gap(old) * old.times) + 31)
    past = [day for day, _next in falls(old, anchor, since, today)]
    last = past[-1] if past else next(_rhythm(old, anchor, anchor))
    if new.weekdays and old.weekdays:
        return last - timedelta(last.weekday())
    if new.day_of_month or new.nth_weekday:
        return last.replace(day=1)
    return last


def _rhythm(frequency: Frequency, anchor: date, start: date) -> Iterator[date]:
    for first, following in pairwise(_periods(frequency, anchor, start)):
        if frequency.weekdays:
            week = (first + timedelta(n) for n in range(7))
            yield from (day for day in week if day.weekday() in frequency.weekdays)
        else:
            length = (following - first).days
            times = frequency.times
            yield from (first + timedelta(n * length // times) for n in range(times))


def _periods(frequency: Frequency, anchor: date, start: date) -> Iterator[date]:
    """Return each period's first day from `anchor` on, skipping most that end before `start`."""
    every = frequency.every
    elapsed = max(0, (start - anchor).days)
    if frequency.unit == "month":
        # The chore's day in the anchor's own month may lie before the anchor.
        skip = 1 if _months_on(frequency, anchor, 0) < anchor else 0
        gone = max(0, elapsed // (31 * every) - 1)
        return (_months_on(frequency, anchor, skip + n * every) for n in count(gone))
    length = every * (7 if frequency.unit == "week" else 1)
    return (anchor + timedelta(n * length) for n in count(elapsed // length))


def _months_on(frequency: Frequency, anchor: date, months: int) -> date:
    year, month = divmod(anchor.year * 12 + anchor.month - 1 + months, 12)
    first_weekday, length = monthrange(year, month + 1)
    if not frequency.nth_weekday:
        return date(year, month + 1, min(frequency.day_of_month or anchor.day, length))
    nth, weekday = frequency.nth_weekday
    days = range(1 + (weekday - first_weekday) % 7, length + 1, 7)
    if nth == LAST:
        return date(year, month + 1, days[-1])
    return date(year, month + 1, days[nth - 1])
