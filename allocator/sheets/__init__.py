"""Reads chore lists and sheets of marks, and writes rows as CSV or XLSX. See docs/sheets.md."""

from allocator.explanation.frequencies import describe_frequency
from allocator.sheets.limits import MAX_BYTES, MAX_ROWS
from allocator.sheets.reader import read_file, read_sheet
from allocator.sheets.results import (
    NUMBERS_LABELS,
    ROLE_LABELS,
    Column,
    Numbers,
    Role,
    Sheet,
    SheetChore,
    SheetError,
    SheetPerson,
    Skipped,
)
from allocator.sheets.words.frequencies import parse_frequency
from allocator.sheets.words.typed import split_typed_chore
from allocator.sheets.writers import chore_rows, write_csv, write_xlsx

__all__ = [
    "MAX_BYTES",
    "MAX_ROWS",
    "NUMBERS_LABELS",
    "ROLE_LABELS",
    "Column",
    "Numbers",
    "Role",
    "Sheet",
    "SheetChore",
    "SheetError",
    "SheetPerson",
    "Skipped",
    "chore_rows",
    "describe_frequency",
    "parse_frequency",
    "read_file",
    "read_sheet",
    "split_typed_chore",
    "write_csv",
    "write_xlsx",
]
