"""Lines of a note that stand among the chores and are none: fields, explanations and people."""

import pytest

from allocator.sheets import read_sheet
from tests.allocator.sheets.reading import summary

LIST = "# Our jobs\n\n- Mop the hall\n- Feed the hens\n\n"
HENS = "The grain is in the blue drum by the gate. Two scoops are plenty."
NOISE = "Please keep it down after ten, as the walls are thin."
EXPLANATION = "It may only be the heading of an explanation."


def doubted(sheet, words):
    return [chore.name for chore in sheet.chores if words in chore.doubt]


@pytest.mark.parametrize(
    "field",
    [
        "- [ ] repeat:: daily",
        "- recurrence::every day",
        "frequency:: daily",
        "- [repeat:: daily]",
        "- every:: day",
        "- due:: daily",
        "* **Repeats**:: daily",
        "- Repeats: daily",
        "tags:: home\nrepeat:: daily",
        "- owner:: Kim\n- repeat:: daily\n- created:: 2027-03-01",
    ],
)
@pytest.mark.parametrize("title", ["", "# At home\n\n", "Our chores\n"])
def test_a_field_that_opens_a_list_holds_for_its_items(title, field):
    sheet = read_sheet(f"{title}{field}\n- [ ] Mop\n- [ ] Air the beds\n")
    assert summary(sheet) == "Mop = daily; Air the beds = daily"


@pytest.mark.parametrize(
    "first",
    [
        "- Mop [repeat:: daily]",
        "- Mop (repeat:: daily) [owner:: Kim]",
        "- Mop repeat:: daily",
        "- Mop\n  repeat:: daily",
        "- Mop\n  id:: 64af\n  repeat:: daily",
        "- Mop\nrepeat:: daily",
        "- Mop\n- repeat:: daily",
        "- Mop:: daily",
    ],
)
def test_a_field_in_or_after_an_item_holds_for_that_item(first):
    assert summary(read_sheet(f"{first}\n- Dust\n")) == "Mop = daily; Dust = weekly"


def test_each_field_holds_until_the_next():
    sheet = read_sheet("- repeat:: daily\n- Mop\n- repeat:: monthly\n- Dust\n- Hamster:: weekly")
    assert summary(sheet) == "Mop = daily; Dust = monthly; Hamster = weekly"


@pytest.mark.parametrize("heading", ["## {}", "### {}", "# {}", "**{}**", "{}:", "{}", "{}\n---"])
@pytest.mark.parametrize("list_first", [True, False])
def test_headings_over_explanations_are_no_chores_beside_a_list(heading, list_first):
    parts = f"{heading.format('Feeding')}\n{HENS}\n\n{heading.format('Quiet hours')}\n{NOISE}\n\n"
    sheet = read_sheet(LIST + parts if list_first else parts + LIST)
    assert summary(sheet) == "Mop the hall = weekly; Feed the hens = weekly"


@pytest.mark.parametrize(
    "listed", ["Mop the hall\nFeed the hens", "| Chore |\n|-|\n| Mop the hall |\n| Feed the hens |"]
)
def test_the_list_needs_no_bullets(listed):
    sheet = read_sheet(f"# Our jobs\n\n{listed}\n\n## Feeding\n{HENS}\n\n## Quiet hours\n{NOISE}")
    assert summary(sheet) == "Mop the hall = weekly; Feed the hens = weekly"


@pytest.mark.parametrize(
    "explanation",
    [
        f"{NOISE} 🙏",
        f"{NOISE} Thanks all",
        f"{HENS[:-1]} for the whole flock, so\nplease give no more.",
    ],
)
def test_an_explanation_may_end_anyhow_or_be_wrapped(explanation):
    sheet = read_sheet(f"{LIST}## Feeding\n{explanation}\n")
    assert summary(sheet) == "Mop the hall = weekly; Feed the hens = weekly"


def test_with_no_list_such_headings_are_chores_in_doubt():
    sheet = read_sheet(f"# Weekly\n\n## Feeding\n{HENS}\n\n## Quiet hours\n{NOISE}\n")
    assert doubted(sheet, EXPLANATION) == ["Feeding", "Quiet hours"]


def test_a_heading_with_a_frequency_under_it_is_a_chore_even_beside_a_list():
    sheet = read_sheet(f"{LIST}## Feeding\ndaily\n\n{HENS}\n\n## Quiet hours\n{NOISE}\n")
    assert "Feeding = daily" in summary(sheet)
    assert doubted(sheet, EXPLANATION) == ["Quiet hours"]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("Bathroom - B weekly", "Bathroom - B"),
        ("- Kitchen: Noor (weekly)", "Kitchen: Noor"),
        ("Hall – Jo & Kim, weekly", "Hall – Jo & Kim"),
        ("Garden - Jo and Kim", "Garden - Jo and Kim"),
    ],
)
def test_a_person_after_a_room_does_not_become_the_chore(line, name):
    sheet = read_sheet(f"{line}\nKitchen - Mop daily\nBins monthly")
    assert [chore.name for chore in sheet.chores] == [name, "Mop", "Bins"]
    assert doubted(sheet, "may be a person") == [name]
