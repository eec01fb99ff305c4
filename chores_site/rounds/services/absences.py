"""Days away. Setting them moves the open turns inside them, and no others."""

from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

from django.db import transaction

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.rounds import loading
from chores_site.rounds.models import Absence, Round
from chores_site.rounds.planning import plan
from chores_site.rounds.planning.draft import build_draft
from chores_site.rounds.planning.facts import DaysAway, Slot
from chores_site.rounds.planning.inputs import recall_inputs
from chores_site.rounds.services import versions


class Move(NamedTuple):
    before: Slot
    # None if the turn was dropped.
    after: Slot | None


@versions.retried
def add(absence: Absence, *, by: Member) -> list[Move]:
    """Gives the turns that it changed."""
    _check_access(absence, by)
    household = absence.household
    seen = versions.newest(household)
    plans = {round: _replan(round, absence.days_away) for round in _rounds_touched(absence)}
    with transaction.atomic():
        household.lock()
        if _known(absence):
            return []
        versions.check_newest(household, seen)
        for round, planned in plans.items():
            revision = round.latest().revision
            seen = versions.save(
                round, planned, cause="away", by=by, seen=seen, revision=revision
            ).pk
        absence.save()
    return [move for planned in plans.values() for move in _find_moves(planned)]


@transaction.atomic
def remove(absence: Absence, *, by: Member) -> None:
    """Nothing moves back by itself: the split shows as outdated, and an admin can split again."""
    _check_access(absence, by)
    household = absence.household
    household.lock()
    if _rounds_touched(absence):
        household.touch()
    row, yesterday = Absence.objects.filter(pk=absence.pk), household.today() - timedelta(1)
    if absence.first_day > yesterday:
        row.delete()
    else:
        # Home early: the days that were spent away still shrink the share.
        row.filter(last_day__gt=yesterday).update(last_day=yesterday)


def _check_access(absence: Absence, by: Member) -> None:
    if absence.member:
        access.require(access.may_act_for(by, absence.member))
    else:
        access.require_admin(by, absence.household)


def _known(absence: Absence) -> bool:
    """After a double click, say."""
    same = {name: getattr(absence, name) for name in ("member_id", "first_day", "last_day")}
    return absence.household.absences.filter(**same).exists()


def _rounds_touched(absence: Absence) -> list[Round]:
    household = absence.household
    first = max(absence.first_day, household.today())
    if absence.last_day < first:
        return []
    return list(household.rounds.filter(starts_on__lte=absence.last_day, ends_on__gte=first))


def _replan(round: Round, away: DaysAway) -> plan.Plan:
    before, facts = round.latest().split, loading.load_facts(round)

    def free_if_inside(slot: Slot) -> Slot:
        # A turn that was planned for an earlier day but is not due yet stands under today.
        day = max(slot.day or facts.today, facts.today)
        inside = away.covers(slot.member_id, day) and not slot.settled
        return replace(slot, member_id=None, day=None) if inside else slot

    slots = [free_if_inside(slot) for slot in facts.slots]
    draft = build_draft(facts, recall_inputs(before.problem), slots, [away])
    held = draft.held
    if len(held) < len(draft.slots):
        return plan.search_plan(draft, loading.load_past(round, facts))
    # Nothing is left to decide, but the shares have changed, and so may the verdicts.
    return plan.make_plan(draft, list(held.values()), replace(before.origin, altered=True))


def _find_moves(planned: plan.Plan) -> list[Move]:
    by_ref = {slot.ref: slot for slot in planned.slots}
    pairs = ((old, by_ref.get(old.ref)) for old in planned.draft.facts.slots)
    return [
        Move(old, new)
        for old, new in pairs
        if new is None or (new.member_id, new.day) != (old.member_id, old.day)
    ]
