"""Adding or editing one chore: its name, how often and how long, and the rest under "More"."""

from collections.abc import Collection
from copy import copy
from dataclasses import replace
from typing import Any

from django import forms
from django.forms import model_to_dict
from django.utils.dates import MONTHS
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from allocator import day_times
from allocator.details import IN_THE_SPLIT, MAX_PEOPLE_NEEDED, TIMES_OF_DAY, Details
from allocator.explanation.frequencies import name_time_of_day
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_NOTE, MAX_ROOM
from allocator.sheets.words.typed import read_typed
from allocator.starters import suggest_emoji
from chores_site.households import conflicts
from chores_site.households.days import read_weekdays, write_weekdays
from chores_site.households.forms.fields import (
    BAD_MINUTES,
    ClockTimesField,
    DayField,
    EditForm,
    EmojiField,
    LineField,
    LinesField,
    MinutesField,
    NameField,
    WeekdaysField,
)
from chores_site.households.forms.frequency import (
    FREQUENCY_FIELDS,
    FrequencyForm,
    frequency_fields,
    optional_number,
)
from chores_site.households.forms.standing import StandingField, as_choices
from chores_site.households.models import Chore
from chores_site.households.typed import check_nothing_is_left_over, set_typed_details

# The fields that a typed name can fill in.
FROM_DETAILS = (
    "kind",
    "people",
    "own_for",
    "season_first",
    "season_last",
    "paused",
    "in_turns",
    "by_calendar",
)
# The fields under "More", each of which is the chore's attribute of that name.
MORE = (*FROM_DETAILS, "room", "note", "emoji", "first_due", "standing")
# These two make up the chore's times of day.
TIME_FIELDS = ("times_of_day", "clock_times")


