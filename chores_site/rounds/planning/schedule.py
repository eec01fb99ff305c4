"""In which rounds, and on which days, a chore's turns fall."""

from calendar import monthrange
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import count, pairwise

from allocator.frequency import Frequency
from chores_site.households.models import Chore
from chores_site.rounds.models import days_from

# The first and the last day on which a turn may be done.
Window = tuple[date, date]

WEEKS_AHEAD = 52


def windows(chore: Chore, start: date, end: date) -> list[Window]:
    """One for each turn of a repeating chore in the round from `start` to `end`."""
    frequency, first_due = chore.frequency, chore.first_due or start
    if frequency.weekdays:
        return [
            (day, day)
            for day in days_from(max(start, first_due), end)
            if day.weekday() in frequency.weekdays
            and (day - first_due).days // 7 % frequency.every == 0
        ]
    found = []
    for day, next_day in _falls(frequency, first_due if is_rare(frequency) else start, start, end):
        week = start + timedelta((day - start).days // 7 * 7)
        week_end = week + timedelta(6)
        if frequency.day_of_month or (frequency.unit == "day" and _gap(frequency) < 7):
            found.append((day, day))
        elif _gap(frequency) >= 7:
            found.append((week, week_end))
        else:
            # Twice a week means one in each half, not both on Sunday.
            found.append((day, max(day, min(next_day - timedelta(1), week_end))))
    return [window for window in found if window[1] >= first_due]


def one_off_window(chore: Chore, start: date, end: date, today: date) -> Window | None:
    due = chore.first_due
    if due is None or due < max(start, today):
        return start, end
    return (due, due) if due <= end else None


def is_rare(frequency: Frequency) -> bool:
    """Whether its turns depend on which day its periods count from."""
    return frequency.unit == "month" or (frequency.unit != "once" and frequency.every > 1)


def stagger(chores: Sequence[Chore], today: date) -> list[Chore]:
    """Give each rare chore that has no first day the one that keeps the coming weeks most even."""
    rare = [chore for chore in chores if is_rare(chore.frequency)]
    load: Counter[int] = Counter()
    for chore in rare:
        if chore.first_due:
            load.update(_weeks(chore.frequency, (chore.first_due - today).days))
    new = sorted((chore for chore in rare if not chore.first_due), key=lambda c: _gap(c.frequency))
    for index, chore in enumerate(new):
        frequency = chore.frequency
        if frequency.unit == "day" and _gap(frequency) < 7:
            offset = index % max(1, int(_gap(frequency)))
        else:
            offset = min(_offsets(frequency), key=lambda o: _crowding(load, _weeks(frequency, o)))
        chore.first_due = today + timedelta(offset)
        load.update(_weeks(frequency, offset))
    return new


def _offsets(frequency: Frequency) -> range:
    gap = 7 * frequency.every if frequency.weekdays else _gap(frequency)
    if frequency.day_of_month:
        # Waiting for its day takes up to a month already.
        gap -= 28
    return range(0, 7 * max(1, min(int(gap // 7), WEEKS_AHEAD)), 7)


def _crowding(load: Counter[int], weeks: list[int]) -> tuple[float, int]:
    return sum(load[week] for week in weeks) / len(weeks), load[weeks[0]]


def _weeks(frequency: Frequency, offset: int) -> list[int]:
    """Roughly the coming weeks in which it falls, if it first does `offset` days from today."""
    step = max(7, 7 * frequency.every if frequency.weekdays else _gap(frequency))
    first = offset if offset >= 0 else offset % step
    return [int((first + n * step) // 7) for n in range(int(7 * WEEKS_AHEAD // step) or 1)]


def _gap(frequency: Frequency) -> float:
    """The average number of days from one turn to the next."""
    return float(7 / frequency.turns_per_week)


def _falls(frequency: Frequency, anchor: date, start: date, end: date) -> Iterator[Window]:
    """Each day from `start` to `end` on which a turn falls, with the day of the turn after it."""
    for first, following in _periods(frequency, anchor):
        if first > end:
            return
        if following <= start:
            continue
        length = (following - first).days
        days = [
            first + timedelta(n * length // frequency.times) for n in range(frequency.times + 1)
        ]
        yield from ((day, then) for day, then in pairwise(days) if start <= day <= end)


def _periods(frequency: Frequency, anchor: date) -> Iterator[Window]:
    if frequency.unit == "month":
        day = frequency.day_of_month or anchor.day
        skip = int(_months_on(anchor, 0, day) < anchor)
        return pairwise(_months_on(anchor, skip + n * frequency.every, day) for n in count())
    length = frequency.every * (7 if frequency.unit == "week" else 1)
    return pairwise(anchor + timedelta(n * length) for n in count())


def _months_on(anchor: date, months: int, day: int) -> date:
    year, month = divmod(anchor.year * 12 + anchor.month - 1 + months, 12)
    return date(year, month + 1, min(day, monthrange(year, month + 1)[1]))
