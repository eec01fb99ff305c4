"""Chores that are past their time: on Progress, in the list of chores and on the board."""

import pytest
from django.test import Client
from django.urls import reverse

from chores_site.households.models import Household, Member
from chores_site.rounds.daily.services import turns
from tests.chores_site.builders import ONCE
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import add_chore, change_chore, day, do_for, on, set_done
from tests.chores_site.rounds.progress.steps import live, read

pytestmark = pytest.mark.usefixtures("db", "clock")


def test_a_chore_that_was_never_done_says_so_once_its_turn_has_passed(pair, clock, as_member):
    ada, _ben = pair
    live(clock, 6, ada)
    assert "never done" not in read(as_member, ada) + read(as_member, ada, "chores")
    live(clock, 16, ada)
    assert "past their time Shower due 10 days ago · never done" in read(as_member, ada)
    assert "Shower weekly · 20 min · never done" in read(as_member, ada, "chores")


def test_it_counts_from_the_first_turn_left_since_it_was_done(pair, clock, as_member):
    ada, ben = pair
    set_done(ben.turns.get(), True, by=ben)
    live(clock, 7, ada)
    live(clock, 21)
    assert "past their time" not in read(as_member, ada), "neither has ticked half of their turns"
    for turn in ada.turns.filter(day__range=(day(7), day(8))):
        set_done(turn, True, by=ada)
    assert (
        "Shower due 8 days ago · last done Mon 1 Mar Cook due 7 days ago · last done Tue 9 Mar"
    ) in read(as_member, ada)


@pytest.mark.parametrize("what", ["done", "skipped", "paused", "needs no tick"])
def test_what_takes_a_chore_off_the_list(pair, clock, as_member, what):
    ada, ben = pair
    live(clock, 14, ada)
    assert "never done" in read(as_member, ada)
    last = ben.turns.get(last_day=day(13))
    if what == "done":
        do_for(ada, last)
    elif what == "skipped":
        turns.skip(last, by=ben)
    elif what == "paused":
        change_chore(ada.household, "Shower", paused=True)
    else:
        Member.objects.filter(pk=ben.pk).update(ticking="never")
    assert "past their time" not in read(as_member, ada)
    assert "never done" not in read(as_member, ada, "chores")


def test_a_chore_that_may_have_been_done_without_a_tick_is_not_never_done(pair, clock, as_member):
    ada, ben = pair
    Member.objects.filter(pk=ben.pk).update(ticking="never")
    live(clock, 7, ada)
    assert "Ben 1 turn · 20 min" in read(as_member, ada, "board")
    Member.objects.filter(pk=ben.pk).update(ticking="as_usual")
    live(clock, 14, ada)
    assert "Shower due 1 day ago" in read(as_member, ada)
    assert "never done" not in read(as_member, ada) + read(as_member, ada, "chores")


def test_the_board_counts_a_turn_for_whoever_did_it(pair, as_member):
    ada, ben = pair
    set_done(on(ada, 0), True, by=ada)
    do_for(ada, ben.turns.get())
    page = read(as_member, ada, "board")
    assert "Ada 1 of 2 done · 1 h 30 · 1 done for another" in page
    assert "Ben 0 of 1 done · 20 min · 1 done by another" in page


def test_a_roommate_can_do_an_earlier_weeks_overdue_turn_from_the_board(pair, clock, as_member):
    ada, ben = pair
    oven = add_chore(ada.household, "Oven", ONCE, first_due=day(3), pinned_to=ben).turns.get()
    live(clock, 15)
    client = as_member(ada)
    board = client.get(at(ada, "board"))
    assert [cell.turns for cell in board.context["board"].earlier] == [[], [oven]]
    assert "From earlier weeks Oven Ben due by 4 Mar" in text(board)
    assert at(ada, "turn_sheet", oven.pk) in board.text
    last_week = at(ada, "round_board", board.context["rounds"].previous.pk)
    assert "Oven" not in text(client.get(last_week))

    reply = client.post(at(ada, "tick", oven.pk), {"doer": ada.pk, "board": ""})
    assert reply.url == at(ada, "board")
    assert "From earlier weeks Oven Ben done by Ada" in read(as_member, ada, "board")
    live(clock, 16)
    assert "From earlier weeks" not in read(as_member, ada, "board")


def test_the_household_link_shows_it_too_and_notices_its_tick(pair, clock):
    ada, ben = pair
    oven = add_chore(ada.household, "Oven", ONCE, first_due=day(3), pinned_to=ben).turns.get()
    Household.objects.update(board_token="link")
    live(clock, 8)
    before = Client().get(reverse("current", args=["link"]))
    assert "From earlier weeks Oven Ben" in text(before)
    set_done(oven, True, by=ben)
    after = Client().get(reverse("current", args=["link"]))
    assert after.context["state"] != before.context["state"]
