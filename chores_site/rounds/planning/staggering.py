"""Giving chores that need an anchor their first day, so that not all land in the same round.

It is greedy: each chore in turn takes the start whose weeks have the least work so far. Of six
fortnightly chores, three begin this week and three next week.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import count
from statistics import fmean

from allocator.frequency import Frequency
from chores_site.households.rhythm import DAY, WEEK, falls, gap, needs_anchor, next_fall
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.facts import RoundFacts

WEEKS_AHEAD = 52


def fill_in_first_days(facts: RoundFacts) -> RoundFacts:
    """Return the facts with a first due day for each of the round's chores that needs one."""
    today = max(facts.today, facts.starts_on)
    planned = [
        replace(chore, first_due=None) if needs_a_first_day(chore, today) else chore
        for chore in facts.chores_planned
    ]
    last_days = dict(facts.last_days)
    for slot in [*facts.elsewhere, *facts.slots]:
        if slot.settled and not slot.one_off:
            last_days[slot.chore_id] = slot.counts_on
    chosen = choose_first_days(planned, today, last_days)
    if not chosen:
        return facts
    chores = []
    for chore in facts.chores:
        if chore.id in chosen:
            chore = replace(chore, first_due=chosen[chore.id], first_due_given=False)
        chores.append(chore)
    return replace(facts, chores=chores)


def needs_a_first_day(chore: ChoreFacts, today: date) -> bool:
    """Return whether a chore has no anchor yet, or one from which it never falls in its season."""
    if not needs_anchor(chore.frequency):
        return False
    return chore.first_due is None or not ever_comes(chore, chore.first_due, today)


def choose_first_days(
    chores: Sequence[ChoreFacts], today: date, last_days: Mapping[int, date] | None = None
) -> dict[int, date]:
    """Return a first due day for each chore that needs an anchor and has none, by its id.

    One that used to come more often counts from the day of its last turn, in `last_days`.
    """
    anchored = [chore for chore in chores if needs_anchor(chore.frequency)]
    # The frequent ones have the fewest choices, so they choose first, and then the longest.
    new = sorted(
        (chore for chore in anchored if not chore.first_due),
        key=lambda c: (gap(c.frequency), -c.size),
    )
    if not new:
        return {}
    load: Counter[int] = Counter()
    for chore in anchored:
        if chore.first_due and _skips_weeks(chore.frequency):
            _add_work(load, _weeks(chore.frequency, chore.first_due, today), chore.size)
    chosen: dict[int, date] = {}
    earlier: Counter[tuple[Frequency, int]] = Counter()
    for chore in new:
        frequency = chore.frequency
        last_day = last_days.get(chore.id) if last_days else None
        if last_day and ever_comes(chore, last_day, today):
            chosen[chore.id] = last_day
        elif _skips_weeks(frequency):
            coming = (today + n * DAY for n in count())
            begins = next(day for day in coming if _begins_in_season(chore, day))
            starts = [day for day in _starts(frequency, begins) if _begins_in_season(chore, day)]
            choices = {day: _weeks(frequency, day, today) for day in starts}
            chosen[chore.id] = min(choices, key=lambda day: _crowding(load, choices[day]))
            _add_work(load, choices[chosen[chore.id]], chore.size)
        else:
            # Two chores that come every other day take alternate days.
            days = max(1, int(gap(frequency))) if frequency.unit == "day" else 1
            offset = min(range(days), key=lambda n: earlier[frequency, n])
            chosen[chore.id] = today + timedelta(offset)
            earlier[frequency, offset] += chore.size
    return chosen


def ever_comes(chore: ChoreFacts, first_due: date, today: date) -> bool:
    """Return whether, counted from that day, a chore falls in its season."""
    return not chore.season or bool(next_fall(chore.frequency, first_due, today, chore.season))


def _begins_in_season(chore: ChoreFacts, first_due: date) -> bool:
    """Return whether `first_due` and the first occurrence counted from it are both in season.

    Counted from 10 March, "yearly on the 5th" would first fall in April, and so ever after.
    """
    first = next_fall(chore.frequency, first_due, first_due, None)
    return first is not None and chore.is_in_season(first_due) and chore.is_in_season(first)


def _add_work(load: Counter[int], weeks: list[int], size: int) -> None:
    for week in weeks:
        load[week] += size


def _skips_weeks(frequency: Frequency) -> bool:
    return bool(frequency.weekdays) or gap(frequency) > 7


def _starts(frequency: Frequency, today: date) -> list[date]:
    """Return possible first days, a week apart. None makes the chore wait more than its gap."""
    days = 7 * frequency.every if frequency.weekdays else int(gap(frequency))
    if frequency.day_of_month or frequency.nth_weekday:
        # Waiting for its day takes up to a month already.
        days -= 28
    return [today + n * WEEK for n in range(max(1, min(days // 7, WEEKS_AHEAD)))]


def _weeks(frequency: Frequency, first_due: date, today: date) -> list[int]:
    """Return the coming weeks in which the chore falls, numbered from today."""
    days = falls(frequency, first_due, today, today + WEEKS_AHEAD * WEEK - DAY)
    return [(day - today) // WEEK for day, _next_day in days]


def _crowding(load: Counter[int], weeks: list[int]) -> float:
    """Return the mean load of these weeks, weighted toward the first ones.

    Near weeks count most, as the list of chores will have changed before the far ones come.
    """
    if not weeks:
        return float("inf")
    weights = [0.5**n for n in range(len(weeks))]
    return round(fmean([load[week] for week in weeks], weights), 9)
