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
    while True:
        slots = _note_favours(slots, debtors)
        is_a_full_look = not stuck
        steps = SettingsCheck(facts, slots).independent_steps(stuck)
        if steps:
            changed = {slot.ref: slot for slot in chain.from_iterable(steps)}
            slots = [changed.get(slot.ref, slot) for slot in slots]
        elif is_a_full_look:
            return slots
        else:
            # The steps since then may have made room for a finding that had none.
            stuck.clear()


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
