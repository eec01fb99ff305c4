"""Next week is there three days ahead, and then changes only as much as it must."""

import pytest

from chores_site.households.services import marks, members
from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import (
    DAILY,
    WEEKLY,
    make_household,
    split_round,
)
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import (
    add_chore,
    day,
    hand_over,
    lists,
    live_until,
    meanwhile,
    my_turns,
    told,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def pair():
    listed = {"Cook": DAILY, "Sweep": DAILY, "Shop": WEEKLY}
    ada, ben = make_household({"Ada": "", "Ben": ""}, listed, minutes=[30] * 3, auto_start=True)
    split_round(ada)
    return ada, ben


@pytest.fixture
def ahead(pair, clock):
    live_until(clock, 5)
    return pair[0].household.rounds.get(starts_on=day(7))


def test_households_are_split_at_their_own_times_on_that_day(clock):
    for _home in range(6):
        split_round(make_household({"Ada": "e"}, {"Cook": DAILY}, auto_start=True)[0])
    split_at = {}
    for number, hour in [(3, 23), *((4, hour) for hour in range(24))]:
        clock.set(day(number), f"{hour:02}:00")
        if count := run_periodic().rounds:
            split_at[number, hour] = count
    assert sum(split_at.values()) == 6
    assert (len(split_at) >= 5, {number for number, _hour in split_at}) == (True, {4})


def test_today_stays_that_of_the_running_round(pair, ahead, as_member):
    ada, _ben = pair
    api, running = Caller(ada), ada.household.rounds.last()
    assert api("GET", "rounds/current")["id"] == running.pk
    assert {turn["round_id"] for turn in api.items("turns") + api.items("turns/due")} == {
        running.pk
    }
    assert as_member(ada).get(at(ada, "nearest_split")).url == running.get_absolute_url()
    assert my_turns(ada).next_round == list(ada.turns.filter(round=ahead).order_by("day", "pk"))


def test_changed_marks_do_not_have_it_split_again(pair, ahead, clock):
    ada, _ben = pair
    marks.save(ada, {ada.household.chores.first().pk: "easy"}, by=ada)
    split_round(ada, ada.household.rounds.last())
    live_until(clock, 8)
    assert ahead.versions.count() == 1


def test_a_new_chore_is_dealt_and_nothing_else_moves(pair, ahead, clock):
    before = lists(ahead)
    dust = add_chore(pair[0].household, "Dust", WEEKLY)
    live_until(clock, 7)
    assert before.items() < lists(ahead).items()
    assert "New for you: Dust" in told(dust.turns.get().holder)[0]


def test_a_newcomer_takes_turns_off_the_others_and_no_other_turn_moves(pair, ahead, clock):
    before, kim = lists(ahead), members.add_guest(pair[0].household, "Kim")
    live_until(clock, 7)
    assert kim.turns.count() == 5
    assert {
        holder for ref, (holder, on) in lists(ahead).items() if before[ref] != (holder, on)
    } == {kim.pk}
    assert all("No longer yours" in told(member)[0] for member in pair)


def test_a_hand_over_at_midnight_does_not_cost_a_newcomer_the_week(pair, ahead, clock, monkeypatch):
    ada, ben = pair
    kim = members.add_guest(ada.household, "Kim")
    live_until(clock, 6)
    meanwhile(monkeypatch, lambda: hand_over(ahead.turns.filter(holder=ada).last(), ben))
    live_until(clock, 7)
    assert kim.turns.count() == 5


def test_nor_does_a_run_that_fails(pair, ahead, clock, monkeypatch):
    kim = members.add_guest(pair[0].household, "Kim")
    live_until(clock, 6)
    meanwhile(monkeypatch, lambda: 1 / 0)
    clock.set(day(7))
    assert run_periodic().failures == 1
    clock.set(day(7), "12:01")
    assert run_periodic().failures == 0
    assert kim.turns.count() == 5
