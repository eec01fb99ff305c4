from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from allocator.explanation.words import duration
from chores_site.households.forms.fields import MinutesField, NameField
from chores_site.households.models import Chore, Household
from chores_site.households.typed import chore_from_line


class NewChoreForm(forms.Form):
    text = NameField(
        label=_("A new chore"),
        help_text=_("Such as “Water the herbs, twice a week, 5 min”."),
        max_length=200,
    )

    def __init__(self, household: Household, data: Any = None) -> None:
        super().__init__(data)
        self.household = household

    def clean_text(self) -> str:
        chore_from_line(self.cleaned_data["text"], self.household.current_members())
        return str(self.cleaned_data["text"])


class ChoreField(forms.ModelChoiceField[Chore]):
    def label_from_instance(self, obj: Chore) -> str:
        return f"{obj} ({duration(obj.minutes)})"


class NewTimeForm(forms.Form):
    minutes = MinutesField(label=_("Minutes that it really takes"))

    def __init__(self, household: Household, data: Any = None) -> None:
        super().__init__(data)
        self.fields["chore"] = ChoreField(
            household.current_chores(), label=_("Chore"), empty_label=None
        )
        self.order_fields(["chore"])
