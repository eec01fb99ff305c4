"""Founding a household, changing its settings, and deleting it."""

from collections.abc import Mapping, Sequence

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from chores_site.accounts.models import User
from chores_site.households import access, invitations
from chores_site.households.models import Chore, Event, Household, Member
from chores_site.households.services import chores, members, returning, times
from chores_site.outbox import services as outbox


@transaction.atomic
def found(
    user: User, *, name: str, founder: str, time_zone: str, chore_list: Sequence[Chore] = ()
) -> Member:
    household = Household.objects.create(
        name=name, time_zone=time_zone, invitation_key=invitations.new_key()
    )
    admin = members.add(household, founder, user=user, is_admin=True)
    chores.add_missing(chore_list, by=admin)
    return admin


@transaction.atomic
def change(settings: Mapping[str, object], *, by: Member) -> None:
    """Change the household's settings. `settings` has the new value of each changed field."""
    household = by.household
    access.require_admin(by, household)
    if "counts_minutes" in settings:
        times.set_counting(bool(settings["counts_minutes"]), by=by)
    settings = dict(settings)
    counts_missed = settings.pop("counts_missed", None)
    if counts_missed is not None and counts_missed != bool(household.counts_missed_since):
        settings["counts_missed_since"] = household.today() if counts_missed else None
        Event.record("missed_on" if counts_missed else "missed_off", by)
    if settings.keys() & {"auto_start", "time_zone"}:
        # A round may be due at once.
        settings["next_visit_at"] = timezone.now()
    for name, value in settings.items():
        setattr(household, name, value)
    household.save(update_fields=settings)
    if "default_rate" in settings:
        household.touch("marks")


def set_invitation(active: bool, *, by: Member) -> None:
    """Make a new invitation link, or revoke it. Either way the old one stops working."""
    change({"invitation_key": invitations.new_key() if active else ""}, by=by)


def delete(*, by: Member) -> None:
    access.require_admin(by, by.household)
    erase(by.household)


@transaction.atomic
def erase(household: Household) -> None:
    """Delete the household and its guests, without a permission check.

    This is for the operator, and for deleting the household's last account.
    """
    household.lock()
    # A guest belongs to one household only, and is nobody without it.
    users = User.objects.filter(members__household=household)
    guest_ids = [user.pk for user in users if user.is_guest]
    outbox.cancel(*(member.mail_topic for member in household.members.all()))
    household.delete()
    User.objects.filter(pk__in=guest_ids).delete()


@transaction.atomic
def delete_account(user: User) -> None:
    """Delete the user, who leaves every household. Erase those that nobody else can sign in to."""
    ever = list(
        Member.objects.filter(Q(user=user) | Q(former_user=user)).values_list("pk", flat=True)
    )
    for member in Member.objects.filter(user=user).select_related("household"):
        member.household.lock()
        if member.household.members.exclude(user=None).exclude(pk=member.pk).exists():
            members.remove(member, by=member)
        else:
            erase(member.household)
    returning.rule_out(Member.objects.filter(pk__in=ever))
    User.objects.filter(pk=user.pk).delete()
