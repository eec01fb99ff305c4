"""Rows as CSV or XLSX, in which a user's text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date

from django.utils import translation

from allocator.explanation.frequencies import (
    describe_details,
    describe_frequency,
    describe_standing,
)
from allocator.names import tidy
from allocator.sheets.files.delimited import FORMULA, LATER_FORMULA
from allocator.sheets.files.resaved import EXPORTED_HEADINGS
from allocator.sheets.layouts.exported import HEADINGS
from allocator.sheets.results import SheetChore

Value = str | int | date

# XML cannot hold these, and they mean nothing in a sheet.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDEST = 50


def chore_rows(chores: Iterable[SheetChore]) -> list[list[Value]]:
    """Return the rows of a chore list that imports back.

    They are in English, because that is what is read.
    """
    chores = list(chores)
    with translation.override(None):
        rows: list[list[Value]] = [
            [
                c.name,
                describe_frequency(c.frequency),
                c.room,
                c.note,
                c.minutes or "",
                describe_details(c.details),
                c.pinned_to,
                describe_standing(c.standing),
                c.first_due or "",
                c.emoji or "",
            ]
            for c in chores
        ]
    header: list[Value] = [*EXPORTED_HEADINGS, "Minutes", "Rules"]
    header += HEADINGS.values()
    always = header[:4]
    if any(chore.emoji is not None for chore in chores):
        # Without its column, an import would suggest an emoji for each chore that has none.
        always.append(HEADINGS["emoji"])
    used = [i for i, name in enumerate(header) if name in always or any(row[i] for row in rows)]
    return [[row[i] for i in used] for row in (header, *rows)]


def write_csv(rows: Iterable[Sequence[Value]]) -> bytes:
    """Return CSV in UTF-8 with a byte-order mark, without which Excel assumes a code page."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_guarded, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def write_xlsx(rows: Iterable[Sequence[Value]], *, title: str) -> bytes:
    """Return a workbook with one worksheet, whose first row is its headings."""
    # Imported here: it takes longer to load than the whole reader, which does not need it.
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font

    book = Workbook()
    sheet = book.active
    sheet.title = _worksheet_name(title)
    sheet.freeze_panes = "A2"
    widths: dict[str, int] = {}
    for line, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if value == "":
                continue
            cell = sheet.cell(line, column, _escaped(value) if isinstance(value, str) else value)
            if isinstance(value, str):
                # openpyxl takes "=…" for a formula and "#N/A" for an error.
                cell.data_type = "s"
                cell.number_format = "@"
                if "\n" in value or len(value) > _WIDEST:
                    cell.alignment = Alignment(wrap_text=True)
            if line == 1:
                cell.font = Font(bold=True)
            widths[cell.column_letter] = max(widths.get(cell.column_letter, 8), len(str(value)))
    for letter, width in widths.items():
        sheet.column_dimensions[letter].width = min(width, _WIDEST) + 2
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _guarded(value: Value) -> Value:
    if not isinstance(value, str):
        return value
    text = LATER_FORMULA.sub("'", _UNWRITABLE.sub("", value))
    return "'" + text if FORMULA.match(text) else text


def _escaped(text: str) -> str:
    """Escape a text for Excel, which reads "_x0041_" as "A" unless its underscore is escaped."""
    return re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _UNWRITABLE.sub("", text))


def _worksheet_name(title: str) -> str:
    """Return a name that Excel accepts.

    It allows 31 UTF-16 units, none of a few signs, and keeps "History" for itself.
    """
    name = tidy(re.sub(r"[\\/*?:\[\]]", " ", title))
    name = name.encode("utf-16-le")[:62].decode("utf-16-le", "ignore").strip("' ")
    return name if name.casefold() not in ("", "history") else "Sheet"
