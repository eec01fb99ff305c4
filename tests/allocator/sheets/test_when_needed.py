"""Words such as "as needed" make a chore one for whoever gets to it."""

import pytest

from allocator.sheets import describe_frequency, read_sheet
from allocator.sheets.words.typed import read_typed
from tests.allocator.sheets.reading import told


@pytest.mark.parametrize(
    ("line", "name", "note"),
    [
        ("Empty the bin when it is full", "Empty the bin", "when it is full"),
        ("Empty the bin when it’s full.", "Empty the bin", "when it’s full"),
        ("Buy toilet paper, as needed", "Buy toilet paper", "as needed"),
        ("Buy milk (when we run out)", "Buy milk", "when we run out"),
        ("Buy milk (if needed).", "Buy milk", "if needed"),
        ("Descale - as and when required, 10 min", "Descale", "as and when required"),
        ("Bins (when full, 5 min)", "Bins", "when full"),
        ("Müll rausbringen, wenn er voll ist", "Müll rausbringen", "wenn er voll ist"),
        ("Klopapier kaufen bei Bedarf", "Klopapier kaufen", "bei Bedarf"),
        ("Vider la poubelle quand elle est pleine", "Vider la poubelle", "quand elle est pleine"),
        ("Comprar papel cuando haga falta", "Comprar papel", "cuando haga falta"),
        ("Glas wegbrengen indien nodig", "Glas wegbrengen", "indien nodig"),
    ],
)
def test_a_typed_line(line, name, note):
    typed = read_typed(line)
    assert (typed.name, typed.note, typed.details.kind) == (name, note, "anyone")


@pytest.mark.parametrize(
    "line", ["Mop daily, as needed", "Mop daily or as needed", "Mop (daily, if needed)"]
)
def test_a_frequency_beside_the_words_keeps_the_turns(line):
    typed = read_typed(line)
    assert (typed.name, typed.details.kind) == ("Mop", "shared")
    assert describe_frequency(typed.reading.frequency) == "daily"


@pytest.mark.parametrize(
    "line",
    ["As needed", "Check if needed items are in", "Buy gas needed", "Move it if needed, 2 people"],
)
def test_other_lines_are_left_alone(line):
    typed = read_typed(line)
    assert typed.details.kind == "shared"
    assert line.startswith(typed.name)
    assert "needed" in typed.name


@pytest.mark.parametrize(
    "text",
    [
        "Mop daily\nEmpty the bin when it is full",
        "Mop daily\nEmpty the bin, as needed",
        "Mop daily, Dust weekly, Empty the bin, as needed",
        "Chore,How often\nMop,daily\nEmpty the bin,When full",
        "Chore,How often\nMop,daily\nEmpty the bin (as needed),",
        "Empty the bin,as needed\nBins,Tue\nMop,daily",
        "# Weekly plan\n- Mop\n## As needed\n- Empty the bin\n- Dust monthly",
        "- Mop daily\n- Empty the bin\n  - How often: as needed",
        "- Mop daily\n- Empty the bin\n  - as needed",
    ],
)
def test_a_list_or_a_table(text):
    sheet = read_sheet(text)
    for_anyone = [chore for chore in sheet.chores if chore.details.kind == "anyone"]
    assert [(chore.name, chore.doubt) for chore in for_anyone] == [("Empty the bin", "")]
    assert told(sheet, "when they are needed", "Empty the bin")


def test_a_row_with_a_frequency_keeps_its_name_and_its_turns():
    (chore,) = read_sheet("Chore,How often\nEmpty the bin when full,daily").chores
    assert (chore.name, chore.details.kind) == ("Empty the bin when full", "shared")
