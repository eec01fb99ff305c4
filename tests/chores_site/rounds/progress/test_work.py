"""Work done beside work planned, on the page and in the API."""

import pytest

from allocator.frequency import Frequency
from chores_site.households.models import Household, Member
from chores_site.households.services import members, returning
from chores_site.rounds.balance.services import extra_work, recording
from chores_site.rounds.daily.services import turns
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import WEEKLY, make_household, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    add_chore,
    day,
    do_for,
    hand_over,
    on,
    remove_member,
    set_done,
)
from tests.chores_site.rounds.progress.steps import live, read

pytestmark = pytest.mark.usefixtures("db", "clock")

FIELDS = ("planned_turns", "planned_minutes", "done_turns", "done_minutes")


def figures(member, first=0, last=6):
    rows = Caller(member).items(f"progress?from={day(first)}&to={day(last)}")
    return [tuple(row[field] for field in FIELDS) for row in rows]


def test_a_member_who_does_nothing_is_credited_with_nothing(pair, clock, as_member):
    ada, ben = pair
    live(clock, 13, ada)
    assert figures(ada, 0, 13) == [(4, 180, 4, 180), (2, 40, 0, 0)]
    page = read(as_member, ben)
    assert "Ada 3 h done · 3 h planned Cook 3 h done · 3 h planned" in page
    assert "Ben 0 min done · 40 min planned Shower 0 min done · 40 min planned" in page


@pytest.mark.parametrize("gift", [False, True])
def test_a_turn_counts_for_whoever_did_it_on_the_day_on_which_they_did(pair, clock, gift):
    ada, ben = pair
    shower = ben.turns.get()
    live(clock, 7)
    do_for(ada, shower, gift=gift)
    assert figures(ada) == [(2, 90, 0, 0), (1, 20, 0, 0)]
    assert [row[2:] for row in figures(ada, 7, 7)] == [(1, 20), (0, 0)]


def test_days_are_those_of_the_households_time_zone(pair, clock):
    ada, _ben = pair
    Household.objects.update(time_zone="Pacific/Auckland")
    clock.set(day(1), "00:30", "Pacific/Auckland")
    set_done(on(ada, 1), True, by=ada)
    assert [figures(ada, number, number)[0][2] for number in range(3)] == [0, 1, 0]


def test_a_skipped_turn_is_not_planned_and_an_undone_tick_is_not_done(pair):
    ada, _ben = pair
    turns.skip(on(ada, 1), by=ada)
    set_done(on(ada, 0), True, by=ada)
    set_done(on(ada, 0), False, by=ada)
    assert figures(ada)[0] == (1, 45, 0, 0)


def test_a_turn_that_is_handed_over_is_planned_for_its_holder(as_member):
    ada, ben = make_household({"Ada": "e", "Ben": "e"}, {"Cook": Frequency(4)})
    split_round(ada)
    set_done(hand_over(ben.turns.first(), ada), True, by=ada)
    assert figures(ada) == [(3, 45, 1, 15), (1, 15, 0, 0)]
    page = read(as_member, ada, first=day(0), last=day(6))
    assert "Ada 1 turn done · 3 turns planned" in page


def test_a_chore_for_anyone_is_done_also_after_calling_it_even(pair, as_member):
    ada, ben = pair
    parcel = add_chore(ada.household, "Parcel", WEEKLY, kind="anyone", minutes=10)
    extra_work.undo_extra(extra_work.add_extra(parcel, ben, by=ben), by=ben)
    recording.call_even(extra_work.add_extra(parcel, ben, by=ben).pk, by=ada)
    assert figures(ada)[1] == (1, 20, 1, 10)
    assert "Parcel 10 min done" in read(as_member, ada)


def test_somebody_who_comes_back_has_their_work_again(pair, clock):
    ada, ben = pair
    set_done(ben.turns.get(), True, by=ben)
    remove_member(ben, by=ada)
    assert len(figures(ada)) == 1
    returning.decide(members.add_guest(ada.household, "Ben"), True, by=ada)
    assert figures(ada)[1][2:] == (1, 20)


