"""A clock that jumps ahead and comes back, one that falls behind, and a site that was just off."""

from datetime import date

import pytest
from django.contrib.sessions.models import Session
from django.core.management import call_command

from allocator.models import KeptSplit
from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import day, live_until, told

pytestmark = pytest.mark.django_db


@pytest.fixture
def ada(clock):
    ada, _ben = make_household({"Ada": "e", "Ben": "e"}, {"Cook": DAILY}, auto_start=True)
    split_round(ada)
    return ada


def run_on(clock, *days):
    for each in days:
        clock.set(each)
        run_periodic()


def starts(member):
    return [(r.starts_on - day(0)).days for r in member.household.rounds.reverse()]


@pytest.mark.parametrize("wrong_days", [[60], [12], [60, 61, 4000]])
def test_rounds_go_on_when_the_clock_comes_back(ada, clock, wrong_days):
    run_on(clock, *map(day, wrong_days))
    assert len(starts(ada)) > 1
    run_on(clock, day(1))
    assert (starts(ada), told(ada)) == ([0], [])
    live_until(clock, 7)
    assert starts(ada) == [0, 7]


def test_a_guest_keeps_their_way_in_through_a_run_in_2037(ada, clock, as_member):
    browser = as_member(ada)
    run_on(clock, date(2037, 1, 1))
    assert browser.get(at(ada, "my_turns")).status_code == 302
    run_on(clock, day(1))
    assert browser.get(at(ada, "my_turns")).status_code == 200


def test_a_site_that_was_off_catches_up_at_once_and_purges_later(ada, clock, as_member):
    as_member(ada)
    run_on(clock, day(400))
    assert (starts(ada), Session.objects.count()) == ([0, 399], 1)
    run_on(clock, day(402), day(404))
    assert not Session.objects.exists()


def test_a_clock_that_is_behind_deletes_nothing(ada, clock):
    run_on(clock, day(60), date(1990, 1, 1), date(2020, 1, 1), day(-1), day(60))
    assert starts(ada) == [0, 56]


def test_the_operator_can_undo_a_wrong_clock_that_was_believed(ada, clock, caplog):
    run_on(clock, day(60), day(62), day(64), day(5))
    assert "--clock-was-ahead" in caplog.text
    assert len(starts(ada)) > 1
    call_command("tick", "--clock-was-ahead", verbosity=0)
    assert starts(ada) in ([0], [0, 7])


def test_a_quick_split_is_kept_for_a_year_from_its_last_visit(clock, client):
    KeptSplit.objects.create(digest="from before they had a lifetime", data={})
    fields = {"people": "Ada, Ben", "items": "Mop"}
    visited, unvisited = (client.post("/quick/keep/", fields)["Location"] for _ in range(2))
    clock.set(day(300))
    assert "a year after its last visit" in client.get(visited).text
    run_on(clock, day(370))
    assert [client.get(path).status_code for path in (visited, unvisited)] == [200, 404]
    assert KeptSplit.objects.count() == 2
