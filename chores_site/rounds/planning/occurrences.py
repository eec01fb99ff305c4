"""Which occurrences of a chore a round still has to plan.

`schedule.py` gives the days of the chore's rhythm. This allows for the turns that exist already.

An occurrence is named by its chore, the day on which it falls and its number on that day, as in
"7-20270301-1". So it is known again in a later split, and a late one in a later round.

Say that "Vacuum" was weekly, and its turn on Monday is done. It is changed to twice a week, which
falls on Monday and Thursday. The done turn stands for the nearer of those, so only Thursday's is
left to plan.
"""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from itertools import count
from typing import NamedTuple

from chores_site.households.rhythm import gap, needs_anchor
from chores_site.rounds.life import Lasts, State
from chores_site.rounds.planning import schedule
from chores_site.rounds.planning.facts import ChoreFacts, RoundFacts, Slot, days_from
from chores_site.rounds.planning.schedule import Window


class Occurrence(NamedTuple):
    name: str
    window: Window
    # As `Slot.number`.
    number: int = 1


@dataclass(frozen=True)
class KnownTurns:
    """The turns that one chore has already."""

    # Those of this round, and the ones among them that stay as they are.
    here: list[Slot]
    staying: list[Slot]
    # For a rare chore or a one-off: its latest in other rounds, and those that were withdrawn.
    elsewhere: list[Slot]
    withdrawn: list[Slot]


def find_occurrences(chore: ChoreFacts, facts: RoundFacts, known: KnownTurns) -> list[Occurrence]:
    if chore.frequency.unit == "once":
        return _find_one_off(chore, facts, known)
    found = _name_windows(chore, _find_windows(chore, facts, known.here))
    _drop_those_stood_for(found, chore, [*known.staying, *known.elsewhere])
    held_elsewhere = {slot.occurrence for slot in known.elsewhere}
    return [
        occurrence
        for occurrence in found.values()
        if occurrence.window.last_day >= facts.today and occurrence.name not in held_elsewhere
    ]


def is_this_one_off(slot: Slot, chore: ChoreFacts) -> bool:
    """A new date makes it another job, whatever became of the old one."""
    return slot.one_off and chore.frequency.unit == "once" and slot.falls_on == chore.first_due


def find_late_occurrence(
    chore: ChoreFacts, facts: RoundFacts, known: KnownTurns
) -> Occurrence | None:
    """The chore's last occurrence, for this week, if it was withdrawn and is still due."""
    window = schedule.rest_of_this_week(facts.starts_on, facts.ends_on, facts.today)
    if chore.frequency.unit == "once":
        late = [slot for slot in known.withdrawn if is_this_one_off(slot, chore)]
    else:
        late = [slot for slot in known.withdrawn if _is_still_the_last(slot, chore, facts, known)]
    if not late:
        return None
    last = late[-1]
    if not all(map(chore.is_in_season, days_from(last.day or facts.today, window.first_day))):
        return None
    return Occurrence(last.occurrence, window._replace(falls_on=last.falls_on or window.first_day))


def _is_still_the_last(slot: Slot, chore: ChoreFacts, facts: RoundFacts, known: KnownTurns) -> bool:
    if slot.one_off or not slot.falls_on or chore.lasts != Lasts.UNTIL_DONE:
        return False
    planned = [other.falls_on for other in (*known.here, *known.elsewhere, *known.withdrawn)]
    to_plan = [w.falls_on for w in _find_windows(chore, facts, []) if w.last_day >= facts.today]
    return not any(day and day > slot.falls_on for day in (*planned, *to_plan))


def _find_one_off(chore: ChoreFacts, facts: RoundFacts, known: KnownTurns) -> list[Occurrence]:
    if any(is_this_one_off(slot, chore) for slot in known.elsewhere):
        return []
    here = [slot for slot in known.here if is_this_one_off(slot, chore)]
    if any(slot.state == State.OVERDUE for slot in here):
        return []
    window = schedule.one_off_window(chore, facts.starts_on, facts.ends_on, facts.today)
    if window is None:
        return []
    before = here or [slot for slot in known.withdrawn if is_this_one_off(slot, chore)]
    if before:
        return [Occurrence(before[0].occurrence, window)]
    used = {slot.occurrence for slot in (*known.staying, *known.withdrawn)}
    names = (_name(chore, window.falls_on, number) for number in count(1))
    return [Occurrence(next(name for name in names if name not in used), window)]


def _name(chore: ChoreFacts, falls_on: date, number: int) -> str:
    return f"{chore.id}-{falls_on:%Y%m%d}-{number}"


def _name_windows(chore: ChoreFacts, windows: list[Window]) -> dict[str, Occurrence]:
    named, seen = {}, Counter[date]()
    for window in windows:
        seen[window.falls_on] += 1
        name = _name(chore, window.falls_on, seen[window.falls_on])
        named[name] = Occurrence(name, window, seen[window.falls_on])
    return named


def _find_windows(chore: ChoreFacts, facts: RoundFacts, here: list[Slot]) -> list[Window]:
    """Those of the rhythm, and for a chore that waits also those of turns that are late."""
    windows = schedule.windows(chore, facts.starts_on, facts.ends_on)
    if chore.lasts != Lasts.UNTIL_DONE:
        return windows
    by_day = {window.falls_on: window for window in windows}
    if late := schedule.catch_up(chore, facts.starts_on, facts.ends_on, facts.today):
        by_day[late.falls_on] = late
    # A late turn stays in the round, even once the next has come nearer.
    for slot in here:
        if slot.falls_on and _was_planned_late(slot, chore, by_day.get(slot.falls_on), facts.today):
            by_day[slot.falls_on] = Window(slot.falls_on, slot.first_day, slot.last_day)
    return sorted(by_day.values())


def _was_planned_late(slot: Slot, chore: ChoreFacts, usual: Window | None, today: date) -> bool:
    if not slot.falls_on or slot.one_off or slot.first_day <= slot.falls_on:
        return False
    # One that members only moved goes back to its usual window, while that is open.
    if slot.agreed and usual and usual.last_day >= today:
        return False
    return schedule.falls_on_day(chore, slot.falls_on)


def _drop_those_stood_for(
    found: dict[str, Occurrence], chore: ChoreFacts, turns: list[Slot]
) -> None:
    """A turn from before the frequency changed stands for the occurrence that is nearest to it."""
    strays = {slot.occurrence: slot for slot in turns if _is_stray(slot, chore, found)}
    for stray in strays.values():
        day = stray.day or stray.first_day
        distances = {name: _days_between(day, it.window) for name, it in found.items()}
        nearest = min(distances, key=distances.__getitem__, default=None)
        if nearest and distances[nearest] < gap(chore.frequency) / 2:
            del found[nearest]


def _is_stray(slot: Slot, chore: ChoreFacts, found: dict[str, Occurrence]) -> bool:
    if slot.one_off or slot.occurrence in found:
        return False
    if chore.from_last_done and slot.state == State.DONE:
        # The rhythm starts from its tick, and so allows for it already.
        return False
    if needs_anchor(chore.frequency) and slot.falls_on:
        return not schedule.falls_on_day(chore, slot.falls_on)
    return True


def _days_between(day: date, window: Window) -> int:
    return max((window.first_day - day).days, (day - window.last_day).days, 0)
