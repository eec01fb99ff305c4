"""Every chore's time on one form."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from django import forms

from allocator.details import IN_THE_SPLIT
from chores_site.households.forms.fields import EditForm, MinutesField
from chores_site.households.models import Chore

COMMON_MINUTES = (5, 10, 15, 20, 30, 45, 60)


@dataclass(frozen=True)
class Row:
    chore: Chore
    field: forms.BoundField

    @property
    def shown(self) -> object:
        """Return the minutes that the page showed at first."""
        return self.field.form.data.get(self.field.html_initial_name, self.chore.minutes)

    @property
    def turns_a_week(self) -> Fraction:
        frequency = self.chore.frequency
        if frequency.unit == "once" or self.chore.paused or self.chore.kind not in IN_THE_SPLIT:
            return Fraction()
        return frequency.turns_per_week * self.chore.people


class TimesForm(EditForm, forms.Form):
    def __init__(self, chores: list[Chore], data: Any = None) -> None:
        super().__init__(data)
        # A chore that was added after the page was drawn is not part of what was sent.
        self.chores = [c for c in chores if data is None or _name(c) in data]
        for chore in self.chores:
            self.fields[_name(chore)] = MinutesField(
                initial=chore.minutes, show_hidden_initial=True
            )

    @property
    def rows(self) -> list[Row]:
        return [Row(chore, self[_name(chore)]) for chore in self.chores]

    @property
    def weekly_minutes(self) -> int:
        typed = getattr(self, "cleaned_data", {})
        total = Fraction()
        for row in self.rows:
            total += row.turns_a_week * typed.get(row.field.name, row.chore.minutes)
        return round(total)

    @property
    def minutes(self) -> dict[int, int | None]:
        """Map each chore's id to its new minutes, or to None if they were left as shown."""
        changes = self.changes
        return {chore.pk: changes.get(_name(chore)) for chore in self.chores}


def _name(chore: Chore) -> str:
    return f"minutes-{chore.pk}"
