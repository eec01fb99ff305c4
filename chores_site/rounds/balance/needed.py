"""The chores for anyone that need doing now, and who is next for each.

Say that the bin is full. Ada is 40 minutes behind but away, and Ben and Sam are both 10 behind. Ben
emptied it on Monday and Sam last week, so Sam is next. Anybody may still do it.
"""

from collections.abc import Iterable, Sequence
from datetime import date
from random import Random
from typing import NamedTuple

from django.db.models import Max

from chores_site.households.days import read_weekdays
from chores_site.households.models import Chore, Household, Member
from chores_site.households.queries import cannot_do
from chores_site.rounds.balance.queries import balances
from chores_site.rounds.models import Entry


class Need(NamedTuple):
    chore: Chore
    since: date
    # None if nobody is at home, free and able today.
    next_member: Member | None


def needs(household: Household) -> list[Need]:
    """Return what needs doing, the oldest need first."""
    return needs_among(household.chores.exclude(needed_since=None), household)


def needs_among(chores: Iterable[Chore], household: Household) -> list[Need]:
    """Return the needs of these chores. Make no query if they have none."""
    today = household.today()
    since = {}
    for chore in chores:
        if chore.needed_since and chore.is_for_anyone_on(today):
            since[chore] = chore.needed_since
    if not since:
        return []
    queue = _Queue(household, list(since))
    found = [Need(chore, day, queue.next_for(chore)) for chore, day in since.items()]
    return sorted(found, key=lambda need: need.since)


class _Queue:
    def __init__(self, household: Household, chores: Sequence[Chore]) -> None:
        self._household = household
        self._minutes_ahead = {row.member: row.minutes for row in balances(household)}
        self._free = _free_today(household, list(self._minutes_ahead))
        self._cannot = cannot_do(household)
        self._last_did = _last_did(household, chores)

    def next_for(self, chore: Chore) -> Member | None:
        def place(member: Member) -> tuple[int, date, float]:
            last_did = self._last_did.get((chore.pk, member.pk), date.min)
            return self._minutes_ahead[member], last_did, self._draw_lot(chore, member)

        able = [member for member in self._free if member not in self._cannot.get(chore.pk, ())]
        return min(able, key=place, default=None)

    def _draw_lot(self, chore: Chore, member: Member) -> float:
        """Return a stable random number, so that ties do not depend on who joined first."""
        seed = f"{self._household.created_at.timestamp()} {chore.pk} {member.pk}"
        return Random(seed).random()


def _free_today(household: Household, members: Sequence[Member]) -> list[Member]:
    today = household.today()
    absences = list(household.absences.filter(first_day__lte=today, last_day__gte=today))
    free = []
    for member in members:
        is_away = any(absence.days_away.covers(member.pk, today) for absence in absences)
        is_busy = today.weekday() in read_weekdays(member.busy_days)
        if not is_away and not is_busy:
            free.append(member)
    return free


def _last_did(household: Household, chores: Sequence[Chore]) -> dict[tuple[int, int], date]:
    """Return the day on which each member last did each chore, by the chore's id and theirs."""
    done = household.entries.filter(kind=Entry.Kind.EXTRA, chore__in=chores, undone_at=None)
    rows = done.order_by().values_list("chore", "member").annotate(Max("day"))
    returned = household.returned()
    found: dict[tuple[int, int], date] = {}
    for chore_id, member_id, day in rows:
        key = chore_id, returned.get(member_id, member_id)
        found[key] = max(day, found.get(key, day))
    return found
