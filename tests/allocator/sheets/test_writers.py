import csv
import io
from dataclasses import replace
from datetime import date

import pytest
from django.utils import translation
from hypothesis import example, given, settings
from openpyxl import load_workbook

from allocator.frequency import Frequency
from allocator.sheets import SheetChore, chore_rows, read_sheet, write_csv, write_xlsx
from tests.allocator.sheets.strategies import LOADED, chore_lists

TEXTS = ["=SUM(A1)", "+1", "-1", "@x", "\t=1", "<b>", "two\nlines", "#N/A", "007", "Zoë"]


def assert_imports_back(chores, data):
    sheet = read_sheet(data)
    assert [replace(chore, line=0) for chore in sheet.chores] == chores
    assert (sheet.people, sheet.skipped, sheet.notices) == ((), (), ())


@settings(max_examples=200)
@given(chore_lists)
def test_a_chore_list_imports_back_from_csv(chores):
    assert_imports_back(chores, write_csv(chore_rows(chores)))


@settings(max_examples=40)
@given(chore_lists)
@example([SheetChore(text, Frequency(), text, text) for text in LOADED])
def test_a_chore_list_imports_back_from_xlsx(chores):
    assert_imports_back(chores, write_xlsx(chore_rows(chores), title="Chores"))


def test_each_loaded_word_imports_back_on_its_own():
    for text in LOADED:
        for chore in (SheetChore(text), SheetChore(text, Frequency(), text, f"{text}\n{text}")):
            assert_imports_back([chore], write_csv(chore_rows([chore])))


def test_a_list_exported_in_another_language_imports_back():
    chores = [SheetChore("Mop", Frequency(2, 1, "week", (1, 2)))]
    with translation.override("de"):
        assert_imports_back(chores, write_csv(chore_rows(chores)))


def test_csv_has_a_byte_order_mark_and_no_formula():
    data = write_csv([TEXTS, [-3, date(2026, 3, 2)]])
    assert data.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(io.StringIO(data.decode("utf-8-sig")))) == [
        ["'=SUM(A1)", "'+1", "'-1", "'@x", "'\t'=1", *TEXTS[5:]],
        ["-3", "2026-03-02"],
    ]


def test_xlsx_keeps_text_numbers_and_dates_apart():
    data = write_xlsx([TEXTS, [-3, date(2026, 3, 2), "a\x00b"]], title="Round")
    texts, others = load_workbook(io.BytesIO(data))["Round"].rows
    assert [(cell.value, cell.data_type) for cell in texts] == [(text, "s") for text in TEXTS]
    assert (others[0].value, others[1].value.date(), others[2].value) == (
        -3,
        date(2026, 3, 2),
        "ab",
    )


@pytest.mark.parametrize(
    ("title", "name"), [("'4/5: [a]?'", "4 5 a"), ("", "Sheet"), ("🧹" * 40, "🧹" * 15)]
)
def test_any_title_makes_a_valid_worksheet_name(title, name):
    assert load_workbook(io.BytesIO(write_xlsx([["a"]], title=title))).sheetnames == [name]


@pytest.mark.parametrize("text", ["a;=SUM(1);b", "a; +1", 'a;"=1"', "a\t@b", "x;'=1", "a\n-1"])
@pytest.mark.parametrize("delimiter", ";\t,")
def test_no_cell_is_a_formula_wherever_a_spreadsheet_splits_the_line(text, delimiter):
    data = write_csv(chore_rows([SheetChore("Mop", note=text)]))
    cells = [
        c
        for row in csv.reader(data.decode("utf-8-sig").splitlines(), delimiter=delimiter)
        for c in row
    ]
    assert not [cell for cell in cells if cell.lstrip(' "').startswith(tuple("=+-@"))]
    assert read_sheet(data).chores[0].note.split() == text.split()
