from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from chores_site.households.forms.fields import DayField, LineField
from chores_site.households.models import Member
from chores_site.rounds.models import Turn


class TurnForm(forms.Form):
    holder = forms.IntegerField(required=False, min_value=1, max_value=10**18)
    day = DayField(required=False)
    doer = forms.IntegerField(required=False, min_value=1, max_value=10**18)
    gift = forms.BooleanField(required=False)
    on = DayField(required=False)


class OfferForm(forms.Form):
    """`deal` is "anyone", or a `Deal`'s key: any, not only those that the page showed."""

    deal = forms.RegexField(
        r"^(anyone|(to|for)-[0-9]{1,18})$",
        error_messages=dict.fromkeys(["required", "invalid"], _("Choose what to propose.")),
    )
    message = LineField(
        label=_("A word to go with it"), help_text=_("Optional."), max_length=200, required=False
    )

    def __init__(self, given: Turn, data: Any = None) -> None:
        super().__init__(data)
        self.given = given

    def clean_deal(self) -> tuple[Member | None, Turn | None]:
        kind, _dash, pk = self.cleaned_data["deal"].partition("-")
        if kind == "anyone":
            return None, None
        if kind == "for" and (taken := self.given.round.turns.filter(pk=pk).first()):
            return taken.holder, taken
        members = self.given.round.household.current_members()
        if kind == "to" and (taker := members.filter(pk=pk).first()):
            return taker, None
        raise forms.ValidationError(_("The lists have just changed. Choose again."))
