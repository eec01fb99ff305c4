"""Days away. Setting them moves the open turns inside them, and no others."""

from datetime import timedelta
from typing import NamedTuple

from django.db import transaction

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.rounds.models import Absence, Round
from chores_site.rounds.planning import plan
from chores_site.rounds.planning.facts import Slot, days_from
from chores_site.rounds.splitting.services import first_days, versions
from chores_site.rounds.splitting.services.mending import mend, plan_mending
from chores_site.rounds.state.services import withdrawing


class Move(NamedTuple):
    before: Slot
    # None if the turn was dropped.
    after: Slot | None


def add(absence: Absence, *, by: Member) -> list[Move]:
    """Gives the turns that it changed."""
    _check_access(absence, by)
    moves = _plan_and_save(absence, by)
    mend(absence.household)
    return moves


def sit_out(member: Member, *, by: Member) -> None:
    """Days away with no end. Removing them is coming back."""
    household = member.household
    days = {"first_day": household.today(), "last_day": Absence.UNTIL_BACK}
    add(Absence(household=household, member=member, **days), by=by)


@versions.retried
def _plan_and_save(absence: Absence, by: Member) -> list[Move]:
    household = absence.household
    seen = versions.newest(household)
    plans = {round: plan_mending(round, [absence.days_away]) for round in _rounds_touched(absence)}
    with transaction.atomic():
        household.lock()
        if covering(absence):
            return []
        versions.check_newest(household, seen)
        for round, planned in plans.items():
            revision = round.latest().revision
            seen = versions.save(
                round,
                planned,
                cause="away",
                by=by,
                seen=seen,
                revision=revision,
                absence=absence,
            ).pk
            first_days.save(household, planned.draft.facts)
        absence.save()
        withdrawing.withdraw_stuck(household)
    return [move for planned in plans.values() for move in _find_moves(planned)]


@transaction.atomic
def remove(absence: Absence, *, by: Member) -> None:
    """Nothing moves back by itself: the split shows as outdated, and an admin can split again."""
    _check_access(absence, by)
    household = absence.household
    household.lock()
    if _rounds_touched(absence):
        household.touch("away")
    row, yesterday = Absence.objects.filter(pk=absence.pk), household.today() - timedelta(1)
    if absence.first_day > yesterday:
        row.delete()
    else:
        # Home early: the days that were spent away still shrink the share.
        row.filter(last_day__gt=yesterday).update(last_day=yesterday)


def _check_access(absence: Absence, by: Member) -> None:
    access.require(access.may_reach(by, absence.household_id))
    access.require(access.may_set_days_away(by, absence.member))


def covering(absence: Absence) -> Absence | None:
    """What is stored already for all of those days: after a double click, say."""
    stored = absence.household.absences.filter(
        member=absence.member_id, first_day__lte=absence.first_day, last_day__gte=absence.last_day
    )
    # Whatever repeats has shown all its days after two weeks.
    until = min(absence.last_day, absence.first_day + timedelta(13))
    member_id, wanted = absence.member_id, absence.days_away
    days = [day for day in days_from(absence.first_day, until) if wanted.covers(member_id, day)]
    return next((a for a in stored if all(a.days_away.covers(member_id, d) for d in days)), None)


def _rounds_touched(absence: Absence) -> list[Round]:
    household = absence.household
    first = max(absence.first_day, household.today())
    if absence.last_day < first:
        return []
    return list(household.rounds.filter(starts_on__lte=absence.last_day, ends_on__gte=first))


def _find_moves(planned: plan.Plan) -> list[Move]:
    by_ref = {slot.ref: slot for slot in planned.slots}
    pairs = ((old, by_ref.get(old.ref)) for old in planned.draft.facts.slots)
    return [
        Move(old, new)
        for old, new in pairs
        if new is None or (new.holder_id, new.day) != (old.holder_id, old.day)
    ]
