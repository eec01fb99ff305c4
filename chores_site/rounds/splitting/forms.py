from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from chores_site.households.forms.fields import DayField
from chores_site.households.models import Member
from chores_site.rounds.models import Absence

LONGEST_ABSENCE_DAYS = 731


class SplitForm(forms.Form):
    method = forms.ChoiceField(
        label=_("Method"),
        initial="best",
        required=False,
        widget=forms.RadioSelect,
        choices=[
            ("best", _("The best split: as many guarantees at once as possible")),
            ("market", _("The market: any envy is within one turn; uses one rate for all")),
            ("mms", _("Maximin shares: nobody gets more than a fair share")),
        ],
    )
    auto_start = forms.BooleanField(label=_("Split each later round automatically"), required=False)
    # What the admin had before their eyes: the newest version, and who had not finished.
    seen = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=10**18)
    warned = forms.CharField(widget=forms.HiddenInput, required=False)


class AbsenceForm(forms.Form):
    who = forms.TypedChoiceField(label=_("Who is away"), coerce=int)
    first_day = DayField(label=_("First day away"))
    last_day = DayField(label=_("Last day away"))

    def __init__(self, me: Member, data: Any = None, away: str | None = None) -> None:
        super().__init__(data, initial={"who": away if away and me.is_admin else me.pk})
        self.household = me.household
        who = self.fields["who"]
        assert isinstance(who, forms.ChoiceField)
        if me.is_admin:
            members = [(member.pk, member.name) for member in me.household.current_members()]
            who.choices = [*members, (0, str(_("The whole household")))]
        else:
            who.widget = forms.HiddenInput()
            who.choices = [(me.pk, me.name)]

    def clean_last_day(self) -> date:
        first, last = self.cleaned_data.get("first_day"), self.cleaned_data["last_day"]
        if first and last < first:
            raise forms.ValidationError(_("The last day is before the first."))
        if last < self.household.today():
            raise forms.ValidationError(_("That day has passed."))
        if first and (last - first).days > LONGEST_ABSENCE_DAYS:
            raise forms.ValidationError(_("Days away can span two years at most."))
        assert isinstance(last, date)
        return last

    def absence(self) -> Absence:
        data = self.cleaned_data
        return Absence(
            household=self.household,
            member_id=data["who"] or None,
            # Days that have passed cannot shrink a share after the fact.
            first_day=max(data["first_day"], self.household.today()),
            last_day=data["last_day"],
        )
