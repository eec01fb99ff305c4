"""In which rounds, and on which days, a chore's turns fall.

Each day of a chore's rhythm (`households/rhythm.py`) is one occurrence, with a *window* of days on
which it may be done. Twice a week from a Monday has the windows Monday to Wednesday and Thursday to
Sunday. A round's weeks count back from its last day, so only the first can be short.
"""

from datetime import date, timedelta
from typing import NamedTuple

from allocator.frequency import Frequency
from chores_site.households.rhythm import DAY, WEEK, falls, gap, is_rare, needs_anchor
from chores_site.rounds.planning.facts import ChoreFacts


class Window(NamedTuple):
    """The day that the chore's rhythm gives a turn, and the days on which it may be done."""

    falls_on: date
    first_day: date
    last_day: date


def windows(chore: ChoreFacts, start: date, end: date) -> list[Window]:
    """One for each occurrence of a repeating chore in the round from `start` to `end`."""
    frequency, first_due = chore.frequency, max(chore.first_due or start, start)
    rare, fixed, weekly = needs_anchor(frequency), _has_set_days(frequency), gap(frequency) >= 7
    anchor = chore.first_due or start if rare else _week_of(start, end)
    found = []
    for day, next_day in falls(frequency, anchor, start if rare else anchor, end):
        if _is_its_last_tick(chore, day):
            continue
        week = _week_of(day, end)
        if fixed:
            first, last = day, day
        elif weekly:
            first, last = week, week + WEEK - DAY
        else:
            # Twice a week means one in each half, not both on Sunday.
            first, last = day, max(day, min(next_day, week + WEEK) - DAY)
        # In a short first week, a turn with less than half of its window there is not due yet.
        cut_off = not rare and start - first > last - start + DAY
        if last >= first_due and not cut_off and chore.is_in_season(max(day, start)):
            found.append(Window(day, max(first, first_due), last))
    return found


def falls_on_day(chore: ChoreFacts, day: date) -> bool:
    """Whether a rare chore, as it is now, has an occurrence on that day."""
    if not chore.first_due or not chore.is_in_season(day) or _is_its_last_tick(chore, day):
        return False
    return any(falls(chore.frequency, chore.first_due, day, day))


def rest_of_this_week(start: date, end: date, today: date) -> Window:
    """A window in the round's current week, for an occurrence that is dealt again."""
    first = max(start, today)
    return Window(first, first, _week_of(first, end) + WEEK - DAY)


def catch_up(chore: ChoreFacts, start: date, end: date, today: date) -> Window | None:
    """A place this week for the turn that fell last, while it is nearer than the next one.

    Without it, a day between two rounds or a week's holiday would cost a yearly chore its year.
    """
    frequency, rest = chore.frequency, rest_of_this_week(start, end, today)
    if not chore.first_due or not is_rare(frequency) or not chore.is_in_season(rest.first_day):
        return None
    week = max(_week_of(rest.first_day, end), start)
    since = week - timedelta(int(gap(frequency)))
    for day, next_day in falls(frequency, chore.first_due, since, week - DAY):
        is_nearer, comes_soon = week - day < next_day - week, next_day - week < WEEK
        is_due = chore.is_in_season(day) and not _is_its_last_tick(chore, day)
        if is_due and is_nearer and not comes_soon:
            return Window(day, week, rest.last_day)
    return None


def one_off_window(chore: ChoreFacts, start: date, end: date, today: date) -> Window | None:
    due = chore.first_due
    if due is not None and due >= max(start, today):
        return Window(due, due, due) if due <= end else None
    return Window(start, start, end) if chore.is_in_season(max(start, today)) else None


def _is_its_last_tick(chore: ChoreFacts, day: date) -> bool:
    return chore.from_last_done and day == chore.first_due


def _has_set_days(frequency: Frequency) -> bool:
    tied = frequency.weekdays or frequency.day_of_month or frequency.nth_weekday
    return bool(tied) or (frequency.unit == "day" and gap(frequency) < 7)


def _week_of(day: date, end: date) -> date:
    return end + DAY + (day - end - DAY) // WEEK * WEEK
