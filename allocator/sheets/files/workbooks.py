"""XLSX and ODS files as grids of text."""

import io
from collections.abc import Iterable
from datetime import datetime, time

from django.utils.translation import gettext as _
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from allocator.names import tidy
from allocator.sheets import limits
from allocator.sheets.files.packages import Merge, Package, checked_package
from allocator.sheets.grid import Grid, Row
from allocator.sheets.results import SheetError


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def read_workbook(data: bytes) -> tuple[list[Grid], list[str]]:
    """Return the visible worksheets that hold something, and a notice for each hidden one."""
    try:
        return _load(checked_package(data))
    except (SheetError, KeyboardInterrupt, SystemExit):
        raise
    # zipfile, zlib, expat and calamine share no error, and a Rust panic is not even an Exception.
    except BaseException as error:
        raise SheetError(
            _(
                "This workbook is damaged or has a password. "
                "Open it, save it again as XLSX or CSV without a password, and try again."
            )
        ) from error


def _load(package: Package) -> tuple[list[Grid], list[str]]:
    grids: list[Grid] = []
    notices = []
    cells = characters = 0
    with CalamineWorkbook.from_filelike(io.BytesIO(package.data)) as book:
        limits.check_worksheets(len(book.sheet_names))
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            if about.visible != SheetVisibleEnum.Visible:
                hidden = _("The hidden worksheet “%(name)s” was not read.")
                notices.append(hidden % {"name": tidy(about.name)})
                continue
            sheet = book.get_sheet_by_name(about.name, load_merged_cells=not package.is_ods)
            if sheet.end is None:
                continue
            # Counted again, since several worksheets can point at one part of the package.
            cells += (sheet.end[0] + 1) * (sheet.end[1] + 1)
            limits.check_range(sheet.end[1] + 1, cells)
            texts = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
            limits.check_rows(sum(map(any, texts)), spare=limits.HEADER_ROWS)
            _fill_merges(texts, _find_merges(package, sheet))
            characters += sum(len(text) for row in texts for text in row)
            limits.check_unpacked(characters)
            rows = (Row.of(line, row) for line, row in enumerate(texts, 1) if any(row))
            if filled := [row for row in rows if row.cells]:
                grids.append(Grid(filled, tidy(about.name)))
    return grids, notices


def _find_merges(package: Package, sheet: CalamineSheet) -> list[Merge]:
    if package.is_ods:
        return package.ods_merges.get(sheet.name, [])
    return [(top, bottom, left) for (top, left), (bottom, _right) in sheet.merged_cell_ranges]


def _fill_merges(texts: list[list[str]], merges: Iterable[Merge]) -> None:
    """Copy each cell that is merged downwards to its rows. One merged sideways is a heading."""
    used = [any(row) for row in texts]
    seen = set()
    for top, bottom, column in merges:
        for row in range(top + 1, min(bottom + 1, len(texts))):
            if column >= len(texts[row]) or (row, column) in seen:
                break
            seen.add((row, column))
            if used[row] and not texts[row][column]:
                texts[row][column] = texts[top][column]


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)
