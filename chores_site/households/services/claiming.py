"""Claiming a listed name: how the people of a quick split get into the household made from it.

They are members from the start, and an admin speaks for them until they come. Whoever has the
invitation link can take one of their names, once. No other member with no device can be claimed.
"""

from collections.abc import Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from allocator.sheets import Sheet
from chores_site.accounts import guests
from chores_site.accounts.models import User
from chores_site.households import access
from chores_site.households.errors import OvertakenError, Refusal, RefusedError
from chores_site.households.models import Chore, Event, Member
from chores_site.households.services import chores, households, importing


@transaction.atomic
def found_with_listed_names(
    sheet: Sheet,
    user: User,
    *,
    name: str,
    founder: str,
    time_zone: str,
    chore_list: Sequence[Chore],
) -> Member:
    """Found a household from a quick split, and let its other people claim their names."""
    me = households.found(user, name=name, founder=founder, time_zone=time_zone)
    importing.apply(sheet, me)
    chores.add_missing(chore_list, by=me)
    me.household.members.filter(user=None).update(is_claimable=True)
    return me


@transaction.atomic
def claim(member: Member, user: User | None) -> User:
    """Give the member to that user, or to a new guest, and return the user.

    The caller has checked the invitation link.
    """
    household = member.household
    household.lock()
    member.refresh_from_db()
    if not member.is_claimable:
        message = _("The name %s is no longer free. If it is yours, ask an admin for a link.")
        raise OvertakenError(message % member)
    if user is None:
        user = guests.create_guest()
    elif household.members.filter(user=user).exists():
        raise RefusedError(Refusal.NOTHING_TO_DO, _("You are a member here already."))
    member.user = user
    member.is_claimable = False
    # Admins have held the calendar's link, and could read the marks that they entered.
    member.calendar_token = ""
    member.marks.update(entered_by=None)
    member.save()
    if not household.rounds.exists():
        # This refreshes the page on which the admin waits. Once there is a round, it would outdate
        # the split for nothing.
        household.touch("members")
    Event.record("claimed", member, for_=list(household.members.filter(is_admin=True)))
    return user


@transaction.atomic
def note_no_device(member: Member, *, by: Member) -> None:
    """Take the member's name off the invitation page. An admin goes on speaking for them."""
    access.require_admin(by, member.household)
    member.household.lock()
    if not Member.objects.filter(pk=member.pk, user=None).update(is_claimable=False):
        raise OvertakenError(_("%s has joined already.") % member)
