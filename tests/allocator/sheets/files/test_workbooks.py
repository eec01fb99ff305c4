import re
from datetime import datetime

import pytest
from openpyxl.styles import Font

from allocator.sheets import SheetError, read_sheet
from allocator.sheets.files import workbooks
from tests.allocator.sheets.reading import (
    EXAMPLES,
    difficult,
    ods,
    ods_cell,
    ods_row,
    package,
    parts_of,
    summary,
    told,
    xlsx,
)

LIST = [["Chore", "How often"], ["Mop", "daily"]]
SHEET = "xl/worksheets/sheet1.xml"


def edited(data, name, old, new):
    parts = parts_of(data)
    parts[name], count = re.subn(old, new, parts[name])
    assert count
    return package(parts)


def test_numbers_and_dates_are_read_as_they_are_shown():
    rows = [
        [],
        [None, "Chore", "Per week", "Note"],
        [None, 101, 7.0, datetime.fromisoformat("2026-03-02")],
    ]
    [chore] = read_sheet(xlsx({"Sheet": rows})).chores
    assert (chore.name, chore.frequency.unit, chore.note, chore.line) == (
        "101",
        "day",
        "2026-03-02",
        3,
    )


def test_a_cell_merged_downwards_holds_for_each_row():
    rows = [["Flat 4"], ["Chore", "How often"], ["Mop", "daily"], ["Wipe"], ["Bins"]]

    def merge(book):
        book["Sheet"].merge_cells("A1:B1")
        book["Sheet"].merge_cells("B3:B4")

    expected = "Mop = daily; Wipe = daily; Bins = weekly"
    assert summary(read_sheet(xlsx({"Sheet": rows}, merge))) == expected
    merged = ods_row("Mop", ods_cell("daily", 'table:number-rows-spanned="2"'))
    covered = ods_row("Wipe", "<table:covered-table-cell/>")
    assert summary(read_sheet(ods(ods_row(*rows[1]), merged, covered, ods_row("Bins")))) == expected


def test_the_list_is_found_among_other_worksheets():
    def hide(book):
        book["Old"].sheet_state = "hidden"

    worksheets = {
        "Read me": [["Fill in the next tab"], ["Thanks"]],
        "Old": [LIST[0], ["Paint", "daily"]],
        "Empty": [],
        "Bills": [["Item", "Cost"], ["Gas", 30]],
        "Jobs": LIST,
    }
    sheet = read_sheet(xlsx(worksheets, hide))
    assert summary(sheet) == "Mop = daily"
    assert told(sheet, "left out", "Read me", "Bills")
    assert told(sheet, "hidden", "Old")


def test_worksheets_with_the_same_headings_are_one_list():
    sheet = read_sheet(xlsx({"Kitchen": LIST, "Garden": [LIST[0], ["Mow", "monthly"], [None, 1]]}))
    assert summary(sheet) == "Mop = daily @ Kitchen; Mow = monthly @ Garden"
    assert [(row.worksheet, row.line) for row in sheet.skipped] == [("Garden", 3)]


def test_plain_lists_take_their_frequency_from_the_worksheet():
    sheet = read_sheet(xlsx({"Daily": [["Mop"], ["Wipe"]], "Monthly": [["Oven"]]}))
    assert summary(sheet) == "Mop = daily; Wipe = daily; Oven = monthly"


def test_a_worksheet_of_marks_is_joined_with_the_chore_list():
    sheet = read_sheet(xlsx({"Chores": LIST, "Marks": [["Name", "Mop"], ["Ada", "hard"]]}))
    assert (summary(sheet), difficult(sheet)) == ("Mop = daily", {"Ada": ["Mop"]})
    assert sheet.skipped == ()


def test_formatting_that_runs_to_the_edge_is_harmless():
    def format_corner(book):
        book["Sheet"]["XFD1048576"].font = Font(bold=True)

    assert summary(read_sheet(xlsx({"Sheet": LIST}, format_corner))) == "Mop = daily"
    rest = ods_cell("", 'table:number-columns-repeated="16382"')
    data = ods(
        ods_row("Chore", "Every (days)", rest), ods_row("Mop", 1), ods_row(rest, repeat=1048574)
    )
    assert summary(read_sheet(data)) == "Mop = daily"


def far_cell(reference):
    return xlsx({"Sheet": LIST}, lambda book: book["Sheet"].__setitem__(reference, 1))


def shared_string_used_often():
    data = (EXAMPLES / "room-heading-rows.xlsx").read_bytes()
    parts = parts_of(data)
    parts["xl/sharedStrings.xml"] = f"<sst><si><t>{'a' * 100_000}</t></si></sst>"
    rows = '<row><c t="s"><v>0</v></c></row>' * 1000
    parts[SHEET] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    return package(parts)


TOO_MUCH = {
    "a far corner": (lambda: far_cell("XFD1048576"), "range"),
    "a far row": (lambda: far_cell("A1048576"), "range"),
    "a far column": (lambda: far_cell("XFD1"), "range"),
    "a far row whose cells have no address": (
        lambda: edited(
            xlsx({"S": LIST}),
            SHEET,
            rb"</sheetData>",
            rb'<row r="900000"><c><v>1</v></c></row>\g<0>',
        ),
        "range",
    ),
    "repeated rows": (lambda: ods(ods_row("Mop", repeat=10**9)), "range"),
    "a gap of rows": (
        lambda: ods(ods_row("Mop"), ods_row("", repeat=10**9), ods_row("x")),
        "range",
    ),
    "repeated columns": (
        lambda: ods(ods_row(ods_cell("Mop", 'table:number-columns-repeated="1000000000"'))),
        "range",
    ),
    "repeated spaces": (lambda: ods(ods_row('a<text:s text:c="2000000000"/>')), "20 MB"),
    "a long cell repeated": (lambda: ods(ods_row("a" * 100_000, repeat=1000)), "20 MB"),
    "a shared string used often": (shared_string_used_often, "20 MB"),
    "a part that unpacks large": (lambda: package({"xl/workbook.xml": b" " * 21 * 2**20}), "20 MB"),
    "an entity": (
        lambda: edited(
            xlsx({"S": LIST}), SHEET, rb"<worksheet", rb'<!DOCTYPE a [<!ENTITY b "c">]>\g<0>'
        ),
        "damaged",
    ),
    "an unfinished table": (
        lambda: edited(ods(ods_row("Mop")), "content.xml", rb"</table:table>.*", b""),
        "damaged",
    ),
}


@pytest.mark.parametrize("kind", TOO_MUCH)
def test_a_workbook_is_refused_before_the_library_loads_it(kind, monkeypatch):
    make, message = TOO_MUCH[kind]
    loaded = []
    monkeypatch.setattr(workbooks, "_load", lambda *args: loaded.append(args))
    with pytest.raises(SheetError, match=message):
        read_sheet(make())
    assert loaded == []


def test_too_many_rows_or_worksheets_are_refused():
    with pytest.raises(SheetError, match="5,000 rows"):
        read_sheet(ods(ods_row("Mop", repeat=6000)))
    with pytest.raises(SheetError, match="50 worksheets"):
        read_sheet(xlsx({f"S{n}": [] for n in range(51)}))


def test_a_panic_in_the_library_is_a_sheet_error(monkeypatch):
    class PanicException(BaseException):
        pass

    def panic(*args):
        raise PanicException

    monkeypatch.setattr(workbooks, "_load", panic)
    with pytest.raises(SheetError, match="damaged"):
        read_sheet(xlsx({"Sheet": LIST}))
