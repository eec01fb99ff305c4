"""Choosing a helper's chores. That sets the same pins and own chores as a chore's form does."""

from collections.abc import Mapping

from django.db import transaction

from chores_site.households import access
from chores_site.households.models import Chore, Member
from chores_site.households.services import chores


def has_chore(member: Member, chore: Chore) -> bool:
    """Return whether the chore is pinned to the member, or is one of their own."""
    if is_nobodys(chore):
        return False
    if chore.kind == "own":
        return not chore.own_for or member.pk in chore.own_for
    return chore.pinned_to_id == member.pk


def is_nobodys(chore: Chore) -> bool:
    """Return whether an own chore is as `set_own_for` leaves it once its last member has gone."""
    return chore.kind == "own" and chore.paused and not chore.own_for


@transaction.atomic
def set_chores(helper: Member, wanted: Mapping[int, bool], *, by: Member) -> None:
    """Give the helper chores or take them back. `wanted` says which, by the chore's id."""
    household = helper.household
    access.require_admin(by, household)
    household.lock()
    for chore in household.current_chores().filter(pk__in=wanted).exclude(kind="anyone"):
        if wanted[chore.pk] == has_chore(helper, chore):
            continue
        if chore.kind == "own":
            _set_own(chore, helper, wanted[chore.pk])
        elif wanted[chore.pk]:
            chore.pinned_to = helper
            chore.in_turns = False
        else:
            chore.pinned_to = None
        chores.save(chore, by=by)


def _set_own(chore: Chore, helper: Member, is_wanted: bool) -> None:
    if is_wanted:
        if is_nobodys(chore):
            chore.paused = False
        chore.set_own_for([*chore.own_for, helper.pk])
        return
    member_ids = chore.own_for
    if not member_ids:
        # An empty list stands for everybody.
        member_ids = helper.household.current_members().values_list("pk", flat=True)
    chore.set_own_for([pk for pk in member_ids if pk != helper.pk])
