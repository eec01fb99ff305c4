"""A chore from one row of a sheet."""

from collections.abc import Sequence
from dataclasses import replace

from allocator.details import Details
from allocator.names import find_named
from allocator.sheets import SheetChore
from chores_site.households.models import Chore, Household, Member


def chore_from_row(row: SheetChore, household: Household, members: Sequence[Member]) -> Chore:
    """Return an unsaved chore, for `conflicts` to judge. Ignore names that match no member."""
    chore = Chore.new(row.name, row.frequency, row.room, row.note, row.minutes)
    chore.household = household
    chore.first_due = row.first_due
    chore.set_details(replace(row.details, own_for=()))
    chore.in_turns = row.details.in_turns
    if row.details.own_for:
        named = (find_named(name, members) for name in row.details.own_for)
        chore.set_own_for([member.pk for member in named if member])
    if row.emoji is not None:
        chore.emoji = row.emoji
    if row.pinned_to:
        chore.pinned_to = find_named(row.pinned_to, members)
    standing = {weekday: find_named(name, members) for weekday, name in row.standing}
    chore.standing_turns = {weekday: member.pk for weekday, member in standing.items() if member}
    return chore


def without_setting(row: SheetChore, setting: str) -> SheetChore:
    """Return the row with the setting of a `Conflict` unset."""
    if setting == "pinned_to":
        return replace(row, pinned_to="")
    if setting == "standing":
        return replace(row, standing=())
    if setting == "first_due":
        return replace(row, first_due=None)
    return replace(row, details=replace(row.details, **{setting: getattr(Details(), setting)}))
