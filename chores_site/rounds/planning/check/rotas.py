"""Rule 7: rotas go round, and do not pile up on one member.

Turns count for the member whom they are planned for. A hand-over is a favour, which the balance
pays back. A chore that an admin has adjusted in this round is left as they made it.

Say that Ada, Ben and Sam take the cooking and three rooms in turns. Each has two or three of the
seven dinners. Nobody has the bathroom while another has waited longer for it. And each has one room
at most, as that is their part of the three.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from fractions import Fraction
from itertools import chain
from math import ceil, floor

from chores_site.rounds.planning.check.findings import Finding
from chores_site.rounds.planning.check.judged import JudgedPlan, still_open
from chores_site.rounds.planning.check.violations import Cause, Rule
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.slot import Slot


def is_left_alone(slots: list[Slot]) -> bool:
    """Return whether an admin has adjusted the chore, or it has been a member's own this round."""
    return any(slot.adjusted or slot.own for slot in slots)


def rotas(plan: JudgedPlan, chore: ChoreFacts, slots: list[Slot]) -> Iterator[Finding]:
    if is_left_alone(slots):
        return
    if chore.is_rota:
        yield from _even_parts(plan, chore, slots)
        yield from _in_turn(plan, chore, slots)
    elif chore.kind == "kept" and not chore.pinned_to:
        yield from _kept(plan, chore, slots)


def _planned_for(member_id: int, slots: list[Slot]) -> list[Slot]:
    return [slot for slot in slots if slot.planned_for_id == member_id]


def _parts(plan: JudgedPlan, chore_ids: set[int], slots: list[Slot]) -> dict[int, Fraction]:
    """Return each member's part of these turns, among those who can do any of the chores."""
    cannot_by_chore = [plan.facts.cannot.get(pk, set()) for pk in chore_ids]
    cannot = set.intersection(*cannot_by_chore)
    shares = {member: share for member, share in plan.shares.items() if member not in cannot}
    count = sum(slot.planned_for_id in shares for slot in slots)
    total = sum(shares.values())
    return {member: count * share / total for member, share in shares.items()}


def _even_parts(plan: JudgedPlan, chore: ChoreFacts, slots: list[Slot]) -> Iterator[Finding]:
    counts = Counter(slot.planned_for_id for slot in slots)
    for member, part in _parts(plan, {chore.id}, slots).items():
        over = counts[member] - ceil(part)
        if over > 0:
            theirs = _planned_for(member, slots)
            yield Finding(Rule.ROTAS, Cause.TOO_MANY, chore.id, member, theirs, member, over)
        under = floor(part) - counts[member]
        if under > 0:
            others = [slot for slot in slots if slot.planned_for_id != member]
            about = (chore.id, member, others, member)
            yield Finding(Rule.ROTAS, Cause.TOO_FEW, *about, excess=under, takers=[member])


def _in_turn(plan: JudgedPlan, chore: ChoreFacts, slots: list[Slot]) -> Iterator[Finding]:
    def last_had(member_id: int) -> date:
        return plan.facts.last_had.get((chore.id, member_id), date.min)

    have_it = {slot.planned_for_id for slot in slots}
    waiting = sorted((m for m in plan.shares if m not in have_it), key=last_had)
    for member in plan.shares:
        if member not in have_it:
            continue
        waited_longer = [m for m in waiting if last_had(m) < last_had(member)]
        if not waited_longer:
            continue
        theirs = still_open(_planned_for(member, slots))
        days = set()
        for slot in theirs:
            days.update(plan.days_open_to(slot, slots))
        passed_over = []
        for other in waited_longer:
            if any(plan.is_free(other, chore, day) for day in days):
                passed_over.append(other)
        if passed_over:
            about = (chore.id, member, theirs, member)
            excess = len(passed_over)
            yield Finding(Rule.ROTAS, Cause.OUT_OF_TURN, *about, excess, takers=passed_over)


def piled_up(plan: JudgedPlan, weekly_rotas: Mapping[int, list[Slot]]) -> Iterator[Finding]:
    """Yield a finding for each member with more than their part of these rotas together.

    `weekly_rotas` has the turns of all weekly and rarer rotas, by chore.
    """
    if len(weekly_rotas) < 2:
        return
    slots = list(chain.from_iterable(weekly_rotas.values()))
    counts = Counter(slot.planned_for_id for slot in slots)
    for member, part in _parts(plan, set(weekly_rotas), slots).items():
        over = counts[member] - ceil(part)
        if over > 0:
            theirs = _planned_for(member, slots)
            yield Finding(Rule.ROTAS, Cause.PILED_UP, None, member, theirs, member, over)


def _kept(plan: JudgedPlan, chore: ChoreFacts, slots: list[Slot]) -> Iterator[Finding]:
    counts = Counter(slot.planned_for_id for slot in slots)
    last_keepers = plan.facts.last_keepers.get(chore.id, [])[:1]
    have_it = [member for member in plan.shares if counts[member]]
    have_it.sort(key=lambda member: (member in last_keepers, -counts[member]))
    if not have_it:
        return
    # Whoever needs all the stand-ins that there are may be the keeper.
    withheld = {member: _withheld_from(member, plan, chore, slots) for member in have_it}
    keeper = have_it[0]
    if all(withheld.values()):
        about = (chore.id, None, withheld[keeper], keeper)
        excess = len(withheld[keeper])
        yield Finding(Rule.ROTAS, Cause.NOT_WITH_KEEPER, *about, excess, takers=[keeper])
    elif list(counts) == last_keepers:
        others = [member for member in plan.shares if member != keeper]
        yield Finding(Rule.ROTAS, Cause.SAME_KEEPER, chore.id, None, slots, keeper, takers=others)


def _withheld_from(
    keeper: int, plan: JudgedPlan, chore: ChoreFacts, slots: list[Slot]
) -> list[Slot]:
    """Return the coming turns that others have, though the keeper is free for them."""
    withheld = []
    for slot in still_open(slots):
        if slot.planned_for_id == keeper or slot.agreed or slot.covered:
            continue
        days = plan.days_open_to(slot, slots)
        is_free = any(plan.is_free(keeper, chore, day) for day in days)
        if is_free and not plan.is_planned_for_today(slot):
            withheld.append(slot)
    return withheld
