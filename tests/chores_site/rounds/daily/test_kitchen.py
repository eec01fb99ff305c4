"""The kitchen screen, and a parent's view."""

import re

import pytest
from django.test import Client

from chores_site.households.services import members
from chores_site.rounds.daily.services import turns
from chores_site.rounds.sharing import services as links
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.reading import HTMX, at, text
from tests.chores_site.rounds.living import change_chore, day, on

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def family():
    """Ada cooks daily, and Mia, who has no device, feeds the cat."""
    ada, mia = make_household({"Ada": "ex", "Mia": "xe"}, {"Cook": DAILY, "Feed the cat": DAILY})
    mia.user.delete()
    mia.refresh_from_db()
    split_round(ada)
    links.set_kitchen_link(True, by=ada)
    links.set_household_link(True, by=ada)
    return ada, mia, f"/kitchen/{ada.household.kitchen_token}/"


def test_the_link_ticks_todays_turns_and_nothing_else(family, client):
    ada, mia, screen = family
    other = make_household()[0]
    split_round(other)
    page = client.get(screen).text
    assert re.findall(r'<a [^>]*href="([^"]*)"', page) == ["#main"]
    tried = (on(mia, 0), on(mia, 1), other.turns.first())
    assert [client.post(f"{screen}{turn.pk}/").status_code for turn in tried] == [302, 404, 404]
    client.post(f"{screen}{on(ada, 0).pk}/", {"skip": "", "doer": mia.pk, "undo": ""})
    assert [bool(turn.closed_at) for turn in (on(mia, 0), on(mia, 1), on(ada, 0))] == [
        True,
        False,
        False,
    ]
    read_only = ada.household.board_token
    assert client.post(f"/kitchen/{read_only}/{on(ada, 0).pk}/").status_code == 404
    forms = re.findall(r'<form[^>]*?(?:action="(.*?)".*?)?>', client.get(f"/now/{read_only}/").text)
    assert forms == ["/language/"]


@pytest.mark.parametrize("kind", ["kitchen", "household"])
def test_a_screen_follows_ticks_and_midnight_and_ends_with_its_link(family, clock, kind):
    ada, mia, screen = family
    url = screen if kind == "kitchen" else f"/now/{ada.household.board_token}/"

    def poll_after(change):
        state = re.search(r"\?state=(\w+)", Client().get(url).text)[1]
        change()
        return Client().get(url, {"state": state}, headers=HTMX)

    assert poll_after(lambda: None).status_code == 204
    clock.set(day(0), "23:59")
    assert poll_after(lambda: turns.set_done(on(mia, 0), True, by=ada)).status_code == 200
    rolled = poll_after(lambda: clock.set(day(1), "00:00")).text
    on_the_board = 'id="day-2027-03-02" aria-current="date"'
    assert ("Tuesday 2 March" if kind == "kitchen" else on_the_board) in rolled
    revoked = poll_after(lambda: getattr(links, f"set_{kind}_link")(False, by=ada))
    assert (revoked.status_code, revoked["HX-Refresh"]) == (404, "true")


def test_a_tap_that_arrives_after_midnight_still_counts(family, client, clock):
    ada, mia, screen = family
    clock.set(day(0), "23:40")
    client.post(f"{screen}{on(ada, 0).pk}/")
    clock.set(day(1), "00:10")
    client.post(f"{screen}{on(mia, 0).pk}/", headers=HTMX)
    client.post(f"{screen}{on(ada, 0).pk}/", {"undo": ""}, headers=HTMX)
    assert [bool(on(member, 0).done_at) for member in (mia, ada)] == [True, False]


def test_the_link_cannot_reach_far_back(family, client, clock):
    ada, mia, screen = family
    turns.set_done(on(ada, 5), True, by=ada)
    clock.set(day(8))
    tried = (on(mia, 0), on(mia, 1), on(ada, 5))
    replies = [client.post(f"{screen}{turn.pk}/", {"undo": ""}) for turn in tried]
    assert [reply.status_code for reply in replies] == [404, 302, 404]


def test_the_screen_is_redrawn_when_its_tick_is_undone_between_polls(family, client, clock):
    ada, mia, screen = family
    state = re.search(r"\?state=(\w+)", client.get(screen).text)[1]
    clock.set(day(0), "12:01")
    client.post(f"{screen}{on(mia, 0).pk}/", headers=HTMX)
    turns.set_done(on(mia, 0), False, by=ada)
    assert client.get(screen, {"state": state}, headers=HTMX).status_code == 200


def test_an_emoji_shows_on_the_screen_and_outdates_no_split(family, client, as_member):
    ada, _mia, screen = family
    change_chore(ada.household, "Feed the cat", emoji="🐈‍⬛")
    assert "🐈‍⬛" in client.get(screen).text
    ada.household.refresh_from_db()
    assert not ada.household.rounds.get().latest().outdated
    form = {"name": "Dust", "how_often": "weekly", "emoji": "broom"}
    assert "Give one emoji" in text(as_member(ada).post(at(ada, "chores"), form))


def test_a_parent_ticks_a_childs_turn_on_their_own_list(family, as_member):
    ada, mia, _screen = family
    hers, tick = as_member(ada), at(ada, "tick", on(mia, 0).pk)
    assert tick in hers.get(at(ada, "my_turns")).text
    assert hers.post(tick)["Location"] == at(ada, "my_turns")
    assert (bool(on(mia, 0).done_at), ada.household.entries.exists()) == (True, False)
    ben = members.add_guest(ada.household, "Ben")
    assert tick not in as_member(ben).get(at(ben, "my_turns")).text


def test_a_parent_adds_two_children_and_marks_for_both_on_one_screen(as_member):
    ada, ben = make_household({"Ada": "", "Ben": ""})
    hers, chore = as_member(ada), ada.household.chores.first()
    assert hers.post(at(ada, "add_member"), {"name": "Mia", "another": ""})["Location"] == at(
        ada, "add_member"
    )
    url = hers.post(at(ada, "add_member"), {"name": "Leo"})["Location"]
    mia, leo = ada.household.members.filter(user=None)
    tapped = hers.post(url, {f"mark-{mia.pk}-{chore.pk}": "easy"}, headers=HTMX)
    assert text(tapped) == "1 of 6 marks saved"
    hers.post(url, {"rest": "difficult", f"mark-{ben.pk}-{chore.pk}": "easy"})
    values = [
        list(m.marks.order_by("chore").values_list("value", flat=True)) for m in (mia, leo, ben)
    ]
    assert values == [["easy", "difficult", "difficult"], ["difficult"] * 3, []]
