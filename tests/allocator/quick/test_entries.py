from hypothesis import example, given
from hypothesis import strategies as st

from allocator.quick.entries import Item, item_lines, people_lines, read_items, read_people
from tests.allocator.sheets.strategies import chore_lists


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
