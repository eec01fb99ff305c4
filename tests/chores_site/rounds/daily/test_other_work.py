"""Any member can record work that is no chore."""

import json

import pytest
from django.test import Client

from chores_site.rounds.balance.services import extra_work
from chores_site.rounds.sharing import services as links
from chores_site.rounds.state.habits import last_done
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import at, text, unfolded
from tests.chores_site.rounds.living import day, figures, go_away, told

pytestmark = pytest.mark.usefixtures("db", "clock")
PLUMBER = {"name": "Waiting for the plumber", "minutes": 40}
NEWS = "Ben did other work: “Waiting for the plumber”, 40 min."


@pytest.fixture
def home(client):
    ada, ben, sam = make_household(minutes=[40, 60, 30])
    split_round(ada)
    client.force_login(ben.user)
    return ada, ben, sam


def test_my_turns_links_to_it_from_the_second_day_on(home, client, clock):
    ben = home[1]
    assert at(ben, "other_work") not in client.get(at(ben, "my_turns")).text
    clock.set(day(1))
    assert at(ben, "other_work") in client.get(at(ben, "my_turns")).text


def test_it_counts_the_others_are_told_and_it_can_be_a_gift_or_undone(home, client):
    ada, ben, _sam = home
    page = client.post(at(ben, "other_work"), PLUMBER, follow=True)
    assert "Waiting for the plumber Mon 1 Mar · 40 min" in text(page)
    assert figures(ada) == [0, 40, 0]
    assert [NEWS in told(member) for member in home] == [True, False, True]
    assert last_done(ada.household) == {}
    entry = at(ben, "entry", ada.household.entries.get().pk)
    for button, ahead in (("gift", 0), ("favour", 40), ("undo", 0)):
        client.post(entry, {button: ""})
        assert figures(ada) == [0, ahead, 0]
    assert NEWS not in told(ada)


def test_a_form_counts_once_unless_it_is_filled_in_anew(home, client):
    ben = home[1]
    for minutes in (40, 40, 10):
        client.post(at(ben, "other_work"), PLUMBER | {"minutes": minutes, "token": "one"})
    assert figures(ben) == [0, 50, 0]


@pytest.mark.parametrize(
    "wrong", [{"name": " "}, {"minutes": "0"}, {"on": "2027-03-02"}, {"on": "2026-03-01"}]
)
def test_a_wrong_field_is_named_and_nothing_is_saved(home, client, wrong):
    ben = home[1]
    page = client.post(at(ben, "other_work"), PLUMBER | wrong)
    assert list(page.context["form"].errors) == list(wrong)
    assert figures(ben) == [0, 0, 0]


def test_it_is_one_turn_where_every_turn_counts_the_same(client):
    ada, ben, _sam = make_household()
    client.force_login(ben.user)
    assert 'name="minutes"' not in client.get(at(ben, "other_work")).text
    client.post(at(ben, "other_work"), {"name": "Waiting in"})
    assert figures(ada) == [0, 15, 0]
    assert "Ben did other work: “Waiting in”." in told(ada)


def test_the_next_split_pays_it_back_and_says_so(home, client):
    ada, ben, sam = home
    extra_work.add_work("Waiting for the plumber", 40, ben, by=ben)
    ahead = split_round(ada).round
    assert figures(ada) == [0, 0, 0]
    go_away(sam, 9, 9)
    assert [work.chore for work in ahead.latest().split.problem.carried] == [PLUMBER["name"]]
    assert PLUMBER["name"] in unfolded(client, at(ben, "round", ahead.pk))
    assert PLUMBER["name"] in text(client.get(at(ben, "balance"), follow=True))
    (entry,) = json.loads(client.get(at(ben, "my_data")).getvalue())["entries"]
    assert (entry["chore_id"], entry["chore_name"]) == (None, PLUMBER["name"])


def test_the_api(home):
    ada, ben, sam = home
    api = Caller(ada)
    body = PLUMBER | {"by": ben.pk, "on": "2027-02-27"}
    answer = PLUMBER | {"member_id": ben.pk, "day": "2027-02-27"}
    assert api("POST", "work", body, 201) == api("POST", "work", body, 201) == answer
    for key in ("a", "a", "b"):
        api("POST", "work", PLUMBER | {"key": key}, 201)
    api("POST", "work", {"name": "Fixing the gate", "minutes": 5, "by": ben.pk}, 201)
    assert figures(ada) == [80, 45, 0]
    assert NEWS in told(ben)
    for wrong in ({"name": " "}, {"minutes": 0}, {"on": "2027-03-02"}):
        assert api.refusal("POST", "work", PLUMBER | wrong) == (422, "invalid", *wrong)
    assert Caller(sam).refusal("POST", "work", body)[0] == 403


def test_a_link_shows_its_name_only_in_a_split_that_pays_it_back(home):
    ada, ben, _sam = home
    household = ada.household
    extra_work.add_work(PLUMBER["name"], 40, ben, by=ben)
    links.set_kitchen_link(True, by=ada)
    assert PLUMBER["name"] not in Client().get(f"/kitchen/{household.kitchen_token}/").text
    shown = []
    for round in (household.rounds.get(), split_round(ada).round):
        links.set_share_link(round, True, by=ada)
        round.refresh_from_db()
        shown.append(PLUMBER["name"] in unfolded(Client(), f"/s/{round.share_token}/"))
    assert shown == [False, True]
