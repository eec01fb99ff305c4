from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from chores_site.households.forms.fields import DayField
from chores_site.rounds.progress.work import Period, choose_period


class PeriodForm(forms.Form):
    """The days that Progress is about. It is unbound if the address names neither."""

    first = DayField(label=_("First day"), required=False)
    last = DayField(label=_("Last day"), required=False)

    def __init__(self, query: QueryDict, today: date) -> None:
        is_picked = "first" in query or "last" in query
        super().__init__(query if is_picked else None, initial=choose_period(today)._asdict())
        self._today = today

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            first, last = self._picked()
            if last < first:
                self.add_error("last", _("The last day is before the first."))
        return self.cleaned_data

    def period(self) -> Period | None:
        """Return the period to show, or None if the form has errors."""
        if not self.is_bound:
            return choose_period(self._today)
        return self._picked() if self.is_valid() else None

    def _picked(self) -> Period:
        return choose_period(self._today, self.cleaned_data["first"], self.cleaned_data["last"])