def test_a_home_that_does_not_tick_sees_its_plans_and_no_zeros(pair, clock, as_member):
    ada, ben = pair
    live(clock, 13)
    page = read(as_member, ada)
    assert "Ada 3 h planned Cook 3 h planned Ben 40 min planned" in page
    assert "0 min done" not in page
    do_for(ada, ben.turns.first())
    page = read(as_member, ada)
    assert "Ada 20 min done · 3 h planned" in page
    assert "Ben 40 min planned" in page
    assert "past their time" not in page


def test_the_turns_of_a_member_who_does_not_tick_are_neither_done_nor_left(pair, clock, as_member):
    ada, ben = pair
    Member.objects.filter(pk=ben.pk).update(ticking="never")
    live(clock, 7, ada)
    assert figures(ada)[1] == (1, 20, 0, 0)
    assert "Ben 20 min planned · no ticks needed" in read(as_member, ada, last=day(6))
    as_member(ben).post(at(ben, "ticking", ben.pk), {"answer": "ticks"})
    live(clock, 13, ada)
    assert "Ben 0 min done · 40 min planned · no ticks needed for 20 min" in read(as_member, ada)


def test_the_period_is_the_last_four_weeks_unless_one_is_picked(pair, clock, as_member):
    ada, _ben = pair
    live(clock, 28, ada)
    assert "Ada 5 h 15 done · 6 h planned" in read(as_member, ada)
    assert Caller(ada).items("progress")[0] == {
        "member_id": ada.pk,
        **dict(zip(FIELDS, (8, 360, 7, 315), strict=True)),
    }
    picked = read(as_member, ada, first=day(0), last=day(1))
    assert "1 Mar to 2 Mar 2027" in picked
    assert "Ada 1 h 30 done · 1 h 30 planned" in picked
    assert "Nothing was planned or done" in read(as_member, ada, last=day(-1))


@pytest.mark.parametrize(
    ("query", "error"),
    [
        ({"first": "soon"}, "Enter a valid date."),
        ({"last": "0001-01-01"}, "Check the year"),
        ({"first": day(3), "last": day(2)}, "The last day is before the first."),
        ({"first": day(3)}, "The last day is before the first."),
    ],
)
def test_a_wrong_period_is_named_and_shows_no_figures(pair, as_member, query, error):
    reply = as_member(pair[0]).get(at(pair[0], "progress"), query)
    assert reply.status_code == 400
    assert error in text(reply)
    assert "planned" not in text(reply)


def test_the_api_takes_any_days_that_are_in_order(pair):
    ada = Caller(pair[0])
    assert ada.items("progress?from=0001-01-01&to=9999-12-31")[0]["planned_turns"] == 2
    assert ada.items("progress?to=0001-01-01")[0]["planned_turns"] == 0
    assert ada.refusal("GET", f"progress?from={day(2)}&to={day(1)}") == (422, "invalid", "to")
    assert ada.refusal("GET", "progress?from=soon") == (422, "invalid", "from")


def test_the_address_of_the_balance_opens_progress(pair, as_member):
    ada, _ben = pair
    assert at(ada, "balance").endswith("/balance/")
    assert read(as_member, ada, "balance") == read(as_member, ada)


@pytest.mark.parametrize("page", ["my_turns", "board", "household"])
def test_it_is_one_tap_away_from_the_second_day_on(pair, clock, as_member, page):
    ada, _ben = pair
    assert at(ada, "progress") not in as_member(ada).get(at(ada, page)).text
    live(clock, 1)
    assert at(ada, "progress") in as_member(ada).get(at(ada, page)).text


def test_other_work_and_a_tick_for_an_earlier_day_count_on_their_days(pair, clock, as_member):
    ada, ben = pair
    live(clock, 3)
    extra_work.add_work("Plumber", 40, ben, by=ben, on=day(1))
    set_done(on(ada, 0), True, by=ada, on=day(1))
    assert [row[2:] for row in figures(ada, 1, 1)] == [(1, 45), (1, 40)]
    assert "Plumber 40 min done" in read(as_member, ada)
