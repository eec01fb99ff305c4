"""The slots of a split: one for each turn that the round should have.

1. Turns that are settled or agreed stay as they are.
2. Each occurrence that is left to plan gets an undecided slot for every person that it needs.
3. A withdrawn turn of a rare chore or a one-off is dealt again, if it is still due.
4. For mending only, `holding.py` gives the undecided slots back to those who have them now.

Say that it is Wednesday, and "Cook" is daily and needs two people. Monday's and Tuesday's turns
stay, done or not. Ada took one of Friday's over from Ben, so that stays too. The nine others are
undecided: two a day, and the second of Friday's.

A slot's ref is its occurrence's name. The second person in an occurrence adds "-02" to that, and a
member's own turn adds their id.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from django.utils.translation import gettext as _

from allocator.problem import MAX_TURNS
from chores_site.households.errors import Refusal, RefusedError
from chores_site.rounds.life import State, how_long_it_lasts
from chores_site.rounds.planning.facts import ChoreFacts, Past, RoundFacts, Slot
from chores_site.rounds.planning.holding import holder_can_do_it, release_day
from chores_site.rounds.planning.occurrences import (
    KnownTurns,
    Occurrence,
    find_late_occurrence,
    find_occurrences,
    is_this_one_off,
)


def build_slots(facts: RoundFacts, past: Past) -> list[Slot]:
    """The turns that stay as they are, and an undecided one for everything that is left to do."""
    slots = [release_day(slot, facts) for slot in facts.slots if _stays(slot, facts)]
    here, staying = _by_chore(facts.slots), _by_chore(slots)
    elsewhere, withdrawn = _by_chore(past.elsewhere), _by_chore(past.withdrawn)
    for chore in facts.chores:
        known = KnownTurns(
            here[chore.id], staying[chore.id], elsewhere[chore.id], withdrawn[chore.id]
        )
        undecided = _left_to_plan(chore, facts, known)
        slots += undecided + _deal_again(chore, facts, known, undecided)
        _check_number(slots)
    return slots


def _by_chore(slots: Iterable[Slot]) -> dict[int, list[Slot]]:
    found = defaultdict(list)
    for slot in slots:
        found[slot.chore_id].append(slot)
    return found


def _stays(slot: Slot, facts: RoundFacts) -> bool:
    if slot.settled:
        return True
    chore = facts.chore_by_id.get(slot.chore_id)
    if not chore or not slot.agreed:
        return False
    return _is_still_wanted(slot, chore) and holder_can_do_it(slot, facts)


def _is_still_wanted(slot: Slot, chore: ChoreFacts) -> bool:
    """Whether a change to the chore has left this turn standing."""
    if slot.one_off and not is_this_one_off(slot, chore):
        return False
    if slot.falls_on and not slot.one_off and not chore.is_in_season(slot.falls_on):
        return bool(slot.day and chore.is_in_season(slot.day))
    if slot.own:
        return chore.kind == "own" and chore.is_own_for(slot.holder_id)
    return chore.kind != "own"


def _left_to_plan(chore: ChoreFacts, facts: RoundFacts, known: KnownTurns) -> list[Slot]:
    staying = {slot.ref for slot in known.staying}
    existing = {slot.ref for slot in known.here}
    closed = _find_closed(chore, known)
    return [
        slot
        for occurrence in find_occurrences(chore, facts, known)
        for slot in _places(chore, occurrence, facts)
        if slot.ref not in staying and (slot.ref in existing or occurrence.name not in closed)
    ]


def _find_closed(chore: ChoreFacts, known: KnownTurns) -> set[str]:
    """The occurrences that gain no turn, whatever the chore needs now, as the job is over."""
    closed = [slot for slot in known.here if slot.state in (State.DONE, State.SKIPPED)]
    # Where everyone does their own, one member's being done says nothing of another's.
    return {slot.occurrence for slot in closed if not (slot.own and chore.kind == "own")}


def _deal_again(
    chore: ChoreFacts, facts: RoundFacts, known: KnownTurns, undecided: list[Slot]
) -> list[Slot]:
    occurrence = find_late_occurrence(chore, facts, known)
    if occurrence is None:
        return []
    withdrawn = {slot.ref for slot in known.withdrawn}
    dealt = {slot.ref for slot in (*known.staying, *known.elsewhere, *undecided)}
    again = [slot for slot in _places(chore, occurrence, facts) if slot.ref in withdrawn - dealt]
    # One that this round has dealt again before keeps the window that it got then.
    now = {slot.ref: slot for slot in known.here}
    return [
        replace(slot, first_day=now[slot.ref].first_day, last_day=now[slot.ref].last_day)
        if slot.ref in now
        else slot
        for slot in again
    ]


def _places(chore: ChoreFacts, occurrence: Occurrence, facts: RoundFacts) -> list[Slot]:
    """A slot for each person in one occurrence."""
    name, window = occurrence.name, occurrence.window
    one_off = chore.frequency.unit == "once"
    first = Slot(
        ref=name,
        occurrence=name,
        number=occurrence.number,
        chore_id=chore.id,
        falls_on=chore.first_due if one_off else window.falls_on,
        first_day=window.first_day,
        last_day=window.last_day,
        one_off=one_off,
        lasts=how_long_it_lasts(chore.frequency),
    )
    if chore.kind == "own":
        return [
            replace(first, ref=f"{name}-{member_id}", own=True, planned_for_id=member_id)
            for member_id in facts.current_members
            if chore.is_own_for(member_id)
        ]
    others = [replace(first, ref=f"{name}-0{number}") for number in range(2, chore.people + 1)]
    return [first, *others]


def _check_number(slots: list[Slot]) -> None:
    if len(slots) > MAX_TURNS:
        message = _(
            "A round can have at most %d turns. Make some chores less frequent, or the "
            "round shorter."
        )
        raise RefusedError(Refusal.TOO_MANY, message % MAX_TURNS)
