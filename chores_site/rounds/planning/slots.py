"""Slots: the turns of a round while they are being planned."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from allocator.problem import MAX_TURNS
from chores_site.households.errors import RefusedError
from chores_site.households.models import Chore
from chores_site.rounds.models import Round, Turn
from chores_site.rounds.planning import schedule


@dataclass(frozen=True, kw_only=True)
class Slot:
    ref: str
    chore_id: int
    first_day: date
    last_day: date
    one_off: bool = False
    # None while still to be decided.
    member_id: int | None = None
    day: date | None = None
    # A settled turn stays where it is.
    settled: Literal["done", "past"] | None = None


def standing(round: Round, today: date) -> list[Slot]:
    """The round's turns as they are now."""
    return [
        Slot(
            ref=turn.ref,
            chore_id=turn.chore_id,
            first_day=turn.first_day,
            last_day=turn.last_day,
            one_off=turn.one_off,
            member_id=turn.member_id,
            day=turn.day,
            settled="done" if turn.done_at else "past" if turn.last_day < today else None,
        )
        for turn in (round.turns.order_by("chore_id", "first_day", "pk") if round.pk else ())
    ]


def afresh(round: Round, chores: Sequence[Chore], today: date) -> list[Slot]:
    """The settled turns, and an undecided one for everything that is left to do."""
    slots = [slot for slot in standing(round, today) if slot.settled]
    settled = defaultdict(list)
    for slot in slots:
        settled[slot.chore_id].append(slot)
    had = _one_offs_had(round, today)
    waiting = [chore for chore in chores if schedule.can_wait(chore.frequency)]
    rare = {chore.pk: _repeating(chore, round, today) for chore in waiting}
    elsewhere = _elsewhere(round).filter(ref__in=[s.ref for own in rare.values() for s in own])
    taken = set(elsewhere.values_list("ref", flat=True))
    for chore in chores:
        if chore.unit != "once":
            own = rare[chore.pk] if chore.pk in rare else _repeating(chore, round, today)
            left = _without(own, settled[chore.pk])
            slots += [slot for slot in left if slot.last_day >= today and slot.ref not in taken]
        elif chore.pk not in had:
            slots += _one_off(chore, round, today, {slot.ref for slot in settled[chore.pk]})
        if len(slots) > MAX_TURNS:
            raise RefusedError(
                _(
                    "A round can have at most %d turns. Make some chores less frequent, or the "
                    "round shorter."
                )
                % MAX_TURNS
            )
    return slots


def _elsewhere(round: Round) -> QuerySet[Turn]:
    return Turn.objects.filter(round__household=round.household).exclude(round_id=round.pk)


def _one_offs_had(round: Round, today: date) -> set[int]:
    """The one-off chores that are done or with somebody. One whose member left is free again."""
    turns = Turn.objects.filter(round__household=round.household, one_off=True)
    open_here = {"round_id": round.pk, "done_at": None, "last_day__gte": today}
    abandoned = {"member__removed_at__isnull": False, "done_at": None, "last_day__lt": today}
    return set(turns.exclude(**open_here).exclude(**abandoned).values_list("chore_id", flat=True))


def _one_off(chore: Chore, round: Round, today: date, taken: set[str]) -> list[Slot]:
    window = schedule.one_off_window(chore, round.starts_on, round.ends_on, today)
    if window is None:
        return []
    candidates = _named(chore, [window] * (len(taken) + 1))
    return [replace(next(slot for slot in candidates if slot.ref not in taken), one_off=True)]


def _repeating(chore: Chore, round: Round, today: date) -> list[Slot]:
    windows = schedule.windows(chore, round.starts_on, round.ends_on)
    if late := schedule.catch_up(chore, round.starts_on, today):
        windows = [late, *(window for window in windows if window.falls_on != late.falls_on)]
    return _named(chore, windows)


def _named(chore: Chore, windows: list[schedule.Window]) -> list[Slot]:
    """A ref goes by the day on which the turn falls, so a late turn is known in any round."""
    seen: Counter[date] = Counter()
    slots = []
    for falls_on, first, last in windows:
        seen[falls_on] += 1
        ref = f"{chore.pk}-{falls_on:%Y%m%d}-{seen[falls_on]}"
        slots.append(Slot(ref=ref, chore_id=chore.pk, first_day=first, last_day=last))
    return slots


def _without(slots: list[Slot], settled: list[Slot]) -> list[Slot]:
    """Drop a slot for each settled turn: its own or, if the frequency has changed, its day's."""
    refs, taken = {slot.ref for slot in slots}, {slot.ref for slot in settled}
    left = [slot for slot in slots if slot.ref not in taken]
    for day in (slot.day for slot in settled if slot.ref not in refs and slot.day):
        if twin := next((slot for slot in left if slot.first_day <= day <= slot.last_day), None):
            left.remove(twin)
    return left
