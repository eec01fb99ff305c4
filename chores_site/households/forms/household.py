from django import forms
from django.utils.translation import gettext_lazy as _

from allocator.frequency import Frequency
from allocator.names import MAX_CHORE_NAME, MAX_PERSON_NAME, name_key, tidy
from allocator.sheets import split_typed_chore
from chores_site.households.forms.fields import EditForm, NameField, RateField, time_zones
from chores_site.households.models import Chore, Household


class FoundForm(forms.Form):
    name = NameField(label=_("Household name"), max_length=60)
    founder = NameField(label=_("Your name"), max_length=MAX_PERSON_NAME)
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=time_zones, initial="UTC")
    typed = forms.CharField(
        label=_("Anything else?"),
        help_text=_("One chore a line, such as “Feed the fish (daily)”. Otherwise it is weekly."),
        required=False,
        max_length=50_000,
        widget=forms.Textarea({"rows": 3, "dir": "auto"}),
    )

    def clean_typed(self) -> list[tuple[str, Frequency | None]]:
        chores = []
        for number, line in enumerate(self.cleaned_data["typed"].splitlines(), 1):
            if not tidy(line):
                continue
            name, frequency = split_typed_chore(line)
            if not 0 < len(name) <= MAX_CHORE_NAME:
                raise forms.ValidationError(
                    _("Line %(line)d needs a name of at most %(most)d characters.")
                    % {"line": number, "most": MAX_CHORE_NAME}
                )
            chores.append((name, frequency))
        return chores

    def chores(self, ticked: list[Chore]) -> list[Chore]:
        """The ticked and the typed. Typing a ticked one again can only change how often it is."""
        found = {name_key(chore.name): chore for chore in ticked}
        for name, frequency in self.cleaned_data["typed"]:
            chore = found.setdefault(name_key(name), Chore.new(name, Frequency()))
            chore.frequency = frequency or chore.frequency
        return list(found.values())


class SettingsForm(EditForm, forms.ModelForm[Household]):
    name = NameField(label=_("Household name"), max_length=60)
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=time_zones)
    default_rate = RateField(
        label=_("Default rate"),
        help_text=_("How many easy chores one difficult chore is worth, for those who do not say."),
    )

    class Meta:
        model = Household
        fields = ["name", "time_zone", "round_weeks", "auto_start", "repeat", "default_rate"]
        help_texts = {
            "round_weeks": _("A change applies from the next round."),
            "repeat": _(
                "Among equally fair splits, rotating passes disliked chores and any extra turn "
                "to somebody else. Keeping changes as few turns as it can."
            ),
        }
