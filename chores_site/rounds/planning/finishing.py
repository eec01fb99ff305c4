"""The last part of planning: taking the steps that the plan check still finds.

Dealing and choosing days are greedy, and can end one step short. Say that the cooking is taken in
turns on Saturday and Sunday, and that Ben is busy at weekends. Ada gets both turns. The check finds
that Ben could have one on Friday, and so he does.

Each step lessens a violation and adds to none of the same or an earlier rank, so the steps end.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from chores_site.rounds.planning.check import Violation, check_settings
from chores_site.rounds.planning.facts import RoundFacts, Slot


def finish(facts: RoundFacts, slots: Sequence[Slot], debtors: Mapping[str, int]) -> list[Slot]:
    """Return the slots, in the same order, with no avoidable violation of rules 5 to 9 left."""
    while True:
        slots = _note_favours(slots, debtors)
        changed = _independent_steps(facts, check_settings(facts, slots))
        if not changed:
            return slots
        slots = [changed.get(slot.ref, slot) for slot in slots]


def _note_favours(slots: Sequence[Slot], debtors: Mapping[str, int]) -> list[Slot]:
    """Keep a turn planned for its debtor, so that whoever has it instead is paid back."""
    if not debtors:
        return list(slots)
    involved = {(s.team, member) for s in slots for member in (s.planned_for_id, s.handed_to_id)}
    noted = []
    for slot in slots:
        debtor = debtors.get(slot.ref)
        if debtor and (slot.team, debtor) not in involved:
            slot = replace(slot, planned_for_id=debtor, handed_to_id=slot.holder_id)
        noted.append(slot)
    return noted


def _independent_steps(facts: RoundFacts, violations: Sequence[Violation]) -> dict[str, Slot]:
    """Return the changed turns of steps that cannot affect each other, by their refs."""
    rotas = {chore.id for chore in facts.chores if chore.is_rota and chore.is_weekly_or_rarer}
    changed: dict[str, Slot] = {}
    touched: set[int] = set()
    for violation in violations:
        chore_ids = {slot.chore_id for slot in violation.step}
        if chore_ids & rotas:
            # The weekly rotas are judged together.
            chore_ids |= rotas
        if not chore_ids & touched:
            touched |= chore_ids
            changed |= {slot.ref: slot for slot in violation.step}
    return changed
