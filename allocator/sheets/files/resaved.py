"""Undoes what a spreadsheet does to a CSV file that it opens and saves in another format."""

import re
from collections.abc import Callable
from dataclasses import replace

from allocator.sheets.files.delimited import FORMULA, remove_guard
from allocator.sheets.grid import Grid, Row

# The first headings of an exported list, and the name of its worksheet in XLSX.
EXPORTED_HEADINGS = ("Chore", "How often", "Room", "Note")
_EXPORTED_WORKSHEET = "Chores"
# UTF-8's byte-order mark, read as Western European text. LibreOffice 7.4 does that by default.
_MISREAD_MARK = "\ufeff".encode().decode("latin-1")
# Code page 1252 has other characters than Latin-1 for these bytes. For the five that it lacks,
# LibreOffice writes one from the private use area.
_AS_LATIN_1 = {
    ord(bytes([byte]).decode("cp1252", "ignore") or chr(0xF100 + byte)): byte
    for byte in range(0x80, 0xA0)
}
_MULTIBYTE = re.compile(
    "[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}"
)


def restore_letters(grid: Grid) -> Grid:
    """Return the grid with "KÃ¼che" as "Küche", if its first cell shows that it was misread."""
    if not grid.rows or not grid.rows[0].raw[0].startswith(_MISREAD_MARK):
        return grid
    return _with_cells(grid, _decode_again)


def remove_guards(worksheet: Grid) -> Grid:
    """Return a worksheet that was made from an exported CSV file without that file's guards."""
    if worksheet.rows[0].cells[:4] != EXPORTED_HEADINGS or worksheet.name == _EXPORTED_WORKSHEET:
        return worksheet
    cells = (cell for row in worksheet.rows for cell in row.raw)
    if any(FORMULA.match(cell) and not cell.startswith("'") for cell in cells):
        # An XLSX export has no guards, so its apostrophes are the user's own.
        return worksheet
    return _with_cells(worksheet, remove_guard)


def _decode_again(cell: str) -> str:
    """Decode each misread sequence by itself, as text that was typed in later is right already."""
    as_bytes = cell.translate(_AS_LATIN_1)
    parts, end = [], 0
    for match in _MULTIBYTE.finditer(as_bytes):
        parts.append(cell[end : match.start()])
        parts.append(match[0].encode("latin-1").decode("utf-8", "replace"))
        end = match.end()
    return "".join(parts) + cell[end:]


def _with_cells(grid: Grid, change: Callable[[str], str]) -> Grid:
    rows = [Row.of(row.line, map(change, row.raw)) for row in grid.rows]
    return replace(grid, rows=[row for row in rows if row.cells])
