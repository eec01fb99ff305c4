"""Rows that the reader cannot be sure of are kept, and say why they want checking."""

from datetime import date

import pytest

from allocator.sheets import read_sheet
from tests.allocator.sheets.reading import summary

SURE = "# Weekly\n- Hoover\n- Mop\n"


def doubts(text):
    return {chore.name: chore.doubt for chore in read_sheet(text).chores if chore.doubt}


@pytest.mark.parametrize(
    ("text", "names", "word"),
    [
        ("Chore,How often\nMop,daily\nBins,weekly\nLegend,\nD,daily", ["D"], "Legend"),
        ("Mop daily\nHoover weekly\nD = daily\nW = weekly", ["D", "W"], "legend"),
        (SURE + "- 3 March: Ada cleaned the oven", ["3 March: Ada cleaned the oven"], "log"),
        (
            SURE + "## Completed\n|Date|Chore|\n|-|-|\n|2027-03-01|Fix tap|",
            ["Fix tap"],
            "Completed",
        ),
        (SURE + "## Things to buy\n- Bleach\n- Bags x2", ["Bleach", "Bags"], "to buy"),
        (SURE + "## Einkaufsliste\n- Schwämme", ["Schwämme"], "Einkaufsliste"),
        (SURE + "## Week A\n- Oven\n- Bins (daily)\n## Week B\n- Dust", ["Oven", "Dust"], "Week"),
        ("Week A\nHoover\nWeek B\nWash windows", ["Hoover", "Wash windows"], "Under “Week"),
        ("Chore,Who\nWeek 1,\nHoover,Ada\nWeek 2,\nMop,Ben", ["Hoover", "Mop"], "Under “Week"),
        (SURE + "# Spring\n- Mow the lawn", ["Mow the lawn"], "Spring"),
        (SURE + "## Ogni mese\n- Oven\n## Kitchen\n- Sink", ["Oven"], "Ogni mese"),
        ("Daily:\nWash up\nKitchen:\nMop\nKuukausittain:\nOven", ["Oven"], "Kuukausittain"),
        ("Dishes,Trash\nAda,Ben\nBen,Ada", ["Dishes", "Ada", "Ben"], "rota"),
        ("Monday: sink, mirror, toilet", ["sink", "mirror", "toilet"], "cut at the commas"),
    ],
)
def test_only_the_doubtful_rows_are_flagged(text, names, word):
    found = doubts(text)
    assert list(found) == names
    assert all(word in doubt for doubt in found.values())


@pytest.mark.parametrize(
    "text",
    [
        "Monday: Wipe the sills, frames and handles",
        "Monday: Wipe the sills, frames, and handles",
        'Day,Tasks\nMonday,"Wipe the window, floor and oven"',
    ],
)
def test_a_chore_with_several_objects_stays_whole(text):
    (chore,) = read_sheet(text).chores
    assert (chore.name.startswith("Wipe the"), "commas" in chore.doubt) == (True, True)


def test_chores_between_commas_are_still_cut_apart():
    sheet = read_sheet("Monday: Wipe the sills, mop the floor, and empty the bins")
    assert [chore.name for chore in sheet.chores] == [
        "Wipe the sills",
        "mop the floor",
        "empty the bins",
    ]
    assert summary(sheet).count("Mon") == 3
    assert not any(chore.doubt for chore in sheet.chores)


@pytest.mark.parametrize(
    "written",
    ["2027-03-14", "14/03/2027", "3/14/27", "14.3.27", "14-Mar-27", "March 14, 2027", "46460"],
)
def test_a_due_day_as_a_spreadsheet_saves_it(written):
    sheet = read_sheet(f'Chore,How often,First due\nOven,monthly,"{written}"')
    assert (sheet.chores[0].first_due, sheet.notices) == (date(2027, 3, 14), ())


@pytest.mark.parametrize("written", ["3/4/2027", "soon", "2027-02-30", "0001-01-01"])
def test_an_unclear_due_day_is_left_out_with_a_notice(written):
    sheet = read_sheet(f"Chore,How often,First due\nOven,monthly,{written}")
    assert sheet.chores[0].first_due is None
    assert written in " ".join(sheet.notices)
