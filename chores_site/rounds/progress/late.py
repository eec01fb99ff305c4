"""The chores that are past their time.

A chore is past its time if a turn of it was left, and nobody has done the chore since. It has been
so from the last day of the first such turn. A skipped turn starts the count again, as the chore was
not needed then. So does the turn of a member who does not tick, as it may well have been done.

Say that the weekly shower was cleaned on the 2nd, and the turns due by the 14th and the 21st were
left. On the 24th it is ten days past its time.
"""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from django.db.models import Q

from chores_site.households.models import Chore, Household
from chores_site.rounds.models.turns import Turn, Turns
from chores_site.rounds.progress import work


class LateChore(NamedTuple):
    chore: Chore
    days_late: int
    last_done: date | None
    # False also if the chore has no tick, but has been with a member who does not tick.
    never_done: bool


def late_chores(household: Household, last_done: Mapping[int, date]) -> list[LateChore]:
    """Return the chores that are past their time, the longest first.

    `last_done` is from `habits.last_done`. A home that does not tick has none.
    """
    today = household.today()
    if not last_done or not work.home_ticks(household, work.choose_period(today)):
        return []
    chores = [c for c in household.current_chores().exclude(kind="anyone") if c.is_on(today)]
    not_done = _not_done_since(chores, last_done)
    days_left = _days_left(not_done, today)
    if not days_left:
        return []
    last_let_off, maybe_done = _find_let_off(not_done, today)
    due_since: dict[int, date] = {}
    for chore_id, last_day in days_left:
        if last_day > last_let_off.get(chore_id, date.min):
            due_since.setdefault(chore_id, last_day)
    found = []
    for chore in chores:
        if chore.pk not in due_since:
            continue
        never_done = chore.pk not in last_done and chore.pk not in maybe_done
        days_late = (today - due_since[chore.pk]).days
        found.append(LateChore(chore, days_late, last_done.get(chore.pk), never_done))
    return sorted(found, key=lambda late: (-late.days_late, late.chore.name_key))


def never_done(household: Household, last_done: Mapping[int, date]) -> dict[int, bool]:
    """Return, for the id of each chore that is past its time, whether it was never done."""
    return {late.chore.pk: late.never_done for late in late_chores(household, last_done)}


def _not_done_since(chores: list[Chore], last_done: Mapping[int, date]) -> Turns:
    """Return the turns with no tick that were due after their chore was last done."""
    by_day = defaultdict(list)
    for chore in chores:
        by_day[last_done.get(chore.pk, date.min)].append(chore.pk)
    wanted = Q(pk__in=[])
    for day, chore_ids in by_day.items():
        wanted |= Q(chore__in=chore_ids, done_at=None, last_day__gt=day)
    return Turn.objects.filter(wanted)


def _days_left(not_done: Turns, today: date) -> list[tuple[int, date]]:
    """Return the chore's id and the last day of each turn that was left, the oldest first."""
    past = not_done.in_the_plan().filter(last_day__lt=today)
    left = past.exclude(work.WITHOUT_TICKS).order_by("last_day")
    return list(left.values_list("chore", "last_day").distinct())


def _find_let_off(not_done: Turns, today: date) -> tuple[dict[int, date], set[int]]:
    """Return each chore's latest day that needed no tick, and the chores perhaps done then."""
    let_off = not_done.not_withdrawn().filter(Q(skipped_at__isnull=False) | work.WITHOUT_TICKS)
    latest_days: dict[int, date] = {}
    maybe_done = set()
    # A filter or an order by day would have SQLite choose the index that reads all the years.
    for chore_id, day, skipped_at in let_off.order_by().values_list("chore", "day", "skipped_at"):
        if day > today:
            continue
        latest_days[chore_id] = max(day, latest_days.get(chore_id, day))
        if skipped_at is None:
            maybe_done.add(chore_id)
    return latest_days, maybe_done
