"""Changing who is in a household."""

from collections import Counter
from collections.abc import Collection

from django.db import transaction
from django.db.models import F
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from allocator.names import find_named, isolated
from allocator.problem import MAX_PEOPLE
from chores_site.accounts import guests
from chores_site.accounts.models import User
from chores_site.households import access
from chores_site.households.days import write_weekdays
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Event, Household, Mark, Member, Suggestion
from chores_site.households.models.members import SHARES
from chores_site.households.services import returning
from chores_site.households.services.chores import unpin
from chores_site.outbox import services as outbox

COLOURS = 12
# Sent with the `member`, inside the transaction.
removed = Signal()


@transaction.atomic
def add(
    household: Household,
    name: str,
    *,
    user: User | None = None,
    is_admin: bool = False,
    share_percent: int = 100,
) -> Member:
    """Add a member, or return the one that `user` already is.

    The caller checks permission: this is for a founder, an admin or a holder of the invitation
    link.
    """
    household.lock()
    members = list(household.current_members())
    for known in members:
        if user and known.user_id == user.pk:
            return known
    if len(members) >= MAX_PEOPLE:
        raise RefusedError(
            Refusal.TOO_MANY, _("A household can have at most %d members.") % MAX_PEOPLE
        )
    _check_name(household, name)
    _check_share(share_percent)
    used = Counter(member.colour for member in members)
    household.touch("members")
    member = household.members.create(
        name=name,
        user=user,
        is_admin=is_admin,
        share_percent=share_percent,
        colour=min(range(COLOURS), key=lambda colour: used[colour]),
        joined_on=household.today(),
    )
    returning.note_likeness(member)
    if member.is_helper:
        # With no marks to wait for, a helper joins the running round at once.
        household.ask_for_repair()
    else:
        household.ask_who_is_next()
    return member


@transaction.atomic
def add_guest(household: Household, name: str) -> Member:
    return add(household, name, user=guests.create_guest())


def add_without_device(name: str, *, by: Member, share_percent: int = 100) -> Member:
    access.require_admin(by, by.household)
    return add(by.household, name, share_percent=share_percent)


@transaction.atomic
def change(
    member: Member,
    *,
    by: Member,
    name: str | None = None,
    is_admin: bool | None = None,
    share_percent: int | None = None,
) -> None:
    access.require(access.may_act_for(by, member))
    if is_admin is not None or share_percent is not None:
        access.require_admin(by, member.household)
    _lock(member)
    before = (member.name, member.share_percent)
    if name and name != member.name:
        _check_name(member.household, name, but=member)
        member.name = name
        if by != member:
            Event.record("renamed", by, name)
    if is_admin is not None:
        if is_admin and member.user_id is None:
            raise RefusedError(
                Refusal.NEEDS_ADMIN, _("An admin needs a way to sign in. Make them a link first.")
            )
        if not is_admin:
            _check_not_last_admin(member)
        member.is_admin = is_admin
    if share_percent is not None:
        _set_share(member, share_percent)
    member.save()
    if before != (member.name, member.share_percent):
        member.household.touch("members")
        member.household.ask_for_repair()


def _set_share(member: Member, share_percent: int) -> None:
    _check_share(share_percent)
    member.share_percent = share_percent
    if not member.is_helper:
        return
    if not member.household.members_with_a_share().exclude(pk=member.pk).exists():
        message = _("Somebody has to share the work. Give another member a share first.")
        raise RefusedError(Refusal.CANNOT_SPLIT, message)
    # A helper marks nothing, so could never take back a "can't" that stands in the way of a pin.
    member.marks.filter(value="cannot").delete()


def _check_share(share_percent: int) -> None:
    if share_percent not in SHARES:
        raise RefusedError(Refusal.CANNOT_SPLIT, _("Give a share from 0 to 100, in steps of 5."))


@transaction.atomic
def set_busy_days(member: Member, weekdays: Collection[int], *, by: Member) -> None:
    access.require(access.may_act_for(by, member))
    if len(set(weekdays)) >= 7:
        message = _("Leave at least one day free. To sit out for a while, set days away.")
        raise RefusedError(Refusal.TOO_MANY, message)
    _lock(member)
    digits = write_weekdays(weekdays)
    if digits != member.busy_days:
        member.busy_days = digits
        member.save(update_fields=["busy_days"])
        member.household.ask_for_repair(about=member)


