"""Statements of the split's pages that are true only in some homes."""

import re
from datetime import timedelta

import pytest
from django.urls import reverse

from chores_site.households.services import members
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.reading import at, text, unfolded
from tests.chores_site.rounds.living import adjust, day, hand_over, live_until, tick_off

pytestmark = pytest.mark.django_db


def test_a_row_gives_its_reason_only_where_that_tells_something(as_member):
    chores = {"Cook": DAILY, "Bins": DAILY}
    ada, *_ = make_household({"Ada": "ee", "Ben": "De"}, chores)
    round = split_round(ada).round
    adjust(ada, round, {turn.ref: ada.pk for turn in round.turns.all()})
    lead, _, check = text(as_member(ada).get(round.get_absolute_url())).partition("Check it your")
    assert "easy for you; difficult for Ben" in lead
    for folded in ("easy for everyone", "The lightest other list"):
        assert folded not in lead
        assert folded in check


def test_a_family_sees_no_failure_and_no_promise_week_after_week(clock, as_member):
    people, chores = {"Ada": "ee", "Ben": "ee", "Kit": "xe"}, {"Cook": DAILY, "Bins": WEEKLY}
    ada, *_ = make_household(people, chores, minutes=(45, 5), auto_start=True, round_weeks=2)
    split_round(ada)
    for number in (0, 14):
        live_until(clock, number, step=14)
        round = ada.household.rounds.get(starts_on=day(number))
        page = as_member(ada).get(round.get_absolute_url())
        assert "Kit cannot take more turns" in text(page)
        assert "sign fails" not in page.text
        assert not page.context["outlook"]
    assert "sign fails" not in as_member(ada).get(at(ada, "adjust", round.pk)).text


def test_a_restore_that_a_tick_holds_up_says_so(clock, as_member):
    ada, ben = make_household({"Ada": "eD", "Ben": "De"}, {"Cook": DAILY, "Bins": DAILY})
    round = split_round(ada).round
    done, still_open = ada.turns.all()[:2]
    adjust(ada, round, {done.ref: ben.pk, still_open.ref: ben.pk})
    tick_off(ben.turns.get(ref=done.ref))
    page = as_member(ada).post(at(ada, "restore", round.pk), {"number": 2}, follow=True)
    assert "only partly back: 1 turn can no longer change hands." in text(page)


def test_a_renamed_member_has_one_name_on_each_page(clock, client, as_member):
    ada, ben, _sam = make_household()
    round = split_round(ada).round
    adjust(ada, round, {ben.turns.last().ref: ada.pk})
    hand_over(ada.turns.last(), ben)
    shared = reverse("share", args=[round.share_token])
    assert "Ada" in text(client.get(shared))
    members.change(ada, by=ada, name="Zoe")
    reader = as_member(ben)
    for url in (round.get_absolute_url(), shared, at(ben, "history")):
        page = unfolded(reader, url)
        assert "Zoe" in page
        assert "Ada" not in page
    assert "Ada" not in text(as_member(ada).get(at(ada, "adjust", round.pk)))
    earlier = unfolded(as_member(ben), at(ben, "version", round.pk, 1))
    assert "Ada" in earlier
    assert "Zoe" not in earlier


def test_a_new_name_does_not_change_the_page_of_a_round_that_is_over(clock, as_member):
    ada, ben, _sam = make_household()
    round = split_round(ada).round
    hand_over(ada.turns.last(), ben)
    clock.set(round.ends_on + timedelta(1))
    members.change(ada, by=ada, name="Zoe")
    page = unfolded(as_member(ben), round.get_absolute_url())
    assert "instead of Ada" in page
    assert "Zoe" not in page


def disabled_methods(page):
    return re.findall(r'name="method" value="(\w+)"\s+disabled', page.text)


def test_the_methods_are_offered_until_a_cause_rules_them_out(clock, as_member):
    ada, *_ = make_household()
    client = as_member(ada)
    assert disabled_methods(client.get(at(ada, "split"))) == []
    round = split_round(ada, method="market").round
    tick_off(round.turns.first())
    page = client.get(at(ada, "resplit", round.pk))
    assert disabled_methods(page) == ["market", "mms"]
    assert page.context["obstacles"] == ["Some turns are already done or past."]
    assert "See the methods for the next split" in text(page)
    assert disabled_methods(client.get(at(ada, "split"))) == []
    clock.set(day(9))
    assert client.get(at(ada, "resplit", round.pk)).status_code == 200


def test_the_history_names_each_method(as_member):
    ada, *_ = make_household()
    round = split_round(ada, method="market").round
    split_round(ada, round)
    for url in (at(ada, "history"), round.get_absolute_url()):
        page = text(as_member(ada).get(url))
        assert "1. Split by Ada The market" in page
        assert "2. Split by Ada The best split" in page
