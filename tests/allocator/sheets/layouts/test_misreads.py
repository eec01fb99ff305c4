"""More cases of the kinds that were once misread with no warning."""

import pytest

from allocator.sheets import read_sheet
from tests.allocator.sheets.reading import difficult, summary, turns


@pytest.mark.parametrize(
    ("line", "read", "minutes"),
    [
        ("Sortir les poubelles mardi 20h", "Sortir les poubelles = Tue", None),
        ("Sortir les poubelles (mardi 7h30), 5 min", "Sortir les poubelles = Tue", 5),
        ("Repasser mardi 2h", "Repasser = Tue", 120),
        ("Mop weekly, a quarter of an hour", "Mop = weekly", 15),
        ("Mop weekly, an hour and a half", "Mop = weekly", 90),
        ("Balayer tous les jours, un quart d’heure", "Balayer = daily", 15),
        ("Planchar cada semana, hora y media", "Planchar = weekly", 90),
        ("Stofzuigen wekelijks, drie kwartier", "Stofzuigen = weekly", 45),
    ],
)
def test_a_time_beside_a_frequency(line, read, minutes):
    sheet = read_sheet(line)
    assert (summary(sheet), sheet.chores[0].minutes) == (read, minutes)


def test_an_unlikely_time_is_kept_and_flagged():
    paint, mop = read_sheet("Paint the fence, yearly, 9h\nMop, weekly, 4h").chores
    assert (paint.minutes, "time of day" in paint.doubt, mop.doubt) == (540, True, "")


@pytest.mark.parametrize(
    ("title", "hers"),
    [
        ("Scores (1 = hate it; 5 = love it)", ["Mop"]),
        ("How much do you enjoy each chore?", ["Mop"]),
        ("Scores (1 = easy; 5 = hard)", ["Dust", "Cook"]),
        ("Scores (5 = hate it)", ["Dust", "Cook"]),
    ],
)
def test_a_scale_goes_the_way_that_its_title_says(title, hers):
    sheet = read_sheet(f"{title},,\nChore,Ada,Ben\nMop,1,5\nDust,4,2\nCook,5,1")
    assert difficult(sheet)["Ada"] == hers


def test_a_chore_under_two_appliances_is_two_and_under_two_people_is_one():
    text = "## {}\n- Clean the filter\n\n## {}\n- Clean the filter\n"
    two = read_sheet(text.format("Dishwasher", "Washing machine"))
    assert list(turns(two)) == ["Clean the filter", "Clean the filter (Washing machine)"]
    assert list(turns(read_sheet(text.format("Ada", "Ben")))) == ["Clean the filter"]


def test_a_list_that_was_pasted_twice_counts_once():
    sheet = read_sheet("Chore,Details\n" + "Mop,Hot water\nDust,Shelves\n" * 2)
    assert turns(sheet) == {"Mop": 1, "Dust": 1}


def test_steps_are_a_note_unless_they_are_chores_in_a_room():
    sheet = read_sheet(
        "- Clean the hutch (20 min)\n  - Empty it\n  - Sweep it\n- Kitchen (1 h)\n  - Mop"
    )
    assert [(c.name, c.note) for c in sheet.chores] == [
        ("Clean the hutch", "Empty it\nSweep it"),
        ("Mop", ""),
    ]


def test_todoists_notes_and_sub_tasks_belong_to_their_task():
    rows = [
        "TYPE,CONTENT,INDENT,DATE,DURATION,DURATION_UNIT",
        "task,Clean the bathroom,1,every week,40,minute",
        "note,No bleach,,,,",
        "task,Sink,2,,,",
        "task,Descale the tap,2,every month,,",
        "section,Empty,,,,",
    ]
    chores = read_sheet("\n".join(rows)).chores
    assert [(c.name, c.note, c.minutes) for c in chores] == [
        ("Clean the bathroom", "No bleach\nSink", 40),
        ("Descale the tap", "", None),
    ]
