"""The calendar of a chore: on which days of a round it falls, and when each turn may be done.

Each day of a chore's rhythm (`households/rhythm.py`) is one occurrence, with a *window* of days on
which it may be done. Windows come from the chore's own days. In a round that begins on a Monday:

- Twice a week has the windows Monday to Wednesday, and Thursday to Sunday.
- Twice a week, usually on Saturday and Sunday, has Monday to Saturday, and Sunday.
- Sheets that fall due on Friday, counted from their last tick, have Tuesday to Sunday: three days
  to either side, as far as the round goes.

A round's weeks count back from its last day, so only the first can be short.
"""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from chores_site.households.rhythm import DAY, WEEK, falls, needs_anchor, week_of
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.facts import days_from

# A window of this many days to either side of a due day has every weekday once.
LEEWAY = timedelta(3)


class Window(NamedTuple):
    """The day that the chore's rhythm gives a turn, and the days on which it may be done."""

    falls_on: date
    first_day: date
    last_day: date
    # Numbers the chore's occurrences that fall on the same day, from 1.
    number: int = 1

    def has(self, day: date | None) -> bool:
        return day is not None and self.first_day <= day <= self.last_day

    def distance_to(self, day: date) -> int:
        return max((self.first_day - day).days, (day - self.last_day).days, 0)


def windows(chore: ChoreFacts, start: date, end: date) -> list[Window]:
    """Return a window for each occurrence of the chore in the round from `start` to `end`."""
    if chore.is_one_off:
        return _window_of_one_off(chore, start, end)
    uncut: Iterator[Window]
    if chore.has_set_days:
        uncut = (Window(day, day, day) for day, _next_day in _falls(chore, start, end))
    elif chore.from_last_done:
        uncut = _around_due_days(chore, start, end)
    else:
        uncut = _within_weeks(chore, start, end)
    found = []
    numbers = Counter[date]()
    for window in uncut:
        if not chore.is_in_season(max(window.falls_on, start)):
            continue
        first = max(window.first_day, start, chore.first_due or start)
        if days := _in_season(chore, first, min(window.last_day, end)):
            numbers[window.falls_on] += 1
            found.append(Window(window.falls_on, days[0], days[-1], numbers[window.falls_on]))
    return found


def falls_on_day(chore: ChoreFacts, day: date) -> bool:
    """Return whether a chore with an anchor, as it is now, has an occurrence on that day."""
    if not chore.first_due or not needs_anchor(chore.frequency) or not chore.is_in_season(day):
        return False
    return any(_falls(chore, day, day))


def _falls(chore: ChoreFacts, start: date, end: date) -> Iterator[tuple[date, date]]:
    """Yield the days of the rhythm, each with the next. The day of the last tick has no turn."""
    if needs_anchor(chore.frequency):
        anchor = chore.first_due or start
    else:
        anchor = start = week_of(start, end)
    for day, next_day in falls(chore.frequency, anchor, start, end):
        if not (chore.from_last_done and day == chore.first_due):
            yield day, next_day


def _in_season(chore: ChoreFacts, first: date, last: date) -> list[date]:
    return [day for day in days_from(first, last) if chore.is_in_season(day)]


def _window_of_one_off(chore: ChoreFacts, start: date, end: date) -> list[Window]:
    if due := chore.first_due:
        return [Window(due, due, due)] if start <= due <= end else []
    days = _in_season(chore, start, end)
    return [Window(start, days[0], days[-1])] if days else []


def _around_due_days(chore: ChoreFacts, start: date, end: date) -> Iterator[Window]:
    """Yield a window around each due day, or around the usual day that is nearest to it."""
    for due, _next_day in _falls(chore, start - LEEWAY, end + LEEWAY):
        near = days_from(due - LEEWAY, due + LEEWAY)
        usual = [day for day in near if day.weekday() in chore.usual_days]
        middle = min(usual, key=Window(due, due, due).distance_to, default=due)
        if start <= middle <= end:
            yield Window(due, middle - LEEWAY, middle + LEEWAY)


def _within_weeks(chore: ChoreFacts, start: date, end: date) -> Iterator[Window]:
    """Yield windows that share each week out among the occurrences that fall in it."""
    by_week = groupby(_falls(chore, start, end), lambda pair: week_of(pair[0], end))
    for first_day, pairs in by_week:
        week = days_from(first_day, first_day + WEEK - DAY)
        in_week = list(pairs)
        if chore.usual_days and len(in_week) < len(week):
            yield from _around_usual_days(chore, week, [day for day, _next in in_week], start)
            continue
        for day, next_day in in_week:
            if chore.is_weekly_or_rarer:
                first, last = week[0], week[-1]
            else:
                # Twice a week means one in each half, not both on Sunday.
                first, last = day, max(day, min(next_day - DAY, week[-1]))
            # In a short first week, a turn with less than half of its window there is not due yet.
            is_cut_off = start - first > last - start + DAY
            if needs_anchor(chore.frequency) or not is_cut_off:
                yield Window(day, first, last)


def _around_usual_days(
    chore: ChoreFacts, week: list[date], fall_days: list[date], start: date
) -> Iterator[Window]:
    """Yield a window for each of a week's occurrences, cut halfway between their own days."""
    groups = _share_out_days(chore.usual_days, week, len(fall_days))
    firsts = [week[0]]
    for earlier, later in pairwise(groups):
        firsts.append(earlier[-1] + timedelta((later[0] - earlier[-1]).days // 2 + 1))
    lasts = [first - DAY for first in firsts[1:]]
    lasts.append(week[-1])
    for day, own_days, first, last in zip(fall_days, groups, firsts, lasts, strict=True):
        # In a short first week, a turn whose own day was in the last round has been planned there.
        if own_days[-1] >= start or needs_anchor(chore.frequency):
            yield Window(day, first, last)


def _share_out_days(usual_days: tuple[int, ...], week: list[date], count: int) -> list[list[date]]:
    """Return the own days of each of `count` turns in a week, in order.

    With too few usual days, each further turn takes the day that is furthest from the others. With
    more than enough, a turn has several, and any of them will do.
    """
    days = [day for day in week if day.weekday() in usual_days]

    def distance_to_the_others(day: date) -> int:
        gaps = [abs((day - other).days) for other in days]
        return min(min(gap, 7 - gap) for gap in gaps)

    while len(days) < count:
        days.append(max(week, key=distance_to_the_others))
    days.sort()
    cuts = [place * len(days) // count for place in range(count + 1)]
    return [days[first:end] for first, end in pairwise(cuts)]
