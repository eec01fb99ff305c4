"""A leaver who comes back.

Whoever joins is a new member, since anybody can type a leaver's name. Pages list the two as one
until an admin says whether they are. Only a yes gives the newcomer the leaver's history.
"""

from django.db import transaction
from django.db.models import Q, QuerySet

from chores_site.households import access
from chores_site.households.models import Event, Household, Member


def note_likeness(newcomer: Member) -> None:
    is_like = Q(name_key=newcomer.name_key)
    if newcomer.user_id:
        is_like |= Q(former_user=newcomer.user_id)
    leavers = newcomer.household.members.exclude(removed_at=None)
    if leaver := leavers.filter(is_like, may_return=True, back_as=None).last():
        leaver.back_as = newcomer
        leaver.save(update_fields=["back_as"])


def undecided(household: Household) -> QuerySet[Member]:
    """Return the leavers who seem to be back, and whom no admin has confirmed yet."""
    return household.members.filter(back_as__isnull=False, is_recognised=False)


@transaction.atomic
def decide(newcomer: Member, is_same: bool, *, by: Member) -> None:
    access.require_admin(by, newcomer.household)
    newcomer.household.lock()
    leaver = newcomer.earlier.filter(is_recognised=False).first()
    if leaver is None:
        return
    if is_same:
        leaver.earlier.update(back_as=newcomer)
        newcomer.earlier.update(is_recognised=True)
        Event.record("back", newcomer)
        newcomer.household.ask_who_is_next()
    else:
        newcomer.earlier.update(back_as=None)


def rule_out(members: QuerySet[Member]) -> None:
    """Keep these members from being recognised later, as their account is being deleted."""
    members.update(may_return=False)
    members.filter(is_recognised=False).update(back_as=None)
