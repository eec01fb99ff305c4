"""The last part of planning: taking the steps that the plan check still finds.

Dealing and choosing days are greedy, and can end one step short. Say that the cooking is taken in
turns on Saturday and Sunday, and that Ben is busy at weekends. Ada gets both turns. The check finds
that Ben could have one on Friday, and so he does.

Each step lessens a violation and adds to none of the same or an earlier rank, so the steps end.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

from chores_site.rounds.planning.check import SettingsCheck
from chores_site.rounds.planning.check.findings import Key
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.slot import Slot


def finish(facts: RoundFacts, slots: Sequence[Slot], debtors: Mapping[str, int]) -> list[Slot]:
    """Return the slots, in the same order, with no avoidable violation of rules 5 to 10 left."""
    stuck: set[Key] = set()
    seen: set[tuple[Slot, ...]] = set()
    while True:
        debtors = _still_owing(slots, debtors)
        slots = _note_favours(slots, debtors)
        is_a_full_look = not stuck
        steps = SettingsCheck(facts, slots).independent_steps(stuck)
        if steps and tuple(slots) in seen:
            # A fault in a rule must leave a violation, and not a request that never ends.
            return slots
        if steps:
            seen.add(tuple(slots))
            changed = {slot.ref: slot for slot in chain.from_iterable(steps)}
            slots = [changed.get(slot.ref, slot) for slot in slots]
        elif is_a_full_look:
            return slots
        else:
            # The steps since then may have made room for a finding that had none.
            stuck.clear()


def _still_owing(slots: Sequence[Slot], debtors: Mapping[str, int]) -> dict[str, int]:
    """Leave out the debtors who have their turn again, on another day.

    If it then goes to somebody else, that is for a rota's sake and no favour. Keeping it planned
    for them would undo that step.
    """
    holders = {slot.ref: slot.holder_id for slot in slots}
    return {ref: debtor for ref, debtor in debtors.items() if holders.get(ref) != debtor}


def _note_favours(slots: Sequence[Slot], debtors: Mapping[str, int]) -> list[Slot]:
    """Keep each turn planned for its debtor, so that whoever holds it instead is paid back."""
    if not debtors:
        return list(slots)
    involved = set()
    for slot in slots:
        involved.add((slot.team, slot.planned_for_id))
        involved.add((slot.team, slot.handed_to_id))
    noted = []
    for slot in slots:
        debtor = debtors.get(slot.ref)
        if debtor and (slot.team, debtor) not in involved:
            slot = replace(slot, planned_for_id=debtor, handed_to_id=slot.holder_id)
        noted.append(slot)
    return noted
