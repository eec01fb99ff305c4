"""What a new household starts with, and the way back into one on a new phone."""

import pytest
from django.urls import reverse

from chores_site.households import invitations, starters
from chores_site.households.models import Chore
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import add_chore

pytestmark = pytest.mark.usefixtures("db", "clock")


def test_a_quick_split_says_that_its_time_is_for_each_turn(client):
    assert "Bins × 2 (5 min each)" in text(client.get(reverse("quick"), {"example": ""}))


def test_somebody_who_types_their_own_name_is_shown_the_way_back_in(client):
    ada, _ben, _sam = make_household()
    page = text(client.post(invitations.path(ada.household), {"name": "ben"}))
    assert "Ben is here already. Is that you?" in page
    assert ("get a code" in page, "initial" in page, ada.household.members.count()) == (
        True,
        False,
        3,
    )


@pytest.mark.parametrize(
    ("zone", "season"), [("Europe/London", (4, 10)), ("Australia/Sydney", (10, 4))]
)
def test_mowing_comes_with_its_season_and_every_starter_with_an_emoji(zone, season):
    [mowing] = starters.chosen(["Mow the lawn"], zone)
    assert mowing.season == season
    assert all(chore.emoji for chore in starters.starter_chores())


def test_a_typed_chore_takes_the_emoji_of_a_like_name_and_its_note_has_steps(as_member):
    ada = make_household()[0]
    fields = {
        "name": "Hoover the stairs",
        "how_often": "weekly",
        "note": "Top first\r\n\r\nThen the rail",
    }
    as_member(ada).post(at(ada, "chores"), fields)
    chore = Chore.objects.last()
    assert (chore.emoji, chore.steps) == ("🧹", ["Top first", "Then the rail"])


def test_only_a_chore_that_came_after_the_first_split_is_pointed_out_as_new(as_member):
    ada, _ben = make_household({"Ada": "", "Ben": ""})
    assert "· new" not in text(as_member(ada).get(at(ada, "marks")))
    split_round(ada)
    add_chore(ada.household, "Dust", Chore().frequency)
    assert "· new" in text(as_member(ada).get(at(ada, "marks")))
