"""One small file for each way in which lists are really kept, with its right reading."""

import json
from pathlib import Path

import pytest

from allocator.sheets import read_file, read_sheet
from allocator.sheets.notices import remarks
from tests.allocator.sheets.reading import difficult, turns

KINDS = Path(__file__).parent / "kinds"
EXPECTED = json.loads((KINDS / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_a_kind_of_list_is_read(name):
    sheet, expected = read_file(KINDS / name), EXPECTED[name]
    found = turns(sheet)
    wanted = {chore: often or found.get(chore) for chore, often in expected["chores"].items()}
    assert found == pytest.approx(wanted, rel=0.1)
    assert [person.name for person in sheet.people] == expected.get("people", [])
    assert {c.name: c.minutes for c in sheet.chores if c.minutes} == expected.get("minutes", {})
    if "difficult" in expected:
        assert difficult(sheet) == expected["difficult"]
    assert len(remarks(sheet)) <= 6


@pytest.mark.parametrize("name", [name for name in EXPECTED if not name.endswith(".xlsx")])
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-16", "\r\n"), ("cp1252", " \r")])
def test_saving_it_otherwise_makes_no_difference(name, encoding, line_end):
    text = (KINDS / name).read_text(encoding="utf-8")
    again = read_sheet(text.replace("\n", line_end).encode(encoding))
    assert again.chores == read_sheet(text).chores
