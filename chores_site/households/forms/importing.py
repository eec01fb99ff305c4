"""The import page's form. It carries the sheet from the preview to the confirmation."""

import base64

from django import forms
from django.utils.translation import gettext_lazy as _

from allocator.sheets import (
    MAX_BYTES,
    NUMBERS_LABELS,
    ROLE_LABELS,
    Sheet,
    SheetError,
    read_sheet,
)


class ImportForm(forms.Form):
    text = forms.CharField(
        label=_("Paste a list"),
        help_text=_("From a note, a chat message or a spreadsheet."),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 8, "dir": "auto"}),
    )
    file = forms.FileField(
        label=_("Or choose a file"),
        help_text=_("CSV, TSV, XLSX, ODS or plain text, up to 2 MB and 5,000 rows."),
        required=False,
    )
    # The preview's corrections: a role for each column, and what a bare number means.
    role = forms.MultipleChoiceField(choices=ROLE_LABELS, required=False)
    numbers = forms.ChoiceField(choices=NUMBERS_LABELS, required=False)
    # An uploaded file in base64, as nothing is stored before the admin confirms.
    carried = forms.CharField(widget=forms.HiddenInput, required=False)
    # The column roles and the reading of numbers, as first understood and as last previewed.
    guessed = forms.CharField(widget=forms.HiddenInput, required=False)
    shown = forms.CharField(widget=forms.HiddenInput, required=False)

    source: bytes | str
    sheet: Sheet

    def clean(self) -> None:
        if self.errors:
            return
        self.source = self._source()
        roles, numbers = self.cleaned_data["role"], self.cleaned_data["numbers"]
        guessed_roles, _sep, guessed_numbers = self.cleaned_data["guessed"].partition("/")
        try:
            self.sheet = read_sheet(
                self.source,
                roles=None if " ".join(roles) in ("", guessed_roles) else roles,
                numbers=None if numbers in ("", guessed_numbers) else numbers,
            )
        except SheetError as error:
            raise forms.ValidationError(str(error)) from error

    @property
    def reading(self) -> str:
        roles = " ".join(column.role for column in self.sheet.columns)
        return f"{roles}/{self.sheet.numbers or ''}"

    @property
    def confirmed(self) -> bool:
        """Only what was previewed is saved: a correction made since gets a preview first."""
        return "confirm" in self.data and self.cleaned_data["shown"] == self.reading

    def hidden_values(self) -> dict[str, str]:
        values = {"guessed": self.cleaned_data["guessed"] or self.reading, "shown": self.reading}
        if isinstance(self.source, str):
            return values | {"text": self.source}
        return values | {"carried": base64.urlsafe_b64encode(self.source).decode().rstrip("=")}

    def _source(self) -> bytes | str:
        data = self.cleaned_data
        if data["file"] and data["text"].strip():
            raise forms.ValidationError(_("Give either pasted text or a file, not both."))
        if data["file"]:
            # One byte more than the limit is enough for the reader to refuse it.
            return bytes(data["file"].read(MAX_BYTES + 1))
        if data["carried"]:
            try:
                return base64.urlsafe_b64decode(data["carried"] + "==")
            except ValueError:
                raise forms.ValidationError(_("The file got damaged. Choose it again.")) from None
        if not data["text"].strip():
            raise forms.ValidationError(_("Paste a list or choose a file."))
        return str(data["text"])
