"""The slots of a new split: one for each turn that the round should have.

A slot's ref is its chore, the day on which it falls and its number on that day, as in
"7-20270301-1". So a turn is known again in a later split, and a late one in a later round.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date

from django.utils.translation import gettext as _

from allocator.problem import MAX_TURNS
from chores_site.households.errors import Refusal, RefusedError
from chores_site.rounds.planning import schedule
from chores_site.rounds.planning.facts import ChoreFacts, Past, RoundFacts, Slot


def build_slots(facts: RoundFacts, past: Past) -> list[Slot]:
    """The settled turns, and an undecided one for everything that is left to do."""
    slots = [slot for slot in facts.slots if slot.settled]
    settled = defaultdict(list)
    for slot in slots:
        settled[slot.chore_id].append(slot)
    for chore in facts.chores:
        if chore.frequency.unit != "once":
            left = _drop_settled(_build_repeating(chore, facts), settled[chore.id])
            slots += [
                slot
                for slot in left
                if slot.last_day >= facts.today and slot.ref not in past.refs_elsewhere
            ]
        elif chore.id not in past.one_offs_taken:
            slots += _build_one_off(chore, facts, {slot.ref for slot in settled[chore.id]})
        if len(slots) > MAX_TURNS:
            raise RefusedError(
                Refusal.TOO_MANY,
                _(
                    "A round can have at most %d turns. Make some chores less frequent, or the "
                    "round shorter."
                )
                % MAX_TURNS,
            )
    return slots


def _build_one_off(chore: ChoreFacts, facts: RoundFacts, taken: set[str]) -> list[Slot]:
    window = schedule.one_off_window(chore, facts.starts_on, facts.ends_on, facts.today)
    if window is None:
        return []
    candidates = _name_slots(chore, [window] * (len(taken) + 1))
    return [replace(next(slot for slot in candidates if slot.ref not in taken), one_off=True)]


def _build_repeating(chore: ChoreFacts, facts: RoundFacts) -> list[Slot]:
    windows = schedule.windows(chore, facts.starts_on, facts.ends_on)
    if late := schedule.catch_up(chore, facts.starts_on, facts.today):
        windows = [late, *(window for window in windows if window.falls_on != late.falls_on)]
    return _name_slots(chore, windows)


def _name_slots(chore: ChoreFacts, windows: list[schedule.Window]) -> list[Slot]:
    seen: Counter[date] = Counter()
    slots = []
    for falls_on, first, last in windows:
        seen[falls_on] += 1
        ref = f"{chore.id}-{falls_on:%Y%m%d}-{seen[falls_on]}"
        slots.append(Slot(ref=ref, chore_id=chore.id, first_day=first, last_day=last))
    return slots


def _drop_settled(slots: list[Slot], settled: list[Slot]) -> list[Slot]:
    """Drop a slot for each settled turn: its own or, if the frequency has changed, its day's."""
    refs, taken = {slot.ref for slot in slots}, {slot.ref for slot in settled}
    left = [slot for slot in slots if slot.ref not in taken]
    for day in (slot.day for slot in settled if slot.ref not in refs and slot.day):
        if same_day := next(
            (slot for slot in left if slot.first_day <= day <= slot.last_day), None
        ):
            left.remove(same_day)
    return left
