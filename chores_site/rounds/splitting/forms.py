from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from chores_site.households.forms.fields import DayField, WeekdaysField
from chores_site.households.models import Member
from chores_site.rounds.models import Absence

LONGEST_ABSENCE_DAYS = 731
# The choice of who is away that stands for everybody. No member has this id.
WHOLE_HOUSEHOLD = 0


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
    auto_start = forms.BooleanField(label=_("From now on, split automatically"), required=False)
    # What the admin's page showed: the newest version, and who had not finished marking.
    seen = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=10**18)
    warned = forms.CharField(widget=forms.HiddenInput, required=False)


class AbsenceForm(forms.Form):
    who = forms.TypedChoiceField(label=_("Who is away"), coerce=int)
    first_day = DayField(label=_("First day away"))
    last_day = DayField(label=_("Last day away"))
    every_weeks = forms.TypedChoiceField(
        label=_("Repeat"),
        choices=[(0, _("Just this once")), (1, _("Every week")), (2, _("Every other week"))],
        coerce=int,
        required=False,
    )

    def __init__(
        self, me: Member, data: Any = None, away: str | None = None, stored: Absence | None = None
    ) -> None:
        """Preselect the member with the id `away`, or fill the form in from `stored`."""
        initial = {"who": away if away and me.is_admin else me.pk}
        super().__init__(data, initial=_as_initial(stored) if stored else initial)
        self.household = me.household
        who = self.fields["who"]
        assert isinstance(who, forms.ChoiceField)
        if me.is_admin:
            members = [(member.pk, member.name) for member in me.household.current_members()]
            who.choices = [*members, (WHOLE_HOUSEHOLD, str(_("The whole household")))]
        else:
            who.widget = forms.HiddenInput()
            who.choices = [(me.pk, me.name)]

    def clean_last_day(self) -> date:
        first, last = self.cleaned_data.get("first_day"), self.cleaned_data["last_day"]
        if first and last < first:
            raise forms.ValidationError(_("The last day is before the first."))
        if first and (last - first).days > LONGEST_ABSENCE_DAYS:
            raise forms.ValidationError(_("Days away can span two years at most."))
        assert isinstance(last, date)
        return last

    def clean_every_weeks(self) -> int:
        return int(self.cleaned_data["every_weeks"] or 0)

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        first, last, weeks = data["first_day"], data["last_day"], data["every_weeks"]
        if not weeks and last < self.household.today():
            self.add_error("last_day", _("That day has passed."))
        if weeks and (last - first).days + 1 >= 7 * weeks:
            self.add_error("every_weeks", _("Repeated like that, these days leave none at home."))

    def absence(self) -> Absence:
        data = self.cleaned_data
        today = self.household.today()
        first, last, weeks = data["first_day"], data["last_day"], data["every_weeks"]
        member_id = None if data["who"] == WHOLE_HOUSEHOLD else data["who"]
        absence = Absence(household=self.household, member_id=member_id)
        # Days that have passed cannot shrink a share after the fact.
        if not weeks:
            absence.first_day = max(first, today)
            absence.last_day = last
            return absence
        while last < today:
            first += timedelta(weeks=weeks)
            last += timedelta(weeks=weeks)
        absence.first_day = first
        absence.last_day = Absence.UNTIL_BACK
        absence.days_each_time = (last - first).days + 1
        absence.every_weeks = weeks
        return absence


def _as_initial(absence: Absence) -> dict[str, Any]:
    last_day = absence.end_of_first_time
    return {
        "who": WHOLE_HOUSEHOLD if absence.member_id is None else absence.member_id,
        "first_day": absence.first_day,
        # A member who sits out has no last day yet.
        "last_day": None if last_day == Absence.UNTIL_BACK else last_day,
        "every_weeks": absence.every_weeks,
    }


class BusyDaysForm(forms.Form):
    busy_days = WeekdaysField(label=_("No turns on"))
