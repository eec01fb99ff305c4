"""Days away. Setting them moves the open turns inside them, and no others."""

from dataclasses import replace
from datetime import timedelta

from django.db import transaction

from chores_site.households.models import Member
from chores_site.rounds.models import Absence, Round
from chores_site.rounds.planning import inputs, plan, slots
from chores_site.rounds.planning.draft import draft
from chores_site.rounds.planning.slots import Slot
from chores_site.rounds.services import versions

# A turn before and after; None if it was dropped.
Move = tuple[Slot, Slot | None]


@versions.retried
def add(absence: Absence, *, by: Member) -> list[Move]:
    """Gives the turns that it changed."""
    household = absence.household
    seen = versions.newest(household)
    plans = [_replanned(round, absence) for round in _rounds_touched(absence)]
    with transaction.atomic():
        household.lock()
        if _known(absence):
            return []
        versions.check_newest(household, seen)
        for planned, _standing in plans:
            revision = planned.draft.round.latest().revision
            seen = versions.save(planned, cause="away", by=by, seen=seen, revision=revision).pk
        absence.save()
    return [move for planned, standing in plans for move in _moves(standing, planned.slots)]


@transaction.atomic
def remove(absence: Absence) -> None:
    """Nothing moves back by itself: the split shows as outdated, and an admin can split again."""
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


def _replanned(round: Round, absence: Absence) -> tuple[plan.Plan, list[Slot]]:
    """The plan, and the turns that it started from."""
    today, before = round.household.today(), round.latest().split

    def inside(slot: Slot) -> bool:
        # A turn that was planned for an earlier day but is not due yet stands under today.
        day = max(slot.day or today, today)
        concerned = absence.member_id in (None, slot.member_id) and not slot.settled
        return concerned and absence.first_day <= day <= absence.last_day

    standing = slots.standing(round, today)
    freed = [replace(slot, member_id=None, day=None) if inside(slot) else slot for slot in standing]
    drafted = draft(round, inputs.stored(before.problem), freed, absence)
    held = drafted.held
    if len(held) < len(drafted.slots):
        return plan.searched(drafted), standing
    # Nothing is left to decide, but the shares have changed, and so may the verdicts.
    origin = replace(before.origin, altered=True)
    return plan.given(drafted, list(held.values()), origin), standing


def _moves(before: list[Slot], after: list[Slot]) -> list[Move]:
    by_ref = {slot.ref: slot for slot in after}
    pairs = ((old, by_ref.get(old.ref)) for old in before)
    return [
        (old, new)
        for old, new in pairs
        if new is None or (new.member_id, new.day) != (old.member_id, old.day)
    ]
