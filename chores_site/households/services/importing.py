"""Bringing a sheet's chores and marks into a household, and its chores back into a sheet."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from django.db import transaction
from django.utils.translation import gettext as _

from allocator.names import find_named, look_key
from allocator.sheets import Sheet, SheetChore, SheetPerson
from chores_site.households import access, conflicts
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.imported import chore_from_row
from chores_site.households.models import Chore, Household, Member
from chores_site.households.queries import next_due
from chores_site.households.services import chores, marks, members

# "own" is somebody with a device, whose marks nobody else may enter. A helper has no marks.
Outcome = Literal["new", "marked", "own", "helper"]


@dataclass(frozen=True)
class Preview:
    people: list[tuple[SheetPerson, Outcome]]
    # Those whom a chore is pinned to, or who do their own, and who will not be members.
    strangers: list[str]


def preview(sheet: Sheet, me: Member) -> Preview:
    everyone = list(me.household.current_members())

    def outcome(person: SheetPerson) -> Outcome:
        member = find_named(person.name, everyone)
        if member is None:
            return "new"
        if member.is_helper:
            return "helper"
        return "marked" if access.may_speak_for(me, member) else "own"

    named: set[str] = set()
    for chore in sheet.chores:
        named.update(filter(None, (chore.pinned_to, *chore.details.own_for)))
        named.update(name for _weekday, name in chore.standing)
    afterwards = {look_key(member.name) for member in everyone}
    afterwards |= {look_key(person.name) for person in sheet.people}
    return Preview(
        [(person, outcome(person)) for person in sheet.people],
        sorted(name for name in named if look_key(name) not in afterwards),
    )


@transaction.atomic
def apply(sheet: Sheet, me: Member) -> int:
    """Do what the preview showed, all or nothing. Return the number of chores added."""
    if not sheet.chores:
        raise RefusedError(
            Refusal.NOTHING_TO_DO, _("No row is ticked, so there is nothing to import.")
        )
    household = me.household
    access.require_admin(me, household)
    household.lock()
    # Members come first, since a chore may be pinned to one whom the sheet adds.
    people = [(_find_or_add(person.name, me), person) for person in sheet.people]
    added = chores.add_missing(_new_chores(sheet, household), by=me)
    chore_ids = _chore_ids(household)
    for member, person in people:
        if member.is_helper or not access.may_speak_for(me, member):
            continue
        values = {chore_ids[look_key(name)]: mark for name, mark in person.marks.items()}
        marks.save(member, values, by=me)
        if person.rate:
            marks.set_rate(member, person.rate, by=me)
    return len(added)


def _chore_ids(household: Household) -> dict[str, int]:
    """Return the ids of the household's chores by the `look_key` of their names."""
    return {look_key(name): pk for name, pk in household.current_chores().values_list("name", "pk")}


def _find_or_add(name: str, me: Member) -> Member:
    member = find_named(name, me.household.current_members())
    if member is None:
        return members.add_without_device(name, by=me)
    return member


def _new_chores(sheet: Sheet, household: Household) -> list[Chore]:
    everyone = list(household.current_members())
    known = _chore_ids(household)
    new = []
    for row in sheet.chores:
        if look_key(row.name) in known:
            continue
        chore = chore_from_row(row, household, everyone)
        if conflict := conflicts.reconcile(chore):
            raise RefusedError(Refusal.CANNOT_SPLIT, f"{chore}: {conflict.message}")
        new.append(chore)
    return new


def as_sheet_chores(household: Household) -> list[SheetChore]:
    """Return the chores as rows for an export. Omit a guessed time, so that it stays a guess."""
    everyone = list(household.current_members())
    return [_as_sheet_chore(chore, household, everyone) for chore in household.current_chores()]


def _as_sheet_chore(chore: Chore, household: Household, members: list[Member]) -> SheetChore:
    minutes = None
    if household.counts_minutes and not chore.minutes_guessed:
        minutes = chore.minutes
    pinned_to = next((member.name for member in members if member.pk == chore.pinned_to_id), "")
    return SheetChore(
        name=chore.name,
        frequency=chore.frequency,
        room=chore.room,
        note=chore.note,
        minutes=minutes,
        details=chore.details(members),
        pinned_to=pinned_to,
        standing=chore.named_standing_turns(members),
        first_due=_first_due(chore, household.today()),
        emoji=chore.emoji,
    )


def _first_due(chore: Chore, today: date) -> date | None:
    if chore.kind == "anyone":
        return None
    # A sheet has no ticks, so a chore that counts from its last one starts at its next day.
    return next_due(chore, today) if chore.counted_from else chore.first_due
