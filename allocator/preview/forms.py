"""The form that takes a sheet, and carries it from the preview to the confirmation."""

import base64
from dataclasses import dataclass
from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from allocator.engine.results import Kind
from allocator.explanation.frequencies import describe_frequency
from allocator.frequency import Frequency
from allocator.preview.rows import Row, Table
from allocator.sheets import (
    MAX_BYTES,
    NUMBERS_LABELS,
    ROLE_LABELS,
    Numbers,
    Role,
    Sheet,
    SheetChore,
    SheetError,
    read_sheet,
)

COMMON = (
    *(Frequency(unit="day"), Frequency(3), Frequency(2), Frequency(), Frequency(1, 2)),
    *(Frequency(1, months, "month") for months in (1, 3, 12)),
    Frequency(unit="once"),
)


@dataclass(frozen=True)
class Choices:
    """How a sheet is read. The roles have spaces between them; an empty worksheet is the guess."""

    roles: str = ""
    numbers: str = ""
    worksheet: str = ""

    def __str__(self) -> str:
        return f"{self.roles}/{self.numbers}" + (self.worksheet and f"/{self.worksheet}")


class SheetForm(forms.Form):
    """Takes a sheet and the corrections to it.

    After `is_valid`, `table` is set if the sheet could be read, and `sheet` if its rows are right.
    """

    is_short = False

    text = forms.CharField(
        label=_("Paste a list"),
        help_text=_("From a note, a chat message or a spreadsheet."),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "dir": "auto"}),
    )
    file = forms.FileField(
        label=_("Or choose a file"),
        help_text=_("CSV, TSV, XLSX, ODS, Markdown or plain text, up to 2 MB and 5,000 rows."),
        required=False,
        allow_empty_file=True,
    )
    role = forms.MultipleChoiceField(choices=ROLE_LABELS, required=False)
    numbers = forms.ChoiceField(choices=NUMBERS_LABELS, required=False)
    worksheet = forms.CharField(required=False)
    # The sheet in base64, as nothing is stored before it is confirmed.
    carried = forms.CharField(required=False)
    # `Choices`, as they were first guessed and as they were last previewed.
    guessed = forms.CharField(required=False)
    shown = forms.CharField(required=False)

    text_name = "text"
    role_labels = ROLE_LABELS
    number_labels = NUMBERS_LABELS
    table: Table | None = None
    as_read: Sheet
    choices: Choices
    _guessed: Choices
    sheet: Sheet

    def __init__(self, *args: Any, kind: Kind = "chores", **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.kind = kind

    def add_prefix(self, field_name: str) -> str:
        return self.text_name if field_name == "text" else field_name

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        self._source = source = self._find_source()
        content = source.encode(errors="replace") if isinstance(source, str) else source
        self._carried = base64.urlsafe_b64encode(content).decode().rstrip("=")
        if data["carried"] not in ("", self._carried):
            # This is another sheet, to which the last one's corrections do not apply.
            data |= {"role": [], "numbers": "", "worksheet": "", "guessed": "", "shown": ""}
        guessed, shown = (Choices(*data[name].split("/", 2)) for name in ("guessed", "shown"))
        wanted = Choices(" ".join(data["role"]), data["numbers"], data["worksheet"])
        is_other = wanted.worksheet != shown.worksheet
        self.as_read = self._read(
            Choices(worksheet=wanted.worksheet) if is_other else wanted, guessed
        )
        roles = " ".join(column.role for column in self.as_read.columns)
        self.choices = Choices(roles, self.as_read.numbers or "", wanted.worksheet)
        self._guessed = guessed if data["guessed"] and not is_other else self.choices
        self.table = Table(self.as_read)
        # Compare what was typed with the table that it was typed into.
        before = (
            self.table
            if shown == self.choices or not data["shown"]
            else Table(self._read(shown, guessed))
        )
        changes = before.changes_in(self.data) if data["shown"] else {}
        sheet = self.table.apply(changes, self.check_row)
        if sheet is None:
            raise forms.ValidationError(_("Some rows need a correction. They say what."))
        self.sheet = sheet

    def check_row(self, row: Row, chore: SheetChore) -> SheetChore:
        """Return the chore to keep for a corrected row, or raise ValueError with a sentence."""
        return chore

    @property
    def is_as_shown(self) -> bool:
        """Return whether the sheet was read as in the last preview.

        A new role or worksheet gives other rows, which should be seen before they are saved.
        """
        return bool(self.cleaned_data["shown"] == str(self.choices))

    def hidden_values(self) -> dict[str, str]:
        return {"guessed": str(self._guessed), "shown": str(self.choices), "carried": self._carried}

    @property
    def common_frequencies(self) -> list[str]:
        return [describe_frequency(frequency) for frequency in COMMON]

    def _read(self, choices: Choices, guessed: Choices) -> Sheet:
        roles = choices.roles.split() if choices.roles != guessed.roles else []
        numbers = choices.numbers if choices.numbers != guessed.numbers else ""
        try:
            return read_sheet(
                self._source,
                roles=cast("list[Role]", roles) or None,
                numbers=cast("Numbers", numbers) or None,
                worksheet=choices.worksheet or None,
                kind=self.kind,
                short=self.is_short,
            )
        except SheetError as error:
            raise forms.ValidationError(str(error)) from error

    def _find_source(self) -> bytes | str:
        data = self.cleaned_data
        if data["file"] and data["text"].strip():
            raise forms.ValidationError(_("Give either pasted text or a file, not both."))
        if data["file"]:
            # One byte more than the limit is enough for the reader to refuse it.
            return bytes(data["file"].read(MAX_BYTES + 1))
        if data["text"].strip():
            return str(data["text"])
        if not data["carried"]:
            raise forms.ValidationError(_("Paste a list or choose a file."))
        try:
            return base64.urlsafe_b64decode(data["carried"] + "==")
        except ValueError:
            raise forms.ValidationError(_("The file got damaged. Choose it again.")) from None
