"""The field for a chore's standing turns: a choice of member for each weekday."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from chores_site.households.models import Member


def as_choices(standing: Iterable[Iterable[int]]) -> list[str]:
    """Return the field's value for pairs of a weekday and a member's id."""
    return [f"{weekday}:{member_id}" for weekday, member_id in standing]


class SelectForEachGroup(forms.SelectMultiple):
    """Shows each group of choices as a select of its own, in which one or none is chosen."""

    template_name = "forms/standing.html"
    use_fieldset = True

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> list[str]:
        values = super().value_from_datadict(data, files, name)
        if not values:
            return []
        return [value for value in values if value]


class StandingField(forms.MultipleChoiceField):
    """Cleans to pairs of a weekday and a member's id, as `Chore.standing` has them."""

    widget = SelectForEachGroup
    default_error_messages = {"invalid_choice": _("Choose a member of this household.")}

    def offer(self, members: Sequence[Member]) -> None:
        groups = []
        for weekday, label in WEEKDAYS.items():
            choices = [(f"{weekday}:{member.pk}", member.name) for member in members]
            groups.append((capfirst(label), choices))
        self.choices = groups

    def clean(self, value: Any) -> list[list[int]]:
        pairs = []
        for choice in set(super().clean(value)):
            weekday, member_id = choice.split(":")
            pairs.append([int(weekday), int(member_id)])
        pairs.sort()
        if len({weekday for weekday, _member_id in pairs}) < len(pairs):
            raise forms.ValidationError(_("A weekday can have one standing turn."))
        return pairs
