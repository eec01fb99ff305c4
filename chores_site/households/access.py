"""Who may see or change what in a household. An outsider gets 404, as if it were not there.

Views use the decorators to guard their pages. Services ask again before they write, so that a
change is checked whoever calls for it.
"""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any, Concatenate

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from chores_site.accounts.sessions import renew_sign_in, signed_in_user
from chores_site.households.models import Household, Mark, Member

MemberView = Callable[Concatenate[HttpRequest, Member, ...], HttpResponse]
View = Callable[..., HttpResponse]


def memberships(request: HttpRequest) -> QuerySet[Member]:
    """Return the visitor's members. All are current, as removing a member unlinks their user."""
    return Member.objects.filter(user=signed_in_user(request)).select_related("household")


def is_member(request: HttpRequest, household: Household) -> bool:
    return memberships(request).filter(household=household).exists()


def members_only(view: MemberView) -> View:
    """Call the view with the visitor's member in place of `household_id`."""

    @wraps(view)
    def guarded(request: HttpRequest, household_id: int, **kwargs: Any) -> HttpResponse:
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        me = get_object_or_404(memberships(request), household_id=household_id)
        # The navigation on every page of a household reads this.
        vars(request)["member"] = me
        try:
            response = view(request, me, **kwargs)
        except Household.DoesNotExist:
            # The household was deleted while this request ran.
            raise Http404 from None
        if request.method == "POST" and response.status_code < 400:
            renew_sign_in(request)
        return response

    return guarded


def admins_only(view: MemberView) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, me: Member, /, **kwargs: Any) -> HttpResponse:
        require(me.is_admin)
        return view(request, me, **kwargs)

    return members_only(guarded)


def require(allowed: bool) -> None:
    if not allowed:
        raise PermissionDenied


def require_admin(me: Member, household: Household) -> None:
    require(me.is_admin and me.household_id == household.pk)


def housemate(me: Member, member_id: int) -> Member:
    return get_object_or_404(me.household.current_members(), pk=member_id)


def may_speak_for(me: Member, member: Member | None) -> bool:
    """Return whether `me` may mark chores, or answer an offer, for the member."""
    if member is None:
        return False
    return member == me or (_is_admin_of(me, member) and member.user_id is None)


def may_speak_for_children(me: Member) -> bool:
    """Return whether `me` may speak for all members with no device.

    That includes seeing their turns and calendars.
    """
    return me.is_admin


def may_invite(me: Member) -> bool:
    """Return whether `me` may see the invitation link, and confirm that a leaver is back."""
    return me.is_admin


def may_answer_suggestions(me: Member) -> bool:
    return me.is_admin


def may_change_chores(me: Member) -> bool:
    return me.is_admin


def may_reach(me: Member, household_id: int) -> bool:
    """Return whether `me` may refer to that household's turns, chores and absences."""
    return me.household_id == household_id


def may_credit(me: Member, doer: Member) -> bool:
    """Return whether `me` may name `doer` as the one who did a turn."""
    return may_reach(me, doer.household_id) and not doer.removed_at


def may_offer(me: Member, giver: Member, taker: Member | None = None) -> bool:
    """Return whether `me` may make or withdraw an offer. Only the giver may, not an admin."""
    if me != giver:
        return False
    return taker is None or may_reach(me, taker.household_id)


def may_answer_offer(me: Member, giver: Member, taker: Member | None) -> bool:
    """Return whether `me` may answer an offer. An offer with no taker is open to anyone."""
    if taker is None:
        return are_housemates(me, giver)
    return may_speak_for(me, taker) and are_housemates(taker, giver)


def may_read_mark(me: Member, mark: Mark) -> bool:
    """Return whether `me` may read a mark outside a split.

    Every "can't" is public. Members read their own marks unless those are sealed, and admins read
    what an admin entered for somebody.
    """
    if mark.value == "cannot":
        return True
    if mark.member_id == me.pk:
        return not mark.sealed
    return me.is_admin and mark.entered_by_id is not None


def may_read_marks_in(me: Member | None, household: Household) -> Callable[[Collection[int]], bool]:
    """Return a test of whether `me` may read a split's marks, given the ids of its members.

    Only those who lived with a leaver may read the leaver's marks. `me` is None for whoever holds a
    share link.
    """
    leavers = household.members.exclude(removed_at=None)
    if me is not None:
        leavers = leavers.filter(removed_at__lt=household.end_of(me.joined_on))
    strangers = set(leavers.values_list("pk", flat=True))
    own_ids: set[int] = set()
    if me and strangers:
        own_ids = me.own_ids()
    return lambda ids: strangers.isdisjoint(ids) or not own_ids.isdisjoint(ids)


def may_read_message(me: Member, giver: Member, taker: Member | None) -> bool:
    """Return whether `me` may read an offer's message. Anyone may if it has no taker."""
    if taker is None:
        return True
    return any(not member.removed_at and may_speak_for(me, member) for member in (giver, taker))


def may_issue_link(me: Member, member: Member) -> bool:
    has_no_account = member.user is None or member.user.is_guest
    return _is_admin_of(me, member) and member != me and has_no_account


def may_act_for(me: Member, member: Member) -> bool:
    """Return whether `me` may tick turns, change the name or leave on the member's behalf."""
    return member == me or _is_admin_of(me, member)


def may_set_days_away(me: Member, member: Member | None) -> bool:
    """Return whether `me` may set days away for the member, or with None for the household."""
    if member is None:
        return me.is_admin
    return may_act_for(me, member)


def may_start_round(me: Member, household: Household, *, last_is_over: bool) -> bool:
    """Return whether `me` may start a round.

    Any member may once the last is over, so that nobody has to wait for an admin to have turns
    again.
    """
    return me.household_id == household.pk and (me.is_admin or last_is_over)


def are_housemates(one: Member, other: Member) -> bool:
    return one != other and one.household_id == other.household_id


def may_undo(me: Member, *involved: Member | None) -> bool:
    """Return whether `me` may record or take back work.

    `involved` has those whose turn it was, or who did it. Acting for one of them is enough.
    """
    return any(member and may_act_for(me, member) for member in involved)


def _is_admin_of(me: Member, member: Member) -> bool:
    return me.is_admin and me.household_id == member.household_id
