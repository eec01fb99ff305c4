from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from allocator.details import Details
from allocator.frequency import Frequency
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_NOTE, MAX_PERSON_NAME, name_key, tidy
from allocator.sheets.words.typed import Typed, read_typed
from chores_site.households.forms.fields import (
    EditForm,
    NameField,
    RateField,
    ask_rate_in_time,
    time_zones,
)
from chores_site.households.models import Chore, Household


class FoundForm(forms.Form):
    name = NameField(label=_("Household name"), max_length=60)
    founder = NameField(label=_("Your name"), max_length=MAX_PERSON_NAME)
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=time_zones, initial="UTC")
    typed = forms.CharField(
        label=_("Anything else?"),
        help_text=_(
            "One chore a line, such as “Feed the fish, daily, 2 min”. Otherwise it is weekly."
        ),
        required=False,
        max_length=50_000,
        widget=forms.Textarea({"rows": 3, "dir": "auto"}),
    )

    def clean_typed(self) -> list[Typed]:
        chores = []
        for number, line in enumerate(self.cleaned_data["typed"].splitlines(), 1):
            if not tidy(line):
                continue
            typed = read_typed(line)
            if not 0 < len(typed.name) <= MAX_CHORE_NAME:
                raise forms.ValidationError(
                    _("Line %(line)d needs a name of at most %(most)d characters.")
                    % {"line": number, "most": MAX_CHORE_NAME}
                )
            if typed.minutes is not None and not MIN_MINUTES <= typed.minutes <= MAX_MINUTES:
                raise forms.ValidationError(
                    _("Line %d needs a time from 1 to 1,440 minutes.") % number
                )
            chores.append(typed)
        return chores

    def chores(self, ticked: list[Chore]) -> list[Chore]:
        """The ticked and the typed. Typing a ticked one again changes what the line says of it."""
        found = {name_key(chore.name): chore for chore in ticked}
        for typed in self.cleaned_data["typed"]:
            chore = found.setdefault(name_key(typed.name), Chore.new(typed.name, Frequency()))
            chore.note = typed.note[:MAX_NOTE] or chore.note
            if typed.details != Details():
                chore.set_details(typed.details)
            if typed.reading:
                chore.frequency = typed.reading.frequency
            if typed.minutes:
                chore.set_minutes(typed.minutes)
        return list(found.values())


class SettingsForm(EditForm, forms.ModelForm[Household]):
    name = NameField(label=_("Household name"), max_length=60)
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=time_zones)
    default_rate = RateField(
        label=_("Default rate"),
        help_text=_("How many easy chores one difficult chore is worth, for those who do not say."),
    )

    counts_missed = forms.BooleanField(
        label=_("Count missed turns"),
        help_text=_("A turn that is not ticked by its last day is then made up in a later round."),
        required=False,
    )

    class Meta:
        model = Household
        fields = [
            "name",
            "time_zone",
            "round_weeks",
            "start_weekday",
            "auto_start",
            "repeat",
            "counts_minutes",
            "default_rate",
        ]
        help_texts = {
            "round_weeks": _("A change applies from the next round."),
            "start_weekday": _("The next round is made a few days longer or shorter to get there."),
            "counts_minutes": _("Unticked, every turn counts the same, however long it takes."),
            "repeat": _(
                "Among equally fair splits, rotating passes disliked chores and any extra turn "
                "to somebody else. Keeping changes as few turns as it can."
            ),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["counts_missed"] = bool(self.instance.counts_missed_since)
        weekday = self.fields["start_weekday"]
        assert isinstance(weekday, forms.ChoiceField)
        weekday.choices = [("", _("The day of the first split")), *WEEKDAYS.items()]
        if self.instance.counts_minutes:
            ask_rate_in_time(self.fields["default_rate"])
            self.fields["default_rate"].help_text = _(
                "The easy work that is worth ten difficult minutes, for those who do not say."
            )
