"""Days away: setting, changing and removing them. The rounds are repaired afterwards."""

from datetime import timedelta

from django.db import transaction

from chores_site.households import access
from chores_site.households.models import Member
from chores_site.rounds.models import Absence
from chores_site.rounds.planning.facts import days_from


@transaction.atomic
def add(absence: Absence, *, by: Member) -> None:
    """Store the days away, unless others that are stored already cover them all."""
    _check_access(absence, by)
    absence.household.lock()
    if not covering(absence):
        absence.save()
    absence.household.ask_for_repair()


def sit_out(member: Member, *, by: Member) -> None:
    """Mark the member as away from today, with no end. Removing the absence brings them back."""
    household = member.household
    days = {"first_day": household.today(), "last_day": Absence.UNTIL_BACK}
    add(Absence(household=household, member=member, **days), by=by)


@transaction.atomic
def change(old: Absence, new: Absence, *, by: Member) -> None:
    """Replace the days of `old` that are still to come with those of `new`."""
    remove(old, by=by)
    spent = old.household.absences.filter(pk=old.pk, every_weeks=0, member=new.member).first()
    goes_on = spent and not new.every_weeks and new.first_day == spent.last_day + timedelta(1)
    if spent and goes_on:
        spent.last_day = new.last_day
        spent.save(update_fields=["last_day"])
    else:
        add(new, by=by)


@transaction.atomic
def remove(absence: Absence, *, by: Member) -> None:
    """Take back the days that are still to come. Those spent away still shrink the share."""
    _check_access(absence, by)
    household = absence.household
    today = household.today()
    household.lock()
    touched = household.rounds.filter(
        starts_on__lte=absence.last_day, ends_on__gte=max(absence.first_day, today)
    )
    if absence.last_day >= today and touched.exists():
        household.touch("away")
    household.ask_for_repair()
    row = Absence.objects.filter(pk=absence.pk)
    yesterday = today - timedelta(1)
    if absence.first_day > yesterday:
        row.delete()
    else:
        row.filter(last_day__gt=yesterday).update(last_day=yesterday)


def _check_access(absence: Absence, by: Member) -> None:
    access.require(access.may_reach(by, absence.household_id))
    access.require(access.may_set_days_away(by, absence.member))


def covering(absence: Absence) -> Absence | None:
    """Return a stored absence that covers all the days of this one, as after a double click."""
    stored = absence.household.absences.filter(
        member=absence.member_id, first_day__lte=absence.first_day, last_day__gte=absence.last_day
    )
    # An absence repeats at least every other week, so two weeks show all its days.
    until = min(absence.last_day, absence.first_day + timedelta(13))
    member_id = absence.member_id
    wanted = absence.days_away
    days = [day for day in days_from(absence.first_day, until) if wanted.covers(member_id, day)]
    for other in stored:
        if all(other.days_away.covers(member_id, day) for day in days):
            return other
    return None
