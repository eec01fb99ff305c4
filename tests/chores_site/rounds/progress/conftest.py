import pytest

from allocator.frequency import Frequency
from tests.chores_site.builders import WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import change_chore


def make_pair():
    """Ada cooks for 45 minutes on Mondays and Tuesdays. Ben has the weekly shower, of 20."""
    listed = {"Cook": Frequency(2, 1, "week", (0, 1)), "Shower": WEEKLY}
    people = {"Ada": "ee", "Ben": "ee"}
    ada, ben = make_household(people, listed, minutes=[45, 20], auto_start=True)
    change_chore(ada.household, "Cook", pinned_to=ada)
    change_chore(ada.household, "Shower", pinned_to=ben)
    split_round(ada)
    return ada, ben


@pytest.fixture
def pair(clock, built_once):
    return built_once(make_pair)
