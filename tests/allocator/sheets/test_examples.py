import json
from pathlib import Path

import pytest

from allocator.sheets import read_file, read_sheet
from tests.allocator.sheets.reading import EXAMPLES, difficult, turns

EXPECTED = json.loads((EXAMPLES / "expected.json").read_text(encoding="utf-8"))
TEXTS = [name for name in EXPECTED if not name.endswith(".xlsx")]


def text_of(path: Path) -> str:
    return path.read_text(encoding="cp1252" if "cp1252" in path.name else "utf-8-sig")


@pytest.mark.parametrize("name", EXPECTED)
def test_an_example_gives_its_right_answer(name):
    sheet = read_file(EXAMPLES / name)
    assert turns(sheet) == EXPECTED[name]["chores"]
    assert difficult(sheet) == EXPECTED[name].get("people", {})
    assert sheet.skipped == ()


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r\n"),
        ("utf-16-le", "\n"),
        ("utf-16-be", "\n"),
        ("utf-32", "\n"),
        ("cp1252", "\n"),
        ("mac_roman", "\r"),
        ("cp850", "\r\n"),
    ],
)
def test_the_encoding_and_the_line_ends_make_no_difference(name, encoding, line_end):
    text = text_of(EXAMPLES / name)
    sheet, plain = read_sheet(text.replace("\n", line_end).encode(encoding)), read_sheet(text)
    assert (sheet.chores, sheet.people) == (plain.chores, plain.people)


@pytest.mark.parametrize("name", EXPECTED)
def test_confirming_the_preview_as_it_stands_changes_nothing(name):
    first = read_file(EXAMPLES / name)
    roles = [column.role for column in first.columns]
    again = read_file(EXAMPLES / name, roles=roles, numbers=first.numbers)
    assert (again.chores, again.people, again.columns) == (
        first.chores,
        first.people,
        first.columns,
    )
