"""The page's one form, and the part of it that takes a sheet."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from allocator.engine.results import Kind
from allocator.explanation.method import METHOD_NAMES
from allocator.preview.forms import SheetForm
from allocator.quick.entries import (
    Item,
    check_size,
    chore_lines,
    count_items,
    item_lines,
    read_items,
    read_list,
    read_people,
)
from allocator.quick.grid import Grid, Layout
from allocator.sheets import SheetError
from allocator.sheets.to_problem import sheet_problem

SEEDS = 2**31
# Characters: room for the longest names, and refused before any line is read.
LONGEST_LIST = 10_000


class QuickForm(forms.Form):
    """The page's form, which is always bound.

    A new page, an example and a sheet all become what a browser would post.
    """

    kind = forms.ChoiceField(
        label=_("What is there to split?"),
        choices=[("chores", _("Chores")), ("goods", _("Things that people want"))],
        widget=forms.RadioSelect,
    )
    people = forms.CharField(label=_("People"), required=False, max_length=LONGEST_LIST)
    items = forms.CharField(label=_("Chores or things"), required=False, max_length=LONGEST_LIST)
    scale = forms.ChoiceField(
        label=_("How people say what they think"),
        choices=[("marks", _("Tap one of two marks")), ("tiers", _("Rank in tiers"))],
        widget=forms.RadioSelect,
    )
    method = forms.ChoiceField(
        label=_("Method"),
        choices=METHOD_NAMES,
    )
    seed = forms.IntegerField(min_value=0, max_value=SEEDS, widget=forms.HiddenInput)

    rounded: Sequence[str] = ()

    def __init__(self, data: Mapping[str, Any]) -> None:
        seed = str(secrets.randbelow(SEEDS))
        defaults = {"kind": "chores", "scale": "marks", "method": "best", "seed": seed}
        super().__init__(defaults | dict(data.items()))

    def clean_people(self) -> tuple[str, ...]:
        return read_people(self.cleaned_data["people"])

    def clean_items(self) -> tuple[Item, ...]:
        items, self.rounded = read_items(self.cleaned_data["items"], self.chosen_kind)
        return items

    @property
    def chosen_kind(self) -> Kind:
        return "goods" if self.data["kind"] == "goods" else "chores"

    @property
    def complete(self) -> bool:
        return self.is_valid() and all(self.cleaned_data[name] for name in ("people", "items"))

    @property
    def list_to_keep(self) -> str:
        """Return a complete form's chores without their notes. A split has only a week's turns."""
        if self.chosen_kind == "goods":
            return ""
        return chore_lines(read_list(self.data["items"], "chores"))

    @cached_property
    def drawn(self) -> Grid:
        return Grid.posted(self.data)

    @cached_property
    def grid(self) -> Grid:
        """Return the grid for the lists.

        While a list is empty or wrong, the grid stays as it was, so that no mark is lost.
        """
        if not self.complete:
            return self.drawn
        data = self.cleaned_data
        return self.drawn.redrawn(
            Layout(data["people"], data["items"], data["kind"], data["scale"] == "tiers")
        )


class QuickSheetForm(SheetForm):
    """Takes a sheet, which fills the page at once, and again whenever its rows are corrected."""

    text_name = "pasted"
    is_short = True
    rounded: Sequence[str] = ()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].help_text = _("CSV, TSV, XLSX, ODS, Markdown or plain text.")
        # The style sheet tells by the placeholder whether anything has been typed.
        self.fields["text"].widget.attrs.setdefault("placeholder", " ")

    def fill(self, form: QuickForm) -> QuickForm:
        """Return the form with the sheet in it, or the form unchanged after an error."""
        try:
            return QuickForm(self._fields(form)) if self.is_valid() else form
        except (SheetError, forms.ValidationError) as error:
            self.add_error(None, str(error) if isinstance(error, SheetError) else error)
        return form

    def _fields(self, form: QuickForm) -> dict[str, Any]:
        sheet, kind = self.sheet, self.kind
        if not sheet.chores:
            raise forms.ValidationError(_("Put the names in a column headed “Chore” or “Item”."))
        check_size(people=len(sheet.people))
        items, self.rounded = count_items(sheet.chores, kind)
        lines = item_lines(items, kind) if kind == "goods" else chore_lines(sheet.chores)
        if sheet.people:
            named = {item.name for item in items}
            sheet = replace(sheet, chores=tuple(c for c in sheet.chores if c.name in named))
            grid = Grid.of(sheet_problem(sheet, [item.turns for item in items], kind=kind))
            choices = {"method": form.data["method"], "seed": form.data["seed"]}
            return {**choices, **grid.fields(), "items": lines}
        return {**form.data, "items": lines}
