"""Saving what a member says about the chores."""

from collections.abc import Mapping

from django.db import transaction
from django.utils.translation import gettext as _

from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Event, Mark, Member
from chores_site.households.queries import progress_of
from chores_site.households.services.chores import unpin


def save(member: Member, values: Mapping[int, str], *, by: Member) -> set[int]:
    """Save marks, given by chore id. Skip chores not on the list, and return the others' ids."""
    access.require(access.may_speak_for(by, member))
    _check_not_a_helper(member)
    listed = set(
        member.household.chores_to_mark().filter(pk__in=values).values_list("pk", flat=True)
    )
    # A sealed mark is saved again whatever its value, or the reply would give that value away.
    saved = dict(member.marks.filter(chore__in=listed, sealed=False).values_list("chore", "value"))
    changes = {chore: values[chore] for chore in listed if saved.get(chore) != values[chore]}
    if changes:
        with transaction.atomic():
            _write(member, changes, entered_by=None if by == member else by)
            if _may_change_a_plan(member, changes, saved):
                member.household.ask_for_repair()
    return listed


def _check_not_a_helper(member: Member) -> None:
    if member.is_helper:
        raise RefusedError(Refusal.NOTHING_TO_DO, helper_marks_nothing(member))


def helper_marks_nothing(member: Member) -> str:
    return _("%s is a helper, and so has nothing to mark.") % member


def _may_change_a_plan(
    member: Member, changes: Mapping[int, str], saved: Mapping[int, str]
) -> bool:
    """Return whether the changed marks call for a repair.

    Setting or clearing a "can't" does, as it is public at once. So does a newcomer's last mark,
    since they then join the round that was split ahead.
    """
    if any("cannot" in (value, saved.get(chore)) for chore, value in changes.items()):
        return True
    if changes.keys() <= saved.keys():
        return False
    ahead = member.household.rounds.filter(split_ahead=True).values_list("member_ids", flat=True)
    is_new = any(member.pk not in member_ids for member_ids in ahead)
    return is_new and progress_of(member).finished


def _write(member: Member, values: Mapping[int, str], entered_by: Member | None) -> None:
    cannot = [chore for chore, value in values.items() if value == "cannot"]
    member.household.touch("marks")
    Mark.objects.bulk_create(
        [
            Mark(member=member, chore_id=chore_id, value=value, entered_by=entered_by)
            for chore_id, value in values.items()
        ],
        update_conflicts=True,
        unique_fields=["member", "chore"],
        update_fields=["value", "entered_by", "sealed"],
    )
    if cannot:
        # Left in place, the pin would make every later split impossible.
        for chore in unpin(member, member.household.chores.filter(pk__in=cannot)):
            Event.record("unpinned", member, chore.name)


@transaction.atomic
def set_rate(member: Member, rate: int | None, *, by: Member) -> None:
    access.require(access.may_speak_for(by, member))
    _check_not_a_helper(member)
    if rate != member.rate or member.rate_sealed:
        member.household.touch("marks")
        member.rate = rate
        member.rate_sealed = False
        member.save(update_fields=["rate", "rate_sealed"])
