"""The preview of a sheet, with its rows checked against the household that will take them."""

from typing import Any

from django.utils.translation import gettext as _

from allocator.names import find_named, isolated, look_key
from allocator.preview.forms import SheetForm
from allocator.preview.rows import Row
from allocator.sheets import SheetChore
from chores_site.households import conflicts
from chores_site.households.conflicts import Conflict
from chores_site.households.imported import chore_from_row, without_setting
from chores_site.households.models import Household, Member


class ImportForm(SheetForm):
    def __init__(self, household: Household, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.household = household
        self._members = list(household.current_members())
        self._known = {look_key(chore.name): chore for chore in household.current_chores()}

    def check_row(self, row: Row, chore: SheetChore) -> SheetChore:
        if twin := self._known.get(look_key(chore.name)):
            is_as_read = not row.reason and look_key(row.chore.name) == look_key(chore.name)
            # In a sheet of marks, the new name says which chore the row's marks are for.
            has_marks = any(row.chore.name in person.marks for person in self.as_read.people)
            if not is_as_read and not has_marks:
                message = _("“%s” is already on the list. Change this name, or leave the row out.")
                raise ValueError(message % twin)
            row.is_known = True
            return chore
        while conflict := self._find_conflict(row, chore):
            if not row.conflict:
                row.conflict = conflict.message
            if not row.values["simplify"]:
                raise ValueError(conflict.message)
            chore = without_setting(chore, conflict.setting)
        return chore

    def _find_conflict(self, row: Row, chore: SheetChore) -> Conflict | None:
        members = self._members
        for weekday, name in chore.standing:
            member = find_named(name, members)
            if member and (conflict := conflicts.find_busy_day(weekday, member)):
                return conflict
        pins = [("standing", name) for _weekday, name in chore.standing]
        if chore.pinned_to:
            pins.append(("pinned_to", chore.pinned_to))
        for setting, name in pins:
            person = find_named(name, self.as_read.people)
            if person is None:
                continue
            if person.marks.get(row.chore.name) == "cannot":
                message = _("%s can’t do this chore, so it cannot be pinned to them.")
                return Conflict(setting, message % isolated(person.name))
            # This stands in for the member whom the import may add.
            members = [*members, Member(pk=0, name=person.name)]
        return conflicts.reconcile(chore_from_row(chore, self.household, members))
