from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from allocator.names import MAX_CHORE_NAME
from chores_site.households.forms.fields import DayField, LineField, MinutesField, NameField
from chores_site.households.models import Household, Member, new_token
from chores_site.rounds import done_days
from chores_site.rounds.models import Turn
from chores_site.web.http import fingerprint


class TurnForm(forms.Form):
    holder = forms.IntegerField(required=False, min_value=1, max_value=10**18)
    day = DayField(required=False)
    doer = forms.IntegerField(required=False, min_value=1, max_value=10**18)
    gift = forms.BooleanField(required=False)
    on = DayField(required=False)


class OfferForm(forms.Form):
    """An offer of a turn. `deal` is "anyone" or the key of any `Deal`, shown on the page or not."""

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
        if kind == "for":
            taken = self.given.round.turns.filter(pk=pk).first()
            if taken:
                return taken.holder, taken
        else:
            taker = self.given.round.household.current_members().filter(pk=pk).first()
            if taker:
                return taker, None
        raise forms.ValidationError(_("The lists have just changed. Choose again."))


class WorkForm(forms.Form):
    """A form for recording other work. It asks for minutes only where they count."""

    name = NameField(
        label=_("What was done?"),
        help_text=_("Such as “Waiting for the plumber”."),
        max_length=MAX_CHORE_NAME,
    )
    minutes = MinutesField(label=_("How many minutes did it take?"))
    on = DayField(label=_("Done on"), required=False)
    gift = forms.BooleanField(label=_("It is a gift: I want nothing back"), required=False)
    token = LineField(widget=forms.HiddenInput, max_length=64, required=False)

    def __init__(self, household: Household, data: Any = None) -> None:
        today = household.today()
        super().__init__(data, initial={"on": today, "token": new_token()})
        self.fields["on"].widget.attrs.update(min=done_days.earliest(household), max=today)
        if not household.counts_minutes:
            del self.fields["minutes"]

    def tap(self) -> str:
        """Return a token that is the same if the form is sent twice, but not if filled in anew."""
        if not self.cleaned_data["token"]:
            return ""
        return fingerprint(sorted(self.cleaned_data.items()))
