"""Holds docs/sheets.md to the code."""

import re
from pathlib import Path

from allocator import problem
from allocator.management.commands.split import Command
from allocator.quick import entries
from allocator.sheets import NUMBERS_LABELS, ROLE_LABELS, read_sheet
from tests.allocator.sheets.reading import difficult, summary

DOC = (Path(__file__).parents[3] / "docs" / "sheets.md").read_text(encoding="utf-8")


def row(first_cell):
    return re.search(rf"^\| {re.escape(first_cell)} \|(.*)", DOC, re.M)[1]


def test_the_example_is_read_as_it_looks():
    sheet = read_sheet(re.search(r"```csv\n(.*?)```", DOC, re.S)[1])
    assert summary(sheet) == "Wash up = daily; Bins = twice a week; Oven = monthly"
    assert difficult(sheet)["Ben"] == ["Wash up", "Oven"]
    assert [person.rate for person in sheet.people] == [4, None, None]


def test_the_options_and_their_values_are_the_commands():
    usage = Command().create_parser("fairchores", "split").format_usage()
    own = set(re.findall(r"--[a-z]+", usage.partition("--version")[0]))
    assert set(re.findall(r"^\| `(--[a-z]+)`", DOC, re.M)) == own
    assert re.findall(r"`(\w+)`", row("`--roles`").partition(":")[2]) == list(ROLE_LABELS)
    assert re.findall(r"`(\w+)`", row("`--numbers`")) == list(NUMBERS_LABELS)


def test_the_limits_of_a_split_are_the_codes():
    def numbers(first_cell):
        return [int(n.replace(",", "")) for n in re.findall(r"\d[\d,]*", row(first_cell))]

    assert numbers("`fairchores split`") == [
        problem.MAX_PEOPLE,
        problem.MAX_CHORES,
        problem.MAX_TURNS,
    ]
    assert numbers("Quick split") == [entries.MAX_PEOPLE, entries.MAX_ITEMS, entries.MAX_TURNS]