@transaction.atomic
def remove(member: Member, *, by: Member) -> None:
    """Remove the member and end their access at once. Their name stays on turns and splits."""
    access.require(access.may_act_for(by, member))
    _lock(member)
    _check_not_last_admin(member)
    user = member.user
    member.user = None
    member.former_user = user
    member.is_admin = False
    member.is_claimable = False
    member.removed_at = timezone.now()
    _clear_what_is_private(member)
    member.save()
    member.earlier.filter(is_recognised=False).update(back_as=None)
    removed.send(None, member=member)
    _take_off_chores(member)
    if not member.household.members_with_a_share().exists():
        # Only helpers are left, and somebody has to take the other chores.
        member.household.current_members().filter(is_admin=True).update(share_percent=100)
    member.household.touch("members")
    member.household.ask_for_repair()
    Event.record("left" if by == member else "removed", by, member.name)
    if user and user.is_guest:
        user.delete()


def _clear_what_is_private(member: Member) -> None:
    member.calendar_token = member.email = member.confirmed_email = member.busy_days = ""
    member.email_since = member.rate = None
    outbox.cancel(member.mail_topic)
    for rows in (member.marks, member.news, member.devices):
        rows.all().delete()
    Suggestion.objects.filter(member=member).delete()
    member.household.absences.filter(member=member).delete()
    member.offers_made.update(message="")


def _take_off_chores(member: Member) -> None:
    unpin(member, member.household.chores.all())
    for chore in member.household.chores.filter(kind="own"):
        if member.pk in chore.own_for:
            chore.set_own_for([pk for pk in chore.own_for if pk != member.pk])
            chore.save()


@transaction.atomic
def issue_link(member: Member, *, by: Member) -> str:
    """Return a sign-in link for a guest who lost theirs, or for somebody who now has a device.

    The admin could use it themselves. So it signs the guest out, hides their marks and
    rate, and is announced: at once, and again in the next split.
    """
    access.require(access.may_issue_link(by, member))
    _lock(member)
    if member.user is None:
        member.user = guests.create_guest()
        # Admins have held the calendar's link, and from now on it is the member's own to make.
        member.calendar_token = ""
        member.is_claimable = False
    path = guests.issue_link(member.user)
    if path is None:
        raise RefusedError(
            Refusal.HAS_PASSWORD, _("%s has a password now, and needs no link.") % member
        )
    member.link_from = by.name
    member.rate_sealed = member.rate is not None
    member.save()
    member.marks.filter(entered_by=None).update(sealed=True)
    Event.record("link", by, member.name)
    return path


def unseal(household: Household) -> None:
    """Unseal the marks and rates, which a split has shown as of the household's revision."""
    marks = Mark.objects.filter(member__household=household)
    marks.filter(sealed=True).update(sealed=False)
    # A mark that was changed during the search has not been shown.
    if Household.objects.filter(pk=household.pk, marks_revision__lte=household.revision).exists():
        marks.exclude(last_shown=F("value")).update(last_shown=F("value"))
    household.members.exclude(link_from="").update(link_from="", rate_sealed=False)


def _lock(member: Member) -> None:
    household = member.household
    household.lock()
    member.refresh_from_db()
    member.household = household
    if member.removed_at:
        raise RefusedError(Refusal.GONE, _("%s is no longer in this household.") % member)


def _check_name(household: Household, name: str, but: Member | None = None) -> None:
    others = [member for member in household.current_members() if member != but]
    if twin := find_named(name, others):
        raise RefusedError(
            Refusal.NAME_TAKEN,
            _("There is already a %s here. Add an initial or a nickname.") % isolated(twin.name),
        )


def _check_not_last_admin(member: Member) -> None:
    admins = member.household.members.filter(is_admin=True).exclude(user=None)
    if member.is_admin and not admins.exclude(pk=member.pk).exists():
        raise RefusedError(
            Refusal.NEEDS_ADMIN,
            _(
                "%(household)s needs an admin. Make somebody else an admin first, or delete "
                "the household."
            )
            % {"household": member.household},
        )
