"""A chore for anyone can need doing, and then names who is next."""

import re

import pytest
from django.test import Client

from chores_site.households.errors import RefusedError
from chores_site.households.services import members
from chores_site.news.models import News
from chores_site.rounds.balance.needed import needs
from chores_site.rounds.balance.services import extra_work
from chores_site.rounds.models import Turn
from chores_site.rounds.sharing import services as links
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import WEEKLY, make_household, split_round
from tests.chores_site.reading import HTMX, at, text
from tests.chores_site.rounds import living
from tests.chores_site.rounds.living import add_chore, change_chore, day, do_for

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def home():
    ada, ben, sam = make_household(minutes=[20, 30, 10])
    bin = add_chore(ada.household, "Empty the bin", WEEKLY, kind="anyone", minutes=5)
    split_round(ada)
    return ada, ben, sam, bin


def next_for(chore):
    (need,) = needs(chore.household)
    told = [item.member for item in News.objects.filter(kind="next")]
    assert told == ([need.next_member] if need.next_member else [])
    return need.next_member


def put_behind(member, by):
    do_for(by, member.turns.filter(done_at=None).last())


def test_it_is_on_everybodys_today_until_it_is_done(home, client):
    ada, ben, sam, bin = home
    put_behind(ben, by=ada)
    turns = Turn.objects.count()
    client.force_login(sam.user)
    assert "Ben is next." in text(client.post(at(sam, "needed", bin.pk), follow=True))
    assert "“Empty the bin” needs doing, and you are next." in living.told(ben)
    client.force_login(ben.user)
    assert "It needs doing. You are next." in text(client.get(at(ben, "my_turns")))
    client.force_login(ada.user)
    assert 'id="needed"' not in client.post(at(ada, "did_extra", bin.pk), follow=True).text
    assert not News.objects.filter(kind="next")
    assert Turn.objects.count() == turns


def test_next_is_whoever_is_furthest_behind_of_those_at_home_free_and_able(home, clock):
    ada, ben, sam, bin = home
    extra_work.add_extra(bin, ada, by=ada)
    put_behind(ben, by=ada)
    extra_work.set_needed(bin, True, by=ada)
    assert next_for(bin) == ben
    living.go_away(ben, 0, 0)
    assert next_for(bin) == sam
    living.say_cannot(sam, bin)
    assert next_for(bin) == ada
    living.be_busy(ada, 0)
    assert next_for(bin) is None
    living.live_until(clock, 1)
    assert next_for(bin) == ben


def test_among_equals_it_is_whoever_did_it_longest_ago(home, clock):
    ada, ben, sam, bin = home
    clock.set(day(3))
    for member, number in ((ada, 2), (sam, 0), (ben, 1)):
        extra_work.add_extra(bin, member, by=member, on=day(number))
    extra_work.set_needed(bin, True, by=ada)
    assert next_for(bin) == sam


def test_a_newcomer_who_is_next_is_told(home):
    *everyone, bin = home
    for member in everyone:
        extra_work.add_extra(bin, member, by=member)
    extra_work.set_needed(bin, True, by=None)
    kim = members.add_guest(bin.household, "Kim")
    living.repair(bin.household)
    assert next_for(bin) == kim


def test_a_tie_does_not_go_to_whoever_joined_first(home):
    ada = home[0]
    for number in range(25):
        chore = add_chore(ada.household, f"Job {number}", WEEKLY, kind="anyone")
        extra_work.set_needed(chore, True, by=ada)
    assert len({need.next_member for need in needs(ada.household)}) > 1


def test_undoing_the_last_work_that_met_a_need_puts_it_back(home, clock):
    ada, ben, _sam, bin = home
    extra_work.set_needed(bin, True, by=ada)
    clock.set(day(1))
    extra_work.set_needed(bin, True, by=ben)
    first, second = (
        extra_work.add_extra(bin, ada, by=ada),
        extra_work.add_extra(bin, ben, by=ben),
    )
    extra_work.undo_extra(first, by=ada)
    assert needs(ada.household) == []
    extra_work.undo_extra(second, by=ben)
    assert [need.since for need in needs(ada.household)] == [day(0)]


def test_work_from_before_a_need_does_not_meet_it(home, clock):
    ada, _ben, _sam, bin = home
    clock.set(day(2))
    extra_work.set_needed(bin, True, by=ada)
    extra_work.add_extra(bin, ada, by=ada, on=day(1))
    assert next_for(bin) != ada


@pytest.mark.parametrize("change", [{"paused": True}, {"kind": "shared"}])
def test_an_edit_keeps_the_need_unless_the_chore_is_no_longer_on_offer(home, change):
    ada, _ben, _sam, bin = home
    extra_work.set_needed(bin, True, by=ada)
    assert change_chore(ada.household, bin.name, minutes=7).needed_since == day(0)
    assert change_chore(ada.household, bin.name, **change).needed_since is None
    assert not News.objects.filter(kind="next")
    with pytest.raises(RefusedError):
        extra_work.set_needed(bin, True, by=ada)


def test_the_kitchen_screen_says_it_and_follows_it(home):
    ada, ben, _sam, bin = home
    put_behind(ben, by=ada)
    links.set_kitchen_link(True, by=ada)
    screen, tablet = f"/kitchen/{ada.household.kitchen_token}/", Client()
    state = re.search(r"\?state=(\w+)", tablet.get(screen).text)[1]
    tablet.post(f"{screen}chores/{bin.pk}/", {"needed": ""})
    assert "Ben is next." in text(tablet.get(screen, {"state": state}, headers=HTMX))
    tablet.post(f"{screen}chores/{bin.pk}/", {"not_needed": ""})
    assert needs(ada.household) == []


def test_the_api(home, clock):
    ada, ben, _sam, bin = home
    put_behind(ben, by=ada)
    clock.set(day(2))
    api, path = Caller(ada), f"chores/{bin.pk}"

    def state(chore):
        return chore["last_done_on"], chore["needed_since"], chore["next_member_id"]

    assert state(api("GET", path)) == (None, None, None)
    assert api("POST", f"{path}/done", {"on": "2027-03-02"})["day"] == "2027-03-02"
    assert state(api("POST", f"{path}/needed")) == ("2027-03-02", "2027-03-03", ben.pk)
    assert state(api.items("chores")[-1]) == ("2027-03-02", "2027-03-03", ben.pk)
    assert state(api("DELETE", f"{path}/needed")) == ("2027-03-02", None, None)
    assert api.refusal("POST", f"{path}/done", {"on": "2027-03-04"}) == (422, "invalid", "on")
    for _need in range(2):
        api("POST", f"{path}/needed")
        api("POST", f"{path}/done")
        api("POST", f"{path}/done")
        assert state(api("GET", path)) == ("2027-03-03", None, None)
    assert ada.household.entries.filter(chore=bin).count() == 3


@pytest.mark.parametrize(("how_often", "kind"), [("weekly", "anyone"), ("daily", "shared")])
def test_the_words_are_read_when_a_chore_is_typed(home, client, how_often, kind):
    ada = home[0]
    client.force_login(ada.user)
    client.post(at(ada, "chores"), {"name": "Buy toilet paper, as needed", "how_often": how_often})
    chore = ada.household.chores.last()
    assert (chore.kind, chore.name.split(",")[0]) == (kind, "Buy toilet paper")
    assert "as needed" in chore.name + chore.note
