"""The slots of a split: one for each turn that the round should have.

A slot's ref is its chore, the day on which it falls and its number on that day, as in
"7-20270301-1". So a turn is known again in a later split, and a late one in a later round. The
second person in an occurrence adds "-02" to that, and a member's own turn adds their id.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date

from django.utils.translation import gettext as _

from allocator.problem import MAX_TURNS
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.rhythm import gap, is_rare
from chores_site.rounds.planning import schedule
from chores_site.rounds.planning.facts import ChoreFacts, Past, RoundFacts, Slot, occurrence_of
from chores_site.rounds.planning.schedule import Window


def build_slots(facts: RoundFacts, past: Past) -> list[Slot]:
    """The turns that stay as they are, and an undecided one for everything that is left to do."""
    slots = [slot for slot in facts.slots if _stays(slot, facts)]
    staying, existing = _by_chore(slots), _by_chore(facts.slots)
    for chore in facts.chores:
        build = _build_one_off if chore.frequency.unit == "once" else _build_repeating
        elsewhere = past.elsewhere.get(chore.id, [])
        wanted = build(chore, facts, existing[chore.id], staying[chore.id], elsewhere)
        refs = {slot.ref for slot in (*wanted, *staying[chore.id])}
        slots += wanted
        slots += [
            s for s in _deal_again(chore, facts, existing[chore.id], elsewhere) if s.ref not in refs
        ]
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


def hold_decided(slots: list[Slot], facts: RoundFacts) -> list[Slot]:
    """Give each undecided slot the member and day that it has now, wherever those still fit."""
    now = {slot.ref: slot for slot in facts.slots}

    def hold(slot: Slot) -> Slot:
        old = now.get(slot.ref)
        if slot.day or not old or not old.day or not slot.first_day <= old.day <= slot.last_day:
            return slot
        if old.taken_by or not _holder_is_there(old, facts):
            # The others in the occurrence keep their day, so whoever steps in takes that.
            return (
                replace(slot, day=old.day) if facts.chore_by_id[slot.chore_id].people > 1 else slot
            )
        return replace(slot, member_id=old.member_id, day=old.day)

    return list(map(hold, slots))


def _by_chore(slots: list[Slot]) -> dict[int, list[Slot]]:
    found = defaultdict(list)
    for slot in slots:
        found[slot.chore_id].append(slot)
    return found


def _stays(slot: Slot, facts: RoundFacts) -> bool:
    chore = facts.chore_by_id.get(slot.chore_id)
    if slot.settled in ("done", "skipped"):
        return True
    if chore and slot.one_off and not _is_this_one_off(slot, chore):
        return False
    if slot.settled:
        return not (chore and chore.waits and facts.is_abandoned(slot))
    if not (chore and slot.agreed and slot.day and slot.own == (chore.kind == "own")):
        return False
    return _holder_is_there(slot, facts) and not facts.is_abandoned(slot)


def _holder_is_there(slot: Slot, facts: RoundFacts) -> bool:
    has_left = facts.members[slot.holder_id or 0].has_left
    return not has_left and not facts.is_away(slot.holder_id, slot.day or facts.today)


def _is_this_one_off(slot: Slot, chore: ChoreFacts) -> bool:
    """A new date makes it another job, whatever became of the old one."""
    return slot.one_off and chore.frequency.unit == "once" and slot.falls_on == chore.first_due


def _build_one_off(
    chore: ChoreFacts,
    facts: RoundFacts,
    existing: list[Slot],
    staying: list[Slot],
    elsewhere: list[Slot],
) -> list[Slot]:
    here = [slot for slot in existing if _is_this_one_off(slot, chore)]
    taken = {slot.ref for slot in staying}
    if any(_is_this_one_off(slot, chore) for slot in elsewhere) or any(
        s.settled == "past" for s in here
    ):
        return []
    window = schedule.one_off_window(chore, facts.starts_on, facts.ends_on, facts.today)
    if window is None:
        return []
    used = set(map(occurrence_of, taken))
    names = (f"{chore.id}-{window.falls_on:%Y%m%d}-{n + 1}" for n in range(len(used) + 1))
    name = occurrence_of(here[0].ref) if here else next(name for name in names if name not in used)
    slots = _places(chore, name, window, facts)
    return [replace(s, one_off=True, falls_on=chore.first_due) for s in slots if s.ref not in taken]


def _build_repeating(
    chore: ChoreFacts,
    facts: RoundFacts,
    existing: list[Slot],
    staying: list[Slot],
    elsewhere: list[Slot],
) -> list[Slot]:
    occurrences, seen = {}, Counter[date]()
    for window in _find_windows(chore, facts, existing):
        seen[window.falls_on] += 1
        occurrences[f"{chore.id}-{window.falls_on:%Y%m%d}-{seen[window.falls_on]}"] = window
    # A turn from before the frequency changed stands for the occurrence that is nearest to it.
    strays = {
        occurrence_of(s.ref): s for s in (*staying, *elsewhere) if _is_stray(s, chore, occurrences)
    }
    for stray in strays.values():
        occurrences.pop(_find_nearest(stray, chore, occurrences), None)
    taken, held_elsewhere = {s.ref for s in staying}, {occurrence_of(s.ref) for s in elsewhere}
    return [
        slot
        for name, window in occurrences.items()
        if window.last_day >= facts.today and name not in held_elsewhere
        for slot in _places(chore, name, window, facts)
        if slot.ref not in taken
    ]


def _find_windows(chore: ChoreFacts, facts: RoundFacts, existing: list[Slot]) -> list[Window]:
    start, end, today = facts.starts_on, facts.ends_on, facts.today
    windows = schedule.windows(chore, start, end)
    if not chore.waits:
        return windows
    by_day = {window.falls_on: window for window in windows}
    if late := schedule.catch_up(chore, start, end, today):
        by_day[late.falls_on] = late
    # One that was caught up stays in the round, even once the next has come nearer.
    for slot in existing:
        caught_up = slot.falls_on and slot.falls_on < slot.first_day and not slot.agreed
        if slot.falls_on and caught_up and schedule.falls_on_day(chore, slot.falls_on):
            by_day[slot.falls_on] = Window(slot.falls_on, slot.first_day, slot.last_day)
    return sorted(by_day.values())


def _is_stray(slot: Slot, chore: ChoreFacts, occurrences: dict[str, Window]) -> bool:
    if slot.one_off or occurrence_of(slot.ref) in occurrences:
        return False
    on_rhythm = (
        is_rare(chore.frequency) and slot.falls_on and schedule.falls_on_day(chore, slot.falls_on)
    )
    return not on_rhythm


def _find_nearest(stray: Slot, chore: ChoreFacts, occurrences: dict[str, Window]) -> str:
    """The occurrence whose window is nearest to the turn's day, if that is within half a gap."""
    day = stray.day or stray.first_day
    distances = {
        name: max((window.first_day - day).days, (day - window.last_day).days, 0)
        for name, window in occurrences.items()
    }
    nearest = min(distances, key=distances.__getitem__, default="")
    return nearest if nearest and distances[nearest] < gap(chore.frequency) / 2 else ""


