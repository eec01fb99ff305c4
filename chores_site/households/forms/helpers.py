"""The one screen on which an admin ticks a helper's chores."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from chores_site.households.forms.fields import EditForm
from chores_site.households.models import Chore, Member
from chores_site.households.queries import in_room_order
from chores_site.households.services.helpers import has_chore, is_nobodys


class HelperChoresForm(EditForm, forms.Form):
    """A checkbox for each chore that has turns."""

    def __init__(self, helper: Member, data: Any) -> None:
        super().__init__(data)
        self._helper = helper
        listed = helper.household.current_chores().exclude(kind="anyone")
        chores = in_room_order(listed.select_related("pinned_to"))
        self._chores = {f"chore-{chore.pk}": chore for chore in chores}
        for name, chore in self._chores.items():
            self.fields[name] = forms.BooleanField(
                required=False, initial=has_chore(helper, chore), show_hidden_initial=True
            )

    @property
    def rows(self) -> list[dict[str, object]]:
        return [
            {"field": self[name], "chore": chore, "note": self._note(chore)}
            for name, chore in self._chores.items()
        ]

    @property
    def wanted(self) -> dict[int, bool]:
        """Return the boxes that were changed, by their chores' ids."""
        return {self._chores[name].pk: is_ticked for name, is_ticked in self.changes.items()}

    def _note(self, chore: Chore) -> str:
        """Return what ticking the chore would replace, or how it differs from the others."""
        if is_nobodys(chore):
            return _("paused")
        if chore.kind == "own":
            return _("their own")
        if self._helper.pk in chore.standing_turns.values():
            return _("theirs on some weekdays already")
        if chore.standing:
            return _("apart from its standing turns")
        if chore.pinned_to not in (None, self._helper):
            return _("in place of %s") % chore.pinned_to
        if chore.in_turns:
            return _("in place of taking turns")
        if chore.people > 1:
            return _("together with somebody else")
        return ""
