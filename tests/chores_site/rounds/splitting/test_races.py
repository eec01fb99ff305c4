"""Changes made at the same moment, in threads and processes of their own."""

import os
import re
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from functools import partial
from threading import Barrier, Event
from urllib.parse import urlsplit

import pytest
import time_machine
from django.db import connection

from chores_site.households.models import Member
from chores_site.news.services import outlets
from chores_site.rounds.daily.services import swaps
from chores_site.rounds.models import Absence, Round, Swap, Turn, Version
from chores_site.rounds.periodic import sharing_out
from chores_site.rounds.periodic.services import run_periodic
from chores_site.rounds.planning import plan
from chores_site.rounds.splitting.services import splitting
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.rounds.living import (
    adjust,
    at_once,
    counts,
    day,
    go_away,
    opt_in,
    race,
    refusals,
)

pytestmark = pytest.mark.usefixtures("transactional_db")

OVERTAKEN = ["The split has just changed, so nothing more was saved. Try again."]


@pytest.fixture
def home(clock):
    people = {"Ada": "eDD", "Ben": "DeD", "Sam": "DDe"}
    chore_list = {"Cook": DAILY, "Wash up": DAILY, "Sweep": DAILY}
    return make_household(people, chore_list, auto_start=True)


def own_copy(row):
    """As another request would load it."""
    return type(row).objects.get(pk=row.pk)


def test_a_double_click_on_split_makes_one_round(home, monkeypatch):
    def click():
        ada = own_copy(home[0])
        return splitting.split(splitting.next_round(ada.household), by=ada, seen=0)

    assert refusals(race(monkeypatch, click, click)) == OVERTAKEN
    assert [model.objects.count() for model in (Round, Version, Turn)] == [1, 1, 21]


def test_of_two_admins_who_adjust_at_once_one_is_told(home, monkeypatch):
    ada, ben, sam = home
    ben.is_admin = True
    ben.save()
    round = split_round(ada).round
    changes = [
        partial(adjust, admin, own_copy(round), {admin.turns.last().ref: sam.pk})
        for admin in (ada, ben)
    ]
    assert refusals(race(monkeypatch, *changes)) == OVERTAKEN
    version = round.latest()
    assert version.number == 2
    assert counts(round) == {"Ada": 7, "Ben": 7, "Sam": 8} | {version.made_by: 6}


def test_two_members_can_set_days_away_at_once(home, monkeypatch):
    ada, ben, sam = home
    round = split_round(ada).round
    changes = [partial(go_away, own_copy(member), 2, 3) for member in (ben, sam)]
    assert refusals(race(monkeypatch, *changes)) == []
    assert counts(round, day__range=(day(2), day(3))) == {"Ada": 6}


def test_a_double_click_on_days_away_saves_them_once(home, monkeypatch):
    round = split_round(home[0]).round
    changes = [partial(go_away, own_copy(home[1]), 2, 3) for _click in range(2)]
    assert sorted(race(monkeypatch, *changes)) == [0, 2]
    assert (Absence.objects.count(), round.versions.count()) == (1, 2)


def test_a_turn_that_two_offers_want_is_swapped_once(home, monkeypatch):
    ada, ben, sam = home
    round = split_round(ada).round
    offers = [
        swaps.offer(giver.turns.last(), sam, sam.turns.last(), by=giver) for giver in (ada, ben)
    ]
    changes = [partial(swaps.accept, own_copy(offer), by=sam) for offer in offers]
    assert refusals(race(monkeypatch, *changes)) == ["That offer is no longer open."]
    assert Swap.objects.filter(state="accepted").count() == 1
    assert counts(round) == {"Ada": 7, "Ben": 7, "Sam": 7}


def test_two_ticks_that_have_both_planned_start_one_round(home, clock, monkeypatch):
    split_round(home[0])
    clock.set(day(7))
    # As after a process has been taken for dead, though it is only slow.
    monkeypatch.setattr(sharing_out, "LEASE", timedelta())
    # The second starts once the first searches: on PostgreSQL, a claim passes over a locked row.
    search_plan, is_searching = plan.search_plan, Event()

    def search_and_say_so(*args):
        is_searching.set()
        return search_plan(*args)

    def second_tick():
        assert is_searching.wait(timeout=30)
        return run_periodic()

    monkeypatch.setattr(plan, "search_plan", search_and_say_so)
    outcomes = race(monkeypatch, run_periodic, second_tick)
    assert sorted((o.rounds, o.failures) for o in outcomes) == [(0, 0), (1, 0)]
    assert [model.objects.count() for model in (Round, Version, Turn)] == [2, 2, 42]


def test_two_ticks_that_both_find_a_mail_due_send_it_once(home, server, clock, monkeypatch):
    clock.set(day(0), "06:00")
    opt_in(home[0])
    split_round(home[0])
    both_ready, pass_on = Barrier(2), outlets._pass_on

    def found_by_both(*news):
        both_ready.wait(30)
        pass_on(*news)

    monkeypatch.setattr(outlets, "_pass_on", found_by_both)
    assert sum(outcome.mails for outcome in at_once(run_periodic, run_periodic)) == 1
    assert len(server.mails) == 1


def test_two_tick_processes_start_each_round_and_send_each_mail_once(server, tmp_path):
    with time_machine.travel(datetime.now(UTC) - timedelta(8)):
        for _household in range(4):
            ada, *_others = make_household(auto_start=True)
            split_round(ada)
            opt_in(ada)
    name = connection.settings_dict["NAME"]
    url = f"sqlite:///{name}"
    if connection.vendor != "sqlite":
        url = urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()
    environment = os.environ | {
        "FAIRCHORES_DATA_DIR": str(tmp_path),
        "FAIRCHORES_URL": "https://chores.example.org",
        "DATABASE_URL": url,
        "EMAIL_URL": f"smtp://127.0.0.1:{server.port}",
    }
    command = [sys.executable, "-c", "from chores_site.console import main; main()", "tick"]
    run = partial(subprocess.check_output, command, env=environment, text=True, timeout=120)
    reports = [re.findall(r"\d+", output) for output in at_once(run, run)]
    assert sum(int(rounds) for rounds, _mails in reports) == 4
    assert [member.household.rounds.count() for member in Member.objects.all()] == [2] * 12
    assert sum("are split" in message["Subject"] for message in server.mails) == 4
    distinct = {(message["Subject"], message["List-Unsubscribe"]) for message in server.mails}
    assert len(distinct) == len(server.mails) == sum(int(mails) for _rounds, mails in reports)
