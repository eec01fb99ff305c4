"""Recording work that has no turn: chores for anyone, their need, and other work."""

from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from allocator.minutes import GUESSED_MINUTES
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Chore, Household, Member
from chores_site.households.services import chores
from chores_site.rounds import done_days
from chores_site.rounds.balance import announcing, queries
from chores_site.rounds.models import Entry


@transaction.atomic
def add_extra(
    chore: Chore,
    member: Member,
    *,
    by: Member,
    token: str = "",
    on: date | None = None,
    again_if_needed: bool = False,
) -> Entry:
    """Record that `member` did a chore for anyone, by default today.

    A `token` counts once. With `again_if_needed`, it counts again if that meets a new need.
    """
    access.require(access.may_act_for(by, member) and access.may_reach(by, chore.household_id))
    household = by.household
    household.lock()
    day = on or household.today()
    meets_a_need = household.chores.filter(pk=chore.pk, needed_since__lte=day).exists()
    known = household.entries.filter(token=token, chore=chore).first() if token else None
    if known and not (again_if_needed and meets_a_need):
        return known
    done_days.check(day, household)
    _check_is_for_anyone(chore, household)
    if chore.unit == "once":
        chores.finish([chore])
    entry = household.entries.create(
        kind=Entry.Kind.EXTRA,
        member=member,
        member_name=member.name,
        chore=chore,
        chore_name=chore.name,
        minutes=chore.minutes if household.counts_minutes else GUESSED_MINUTES,
        day=day,
        needed_since=_end_need(chore) if meets_a_need else None,
        is_gift=member.is_helper,
        token=token,
    )
    announcing.who_is_next(household, by=by)
    return entry


def _check_is_for_anyone(chore: Chore, household: Household) -> None:
    if chore not in queries.chores_for_anyone(household):
        raise RefusedError(Refusal.GONE, _("“%s” is no longer for whoever gets to it.") % chore)


def _end_need(chore: Chore) -> date | None:
    """End the chore's need, and return its first day."""
    chore.refresh_from_db(fields=["needed_since"])
    since = chore.needed_since
    chore.needed_since = None
    chore.save(update_fields=["needed_since"])
    return since


@transaction.atomic
def set_needed(chore: Chore, needed: bool, *, by: Member | None) -> None:
    """Set whether a chore for anyone needs doing. `by` is None for the kitchen screen."""
    if by:
        access.require(access.may_reach(by, chore.household_id))
    household = chore.household
    household.lock()
    row = Chore.objects.filter(pk=chore.pk)
    if needed:
        _check_is_for_anyone(chore, household)
        row.filter(needed_since=None).update(needed_since=household.today())
    else:
        row.update(needed_since=None)
    chore.refresh_from_db(fields=["needed_since"])
    announcing.who_is_next(household, by=by)


@transaction.atomic
def add_work(
    name: str,
    minutes: int | None,
    member: Member,
    *,
    by: Member,
    on: date | None = None,
    gift: bool = False,
    token: str = "",
) -> Entry:
    """Record that `member` did work that is no chore, by default today. A `token` counts once.

    Where every turn counts the same, it counts as one turn whatever its minutes.
    """
    access.require(access.may_act_for(by, member))
    if gift:
        access.require(access.may_speak_for(by, member))
    household = by.household
    household.lock()
    if token:
        known = household.entries.filter(token=token, chore=None).first()
        if known:
            return known
    day = on or household.today()
    done_days.check(day, household)
    if minutes is None or not household.counts_minutes:
        minutes = GUESSED_MINUTES
    entry = household.entries.create(
        kind=Entry.Kind.EXTRA,
        member=member,
        member_name=member.name,
        chore_name=name,
        minutes=minutes,
        day=day,
        is_gift=gift or member.is_helper,
        token=token,
    )
    announcing.other_work(entry, by=by)
    announcing.who_is_next(household, by=by)
    return entry


@transaction.atomic
def undo_extra(entry: Entry, *, by: Member) -> None:
    # Any other entry follows from its turn, and nobody undoes it by hand.
    doer = entry.member if entry.kind == Entry.Kind.EXTRA else None
    access.require(access.may_undo(by, doer))
    by.household.lock()
    if Entry.objects.filter(pk=entry.pk, undone_at=None).update(undone_at=timezone.now()):
        if entry.chore:
            chores.unfinish(entry.chore)
            _restore_need(entry, entry.chore)
        else:
            announcing.other_work_undone(entry)
        announcing.who_is_next(by.household, by=by)


def _restore_need(undone: Entry, chore: Chore) -> None:
    """Put back the need that an entry met, or pass it to other work that meets it too."""
    undone.refresh_from_db(fields=["needed_since"])
    since = undone.needed_since
    if since is None:
        return
    standing = Entry.objects.filter(kind=Entry.Kind.EXTRA, chore=chore, undone_at=None)
    if later := standing.filter(pk__gt=undone.pk, day__gte=since).last():
        standing.filter(pk=later.pk, needed_since=None).update(needed_since=since)
        return
    on_offer = Chore.objects.filter(pk=chore.pk, kind="anyone", paused=False)
    on_offer.filter(needed_since=None).update(needed_since=since)
