"""Clock times in typed lines and in columns, and the lengths that look like them."""

from datetime import time, timedelta

import pytest

from allocator.sheets import describe_frequency, read_sheet
from allocator.sheets.words.typed import read_typed
from tests.allocator.sheets.reading import ods, ods_row, told, xlsx


@pytest.mark.parametrize(
    ("line", "frequency", "times", "minutes"),
    [
        ("Dog, Mon-Wed 8:15", "Mon, Tue, Wed", "08:15", None),
        ("Dog (daily, 9am, 20 min)", "daily", "09:00", 20),
        ("Dog daily 12:30 a.m.", "daily", "00:30", None),
        ("Dog 7 am Monday", "Mon", "07:00", None),
        ("Dog 20h", None, "20:00", None),
        ("Dog tous les jours 21h", "daily", "21:00", None),
        ("Dog tous les jours à 2h30, 1h30", "daily", "02:30", 90),
        ("Dog tous les jours de 18h à 19h", "daily", "18:00", 60),
        ("Dog dienstags 8 Uhr", "Tue", "08:00", None),
        ("Dog jeden Abend um 8", "daily", "20:00", None),
        ("Dog todos los días a las 9", "daily", "09:00", None),
        ("Dog a las 9 de la noche, diario", "daily", "21:00", None),
        ("Dog elke dag om 8 uur", "daily", "08:00", None),
        ("Dog Friday 3:30", "Fri", "15:30", None),
        ("Dog daily 7-8pm", "daily", "19:00", 60),
        ("Dog daily at 8 and 18", "daily", "08:00 18:00", None),
        ("Dog 8:00/18:00", "twice a day", "08:00 18:00", None),
        ("Dog, twice a day, morning and 18:00", "twice a day", "morning 18:00", None),
        ("Dog, every morning at 7:30", "daily", "07:30", None),
        ("8:15 Dog", None, "08:15", None),
        ("Dog Saturday 2h", "Sat", "", 120),
        ("Dog, weekly, 1h30", "weekly", "", 90),
        ("Dog 1,5h", None, "", 90),
        ("Dog 1h à 2h", None, "", 90),
        ("Dog, daily, 9h", "daily", "09:00", None),
        ("Dog, one-off, 9h", "one-off", "", 540),
        ("Dog for 6h", None, "", 360),
        ("Dog 5-6h", None, "", 330),
        ("Dog 6 hours", None, "", 360),
        ("Dog 6h 30 min", None, "", 390),
        ("Dog 2 à 3 fois par semaine", "twice a week", "", None),
    ],
)
def test_a_typed_line(line, frequency, times, minutes):
    typed = read_typed(line)
    assert (typed.name, typed.note, typed.minutes) == ("Dog", "", minutes)
    assert (typed.reading and describe_frequency(typed.reading.frequency)) == frequency
    assert " ".join(typed.details.times_of_day) == times


@pytest.mark.parametrize(
    "name", ["Meet the 8:15 train", "Wash at 40", "Keep the heating at 19", "Look at 3 flats"]
)
def test_a_number_in_a_name_stays_there(name):
    assert read_typed(name).name == name


@pytest.mark.parametrize("unclear", ["1:30", "25:00"])
def test_what_is_neither_is_not_lost(unclear):
    assert read_typed(f"Iron, weekly, {unclear}").note == unclear
    assert told(read_sheet(f'Chore,How often\nIron,"weekly, {unclear}"\nMop,daily'), unclear)


def times(source, **options):
    chores = read_sheet(source, **options).chores
    return [" ".join(chore.details.times_of_day) or chore.minutes for chore in chores]


def column(header, *cells):
    return f"Chore;{header}\n" + "".join(f"Mop {chr(65 + n)};{c}\n" for n, c in enumerate(cells))


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (column("Time", "8:15", "9am", "20h", "8"), ["08:15", "09:00", "20:00", "08:00"]),
        (column("Time", "8:15", "6:00:00 PM", "evening"), ["08:15", "18:00", "evening"]),
        (column("Time", "8:15", "18:00", "0:30"), ["08:15", "18:00", "00:30"]),
        (column("Time", "8:15", "18:00", "2h"), ["08:15", "18:00", 120]),
        (column("Uhrzeit", "8", "18.30", "0,34375"), ["08:00", "18:30", "08:15"]),
        (column("When", "daily at 7pm", "Tue 8:15"), ["19:00", "08:15"]),
        (column("Time", "10", "20", "15"), [10, 20, 15]),
        (column("Time", "01:00", "01:30", "02:00"), [60, 90, 120]),
        (column("Time", "2h", "1h30", "6h"), [120, 90, 360]),
        (column("Duration", "5:00", "6h"), [300, 360]),
        ("Bins, weekly, 3 min\nCook, daily, 45 min\nDishes, daily, 21h", [3, 45, "21:00"]),
        (
            "Daily at 7pm\n- Wash up\n\nEvery morning\n- Sweep\n- Mop 18:00",
            ["19:00", "morning", "18:00"],
        ),
        ("Chore,Frequency,Time\nFeed,daily,8:00\nFeed,daily,18:00", ["08:00 18:00"]),
    ],
)
def test_a_sheet(source, expected):
    assert times(source) == expected


def test_a_columns_role_can_be_corrected_either_way():
    assert times(column("Time", "01:00", "02:30"), roles=["chore", "time"]) == ["01:00", "02:30"]
    assert times(column("Time", "5:00", "6:00"), roles=["chore", "minutes"]) == [300, 360]


def test_two_times_for_one_turn_a_day_are_in_doubt():
    (run,) = read_sheet("Chore,Frequency,Time\nRun,Mon,8:00\nRun,Thu,9:00").chores
    assert run.doubt == "“08:00” and “09:00” disagree."


def test_a_workbooks_time_cells_beside_its_durations():
    rows = [
        ["Chore", "Time", "Duration"],
        ["Cook", time(18), timedelta(minutes=75)],
        ["Bins", time(7, 5), time(0, 5)],
    ]
    chores = read_sheet(xlsx({"Chores": rows})).chores
    assert [(*c.details.times_of_day, c.minutes) for c in chores] == [("18:00", 75), ("07:05", 5)]
    cell = '<table:table-cell office:value-type="time" office:time-value="PT08H15M00S"/>'
    assert times(ods(ods_row("Chore", "Time"), ods_row("Cook", cell))) == ["08:15"]
