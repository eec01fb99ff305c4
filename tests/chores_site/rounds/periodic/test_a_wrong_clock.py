"""A clock that jumps ahead and comes back, one that falls behind, and a site that was just off."""

import sqlite3
import zipfile
from contextlib import closing
from datetime import date

import pytest
from django.apps import apps
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.db import connection, models

from allocator.frequency import Frequency
from allocator.models import KeptSplit
from chores_site.hosting.errors import HostingError
from chores_site.households.services import households, members
from chores_site.rounds.daily.services import swaps, turns
from chores_site.rounds.models import Entry, Round, Turn
from chores_site.rounds.periodic import future_dates
from chores_site.rounds.periodic.services import run_periodic
from chores_site.rounds.splitting.services import absences
from chores_site.rounds.state import offers
from tests.chores_site.builders import DAILY, ONCE, QUARTERLY, make_household, split_round
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import (
    add_chore,
    change_chore,
    day,
    do_for,
    live_until,
    on,
    told,
)

# A backup has a connection of its own, and sees only what has been committed.
pytestmark = pytest.mark.usefixtures("transactional_db")

FORTNIGHTLY = Frequency(1, 2, "week")


@pytest.fixture(autouse=True)
def backups(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    return tmp_path / "backups"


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


def tick_a_turn(member, number):
    turn = Turn.objects.get(round__household=member.household, day=day(number), chore__name="Cook")
    turns.set_done(turn, True, by=turn.holder)


def everything():
    """Return all rows that hold the households' history."""
    names = ("Round", "Version", "Turn", "Entry", "CountedDays", "Swap")
    stored = [apps.get_model("rounds", name) for name in names]
    stored += [apps.get_model("households.Chore"), apps.get_model("news.News")]
    return [list(model.objects.order_by("pk").values()) for model in stored]


@pytest.mark.parametrize("slow_day", [9, 36])
def test_a_slow_clock_costs_a_site_that_is_on_once_a_week_nothing(ada, clock, caplog, slow_day):
    for number in range(0, 43, 7):
        run_on(clock, day(number))
        tick_a_turn(ada, number)
    before = everything()
    run_on(clock, day(slow_day), day(slow_day))
    assert everything() == before
    assert "--clock-was-ahead" in caplog.text
    run_on(clock, day(49))
    assert starts(ada) == list(range(0, 50, 7))


def test_a_jump_that_members_have_lived_by_is_believed_at_the_next(ada, clock):
    idle, _kim = make_household({"Zoe": "e", "Kim": "e"}, {"Cook": DAILY}, auto_start=True)
    split_round(idle)
    for number in (0, 7, 14, 21):
        run_on(clock, day(number))
        tick_a_turn(ada, number)
    run_on(clock, day(2))
    assert starts(idle) == [0, 7, 14, 21]


def test_a_round_with_a_tick_waits_for_the_operator_and_holds_up_no_other(ada, clock, capsys):
    zoe, _kim = make_household({"Zoe": "e", "Kim": "e"}, {"Cook": DAILY}, auto_start=True)
    split_round(zoe)
    run_on(clock, day(57))
    tick_a_turn(ada, 57)
    run_on(clock, day(1), day(2))
    assert (starts(ada), starts(zoe)) == ([0, 56], [0])
    call_command("tick", "--clock-was-ahead")
    assert starts(ada) == [0]
    assert "Rounds deleted: 1, with 1 ticks" in capsys.readouterr().out


def test_what_is_deleted_is_in_a_backup(ada, clock, backups, tmp_path):
    run_on(clock, day(57))
    tick_a_turn(ada, 57)
    clock.set(day(1))
    call_command("tick", "--clock-was-ahead", verbosity=0)
    ticks = Turn.objects.exclude(done_at=None)
    assert not ticks.exists()
    [backup] = backups.glob("before-clock-*")
    if connection.vendor == "sqlite":
        with zipfile.ZipFile(backup) as archive:
            file = archive.extract("db.sqlite3", tmp_path)
        with closing(sqlite3.connect(file)) as saved:
            assert saved.execute("SELECT count(done_at) FROM rounds_turn").fetchone() == (1,)
    else:
        call_command("loaddata", backup, verbosity=0)
        assert (starts(ada), ticks.count()) == ([0, 56], 1)


def test_nothing_is_deleted_until_the_backup_can_be_written(ada, clock, backups, caplog):
    backups.write_text("in the way")
    run_on(clock, day(57), day(1))
    with pytest.raises(HostingError, match="could not be made"):
        call_command("tick", "--clock-was-ahead")
    assert starts(ada) == [0, 56]
    assert "could not be made" in caplog.text
    backups.unlink()
    run_on(clock, day(1))
    assert starts(ada) == [0]


def test_a_member_who_joined_under_a_wrong_clock_gets_turns(ada, clock):
    run_on(clock, day(200))
    kim = members.add_guest(ada.household, "Kim")
    run_on(clock, day(1))
    live_until(clock, 7)
    assert kim.turns.filter(round__starts_on=day(7)).exists()


@pytest.mark.parametrize("added_on", [0, 200])
def test_a_chore_that_got_its_first_day_under_a_wrong_clock_gets_turns(ada, clock, added_on):
    run_on(clock, day(added_on))
    oven = add_chore(ada.household, "Oven", FORTNIGHTLY)
    run_on(clock, day(200), day(202))
    oven.refresh_from_db()
    assert oven.first_due >= day(200)
    run_on(clock, day(1))
    live_until(clock, 14)
    assert oven.turns.exists()


def test_first_days_that_members_gave_stay(ada, clock):
    household = ada.household
    add_chore(household, "Gutters", QUARTERLY, first_due=day(300))
    clock.set(day(1))
    split_round(ada, household.rounds.get())
    add_chore(household, "Boiler", QUARTERLY, first_due=day(250))
    run_on(clock, day(200))
    change_chore(household, "Gutters", note="Borrow a ladder")
    add_chore(household, "Party", ONCE, first_due=day(220))
    add_chore(household, "Windows", QUARTERLY, first_due=day(20))
    before = dict(household.chores.values_list("name", "first_due"))
    run_on(clock, day(2))
    assert starts(ada) == [0]
    assert dict(household.chores.values_list("name", "first_due")) == before


def test_a_first_day_stays_when_the_jump_was_too_short_to_notice(ada, clock):
    gutters = add_chore(ada.household, "Gutters", QUARTERLY, first_due=day(300))
    clock.set(day(1))
    split_round(ada, ada.household.rounds.get())
    run_on(clock, day(3), day(5))
    clock.set(day(3))
    call_command("tick", "--clock-was-ahead", verbosity=0)
    gutters.refresh_from_db()
    assert gutters.first_due == day(300)


def test_a_chore_that_was_ticked_under_a_wrong_clock_comes_round_again(ada, clock):
    household = ada.household
    oven = add_chore(household, "Oven", FORTNIGHTLY, by_calendar=False, first_due=day(0))
    split_round(ada, household.rounds.get())
    turn = oven.turns.get()
    run_on(clock, day(200))
    turns.set_done(turn, True, by=turn.holder)
    run_on(clock, day(1))
    live_until(clock, 14)
    oven.refresh_from_db()
    assert oven.last_done_on == day(1)
    assert [turn.done_at is None for turn in oven.turns.all()] == [False, True]


def test_offers_that_a_wrong_clock_ended_stand_again(ada, clock):
    ben = ada.household.members.get(name="Ben")
    first, second, *_others, last = Turn.objects.all()
    run_on(clock, day(0))
    made = [
        swaps.offer(turn, ben if turn.holder == ada else ada, None, by=turn.holder)
        for turn in (first, second, last)
    ]
    # This one ends for good, before the jump.
    for is_done in (True, False):
        turns.set_done(second, is_done, by=second.holder)
    run_on(clock, day(60), day(1))
    assert offers.waiting(ada.household) == [made[2]]
    swaps.accept(made[2], by=made[2].taker)
    assert on(made[2].taker, 6) == last


def test_misses_in_a_deleted_round_leave_the_balance(ada, clock):
    households.change({"counts_missed": True}, by=ada)
    run_on(clock, day(0), day(57), day(58), day(59))
    assert Entry.objects.filter(kind="missed").exists()
    run_on(clock, day(1))
    # Only the real miss is left.
    assert [entry.day for entry in Entry.objects.all()] == [day(0)]


def test_a_turn_that_a_wrong_season_withdrew_is_back(ada, clock):
    spring = {"season_first": 3, "season_last": 4}
    weed = add_chore(ada.household, "Weed", FORTNIGHTLY, first_due=day(0), **spring)
    split_round(ada, ada.household.rounds.get())
    run_on(clock, day(200))
    assert weed.turns.get().withdrawn_at
    run_on(clock, day(1))
    assert not weed.turns.get().withdrawn_at


def test_no_record_is_left_in_the_future(ada, clock):
    household, turn = ada.household, ada.turns.first()
    run_on(clock, day(200))
    kim, lee = (members.add_guest(household, name) for name in ("Kim", "Lee"))
    members.remove(lee, by=ada)
    absences.sit_out(kim, by=kim)
    households.change({"counts_missed": True}, by=ada)
    do_for(household.members.get(name="Ben"), turn)
    run_on(clock, day(201), day(1))
    assert Round.objects.count() == 1
    assert household.absences.get().first_day == day(1)
    for model, name in date_fields():
        if (model, name) not in future_dates.PLANNED:
            later = model.objects.filter(**{f"{name}__year": 2027, f"{name}__month__gt": 3})
            assert not later.exists(), (model, name)


def date_fields():
    return [
        (model, field.name)
        for app in ("households", "rounds", "news")
        for model in apps.get_app_config(app).get_models()
        for field in model._meta.fields
        if isinstance(field, models.DateField)
    ]


def test_every_date_is_either_brought_back_or_known_to_be_a_plan():
    recorded = {(model, name) for model, _path, names in future_dates.RECORDED for name in names}
    assert set(date_fields()) - recorded == future_dates.PLANNED


def test_a_quick_split_is_kept_for_a_year_from_its_last_visit(clock, client):
    KeptSplit.objects.create(digest="from before they had a lifetime", data={})
    fields = {"people": "Ada, Ben", "items": "Mop"}
    visited, unvisited = (client.post("/quick/keep/", fields)["Location"] for _ in range(2))
    clock.set(day(300))
    assert "a year after its last visit" in client.get(visited).text
    run_on(clock, day(370))
    assert [client.get(path).status_code for path in (visited, unvisited)] == [200, 404]
    assert KeptSplit.objects.count() == 2
