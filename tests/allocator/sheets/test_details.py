import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator.details import Details, Season
from allocator.quick.entries import Item, item_lines, read_items
from allocator.sheets import SheetChore, chore_rows, read_sheet, write_csv
from allocator.sheets.to_problem import count_turns, sheet_problem
from allocator.splitting import SplitError, split_problem

PAIR, SUMMER = Details(people=2), Details(season=Season(4, 10))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Cook dinner (daily, 2 people)", [("Cook dinner", 7, PAIR, "")]),
        ("Mow the lawn (weekly, April to October)", [("Mow the lawn", 1, SUMMER, "")]),
        ("Mow the lawn Apr-Oct", [("Mow the lawn", 1, SUMMER, "")]),
        ("Cook (daily, in pairs, no nuts)", [("Cook", 7, PAIR, "no nuts")]),
        ("Cook for 2 people", [("Cook for 2 people", 1, Details(), "")]),
        ("Party (weekly, 40 people)", [("Party", 1, Details(), "40 people")]),
        ("Dishes - daily - one person keeps it", [("Dishes", 7, Details(kind="kept"), "")]),
        (
            "Cook, daily, 2 people\nMow, weekly, 30 min\nRake, weekly, Apr-Oct",
            [("Cook", 7, PAIR, ""), ("Mow", 1, Details(), ""), ("Rake", 1, SUMMER, "")],
        ),
        ('Chore,How often\nMow,"weekly, April to October"', [("Mow", 1, SUMMER, "")]),
        ("Chore,People needed\nCook,2\nMop,1", [("Cook", 1, PAIR, ""), ("Mop", 1, Details(), "")]),
    ],
)
def test_nothing_typed_is_dropped(text, expected):
    found = read_sheet(text).chores
    assert [(c.name, c.frequency.turns_per_week, c.details, c.note) for c in found] == expected


months = st.integers(1, 12)
kinds = st.sampled_from(
    [
        {},
        {"people": 3},
        {"kind": "kept"},
        {"kind": "anyone"},
        {"kind": "own"},
        {"kind": "own", "own_for": ("Ada", "Lee, Jo (2)")},
    ]
)
details = st.builds(
    lambda kind, season, paused: Details(**kind, season=season, paused=paused),
    kinds,
    st.none() | st.builds(Season, months, months),
    st.booleans(),
)


@settings(max_examples=60)
@given(st.lists(details, min_size=1, max_size=4))
def test_an_exported_list_comes_back_with_its_details(listed):
    chores = [
        SheetChore(f"Job {chr(65 + n)}", note="2 people", details=d) for n, d in enumerate(listed)
    ]
    back = read_sheet(write_csv(chore_rows(chores))).chores
    assert [(chore.details, chore.note) for chore in back] == [(d, "2 people") for d in listed]


def split(text):
    sheet = read_sheet(text)
    counts, notices = count_turns(sheet.chores, "chores")
    return split_problem(sheet_problem(sheet, counts)), notices


def test_a_sheet_is_split_by_its_details():
    result, notices = split(
        "Chore,How often,Rules,Ada,Ben,Sam\n"
        "Cook,3 a week,2 people,easy,hard,hard\n"
        "Dishes,daily,one person keeps it,easy,easy,easy\n"
        "Beds,daily,everyone does their own,easy,easy,easy\n"
    )
    assert [len(set(result.owners[n : n + 2])) for n in (0, 2, 4)] == [2, 2, 2]
    assert (len(result.owners), len(set(result.owners[6:]))) == (13, 1)
    assert notices == ["Not part of the split: “Beds” (everyone does their own)."]


def test_a_chore_that_needs_more_people_than_there_are_is_named():
    with pytest.raises(SplitError, match="“Cook” needs more people"):
        split("Chore,Rules,Ada,Ben\nCook,3 people,easy,hard\n")


def test_quick_split_keeps_the_details_through_its_own_lines():
    items, notices = read_items(
        "Cook (daily, 2 people, no nuts)\nDishes x3, one person keeps it", "chores"
    )
    assert items == (Item("Cook", 7, people=2), Item("Dishes", 3, kept=True))
    assert notices == ["“no nuts” beside “Cook” has no part in the split."]
    assert read_items(item_lines(items, "chores"), "chores")[0] == items