class ChoreForm(EditForm, FrequencyForm):
    name = NameField(label=_("Chore"), max_length=MAX_CHORE_NAME)
    minutes = MinutesField(label=_("Minutes"), required=False)
    kind = forms.ChoiceField(
        label=_("Who does it"),
        choices=[
            ("shared", _("We share it")),
            ("kept", _("One person keeps it until the next split")),
            ("own", _("Everyone does their own")),
            ("anyone", _("Whoever gets to it")),
        ],
        required=False,
    )
    people = forms.IntegerField(
        label=_("People needed each time"), min_value=1, max_value=MAX_PEOPLE_NEEDED, required=False
    )
    own_for = forms.TypedMultipleChoiceField(
        label=_("Only these members"),
        help_text=_("With nobody ticked, it is for everyone."),
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    in_turns = forms.BooleanField(
        label=_("Take it in turns, whoever finds it easy"), required=False
    )
    times_of_day = forms.MultipleChoiceField(
        label=_("Time of day"),
        choices=lambda: [(time, capfirst(name_time_of_day(time))) for time in TIMES_OF_DAY],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    clock_times = ClockTimesField(
        label=_("Or at"),
        help_text=_("Such as 8:15. With several turns a day: 8:00, 18:00."),
        max_length=400,
        required=False,
    )
    usual_days = WeekdaysField(label=_("Usually on"))
    by_calendar = forms.BooleanField(
        label=_("If it is rare, keep to the calendar"),
        help_text=_("Otherwise it counts from when it was last done."),
        required=False,
    )
    first_due = DayField(
        label=_("First due"),
        help_text=_("Optional, for one-offs and rare chores. Left empty, they are spread out."),
        required=False,
    )
    season_first = optional_number(_("Season from"), MONTHS.items(), _("All year"))
    season_last = optional_number(_("Season until the end of"), MONTHS.items(), _("All year"))
    paused = forms.BooleanField(label=_("Paused: it gets no turns for now"), required=False)
    room = LineField(label=_("Room"), max_length=MAX_ROOM, required=False)
    note = LinesField(
        label=_("Note"),
        help_text=_("Each line shows as a step."),
        max_length=MAX_NOTE,
        required=False,
    )
    emoji = EmojiField(label=_("Emoji"), required=False)
    pinned_to = optional_number(_("Always goes to"), [])
    standing = StandingField(
        label=_("Who always has it on"),
        help_text=_("The other days are split as usual. Somebody steps in for days away."),
        required=False,
    )

    def __init__(self, chore: Chore, data: Any = None, *, focus: bool = False) -> None:
        super().__init__(data, initial=_initial(chore), auto_id=f"chore-{chore.pk or 'new'}-%s")
        self.chore = chore
        self.reads_name = not chore.pk
        self._stored_values = model_to_dict(chore)
        # The chore as a valid form leaves it, and the fields that a program has sent.
        self._edited = chore
        self._given: Collection[str] = ()
        self.fields["name"].widget.attrs["data-focus"] = focus
        self.fields["minutes"].widget.attrs["placeholder"] = _("Optional")
        if not chore.pk:
            # A new chore has no stored values that an old tab could undo.
            for field in self.fields.values():
                field.show_hidden_initial = False
        if not chore.household.counts_minutes:
            del self.fields["minutes"]
        everyone = list(chore.household.current_members())
        members = [(member.pk, member.name) for member in everyone]
        pinned_to = self.fields["pinned_to"]
        own_for = self.fields["own_for"]
        assert isinstance(pinned_to, forms.ChoiceField)
        assert isinstance(own_for, forms.ChoiceField)
        pinned_to.choices = [("", _("Whoever the split picks")), *members]
        own_for.choices = members
        standing = self.fields["standing"]
        assert isinstance(standing, StandingField)
        standing.offer(everyone)

    @classmethod
    def with_changes(cls, chore: Chore, changes: dict[str, Any]) -> "ChoreForm":
        """Return a bound form for a program's changes.

        A program sends only the values that it wants to change. They are taken literally, so the
        name is not parsed for other settings.
        """
        form = cls(chore, _initial(chore) | changes)
        form.reads_name = False
        form._given = changes.keys()
        form.fields["minutes"] = MinutesField(required=False)
        for field in form.fields.values():
            field.show_hidden_initial = False
        return form

    @property
    def more_is_wrong(self) -> bool:
        return any(name in self.errors for name in (*MORE, *TIME_FIELDS, "pinned_to", "usual_days"))

    @property
    def shows_standing_turns(self) -> bool:
        return bool(self["standing"].value())

    def clean_kind(self) -> str:
        return str(self.cleaned_data["kind"] or "shared")

    def clean_people(self) -> int:
        return int(self.cleaned_data["people"] or 1)

    def clean(self) -> None:
        if self.errors:
            super().clean()
            return
        if not self._given:
            self._clear_hidden_fields(self.cleaned_data)
        if self.reads_name:
            try:
                self._read_typed(self.cleaned_data)
            except forms.ValidationError as error:
                self.add_error("name", error)
        super().clean()
        if bool(self.cleaned_data["season_first"]) != bool(self.cleaned_data["season_last"]):
            self.add_error("season_last", _("Choose both months, or neither."))
        if not self.errors:
            self._check_together()

    def _clear_hidden_fields(self, data: dict[str, Any]) -> None:
        """Reset the fields that the page hides for the chosen kind."""
        for name, unset in _unused_by(data["kind"]).items():
            data[name] = unset

    def _read_typed(self, data: dict[str, Any]) -> None:
        """Fill in the fields that were left alone from a name such as "Bins, weekly, 3 min"."""
        typed = read_typed(data["name"])
        if typed.when_needed and data["how_often"] != "weekly":
            # A frequency was chosen, so the chore has turns.
            details = replace(typed.details, kind="shared")
            typed = typed._replace(details=details, when_needed="")
        # "Monthly deep clean" is a name, and "Room 2x" may be one.
        sure = typed.reading and not typed.reading.guessed and data["how_often"] == "weekly"
        if not (sure or typed.minutes is not None or typed.details != Details()):
            return
        if typed.minutes is not None and not MIN_MINUTES <= typed.minutes <= MAX_MINUTES:
            raise forms.ValidationError(BAD_MINUTES)
        check_nothing_is_left_over(typed)
        note = [typed.note, data["note"]]
        if typed.reading and data["how_often"] == "weekly":
            data.update(frequency_fields(typed.reading.frequency))
        elif typed.reading:
            note.insert(0, typed.reading.words)
        data["name"] = typed.name
        data["note"] = ", ".join(filter(None, note))[:MAX_NOTE]
        if not data.get("minutes"):
            data["minutes"] = typed.minutes
        self._fill_in_details(data, typed.details)

    def _fill_in_details(self, data: dict[str, Any], details: Details) -> None:
        """Copy the typed details to the fields that still have their default values."""
        plain = Chore()
        written = Chore()
        set_typed_details(written, details, self.chore.household.current_members())
        for name in FROM_DETAILS:
            if data[name] == getattr(plain, name):
                data[name] = getattr(written, name)
        from_name = {
            "times_of_day": day_times.only_parts(details.times_of_day),
            "clock_times": day_times.only_clocks(details.times_of_day),
            "usual_days": details.usual_days,
        }
        for name, value in from_name.items():
            if not data[name]:
                data[name] = value
        if data["kind"] != "own":
            data["own_for"] = []

    def _check_together(self) -> None:
        edited = copy(self.chore)
        self._write_on(edited)
        stored = self.chore if self.chore.pk else None
        sends_times = any(name in self._given for name in TIME_FIELDS)
        if stored and sends_times and edited.frequency != stored.frequency:
            # A program that sends the times means them, even if they are stored already.
            stored = copy(stored)
            stored.times_of_day = []
        if conflict := conflicts.reconcile(edited, stored):
            self.add_error(conflict.setting, conflict.message)
        self._edited = edited

    def has_changed(self) -> bool:
        """Return whether saving would change the chore."""
        if not self.is_valid():
            return super().has_changed()
        return model_to_dict(self._edited) != self._stored_values

    def changed_chore(self) -> Chore:
        """Copy the form's values to the chore and return it, unsaved."""
        for field in Chore._meta.concrete_fields:
            setattr(self.chore, field.attname, getattr(self._edited, field.attname))
        return self.chore

    def _write_on(self, chore: Chore) -> None:
        changes = self.changes if chore.pk else self.cleaned_data
        if changes.keys() & FREQUENCY_FIELDS and self.frequency != chore.frequency:
            chore.change_frequency(self.frequency, chore.household.today())
        for name in changes.keys() & {"name", *MORE}:
            setattr(chore, name, changes[name])
        chore.pinned_to_id = changes.get("pinned_to", chore.pinned_to_id)
        if changes.keys() & TIME_FIELDS:
            parts = changes.get("times_of_day", day_times.only_parts(chore.times_of_day))
            clocks = changes.get("clock_times", day_times.only_clocks(chore.times_of_day))
            chore.times_of_day = list(day_times.in_order([*parts, *clocks]))
        if "usual_days" in changes:
            chore.usual_days = write_weekdays(changes["usual_days"])
        if not chore.pk and not chore.emoji:
            chore.emoji = suggest_emoji(chore.name)
        if "minutes" in changes or not chore.pk:
            chore.set_minutes(changes.get("minutes"))
        if chore.pk:
            # Reset the settings that are left over from an earlier kind.
            for name, unset in _unused_by(chore.kind).items():
                if name not in self._given:
                    setattr(chore, name, unset)
        if chore.pk and chore.kind == "anyone" and "first_due" not in changes:
            # A split may have filled in the first due day.
            chore.first_due = None


def _unused_by(kind: str) -> dict[str, Any]:
    """Return the settings that a kind of chore has no use for, each with its unset value."""
    unused: dict[str, Any] = {}
    if kind != "shared":
        unused |= {"people": 1, "in_turns": False, "standing": []}
    if kind != "own":
        unused["own_for"] = []
    if kind not in IN_THE_SPLIT:
        unused["pinned_to"] = None
    return unused


def _initial(chore: Chore) -> dict[str, Any]:
    return {
        **frequency_fields(chore.frequency),
        **{name: getattr(chore, name) for name in ("name", *MORE)},
        "minutes": chore.minutes if chore.pk else None,
        "pinned_to": chore.pinned_to_id,
        "standing": as_choices(chore.standing),
        "times_of_day": day_times.only_parts(chore.times_of_day),
        "clock_times": ", ".join(day_times.only_clocks(chore.times_of_day)),
        "usual_days": list(read_weekdays(chore.usual_days)),
    }
