"""Adding or editing one chore: its name, how often and how long, and the rest under "More"."""

from typing import Any

from django import forms
from django.utils.dates import MONTHS
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from allocator.details import IN_THE_SPLIT, MAX_PEOPLE_NEEDED, TIMES_OF_DAY, Details, Season
from allocator.explanation.frequencies import name_time_of_day
from allocator.minutes import MAX_MINUTES, MIN_MINUTES
from allocator.names import MAX_CHORE_NAME, MAX_NOTE, MAX_ROOM
from allocator.sheets.words.typed import read_typed
from allocator.starters import suggest_emoji
from chores_site.households import rhythm
from chores_site.households.days import read_weekdays, write_weekdays
from chores_site.households.forms.fields import (
    BAD_MINUTES,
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
from chores_site.households.models import Chore

# The fields under "More", each of which is the chore's attribute of that name.
MORE = (
    "kind",
    "people",
    "own_for",
    "room",
    "note",
    "emoji",
    "first_due",
    "season_first",
    "season_last",
    "paused",
    "times_of_day",
    "in_turns",
    "by_calendar",
)
FROM_DETAILS = ("paused", "times_of_day", "in_turns", "by_calendar")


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

    def __init__(self, chore: Chore, data: Any = None, *, focus: bool = False) -> None:
        super().__init__(data, initial=_initial(chore), auto_id=f"chore-{chore.pk or 'new'}-%s")
        self.chore, self.reads_name = chore, not chore.pk
        self.fields["name"].widget.attrs["data-focus"] = focus
        self.fields["minutes"].widget.attrs["placeholder"] = _("Optional")
        if not chore.pk:
            # A new chore has no stored values that an old tab could undo.
            for field in self.fields.values():
                field.show_hidden_initial = False
        if not chore.household.counts_minutes:
            del self.fields["minutes"]
        members = [(member.pk, member.name) for member in chore.household.current_members()]
        pinned_to, own_for = self.fields["pinned_to"], self.fields["own_for"]
        assert isinstance(pinned_to, forms.ChoiceField)
        assert isinstance(own_for, forms.ChoiceField)
        pinned_to.choices = [("", _("Whoever the split picks")), *members]
        own_for.choices = members

    @classmethod
    def with_changes(cls, chore: Chore, changes: dict[str, Any]) -> "ChoreForm":
        """For a program, which sends only the values that it means, and means them as they are."""
        form = cls(chore, _initial(chore) | changes)
        form.reads_name = False
        form.fields["minutes"] = MinutesField(required=False)
        for field in form.fields.values():
            field.show_hidden_initial = False
        return form

    @property
    def more_is_wrong(self) -> bool:
        return any(name in self.errors for name in (*MORE, "pinned_to", "usual_days"))

    def clean_kind(self) -> str:
        return str(self.cleaned_data["kind"] or "shared")

    def clean_times_of_day(self) -> list[str]:
        return [time for time in TIMES_OF_DAY if time in self.cleaned_data["times_of_day"]]

    def clean_people(self) -> int:
        return int(self.cleaned_data["people"] or 1)

    def clean(self) -> None:
        if self.reads_name and not self.errors:
            self._read_typed(self.cleaned_data)
        super().clean()
        if not self.errors:
            self._check_season(self.cleaned_data)

    def _read_typed(self, data: dict[str, Any]) -> None:
        """A name such as "Bins, weekly, 3 min" fills in the fields that were left alone."""
        typed = read_typed(data["name"])
        # "Monthly deep clean" is a name, and "Room 2x" may be one.
        sure = typed.reading and not typed.reading.guessed and data["how_often"] == "weekly"
        if not (sure or typed.minutes is not None or typed.details != Details()):
            return
        if typed.minutes is not None and not MIN_MINUTES <= typed.minutes <= MAX_MINUTES:
            self.add_error("name", BAD_MINUTES)
            return
        note = [typed.note, data["note"]]
        if typed.reading and data["how_often"] == "weekly":
            data.update(frequency_fields(typed.reading.frequency))
        elif typed.reading:
            note.insert(0, typed.reading.words)
        data["name"], data["note"] = typed.name, ", ".join(filter(None, note))[:MAX_NOTE]
        data["minutes"] = data.get("minutes") or typed.minutes
        plain, written = Chore(), Chore()
        written.set_details(typed.details)
        for name in ("kind", "people", "season_first", "season_last", *FROM_DETAILS):
            if data[name] == getattr(plain, name):
                data[name] = getattr(written, name)
        data["usual_days"] = data["usual_days"] or typed.details.usual_days

    def _check_season(self, data: dict[str, Any]) -> None:
        first, last, due = data["season_first"], data["season_last"], data["first_due"]
        if bool(first) != bool(last):
            self.add_error("season_last", _("Choose both months, or neither."))
        elif first and due and rhythm.needs_anchor(self.frequency):
            today = self.chore.household.today()
            if not rhythm.next_fall(self.frequency, due, today, Season(first, last)):
                message = _("From this day it never falls in its season. Change it, or clear it.")
                self.add_error("first_due", message)

    def changed_chore(self) -> Chore:
        """The chore with the form's values, not yet saved."""
        chore = self.chore
        changes = self.changes if chore.pk else self.cleaned_data
        if changes.keys() & FREQUENCY_FIELDS and self.frequency != chore.frequency:
            chore.change_frequency(self.frequency, chore.household.today())
        for name in changes.keys() & {"name", *MORE}:
            setattr(chore, name, changes[name])
        chore.pinned_to_id = changes.get("pinned_to", chore.pinned_to_id)
        if "usual_days" in changes:
            chore.usual_days = write_weekdays(changes["usual_days"])
        if not chore.pk:
            chore.emoji = chore.emoji or suggest_emoji(chore.name)
        if "minutes" in changes or not chore.pk:
            chore.set_minutes(changes.get("minutes"))
        # The page hides the fields that the kind has no use for.
        chore.people = chore.people if chore.kind == "shared" else 1
        chore.in_turns = chore.in_turns and chore.kind == "shared"
        chore.own_for = chore.own_for if chore.kind == "own" else []
        chore.pinned_to_id = chore.pinned_to_id if chore.kind in IN_THE_SPLIT else None
        return chore


def _initial(chore: Chore) -> dict[str, Any]:
    return {
        **frequency_fields(chore.frequency),
        **{name: getattr(chore, name) for name in ("name", *MORE)},
        "minutes": chore.minutes if chore.pk else None,
        "pinned_to": chore.pinned_to_id,
        "usual_days": list(read_weekdays(chore.usual_days)),
    }
