"""Holding turns where they are, so that mending moves only those that it must.

Say that Ben makes Tuesday a busy day. His Tuesday's vacuuming stays his, on another day of its
window. His Tuesday's cooking has no other day, and is left undecided. All other turns are held.
"""

from dataclasses import replace
from datetime import date

from chores_site.rounds.planning.facts import RoundFacts, Slot, days_from


def hold_decided(slots: list[Slot], facts: RoundFacts) -> list[Slot]:
    """Give each undecided slot the member and day that it has now, wherever those still fit."""
    now = {slot.ref: slot for slot in facts.slots}
    return [_hold(slot, now.get(slot.ref), facts) for slot in slots]


def holder_can_do_it(slot: Slot, facts: RoundFacts) -> bool:
    has_said_no = slot.holder_id in facts.cannot.get(slot.chore_id, ())
    return not has_said_no and _holder_is_there(slot, facts)


def _holder_is_there(slot: Slot, facts: RoundFacts) -> bool:
    """On its day. A team's job can move as a whole, so for that any day of its window will do."""
    if facts.members[slot.holder_id or 0].has_left:
        return False
    days = [slot.day or facts.today]
    if facts.is_team_job(slot):
        days = days_from(max(slot.first_day, facts.today), slot.last_day)
    return any(not facts.is_away(slot.holder_id, day) for day in days)


def release_day(slot: Slot, facts: RoundFacts) -> Slot:
    """`teams.py` looks for another day where a hand is away on the planned one."""
    if slot.day and not slot.settled and facts.is_away(slot.holder_id, slot.day):
        return replace(slot, day=None)
    return slot


def _hold(slot: Slot, before: Slot | None, facts: RoundFacts) -> Slot:
    if slot.settled or slot.agreed or before is None or before.day is None:
        return slot
    # A hand-over that did not stay has fallen through, so the turn is nobody's.
    if before.handed_to_id or not slot.first_day <= before.day <= slot.last_day:
        return slot
    held = replace(slot, planned_for_id=before.planned_for_id, day=before.day)
    is_able = holder_can_do_it if before.agreed else _holder_is_there
    if not is_able(held, facts):
        return slot
    return _keep_to_free_days(release_day(held, facts), facts) or slot


def _keep_to_free_days(held: Slot, facts: RoundFacts) -> Slot | None:
    """On another day if its holder is busy, or its chore has a usual one. None if it has to go."""
    if held.day is None or held.day < facts.today:
        return held
    usual_day, own_days = facts.usual_day(held), _free_days(held.holder_id, held, facts)
    if usual_day in own_days and usual_day != held.day and not facts.is_team_job(held):
        return replace(held, day=usual_day)
    if facts.is_team_job(held):
        stays = held.day in own_days and usual_day in (None, held.day)
        return held if stays else replace(held, day=None)
    if held.day in own_days:
        return held
    if own_days:
        return replace(held, day=None)
    others = set(facts.current_members) - facts.cannot.get(held.chore_id, set())
    return None if not held.own and any(_free_days(m, held, facts) for m in others) else held


def _free_days(member_id: int | None, slot: Slot, facts: RoundFacts) -> list[date]:
    days = days_from(max(slot.first_day, facts.today), slot.last_day)
    return [d for d in days if not facts.is_away(member_id, d) and not facts.is_busy(member_id, d)]
