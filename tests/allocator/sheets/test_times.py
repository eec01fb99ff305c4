import io
import json
from datetime import time, timedelta

import pytest
from django.core.management import call_command
from openpyxl import Workbook

from allocator.frequency import Frequency
from allocator.quick.entries import Item, item_lines, read_items
from allocator.sheets import read_sheet
from allocator.sheets.words.typed import read_typed
from allocator.starters import estimate_minutes, list_starters


def minutes(source):
    return [chore.minutes for chore in read_sheet(source).chores]


@pytest.mark.parametrize("header", ["Minutes", "Time", "Duration", "Est. time (min)", "How long?"])
def test_a_column_of_times(header):
    cells = ["20", "20 min", "1h30", "0:45", "10-15 min", "1,5 hours", "30 sec", "1 hr 5 mins", ""]
    rows = "".join(f"Chore {chr(65 + n)};{cell}\n" for n, cell in enumerate(cells))
    assert minutes(f"Chore;{header}\n{rows}") == [20, 20, 90, 45, 13, 90, 1, 65, None]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Chore,Hours\nBins,0.25\nCook,1", [15, 60]),
        ("Chore,Time\nBins,7:00\nCook,18:30", [None, None]),
        ("Chore,Time\nBins,morning\nCook,evening", [None, None]),
        ("Chore,Minutes per week\nBins,10\nCook,300", [None, None]),
        ("Chore,Points,Minutes\nBins,9,5\nCook,1,45", [5, 45]),
        ("Name,Bins,Cook\nMinutes,5,45\nAda,easy,hard\nBen,hard,easy", [5, 45]),
        ("Bins, weekly, 3 min\nIroning 1 h\nCook, daily, 45 min", [3, 60, 45]),
        ("Bins, weekly, 3 min\nIroning, 1 h\nCook, daily, 45 min", [3, 60, 45]),
        ("Kitchen: wash up, 20 min, mop, sweep", [20, None, None]),
    ],
)
def test_what_is_a_time_and_what_is_not(text, expected):
    assert minutes(text) == expected


@pytest.mark.parametrize("header", ["Points", "Effort"])
def test_points_become_minutes_in_proportion_with_a_notice(header):
    sheet = read_sheet(f"Chore,{header}\nBins,1\nCook,5\nMop,3")
    assert [chore.minutes for chore in sheet.chores] == [10, 50, 30]
    assert f"The numbers under “{header}” became minutes, at 10 min for each." in sheet.notices


@pytest.mark.parametrize(
    ("cell", "told"),
    [("0", "must be 1 to 1,440"), ("30 h", "must be 1 to 1,440"), ("ages", "not a duration")],
)
def test_a_bad_time_is_named_and_its_chore_kept(cell, told):
    sheet = read_sheet(f"Chore,Minutes\nBins,5\nMop,{cell}\nCook,45")
    assert [chore.minutes for chore in sheet.chores] == [5, None, 45]
    assert any(notice.startswith("Line 3") and told in notice for notice in sheet.notices)


def test_a_workbooks_own_times_and_durations():
    book, file = Workbook(), io.BytesIO()
    for row in (["Chore", "Time"], ["Bins", time(0, 5)], ["Cook", timedelta(minutes=75)]):
        book.active.append(row)
    book.save(file)
    assert minutes(file.getvalue()) == [5, 75]


@pytest.mark.parametrize(
    ("line", "name", "frequency", "expected"),
    [
        ("Bins, weekly, 3 min", "Bins", Frequency(), 3),
        ("Ironing 1 h", "Ironing", None, 60),
        ("Cook (45 mins, daily)", "Cook", Frequency(unit="day"), 45),
        ("Hoover (20 min) weekly", "Hoover", Frequency(), 20),
        ("Bins x2 5min", "Bins", Frequency(2), 5),
        ("Ironing 1 h 2x a week", "Ironing", Frequency(2), 60),
        ("Walk the dog for half an hour a day", "Walk the dog", Frequency(unit="day"), 30),
        ("10 minute tidy", "10 minute tidy", None, None),
        ("Check the stove every 2 hours", "Check the stove", Frequency(12, 1, "day"), None),
        ("Bins at 18h30", "Bins", None, None),
    ],
)
def test_a_time_beside_the_name(line, name, frequency, expected):
    typed = read_typed(line)
    assert (typed.name, typed.reading and typed.reading.frequency, typed.minutes) == (
        name,
        frequency,
        expected,
    )


def test_like_names():
    assert all(estimate_minutes(s.name.upper()) == s.minutes for s in list_starters())
    names = [
        "Do the dishes",
        "Washing-up",
        "Take out the trash",
        "Mopping",
        "Cooking",
        "Dusty",
        "",
        "Clean",
    ]
    assert [estimate_minutes(name) for name in names] == [20, 20, 5, 15, 45, None, None, None]


def run(tmp_path, command, text, *options):
    (file := tmp_path / "sheet.csv").write_text(text)
    out, err = io.StringIO(), io.StringIO()
    call_command(command, str(file), *options, stdout=out, stderr=err)
    return json.loads(out.getvalue()), err.getvalue()


def test_the_commands_give_minutes_and_a_new_format_only_where_there_are_times(tmp_path):
    text = "Chore,Minutes,Ada,Ben\nCook,40,easy,easy\nHoover,,hard,easy\n"
    assert [c["minutes"] for c in run(tmp_path, "read", text)[0]["chores"]] == [40, None]
    split, told = run(tmp_path, "split", text, "--json")
    assert (split["format"], [c["minutes"] for c in split["chores"]]) == (2, [40, 30])
    assert "“Hoover: 30 min”" in told
    plain, _told = run(tmp_path, "split", "Chore,Ada,Ben\nCook,easy,easy\n", "--json")
    assert (plain["format"], "minutes" in plain["chores"][0]) == (1, False)


def test_quick_split_counts_minutes_once_a_line_has_a_time():
    assert read_items("Cook x2\nHoover", "chores")[0] == (Item("Cook", 2), Item("Hoover"))
    items, notices = read_items("Cook x2, 40 min\nHoover", "chores")
    assert items == (Item("Cook", 2, 40), Item("Hoover", 1, 30))
    assert "“Hoover: 30 min”" in notices[0]
    assert read_items(item_lines(items, "chores"), "chores") == (items, [])
