"""The chores that are past their time.

A chore is past its time if a turn of it was left, and nobody has done the chore since. It has been
so from the last day of the first such turn. A skipped turn starts the count again, as the chore was
not needed then. So does the turn of a member who does not tick, as it may well have been done.

Say that the weekly shower was cleaned on the 2nd, and the turns due by the 14th and the 21st were
left. On the 24th it is ten days past its time.
"""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from django.db.models import Count, Max, Q

from chores_site.households.models import Chore, Household
from chores_site.rounds.progress import work
from chores_site.rounds.queries import turns_of


class LateChore(NamedTuple):
    chore: Chore
    days_late: int
    last_done: date | None
    # False also if it has no tick, but has been with a member who does not tick.
    never_done: bool


def late_chores(household: Household, last_done: Mapping[int, date]) -> list[LateChore]:
    """Return the chores that are past their time, the longest first.

    `last_done` is from `habits.last_done`. A home that does not tick has none.
    """
    today = household.today()
    if not last_done:
        return []
    days_left = _days_left(household)
    if not days_left or not work.home_ticks(household, work.choose_period(today)):
        return []
    last_let_off, maybe_done = _find_let_off(household)
    due_since: dict[int, date] = {}
    for chore_id, last_day in days_left:
        seen_to = max(last_done.get(chore_id, date.min), last_let_off.get(chore_id, date.min))
        if last_day > seen_to:
            due_since.setdefault(chore_id, last_day)
    found = []
    for chore in household.current_chores().exclude(kind="anyone"):
        if chore.pk not in due_since or not chore.is_on(today):
            continue
        never_done = chore.pk not in last_done and chore.pk not in maybe_done
        days_late = (today - due_since[chore.pk]).days
        found.append(LateChore(chore, days_late, last_done.get(chore.pk), never_done))
    return sorted(found, key=lambda late: (-late.days_late, late.chore.name_key))


def never_done(household: Household, last_done: Mapping[int, date]) -> dict[int, bool]:
    """Return, for the id of each chore that is past its time, whether it was never done."""
    return {late.chore.pk: late.never_done for late in late_chores(household, last_done)}


def _days_left(household: Household) -> list[tuple[int, date]]:
    """Return the chore's id and the last day of each turn that was left, the oldest first."""
    past = turns_of(household).in_the_plan().filter(done_at=None, last_day__lt=household.today())
    left = past.exclude(work.WITHOUT_TICKS).order_by("last_day")
    return list(left.values_list("chore", "last_day").distinct())


def _find_let_off(household: Household) -> tuple[dict[int, date], set[int]]:
    """Return each chore's latest day that needed no tick, and the chores perhaps done then."""
    past = turns_of(household).not_withdrawn().filter(day__lte=household.today())
    let_off = past.filter(Q(skipped_at__isnull=False) | work.WITHOUT_TICKS).order_by()
    rows = let_off.values_list("chore").annotate(
        latest=Max("day"), not_skipped=Count("pk", filter=Q(skipped_at=None))
    )
    latest_days = {chore_id: day for chore_id, day, _not_skipped in rows}
    return latest_days, {chore_id for chore_id, _day, not_skipped in rows if not_skipped}
