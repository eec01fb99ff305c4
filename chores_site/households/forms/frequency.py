"""The fields that say how often a chore comes round."""

from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from allocator.explanation.frequencies import describe_frequency
from allocator.frequency import LAST, MAX_EVERY, MAX_TIMES, Frequency
from chores_site.households import rhythm
from chores_site.households.forms.fields import WeekdaysField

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

LONGEST_DAYS = 3660


def _how_often() -> list[tuple[str, str]]:
    presets = [(key, capfirst(describe_frequency(value))) for key, value in PRESETS.items()]
    return [*presets, ("weekdays", str(_("On set weekdays…"))), ("other", str(_("Other…")))]


def optional_number(label: Any, choices: Any, blank: Any = "") -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label=label, choices=[("", blank), *choices], coerce=int, empty_value=None, required=False
    )


class FrequencyForm(forms.Form):
    how_often = forms.ChoiceField(label=_("How often"), choices=_how_often, initial="weekly")
    times = forms.IntegerField(
        label=pgettext_lazy("how many times", "Times"),
        min_value=1,
        max_value=MAX_TIMES,
        required=False,
    )
    every = forms.IntegerField(
        label=pgettext_lazy("every how many days, weeks …", "Every"),
        min_value=1,
        max_value=MAX_EVERY,
        required=False,
    )
    unit = forms.ChoiceField(
        label=_("Period"),
        choices=[
            ("day", _("days")),
            ("week", _("weeks")),
            ("month", _("months")),
            ("year", _("years")),
        ],
        required=False,
    )
    weekdays = WeekdaysField(label=_("Weekdays"))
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
    week_of_month = optional_number(
        _("Or on the"),
        [
            (1, pgettext_lazy("on the … Monday", "first")),
            (2, pgettext_lazy("on the … Monday", "second")),
            (3, pgettext_lazy("on the … Monday", "third")),
            (4, pgettext_lazy("on the … Monday", "fourth")),
            (LAST, pgettext_lazy("on the … Monday", "last")),
        ],
    )
    weekday_of_month = optional_number(_("Weekday"), WEEKDAYS.items())

    def clean(self) -> None:
        data = self.cleaned_data
        needed = {"weekdays": ["weekdays"], "other": ["times", "every", "unit"]}
        for name in needed.get(data.get("how_often", ""), []):
            if name in data and not data[name]:
                self.add_error(name, _("Fill this in, or choose another frequency."))
        if self.errors.keys() & FREQUENCY_FIELDS:
            return
        frequency = self.frequency
        if rhythm.gap(frequency) * frequency.times > LONGEST_DAYS:
            name = "weeks_apart" if frequency.weekdays else "every"
            self.add_error(name, _("A period can be ten years at most."))
        elif frequency.unit == "month" and frequency.times == 1:
            nth = data["week_of_month"]
            weekday = data["weekday_of_month"]
            if (nth is None) != (weekday is None):
                self.add_error("week_of_month", _("Choose both of these, or neither."))
            elif nth and data["day_of_month"]:
                self.add_error("day_of_month", _("Give a day of the month or a weekday, not both."))
        elif frequency.unit == "month":
            self._refuse_a_set_day()

    def _refuse_a_set_day(self) -> None:
        message = _("Only a chore with one turn in each period can be on a set day of the month.")
        for name in ("day_of_month", "week_of_month", "weekday_of_month"):
            if self.cleaned_data[name] is not None:
                self.add_error(name, message)
                return

    @property
    def frequency(self) -> Frequency:
        data = self.cleaned_data
        if data["how_often"] == "weekdays":
            weekdays = tuple(sorted(set(data["weekdays"])))
            return Frequency(len(weekdays), data["weeks_apart"] or 1, "week", weekdays)
        if data["how_often"] in PRESETS:
            base = PRESETS[data["how_often"]]
        elif data["unit"] == "year":
            base = Frequency(data["times"], 12 * data["every"], "month")
        else:
            base = Frequency(data["times"], data["every"], data["unit"])
        if base.unit != "month" or base.times > 1:
            return base
        nth = None
        if data["week_of_month"]:
            nth = (data["week_of_month"], data["weekday_of_month"])
        return Frequency(1, base.every, "month", day_of_month=data["day_of_month"], nth_weekday=nth)


FREQUENCY_FIELDS = frozenset(FrequencyForm.base_fields)


def frequency_fields(frequency: Frequency) -> dict[str, Any]:
    """Return the values of the form's fields for a frequency."""
    every = frequency.every
    unit = str(frequency.unit)
    if unit == "once":
        unit = "week"
    elif unit == "month" and every % 12 == 0:
        every //= 12
        unit = "year"
    nth = weekday = None
    if frequency.nth_weekday:
        nth, weekday = frequency.nth_weekday
    return {
        "how_often": _choose_how_often(frequency),
        "times": frequency.times,
        "every": every,
        "unit": unit,
        "weekdays": frequency.weekdays,
        "weeks_apart": frequency.every if frequency.unit == "week" else 1,
        "day_of_month": frequency.day_of_month,
        "week_of_month": nth,
        "weekday_of_month": weekday,
    }


def _choose_how_often(frequency: Frequency) -> str:
    """Return the choice under "How often" that stands for the frequency."""
    if frequency.weekdays:
        return "weekdays"
    base = Frequency(frequency.times, frequency.every, frequency.unit)
    for key, preset in PRESETS.items():
        if preset == base:
            return key
    return "other"
