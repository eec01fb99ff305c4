"""Fields and behaviour that the site's forms share."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from allocator.explanation.words import duration
from allocator.marks import MAX_RATE, MIN_RATE
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import is_emoji, tidy
from allocator.sheets.words.clocks import read_clocks
from allocator.sheets.words.durations import read_minutes
from chores_site.households.errors import RefusedError

BAD_MINUTES = _("Give the duration in whole minutes, from 1 to 1,440.")


class LineField(forms.CharField):
    """One tidy line of text."""

    def to_python(self, value: Any) -> str:
        return tidy(super().to_python(value) or "")

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"dir": "auto", "autocomplete": "off", **super().widget_attrs(widget)}


class LinesField(LineField):
    """Tidy lines of text, with no empty one."""

    widget = forms.Textarea({"rows": 2})

    def to_python(self, value: Any) -> str:
        lines = map(super().to_python, str(value or "").splitlines())
        return "\n".join(filter(None, lines))


class NameField(LineField):
    default_error_messages = {"required": _("Type a name.")}

    def has_changed(self, initial: Any, data: Any) -> bool:
        # A stored name may be one that is no longer accepted, and can stay as it is.
        return initial != data and super().has_changed(initial, data)


class EmojiField(LineField):
    def validate(self, value: str) -> None:
        super().validate(value)
        if value and not is_emoji(value):
            raise forms.ValidationError(_("Give one emoji, such as 🧹, or leave this empty."))


class RateField(forms.IntegerField):
    # A number input would hand us "abc" as empty, and so drop the rate without a word.
    widget = forms.TextInput({"inputmode": "numeric", "autocomplete": "off", "class": "short"})

    def __init__(self, **kwargs: Any) -> None:
        message = _("Give a whole number from 2 to 10.")
        errors = dict.fromkeys(["required", "invalid", "min_value", "max_value"], message)
        super().__init__(min_value=MIN_RATE, max_value=MAX_RATE, error_messages=errors, **kwargs)


def ask_rate_in_time(field: forms.Field, default: int | None = None) -> None:
    """Offer each rate as the easy work that is worth ten minutes of difficult work."""
    choices = [(str(rate), duration(10 * rate)) for rate in range(MIN_RATE, MAX_RATE + 1)]
    if default:
        choices.insert(0, ("", _("Not sure: use %s") % duration(10 * default)))
    field.widget = forms.Select({"autocomplete": "off"}, choices)


class MinutesField(forms.IntegerField):
    """A duration in minutes, typed as "90" or "1h30"."""

    widget = forms.TextInput({"inputmode": "numeric", "autocomplete": "off"})

    def __init__(self, **kwargs: Any) -> None:
        errors = dict.fromkeys(["required", "invalid", "min_value", "max_value"], BAD_MINUTES)
        super().__init__(
            min_value=MIN_MINUTES, max_value=MAX_MINUTES, error_messages=errors, **kwargs
        )

    def to_python(self, value: Any) -> int | None:
        if value is None:
            return None
        text = str(value).strip()
        if not text:
            return None
        minutes = read_minutes(text)
        if minutes is None or minutes.denominator > 1:
            raise forms.ValidationError(BAD_MINUTES)
        return int(minutes)


class ClockTimesField(LineField):
    """Clock times, typed as "8:15" or "9am, 6pm". Cleans to a list such as ["09:00", "18:00"]."""

    def clean(self, value: Any) -> list[str]:
        text = super().clean(value)
        if not text:
            return []
        times = read_clocks(text)
        if times is None:
            raise forms.ValidationError(_("Give a time such as 8:15, or several with commas."))
        return sorted(set(times))


class WeekdaysField(forms.TypedMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def __init__(self, **options: Any) -> None:
        super().__init__(choices=list(WEEKDAYS_ABBR.items()), coerce=int, required=False, **options)


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 2000 <= value.year <= 2200:
            raise forms.ValidationError(_("Check the year: %d is too far off.") % value.year)


@cache
def time_zones() -> list[tuple[str, str]]:
    zones = available_timezones() - {"localtime", "Factory"}
    return [(zone, zone.replace("_", " ")) for zone in sorted(zones)]


class KeepsFirstValue(forms.BoundField):
    """A field that repeats its posted hidden initial value when the form is shown again.

    An empty list posts no such value. Django then writes the user's new ticks as the initial
    value, and the next save takes them for unchanged.
    """

    def as_hidden(self, attrs: Any = None, **kwargs: Any) -> SafeString:
        is_posted = self.html_initial_name in self.form.data
        if kwargs.get("only_initial") and self.form.is_bound and not is_posted:
            return SafeString()
        return super().as_hidden(attrs, **kwargs)


class EditForm(forms.BaseForm):
    """A form that posts back the values that it showed, so a stale page saves only its edits."""

    bound_field_class = KeepsFirstValue

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.show_hidden_initial = True
        stored_name = self.initial.get("name")
        if stored_name and not tidy(stored_name) and self.data.get("name") == stored_name:
            # Invisible names were once accepted, and must not block other changes.
            self.fields["name"].required = False

    @property
    def changes(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.changed_data}


@contextmanager
def refusals_shown(form: forms.BaseForm, field: str | None = None) -> Iterator[None]:
    """Turn a refusal into an error on the form, which keeps what was typed."""
    try:
        yield
    except RefusedError as error:
        form.add_error(field, str(error))
