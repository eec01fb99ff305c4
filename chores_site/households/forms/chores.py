from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from allocator.explanation.frequencies import describe_frequency
from allocator.frequency import MAX_EVERY, MAX_TIMES, Frequency
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_NOTE, MAX_ROOM
from allocator.sheets.words.typed import read_typed
from chores_site.households.forms.fields import (
    BAD_MINUTES,
    DayField,
    EditForm,
    LineField,
    MinutesField,
    NameField,
)
from chores_site.households.models import Chore

PRESETS = {
    "twice-a-day": Frequency(2, 1, "day"),
    "daily": Frequency(1, 1, "day"),
    "every-2-days": Frequency(1, 2, "day"),
    "3-a-week": Frequency(3),
    "twice-a-week": Frequency(2),
    "weekly": Frequency(),
    "fortnightly": Frequency(1, 2),
    "monthly": Frequency(1, 1, "month"),
    "quarterly": Frequency(1, 3, "month"),
    "yearly": Frequency(1, 12, "month"),
    "once": Frequency(1, 1, "once"),
}

# The fields that are not about the frequency, with the chore's attribute for each.
PLAIN_FIELDS = {
    "name": "name",
    "room": "room",
    "note": "note",
    "first_due": "first_due",
    "pinned_to": "pinned_to_id",
}


def _how_often() -> list[tuple[str, str]]:
    presets = [(key, capfirst(describe_frequency(value))) for key, value in PRESETS.items()]
    return [*presets, ("weekdays", str(_("On set weekdays…"))), ("other", str(_("Other…")))]


class ChoreForm(EditForm, forms.Form):
    name = NameField(label=_("Chore"), max_length=MAX_CHORE_NAME)
    how_often = forms.ChoiceField(label=_("How often"), choices=_how_often, initial="weekly")
    minutes = MinutesField(label=_("Minutes"), required=False)
    times = forms.IntegerField(label=_("Times"), min_value=1, max_value=MAX_TIMES, required=False)
    every = forms.IntegerField(label=_("Every"), min_value=1, max_value=MAX_EVERY, required=False)
    unit = forms.ChoiceField(
        label=_("Period"),
        choices=[("day", _("days")), ("week", _("weeks")), ("month", _("months"))],
        required=False,
    )
    weekdays = forms.TypedMultipleChoiceField(
        label=_("Weekdays"),
        choices=list(WEEKDAYS_ABBR.items()),
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    weeks_apart = forms.IntegerField(
        label=_("Every how many weeks"), min_value=1, max_value=MAX_EVERY, required=False
    )
    day_of_month = forms.IntegerField(
        label=_("Day of the month"),
        help_text=_("Optional. In a shorter month, 31 means the last day."),
        min_value=1,
        max_value=31,
        required=False,
    )
    first_due = DayField(
        label=_("First due"),
        help_text=_("Optional, for one-offs and rare chores. Left empty, they are spread out."),
        required=False,
    )
    room = LineField(label=_("Room"), max_length=MAX_ROOM, required=False)
    note = LineField(label=_("Note"), max_length=MAX_NOTE, required=False)
    pinned_to = forms.TypedChoiceField(
        label=_("Always goes to"), coerce=int, empty_value=None, required=False
    )

    def __init__(self, chore: Chore, data: Any = None, *, focus: bool = False) -> None:
        super().__init__(data, initial=_initial(chore), auto_id=f"chore-{chore.pk or 'new'}-%s")
        self.chore = chore
        self.fields["name"].widget.attrs["data-focus"] = focus
        self.fields["minutes"].widget.attrs["placeholder"] = _("Optional")
        if not chore.household.counts_minutes:
            del self.fields["minutes"]
        members = [(member.pk, member.name) for member in chore.household.current_members()]
        pinned_to = self.fields["pinned_to"]
        assert isinstance(pinned_to, forms.ChoiceField)
        pinned_to.choices = [("", _("Whoever the split picks")), *members]

    @property
    def more_is_wrong(self) -> bool:
        return any(name in self.errors for name in ("room", "note", "first_due", "pinned_to"))

    def clean(self) -> None:
        data = self.cleaned_data
        if not self.chore.pk and "name" in data:
            self._read_typed_time(data)
        needed = {"weekdays": ["weekdays"], "other": ["times", "every", "unit"]}
        for name in needed.get(data.get("how_often", ""), []):
            if name in data and not data[name]:
                self.add_error(name, _("Fill this in, or choose another frequency."))

    def _read_typed_time(self, data: dict[str, Any]) -> None:
        """A name such as "Bins, weekly, 3 min" fills in the fields that were left alone."""
        typed = read_typed(data["name"])
        if typed.minutes is None or "minutes" not in self.fields:
            return
        if not MIN_MINUTES <= typed.minutes <= MAX_MINUTES:
            self.add_error("name", BAD_MINUTES)
            return
        data["name"], data["note"] = typed.name, data.get("note") or typed.note
        data["minutes"] = data.get("minutes") or typed.minutes
        if typed.reading and data.get("how_often") == "weekly":
            data.update(_frequency_fields(typed.reading.frequency))

    def changed_chore(self) -> Chore:
        """The chore with the form's values, not yet saved."""
        chore = self.chore
        changes = self.changes if chore.pk else self.cleaned_data
        frequency = _frequency(self.cleaned_data)
        if changes.keys() - {*PLAIN_FIELDS, "minutes"} and frequency != chore.frequency:
            # A day that was chosen for the old rhythm says nothing of the new one.
            chore.frequency, chore.first_due = frequency, None
        for name in changes.keys() & PLAIN_FIELDS.keys():
            setattr(chore, PLAIN_FIELDS[name], changes[name])
        if "minutes" in changes or not chore.pk:
            chore.set_minutes(changes.get("minutes"))
        return chore


def _frequency(data: dict[str, Any]) -> Frequency:
    if data["how_often"] == "weekdays":
        weekdays = tuple(sorted(set(data["weekdays"])))
        return Frequency(len(weekdays), data["weeks_apart"] or 1, "week", weekdays)
    base = PRESETS.get(data["how_often"]) or Frequency(data["times"], data["every"], data["unit"])
    if base.unit == "month" and base.times == 1:
        return Frequency(1, base.every, "month", day_of_month=data["day_of_month"])
    return base


def _initial(chore: Chore) -> dict[str, Any]:
    return {
        **_frequency_fields(chore.frequency),
        "minutes": chore.minutes if chore.pk else None,
        **{name: getattr(chore, attribute) for name, attribute in PLAIN_FIELDS.items()},
    }


def _frequency_fields(frequency: Frequency) -> dict[str, Any]:
    base = Frequency(frequency.times, frequency.every, frequency.unit)
    preset = next((key for key, value in PRESETS.items() if value == base), "other")
    return {
        **vars(frequency),
        "unit": "week" if frequency.unit == "once" else frequency.unit,
        "how_often": "weekdays" if frequency.weekdays else preset,
        "weeks_apart": frequency.every if frequency.unit == "week" else 1,
    }
