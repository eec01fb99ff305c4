from dataclasses import replace

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from allocator.details import Details, Season
from allocator.quick.entries import (
    Item,
    by_the_day,
    chore_lines,
    item_lines,
    people_lines,
    read_items,
    read_list,
    read_people,
)
from tests.allocator.sheets.strategies import chore_lists

DETAILS = [
    Details(),
    Details(kind="kept", times_of_day=("morning", "evening")),
    Details(people=2, season=Season(4, 10), in_turns=True),
]


@given(chore_lists, st.integers(1, 40), st.sampled_from(["chores", "goods"]))
def test_any_name_from_a_sheet_keeps_its_turns_and_settles_in_the_list(chores, turns, kind):
    items, notices = read_items(item_lines([Item(chores[0].name, turns)], kind), kind)
    assert ([item.turns for item in items], notices) == ([turns], [])
    assert read_items(item_lines(items, kind), kind)[0] == items


def test_people_are_typed_as_in_a_sentence():
    assert read_people("Ada, Sandy and Mo\nJo & Sam, and Di") == (
        "Ada",
        "Sandy",
        "Mo",
        "Jo & Sam",
        "Di",
    )


@given(st.text(max_size=30))
@example("Jo and Sam,and Di")
def test_any_name_stays_one_person(name):
    assert len(read_people(people_lines([name]))) == 1


def test_chores_on_one_line_are_split_at_commas_but_not_from_their_details():
    items, _notices = read_items("dishes, bins x2, vacuum\nMop, twice a week", "chores")
    assert [(item.name, item.turns) for item in items] == [
        ("dishes", 1), ("bins", 2), ("vacuum", 1), ("Mop", 2)
    ]  # fmt: skip


def turns(text, kind):
    return {item.name: item.turns for item in read_items(text, kind)[0]}


@pytest.mark.parametrize(
    "name",
    [
        "Ring worth $1,200",
        "Table, oak",
        "Table, oak, seats six",
        "Rug 2 x 3",
        "Rug 2 × 3",
        "Rug 2×3",
        "Rug 1,5 x 2",
        "Mirror 40cm x 60",
        "Shelf 80 x 30 x 200",
    ],
)
def test_a_thing_on_its_own_line_is_one_thing(name):
    assert turns(f"Piano\n{name}", "goods") == {"Piano": 1, name: 1}
    for count in (1, 3):
        assert turns(item_lines([Item(name, count)], "goods"), "goods") == {name: count}


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("Ring worth $1,200, sofa", "goods", {"Ring worth $1,200": 1, "sofa": 1}),
        ("Sofa,\nTable, oak x2,", "goods", {"Sofa": 1, "Table, oak": 2}),
        ("Chairs x 4\nPS5 x 2\nRug 2 x 3 x2", "goods", {"Chairs": 4, "PS5": 2, "Rug 2 x 3": 2}),
        (
            "Vacuum, upstairs\nDust, upstairs",
            "chores",
            {"Vacuum, upstairs": 1, "Dust, upstairs": 1},
        ),
        ("dishes, vacuum\nMop", "chores", {"dishes": 1, "vacuum": 1, "Mop": 1}),
        ("Cook, daily, 1,5 h", "chores", {"Cook": 7}),
    ],
)
def test_commas_part_a_list_and_a_count_follows_a_name(text, kind, expected):
    assert turns(text, kind) == expected


@given(chore_lists, st.sampled_from([None, 45]), st.sampled_from(DETAILS))
def test_any_chore_from_a_sheet_keeps_its_frequency_in_the_list(chores, minutes, details):
    chore = replace(chores[0], minutes=minutes, details=details)
    [read] = read_list(chore_lines([chore]), "chores")
    assert by_the_day(read.frequency) == by_the_day(chore.frequency)
    assert (read.minutes, read.details) == (minutes, details)
    # The grid knows it by this name.
    assert [read.name] == list(turns(item_lines([Item(chore.name)], "chores"), "chores"))
