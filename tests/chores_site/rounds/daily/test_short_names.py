import pytest
from hypothesis import given
from hypothesis import strategies as st

from allocator.names import look_key, tidy
from chores_site.rounds.daily.short_names import short_names

FAMILY = "👩\u200d👩\u200d👧"


@pytest.mark.parametrize(
    "expected",
    [
        {"Ada": "Ada", "Tomás": "Tomás", "Maximilian": "Maxi", "Jo Miller": "Jo"},
        {"Alex": "Alex", "Alexander": "Al…er", "Alexandra": "Al…ra"},
        {"Anna Berg": "Anna B", "Anna Kim": "Anna K", "Annabel": "An…el"},
        {"Anna Berg": "An…rg", "Anna Bauer": "An…er"},
        {"Room 11": "Roo 11", "Room 12": "Roo 12"},
        {"Mariella": "Mar1", "Marinella": "Mar2"},
        {"Zoë": "Zoë", "Zoe": "Zoe", "Hélène": "Hé…ne", "Helena": "He…na"},
        {"李明": "李明", "王小华": "王…华", "王小伟": "王…伟"},
        {f"{FAMILY * 3}": f"{FAMILY * 2}", "🇩🇪🇫🇷🇪🇸": "🇩🇪🇫🇷", "👍🏽👍🏽👍🏽": "👍🏽👍🏽"},
        {"x\u0323" * 6: "x\u0323" * 4},
    ],
)
def test_a_name_is_shortened_to_what_tells_it_from_the_others(expected):
    assert short_names(list(expected)) == list(expected.values())


def test_a_leaver_and_a_newcomer_of_one_name_are_told_apart():
    assert short_names(["Sam", "Ada", "Sam"]) == ["Sam1", "Ada", "Sam2"]


@given(st.lists(st.text("aAáb1 李🦊\u200d", min_size=1, max_size=9).map(tidy).filter(bool)))
def test_no_two_short_names_look_the_same(names):
    shorts = short_names(names)
    assert len({look_key(short) for short in shorts}) == len(names)
    assert all(shorts)
