"""How much the reader takes, and its refusals past that."""

from django.utils.translation import gettext as _

from allocator.sheets.results import SheetError

MAX_BYTES = 2 * 1024 * 1024
MAX_ROWS = 5000
MAX_COLUMNS = 500
# Rows times columns, from A1 to the last cell that holds something, over all worksheets.
MAX_CELLS = 500_000
MAX_UNPACKED = 20 * 1024 * 1024
MAX_WORKSHEETS = 50
# The headings are looked for this far down. They and what is above them do not count as rows.
HEADER_ROWS = 30
# Limits for a page that anybody can use, and that takes 50 items. Reading this much takes about a
# second.
SHORT_ROWS, SHORT_CHARACTERS = 1000, 50_000


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise SheetError(
            _("This is larger than 2 MB. Copy just the chores into a new file and try that.")
        )


def check_rows(count: int, *, spare: int = 0) -> None:
    if count > MAX_ROWS + spare:
        raise SheetError(
            _("This has more than 5,000 rows. Remove those that you do not need and try again.")
        )


def check_short(rows: int, characters: int) -> None:
    if rows > SHORT_ROWS or characters > SHORT_CHARACTERS:
        raise SheetError(
            _(
                "This has more than 1,000 rows or 50,000 characters. "
                "Copy just what is to be split, and try that."
            )
        )


def check_range(columns: int, cells: int) -> None:
    if columns > MAX_COLUMNS or cells > MAX_CELLS:
        raise SheetError(
            _(
                "The cells cover too large a range: the limit is 500 columns and 500,000 cells. "
                "Look for a stray cell far from the rest, or copy just the chores into a new file."
            )
        )


def check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED:
        raise SheetError(
            _(
                "This workbook unpacks to more than 20 MB. "
                "Copy just the chores into a new file, or save them as CSV."
            )
        )


def check_worksheets(count: int) -> None:
    if count > MAX_WORKSHEETS:
        raise SheetError(
            _("This workbook has more than 50 worksheets. Copy the chores into a new one.")
        )
