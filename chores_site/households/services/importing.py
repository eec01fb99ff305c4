"""Bringing a sheet's chores and marks into a household, and its chores back into a sheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from django.db import transaction
from django.utils.translation import gettext as _

from allocator.details import IN_THE_SPLIT
from allocator.names import name_key
from allocator.sheets import Sheet, SheetChore, SheetPerson
from chores_site.accounts.models import User
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Chore, Household, Member
from chores_site.households.queries import next_due
from chores_site.households.services import chores, households, marks, members


@dataclass(frozen=True)
class Preview:
    # The names of the chores that the household has already.
    known: set[str]
    # "own" is somebody with a device, whose marks nobody else may enter.
    people: list[tuple[SheetPerson, Literal["new", "marked", "own"]]]
    # Those whom a chore is pinned to, or who do their own, and who are no members.
    strangers: list[str]


def preview(sheet: Sheet, me: Member) -> Preview:
    known = set(me.household.current_chores().values_list("name_key", flat=True))
    by_name = {member.name_key: member for member in me.household.current_members()}

    def outcome(person: SheetPerson) -> Literal["new", "marked", "own"]:
        member = by_name.get(name_key(person.name))
        if member is None:
            return "new"
        return "marked" if access.may_speak_for(me, member) else "own"

    named = {name for c in sheet.chores for name in (c.pinned_to, *c.details.own_for) if name}
    return Preview(
        {chore.name for chore in sheet.chores if name_key(chore.name) in known},
        [(person, outcome(person)) for person in sheet.people],
        sorted(name for name in named if name_key(name) not in by_name),
    )


@transaction.atomic
def apply(sheet: Sheet, me: Member) -> int:
    """Do what the preview showed, all or nothing. Gives the number of chores added."""
    if not sheet.chores:
        raise RefusedError(
            Refusal.NOTHING_TO_DO, _("No row is ticked, so there is nothing to import.")
        )
    household = me.household
    added = chores.add_missing(_chores(sheet, me), by=me)
    chore_ids = dict(household.current_chores().values_list("name_key", "pk"))
    by_name = {member.name_key: member for member in household.current_members()}
    for person in sheet.people:
        known = by_name.get(name_key(person.name))
        member = known or members.add_without_device(person.name, by=me)
        if not access.may_speak_for(me, member):
            continue
        values = {chore_ids[name_key(name)]: mark for name, mark in person.marks.items()}
        marks.save(member, values, by=me)
        if person.rate:
            marks.set_rate(member, person.rate, by=me)
    return len(added)


@transaction.atomic
def found_from(
    sheet: Sheet,
    user: User,
    *,
    name: str,
    founder: str,
    time_zone: str,
    chore_list: Sequence[Chore],
) -> Member:
    """The sheet's other people are members with no device, until they get links."""
    me = households.found(user, name=name, founder=founder, time_zone=time_zone)
    apply(sheet, me)
    chores.add_missing(chore_list, by=me)
    return me


def _chores(sheet: Sheet, me: Member) -> list[Chore]:
    found, by_name = [], {member.name_key: member for member in me.household.current_members()}
    for row in sheet.chores:
        chore = Chore.new(row.name, row.frequency, row.room, row.note, row.minutes)
        chore.set_details(row.details, by_name.values())
        chore.first_due = row.first_due
        if row.emoji is not None:
            chore.emoji = row.emoji
        if chore.kind in IN_THE_SPLIT:
            chore.pinned_to = by_name.get(name_key(row.pinned_to))
        found.append(chore)
    return found


def as_sheet_chores(household: Household) -> list[SheetChore]:
    """The way back, for an export. A guessed time is left out, so that it stays a guess."""
    everyone, timed = list(household.current_members()), household.counts_minutes
    names = {member.pk: member.name for member in everyone}
    return [
        SheetChore(
            name=chore.name,
            frequency=chore.frequency,
            room=chore.room,
            note=chore.note,
            minutes=chore.minutes if timed and not chore.minutes_guessed else None,
            details=chore.details(everyone),
            pinned_to=names.get(chore.pinned_to_id or 0, ""),
            # A sheet has no ticks, so a chore that counts from its last one starts at its next day.
            first_due=next_due(chore, household.today()) if chore.counted_from else chore.first_due,
            emoji=chore.emoji,
        )
        for chore in household.current_chores()
    ]
