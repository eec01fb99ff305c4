"""The editable table, through Quick split's page and a household's."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.allocator.quick.pages import controls, send, start
from tests.allocator.sheets.reading import xlsx
from tests.chores_site.builders import make_household
from tests.chores_site.reading import at

NOTE = (
    "## Daily\n- Mop\n- Dust\n- Not a chore\n## Rare\n- Oven\n- Gutters\n\nPolish all of the brass."
)


def keys(page):
    form = page.context.get("sheet_form") or page.context["form"]
    rows = {row.chore.name: row.key for row in form.table}
    return rows | {f"#{section.title}": section.key for section in form.table.sections}


def edits(page, changes):
    """`changes` goes by a row's name or a #section's. None unticks."""
    posted, found = controls(page), keys(page)
    posted |= {f"{f}-{found[name]}": v for name, own in changes.items() for f, v in own.items()}
    return {name: value for name, value in posted.items() if value is not None}


@pytest.fixture
def home(db, client):
    [ada] = make_household({"Ada": ""}, {})
    client.force_login(ada.user)
    return ada.household, lambda data: client.post(at(ada, "import"), data)


def saved(household):
    return [(c.name, c.how_often, c.minutes, c.room) for c in household.chores.all()]


CORRECTIONS = {
    "Mop": {"name": "Mop up", "minutes": "1h"},
    "Dust": {"often": "Mon, Thu", "minutes": "5"},
    "Not a chore": {"keep": None},
    "#Rare": {"often": "monthly", "minutes": "40", "room": "Shed"},
    "Polish all of the brass.": {"keep": "on", "name": "Brass", "minutes": "9"},
}


def test_a_household_gets_the_rows_as_they_were_corrected(home):
    household, post = home
    page = post({"text": NOTE})
    assert page.text.index('value="Oven"') < page.text.index('value="Mop"')
    assert post(edits(page, CORRECTIONS) | {"confirm": ""}).status_code == 302
    assert saved(household) == [
        ("Mop up", "daily", 60, ""),
        ("Dust", "Mon, Thu", 5, ""),
        ("Oven", "monthly", 40, "Shed"),
        ("Gutters", "monthly", 40, "Shed"),
        ("Brass", "weekly", 9, ""),
    ]


def test_quick_split_takes_the_same_corrections(client, db):
    page = send(client, start(client), pasted=NOTE, read="")
    assert "Not a chore" in controls(page)["items"]
    # Another button posts them too, without JavaScript. They wait in the table.
    page = client.post("/quick/", edits(page, CORRECTIONS))
    assert "Not a chore" in controls(page)["items"]
    assert controls(send(client, page, read=""))["items"].split("\n") == [
        "Mop up × 7, 60 min",
        "Dust (Mon, Thu), 5 min",
        "Oven (monthly), 40 min",
        "Gutters (monthly), 40 min",
        "Brass, 9 min",
    ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"often": "now and then"}, "Say how often"),
        ({"minutes": "0"}, "whole minutes"),
        ({"minutes": "1.5"}, "whole minutes"),
        ({"name": " "}, "needs a name"),
        ({"name": "MOP"}, "Another row has this name"),
    ],
)
def test_a_bad_correction_is_named_and_loses_no_other(home, change, message):
    household, post = home
    page = post(
        edits(post({"text": NOTE}), {"Dust": change, "Oven": {"name": "Hob"}}) | {"confirm": ""}
    )
    assert (message in page.text, 'value="Hob"' in page.text, saved(household)) == (True, True, [])


def test_a_correction_outlives_a_change_of_roles_and_marks_follow_a_new_name(home):
    household, post = home
    page = post({"text": "Chore,Zed,Kit\nMop,2,easy\nBins,9,hard\nOven,4,hard"})
    changes = {"Mop": {"name": "Sweep"}, "Oven": {"keep": None}}
    page = post(edits(page, changes) | {"role": ["chore", "minutes", "marks"], "confirm": ""})
    assert saved(household) == []
    post(controls(page) | {"role": ["chore", "minutes", "marks"], "confirm": ""})
    assert saved(household) == [("Sweep", "weekly", 2, ""), ("Bins", "weekly", 9, "")]
    marks = household.members.get(name="Kit").marks.values_list("chore__name", "value")
    assert dict(marks) == {"Sweep": "easy", "Bins": "difficult"}


def test_another_worksheet_is_previewed_before_it_is_saved(home):
    household, post = home
    book = xlsx({"Jobs": [["Chore", "How often"], ["Mop", "daily"]], "Old": [["Paint"], ["Sand"]]})
    page = post({"file": SimpleUploadedFile("a.xlsx", book)})
    page = post(
        controls(page) | {"role": ["chore", "frequency"], "worksheet": "Old", "confirm": ""}
    )
    assert saved(household) == []
    post(controls(page) | {"confirm": ""})
    assert [name for name, *_rest in saved(household)] == ["Paint", "Sand"]


def test_the_longest_list_can_be_confirmed_from_a_browser(home):
    household, post = home
    lines = [
        f"## Part {n}\n" * (n % 10 == 0) + f"- Job {n}a\n\nSee to it now.\n" for n in range(500)
    ]
    post(controls(post({"text": "".join(lines)})) | {"confirm": ""})
    assert household.chores.count() == 500


def test_a_list_too_long_for_quick_split_can_be_cut_down(client, db):
    text = "## A\n- Mop\n## B\n" + "".join(f"- Job {n}a\n" for n in range(60))
    page = send(client, start(client), pasted=text, read="")
    assert "That is 61 items" in page.text
    page = client.post("/quick/", edits(page, {"#B": {"drop": "on"}}) | {"read": ""})
    assert controls(page)["items"] == "Mop"
