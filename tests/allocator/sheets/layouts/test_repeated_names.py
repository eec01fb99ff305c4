"""Tables with one name in several rows: on several dates, or for several things."""

from datetime import date, timedelta

import pytest
from django.utils import translation
from django.utils.dateformat import format as write_date

from allocator.sheets import read_sheet
from tests.allocator.sheets.reading import summary

# Four weeks that run over the end of a month.
DAYS = [date(2027, 2, 15) + timedelta(n) for n in range(28)]


def log(header, write):
    lines = [f"{header};Task;Who"]
    for day in DAYS:
        lines.append(f"{write(day)};Feed the hens;Noor")
        if day.weekday() == 5:
            lines.append(f"{write(day)};Mop;Kim")
    return read_sheet("\n".join(lines))


@pytest.mark.parametrize("header", ["Date", "Day", "When", "Tag"])
@pytest.mark.parametrize(
    ("language", "pattern"),
    [
        ("en", "l j F"),
        ("en", "l, F jS, Y"),
        ("en", r"l \t\h\e jS \o\f F"),
        ("en", "D j M"),
        ("en", "D d/m"),
        ("en", "j F"),
        ("en", "j F (l)"),
        ("fr", "l j F"),
        ("fr", r"\l\e l j F Y"),
        ("fr", "D. j F"),
        ("de", r"l, \d\e\n j. F Y"),
        ("de", "D, d.m."),
        ("es", r"l, j \d\e F \d\e Y"),
        ("nl", "l j F"),
    ],
)
def test_dates_in_words_say_how_often(header, language, pattern):
    with translation.override(language):
        written = {day: write_date(day, pattern) for day in DAYS}
    assert summary(log(header, written.get)) == "Feed the hens = daily; Mop = weekly"


def test_dates_that_have_lost_their_format_say_how_often():
    sheet = log("Date", lambda day: (day - date(1899, 12, 30)).days)
    assert summary(sheet) == "Feed the hens = daily; Mop = weekly"


def test_a_date_holds_for_the_undated_rows_under_it():
    rows = "Mon 1 March;Dust\n;Mop\nMon 15 March;Dust\n;Mop"
    assert summary(read_sheet(f"Date;Task\n{rows}")) == "Dust = fortnightly; Mop = fortnightly"


@pytest.mark.parametrize(("header", "language"), [("Giorno", "it"), ("Date", "pl"), ("Date", "ja")])
def test_dates_that_cannot_be_read_multiply_nothing(header, language):
    with translation.override(language):
        written = {day: write_date(day, "l j F") for day in DAYS}
    sheet = log(header, written.get)
    assert summary(sheet) == "Feed the hens = weekly; Mop = weekly"
    assert all(chore.doubt for chore in sheet.chores)


@pytest.mark.parametrize("header", ["Item", "Appliance", "Gerät", "Category", "Gadget"])
def test_one_task_for_two_things_is_two_chores(header):
    rows = "Kettle,Descale,monthly\nIron,Descale,yearly\nIron,Descale,yearly"
    sheet = read_sheet(f"{header},Task,How often\n{rows}")
    assert summary(sheet) == "Descale = monthly; Descale (Iron) = yearly"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Task,Device,How often\nDescale,Kettle,monthly\nDescale,Iron,monthly",
            "Descale = monthly; Descale (Iron) = monthly",
        ),
        (
            "Item,Task\nKettle,Descale\nIron,Descale",
            "Descale = weekly; Descale (Iron) = weekly",
        ),
        (
            "Item,Task,How often\nKettle,Wipe,daily\n,Descale,monthly\n"
            "Iron,Empty,daily\n,Descale,yearly",
            "Wipe = daily; Descale = monthly; Empty = daily; Descale (Iron) = yearly",
        ),
        (
            "Room,Item,Task,How often\nHall,Lamp,Dust,weekly\nHall,Shelf,Dust,weekly\n"
            "Attic,Lamp,Dust,weekly",
            "Dust = weekly @ Hall; Dust (Shelf) = weekly @ Hall; Dust (Attic) = weekly @ Attic",
        ),
    ],
)
def test_the_things_may_stand_anywhere(text, expected):
    assert summary(read_sheet(text)) == expected


@pytest.mark.parametrize("header", ["Who", "Name", "Kid"])
def test_one_task_for_two_people_stays_one_chore(header):
    sheet = read_sheet(f"{header},Task,How often\nNoor,Cook,Monday\nKim,Cook,Thursday")
    assert summary(sheet) == "Cook = Mon, Thu"
