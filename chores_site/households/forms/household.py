from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from allocator.frequency import Frequency
from allocator.names import MAX_PERSON_NAME, isolated, look_key, tidy
from allocator.sheets import Sheet
from allocator.sheets.words.typed import Typed
from chores_site.households.forms.fields import (
    EditForm,
    NameField,
    RateField,
    ask_rate_in_time,
    time_zones,
)
from chores_site.households.models import Chore, Household
from chores_site.households.typed import chore_from_line, fill_in, read_line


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
            try:
                # Nobody has joined yet, so a line that names members is refused too.
                chore_from_line(line)
                chores.append(read_line(line))
            except forms.ValidationError as error:
                values = {"line": number, "fault": error.message}
                raise forms.ValidationError(_("Line %(line)d: %(fault)s") % values) from error
        return chores

    @property
    def facts(self) -> dict[str, str]:
        return {name: self.cleaned_data[name] for name in ("name", "founder", "time_zone")}

    def chores(self, ticked: list[Chore]) -> list[Chore]:
        """Return the ticked and the typed chores. A line that names a ticked chore updates it."""
        found = {look_key(chore.name): chore for chore in ticked}
        for typed in self.cleaned_data["typed"]:
            new = Chore.new(typed.name, Frequency())
            key = look_key(typed.name)
            try:
                fill_in(found.setdefault(key, new), typed)
            except forms.ValidationError:
                # The line is sound by itself, so it replaces a chore that it conflicts with.
                found[key] = fill_in(Chore.new(typed.name, Frequency()), typed)
        return list(found.values())


class FoundFromQuickForm(FoundForm):
    """The founding form for a quick split, where the founder is one of the split's people."""

    def __init__(self, sheet: Sheet, data: Any) -> None:
        super().__init__(data)
        names = [(person.name, person.name) for person in sheet.people]
        self.fields["founder"] = forms.ChoiceField(label=_("Which of them are you?"), choices=names)
        self._known = {look_key(chore.name) for chore in sheet.chores}

    def clean_typed(self) -> list[Typed]:
        chores = super().clean_typed()
        for typed in chores:
            if look_key(typed.name) in self._known:
                message = _("“%s” is in your split already. You can change it afterwards.")
                raise forms.ValidationError(message % isolated(typed.name))
        return chores


class SettingsForm(EditForm, forms.ModelForm[Household]):
    name = NameField(label=_("Household name"), max_length=60)
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=time_zones)
    default_rate = RateField(
        label=_("How much worse is a difficult chore?"),
        help_text=_("One is as bad as this many easy ones, for members who do not say."),
    )

    counts_missed = forms.BooleanField(
        label=_("Count missed turns"),
        help_text=_("A turn that is not ticked by its last day is then made up in a later split."),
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
                "Ten minutes of one are as bad as this much easy work, for members who do not say."
            )
