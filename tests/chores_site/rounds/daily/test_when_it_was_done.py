"""A tick can name the day on which the work was done."""

import pytest
from django.test import Client

from allocator.frequency import Frequency
from chores_site.rounds.done_days import BadDayError
from chores_site.rounds.sharing import services as links
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.reading import HTMX, at, text
from tests.chores_site.rounds.living import (
    add_chore,
    change_chore,
    day,
    live_until,
    my_turns,
    on,
    set_done,
)

pytestmark = pytest.mark.usefixtures("db", "clock")
HOUR = 3600


@pytest.fixture
def ada(client):
    """She cooks daily, and Ben cannot."""
    ada, _ben = make_household({"Ada": "e", "Ben": "x"}, {"Cook": DAILY}, auto_start=True)
    split_round(ada)
    client.force_login(ada.user)
    return ada


def test_the_sheet_offers_an_earlier_day_from_the_second_day_on(ada, client, clock):
    sheet = at(ada, "turn_sheet", on(ada, 1).pk)
    assert 'name="on"' not in client.get(sheet).text
    clock.set(day(2))
    assert 'name="on" value="2027-03-03"' in client.get(sheet).text
    client.post(at(ada, "tick", on(ada, 1).pk), {"done": "", "on": day(1)})
    assert "Ada did this on Tuesday 2 March." in text(client.get(sheet))


def test_a_tick_is_for_today_and_its_day_can_be_corrected(ada, client, clock):
    clock.set(day(3))
    tick = at(ada, "tick", on(ada, 3).pk)
    client.post(tick)
    assert on(ada, 3).done_on == day(3)
    client.post(tick, {"done": "", "on": day(2)})
    client.post(tick)
    assert on(ada, 3).done_on == day(2)


def test_a_turn_ticked_for_an_earlier_day_stays_in_its_place(ada, clock):
    clock.set(day(3))
    set_done(on(ada, 3), True, by=ada, on=day(0))
    assert my_turns(ada).today == [on(ada, 3)]
    clock.set(day(4))
    assert my_turns(ada).done == [on(ada, 3)]


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "America/Santiago", "Pacific/Pago_Pago"])
def test_the_day_is_one_of_the_households_time_zone(zone, clock):
    ada = make_household(time_zone=zone)[0]
    split_round(ada)
    clock.set(day(4), "00:01", zone)
    turn = ada.turns.first()
    set_done(turn, True, by=ada, on=day(3))
    assert ada.turns.get(pk=turn.pk).done_on == day(3)


@pytest.mark.parametrize(("number", "why"), [(1, "still to come"), (-32, "too long ago")])
def test_an_impossible_day_is_refused(ada, number, why):
    with pytest.raises(BadDayError, match=why):
        set_done(on(ada, 0), True, by=ada, on=day(number))
    path, body = f"turns/{on(ada, 0).pk}/done", {"on": str(day(number))}
    assert Caller(ada).refusal("POST", path, body) == (422, "invalid", "on")
    assert not on(ada, 0).done_at


def test_the_api_takes_the_day(ada, clock):
    clock.set(day(2))
    turn = Caller(ada)("POST", f"turns/{on(ada, 1).pk}/done", {"on": "2027-03-02"})
    assert turn["done_at"] == "2027-03-02T12:00:00Z"


def test_did_these_happen_uses_each_turns_own_day(ada, client, clock):
    clock.set(day(3))
    assert client.get(at(ada, "my_turns")).text.count('name="happened"') == 3
    row = client.post(at(ada, "tick", on(ada, 0).pk), {"happened": ""}, headers=HTMX)
    assert 'name="happened"' in row.text
    client.post(at(ada, "happened"), {"turns": f"{on(ada, 1).pk} {on(ada, 2).pk}"})
    assert [on(ada, number).done_on for number in range(3)] == [day(0), day(1), day(2)]
    assert my_turns(ada).lapsed == [on(ada, number) for number in range(3)]


def test_a_tick_that_waited_counts_for_the_day_on_which_it_was_tapped(ada, client, clock):
    links.set_kitchen_link(True, by=ada)
    clock.set(day(2), "08:00")
    client.post(at(ada, "tick", on(ada, 0).pk), {"waited": 40 * HOUR})
    Client().post(f"/kitchen/{ada.household.kitchen_token}/{on(ada, 1).pk}/", {"waited": 9 * HOUR})
    client.post(at(ada, "tick", on(ada, 2).pk))
    client.post(at(ada, "tick", on(ada, 2).pk), {"waited": 9 * HOUR})
    client.post(at(ada, "tick", on(ada, 3).pk), {"waited": 10**17})
    days = [on(ada, number).done_on for number in range(4)]
    assert days == [day(0), day(1), day(2), day(2 - 31)]


def test_a_rare_chore_counts_from_the_day_on_which_it_was_done(clock):
    ada = make_household(auto_start=True)[0]
    oven = add_chore(ada.household, "Oven", Frequency(1, 2), first_due=day(0), by_calendar=False)
    split_round(ada)
    live_until(clock, 9)
    set_done(oven.turns.get(), True, by=ada, on=day(3))
    live_until(clock, 15)
    assert oven.turns.get(done_at=None).falls_on == day(17)


def test_a_late_tick_of_a_chore_that_was_rare_counts_for_the_turn_of_that_day(clock):
    ada = make_household(auto_start=True)[0]
    beds = add_chore(ada.household, "Beds", Frequency(1, 2), first_due=day(0))
    split_round(ada)
    late = beds.turns.get()
    live_until(clock, 7)
    change_chore(ada.household, "Beds", frequency=Frequency(1, 3, "day"), first_due=day(7))
    coming = beds.turns.in_the_plan().filter(day__gte=day(7)).order_by("day")
    *_earlier, todays = planned = list(coming.all())
    clock.set(todays.day)
    set_done(late, True, by=ada)
    assert list(coming.all()) == planned[:-1]


def test_a_rare_chore_counts_from_a_late_tick_of_a_turn_from_when_it_was_weekly(clock):
    ada = make_household(auto_start=True)[0]
    oven = add_chore(ada.household, "Oven", Frequency(), by_calendar=False)
    split_round(ada)
    weekly = oven.turns.get()
    live_until(clock, 7)
    change_chore(ada.household, "Oven", frequency=Frequency(1, 2), first_due=day(8))
    live_until(clock, 9)
    set_done(weekly, True, by=ada)
    oven.refresh_from_db()
    assert oven.counted_from == day(9)


def test_a_favour_done_ahead_of_its_turn_has_the_day_on_which_it_was_done(ada, clock):
    clock.set(day(3))
    ben = ada.household.members.get(name="Ben")
    for number in (2, 1):
        set_done(on(ada, 5), True, by=ben, doer=ben, on=day(number))
        assert ada.household.entries.get().day == day(number)