def _deal_again(
    chore: ChoreFacts, facts: RoundFacts, existing: list[Slot], elsewhere: list[Slot]
) -> list[Slot]:
    """The turns of its last occurrence that are still due, and whose holders have gone."""
    if not chore.waits or chore.kind == "own":
        return []
    # A turn that has been dealt again stands for its earlier self.
    turns = {slot.ref: slot for slot in elsewhere}
    turns |= {slot.ref: slot for slot in existing if slot.settled}
    known = [*turns.values(), *existing]
    latest = max((slot.falls_on or date.min for slot in known), default=date.min)
    window = schedule.this_week(latest, facts.starts_on, facts.ends_on, facts.today)
    if chore.frequency.unit == "once":
        due = [slot for slot in turns.values() if _is_this_one_off(slot, chore)]
    elif _comes_again(chore, facts, latest):
        return []
    else:
        due = [slot for slot in turns.values() if slot.falls_on == latest and not slot.one_off]
    return [
        Slot(
            ref=slot.ref,
            chore_id=chore.id,
            falls_on=slot.falls_on,
            first_day=window.first_day,
            last_day=window.last_day,
            one_off=slot.one_off,
        )
        for slot in due
        if slot.settled == "past" and facts.is_abandoned(slot)
    ]


def _comes_again(chore: ChoreFacts, facts: RoundFacts, after: date) -> bool:
    """Whether its next turn is in this round anyway."""
    return any(
        w.falls_on > after and w.last_day >= facts.today for w in _find_windows(chore, facts, [])
    )


def _places(chore: ChoreFacts, occurrence: str, window: Window, facts: RoundFacts) -> list[Slot]:
    """A slot for each person in one occurrence."""
    slot = Slot(
        ref=occurrence,
        chore_id=chore.id,
        falls_on=window.falls_on,
        first_day=window.first_day,
        last_day=window.last_day,
    )
    if chore.kind != "own":
        return [
            slot,
            *(replace(slot, ref=f"{occurrence}-0{n}") for n in range(2, chore.people + 1)),
        ]
    return [
        replace(slot, ref=f"{occurrence}-{member_id}", own=True, member_id=member_id)
        for member_id, member in facts.members.items()
        if not member.has_left and member_id in (chore.own_for or facts.members)
    ]
