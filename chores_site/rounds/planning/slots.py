"""Slots: the turns of a round while they are being planned."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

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
            member_id=turn.member_id,
            day=turn.day,
            settled="done" if turn.done_at else "past" if turn.last_day < today else None,
        )
        for turn in (round.turns.order_by("chore_id", "first_day", "pk") if round.pk else ())
    ]


def afresh(round: Round, chores: Sequence[Chore], today: date) -> list[Slot]:
    """The settled turns, and an undecided one for everything that is left to do."""
    settled = [slot for slot in standing(round, today) if slot.settled]
    by_chore = defaultdict(list)
    for slot in settled:
        by_chore[slot.chore_id].append(slot)
    elsewhere = Turn.objects.filter(chore__household=round.household, chore__unit="once")
    planned = set(elsewhere.exclude(round_id=round.pk).values_list("chore_id", flat=True))
    slots = list(settled)
    for chore in chores:
        if chore.unit != "once":
            windows = schedule.windows(chore, round.starts_on, round.ends_on)
        elif chore.pk in planned or by_chore[chore.pk]:
            continue
        else:
            window = schedule.one_off_window(chore, round.starts_on, round.ends_on, today)
            windows = [window] if window else []
        left = _without(_named(chore, windows), by_chore[chore.pk])
        slots += [slot for slot in left if slot.last_day >= today]
        if len(slots) > MAX_TURNS:
            raise RefusedError(
                _(
                    "A round can have at most %d turns. Make some chores less frequent, or the "
                    "round shorter."
                )
                % MAX_TURNS
            )
    return slots


def _named(chore: Chore, windows: list[schedule.Window]) -> list[Slot]:
    seen: Counter[date] = Counter()
    slots = []
    for first, last in windows:
        seen[first] += 1
        ref = f"{chore.pk}-{first:%Y%m%d}-{seen[first]}"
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
