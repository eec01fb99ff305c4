from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from allocator.explanation.words import duration
from chores_site.households.forms.fields import DayField
from chores_site.households.models import Member
from chores_site.rounds.models import Absence, Turn
from chores_site.rounds.services.swaps import Handovers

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

    def __init__(self, me: Member, data: Any = None) -> None:
        super().__init__(data, initial={"who": me.pk})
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


class TurnForm(forms.Form):
    holder = forms.IntegerField(required=False, min_value=1, max_value=10**18)
    day = DayField(required=False)
    doer = forms.IntegerField(required=False, min_value=1, max_value=10**18)
    gift = forms.BooleanField(required=False)


class OfferForm(forms.Form):
    deal = forms.ChoiceField(label=_("What do you propose?"))

    def __init__(self, given: Turn, data: Any = None) -> None:
        super().__init__(data)
        handovers = Handovers(given.round)
        turns = list(given.round.turns.filter(done_at=None).select_related("chore"))
        self.deals: dict[str, tuple[Member | None, Turn | None]] = {}
        groups: list[tuple[str, Any]] = []
        for taker in given.round.household.current_members().exclude(pk=given.member_id):
            if handovers.obstacle(given, taker):
                continue
            self.deals[f"to-{taker.pk}"] = (taker, None)
            choices = [(f"to-{taker.pk}", _("Hand it over to %s") % taker)]
            for turn in turns:
                if turn.member_id == taker.pk and not handovers.obstacle(turn, given.member):
                    self.deals[f"for-{turn.pk}"] = (taker, turn)
                    label = _("Swap for %(name)s’s %(turn)s") % {"name": taker, "turn": turn}
                    label += f", {duration(turn.minutes)}" if turn.minutes else ""
                    choices.append((f"for-{turn.pk}", label))
            groups.append((taker.name, choices))
        if len(groups) > 1:
            self.deals["anyone"] = (None, None)
            groups.insert(0, ("anyone", _("Hand it over to whoever takes it first")))
        deal = self.fields["deal"]
        assert isinstance(deal, forms.ChoiceField)
        deal.choices = groups
