"""Changing a household's list of chores. Its rounds are repaired afterwards."""

from collections.abc import Iterable, Sequence
from copy import copy

from django.db import transaction
from django.forms import model_to_dict
from django.utils import timezone
from django.utils.translation import gettext as _

from allocator.names import find_named, look_key, name_key
from allocator.problem import MAX_CHORES
from chores_site.households import access, conflicts
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Chore, Mark, Member
from chores_site.households.services import times


@transaction.atomic
def save(chore: Chore, *, by: Member, restoring: bool = False) -> None:
    access.require_admin(by, chore.household)
    household = chore.household
    household.lock()
    if chore.pk and not restoring and not household.current_chores().filter(pk=chore.pk).exists():
        raise RefusedError(Refusal.GONE, _("“%s” has just been removed.") % chore)
    others = household.current_chores().exclude(pk=chore.pk)
    twin = find_named(chore.name, others.only("name", "household"))
    # Look-alikes were once accepted, and can keep their names.
    keeps_its_name = household.chores.filter(pk=chore.pk, name=chore.name).exists()
    if twin and (not keeps_its_name or name_key(twin.name) == name_key(chore.name)):
        raise RefusedError(Refusal.NAME_TAKEN, _("“%s” is already on the list.") % twin)
    _check_room(others.count() + 1)
    before = household.chores.filter(pk=chore.pk).first()
    _check_pins(chore, before)
    if before:
        _carry_over(before, chore)
        times.announce([chore], {chore.pk: before.minutes}, by=by)
    else:
        chore.first_due_given = chore.first_due is not None
    # Splits do not store emojis, so changing only the emoji outdates no split.
    if not before or _but_emoji(before) != _but_emoji(chore):
        household.touch("chores")
        household.ask_for_repair(about=chore)
    chore.save()


def _check_pins(chore: Chore, before: Chore | None) -> None:
    """Refuse a pin or a standing turn that its member could never take."""
    if not chore.pinned_member_ids:
        return
    members = chore.household.current_members().in_bulk(chore.pinned_member_ids)
    for mark in Mark.objects.filter(chore_id=chore.pk, member__in=members, value="cannot"):
        message = _("%s can’t do this chore, so it cannot be pinned to them.")
        raise RefusedError(Refusal.CANNOT_TAKE, message % members[mark.member_id])
    for weekday, member_id in chore.standing_turns.items():
        if member_id not in members:
            raise RefusedError(Refusal.GONE, _("A standing turn is for a member who has left."))
        is_new = not before or before.standing_turns.get(weekday) != member_id
        if is_new and (conflict := conflicts.find_busy_day(weekday, members[member_id])):
            raise RefusedError(Refusal.CANNOT_TAKE, conflict.message)


def unpin(member: Member, chores: Iterable[Chore]) -> list[Chore]:
    """End the member's pins and standing turns of these chores, and return those that had any."""
    theirs = [chore for chore in chores if member.pk in chore.pinned_member_ids]
    for chore in theirs:
        chore.unpin(member.pk)
        chore.save(update_fields=["pinned_to", "standing", "changed_at"])
    return theirs


def _carry_over(before: Chore, chore: Chore) -> None:
    """Keep what planning and ticks have set, perhaps since the caller read the chore."""
    chore.planned_from = before.planned_from
    chore.last_done_on = before.last_done_on
    stays_on_offer = chore.kind == "anyone" and not (chore.paused or before.removed_at)
    chore.needed_since = before.needed_since if stays_on_offer else None
    left_alone = copy(before)
    if chore.frequency != before.frequency:
        left_alone.change_frequency(chore.frequency, chore.household.today())
    if chore.first_due != left_alone.first_due:
        # A new first due day counts in place of the last tick.
        chore.first_due_given = chore.first_due is not None
        chore.last_done_on = None
    else:
        chore.first_due_given = before.first_due_given and chore.first_due == before.first_due


@transaction.atomic
def add_missing(chores: Sequence[Chore], *, by: Member) -> list[Chore]:
    """Add the chores whose names are not on the list yet, and return those."""
    household = by.household
    access.require_admin(by, household)
    household.lock()
    listed = household.current_chores().values_list("name", flat=True)
    known = set(map(look_key, listed))
    new = []
    for chore in chores:
        chore.household = household
        chore.name_key = name_key(chore.name)
        chore.first_due_given = chore.first_due is not None
        if look_key(chore.name) not in known:
            known.add(look_key(chore.name))
            new.append(chore)
    _check_room(len(listed) + len(new))
    if new:
        household.touch("chores")
    if any(chore.unit == "once" for chore in new):
        household.ask_for_repair()
    return Chore.objects.bulk_create(new)


@transaction.atomic
def remove(chore: Chore, *, by: Member) -> None:
    access.require_admin(by, chore.household)
    chore.household.lock()
    if Chore.objects.filter(pk=chore.pk, removed_at=None).update(removed_at=timezone.now()):
        chore.household.touch("chores")
        chore.household.ask_for_repair()


def restore(chore: Chore, *, by: Member) -> None:
    chore.removed_at = None
    chore.finished = False
    save(chore, by=by, restoring=True)


def finish(one_offs: Iterable[Chore]) -> None:
    """Take one-offs that are done off the list. The caller holds the household's lock."""
    rows = Chore.objects.filter(pk__in=[chore.pk for chore in one_offs])
    rows.update(removed_at=timezone.now(), finished=True, pinned_to=None)


def unfinish(chore: Chore) -> None:
    """Put a finished one-off back on the list, if there is room and its name is free."""
    chore.refresh_from_db(fields=["finished", "removed_at", "name_key"])
    if not chore.finished:
        return
    listed = chore.household.current_chores()
    if listed.count() < MAX_CHORES and not listed.filter(name_key=chore.name_key).exists():
        chore.removed_at = None
        chore.finished = False
        chore.save(update_fields=["removed_at", "finished"])


def _but_emoji(chore: Chore) -> dict[str, object]:
    return model_to_dict(chore, exclude=["emoji"])


def _check_room(count: int) -> None:
    if count > MAX_CHORES:
        raise RefusedError(
            Refusal.TOO_MANY,
            _("A household can have at most %(most)d chores, and this would make %(count)d.")
            % {"most": MAX_CHORES, "count": count},
        )
