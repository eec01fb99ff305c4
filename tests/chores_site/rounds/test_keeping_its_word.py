"""Faults that rotas are known for, each with what should happen instead."""

from itertools import pairwise

import pytest

from allocator.frequency import Frequency
from chores_site.households.services import marks, members
from chores_site.rounds.daily.services import moving, swaps, turns
from chores_site.rounds.models import Turn
from chores_site.rounds.periodic.services import run_periodic
from chores_site.rounds.splitting.services.adjusting import Adjustment
from chores_site.rounds.state import offers
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    add_chore,
    adjust,
    change_chore,
    counts,
    day,
    days_of,
    lists,
    my_turns,
    opt_in,
    remove_chore,
    remove_member,
    restore_chore,
    tick_off,
)

pytestmark = pytest.mark.usefixtures("db", "clock")

YEARLY, ONCE = Frequency(1, 12, "month"), Frequency(1, 1, "once")


@pytest.fixture
def home():
    return make_household({"Ada": "e", "Ben": "e", "Sam": "e"}, {"Wash up": DAILY}, auto_start=True)


def live(clock, first, last, step=7):
    for number in range(first, last + 1, step):
        clock.set(day(number))
        assert run_periodic().failures == 0


def overdue(member, name):
    return [
        turn for turn in my_turns(member).overdue if turn.chore.name == name and not turn.closed_at
    ]


@pytest.mark.parametrize("anchor", range(7))
@pytest.mark.parametrize("edited_on", [14, 16, 17])
def test_a_fortnightly_chore_that_moves_to_wednesday_stays_in_its_weeks(
    home, clock, as_member, anchor, edited_on
):
    ada = home[0]
    chore = add_chore(
        ada.household, "Recycling", Frequency(1, 2, "week", (1,)), first_due=day(-anchor + 1)
    )
    split_round(ada)
    live(clock, 7, 14)
    clock.set(day(edited_on))
    form = {"name": "Recycling", "how_often": "weekdays", "weekdays": 2, "weeks_apart": 2}
    as_member(ada).post(at(ada, "chore", chore.pk), form)
    live(clock, 21, 42)
    second = day(16 if edited_on == 14 else 15)
    assert [turn.day for turn in chore.turns.all()] == [day(1), second, day(30), day(44)]


def test_a_chore_that_becomes_rarer_counts_from_its_last_turn(home, clock):
    ada = home[0]
    oven = add_chore(ada.household, "Oven", Frequency(1, 1, "month"), first_due=day(2))
    split_round(ada)
    live(clock, 7, 42)
    change_chore(ada.household, "Oven", frequency=Frequency(1, 3, "month"))
    live(clock, 49, 133)
    assert [str(turn.falls_on) for turn in oven.turns.all()] == [
        "2027-03-03",
        "2027-04-03",
        "2027-07-03",
    ]


@pytest.mark.parametrize(
    "close", [lambda t: turns.set_done(t, True, by=t.holder), lambda t: turns.skip(t, by=t.holder)]
)
def test_a_rare_chore_stays_due_until_it_is_done_or_skipped(home, clock, close):
    add_chore(home[0].household, "Gutters", YEARLY, first_due=day(0))
    holder = split_round(home[0]).round.turns.get(chore__name="Gutters").holder
    live(clock, 7, 35)
    [turn] = overdue(holder, "Gutters")
    close(turn)
    live(clock, 42, 42)
    assert not any(overdue(member, "Gutters") for member in home)
    assert Turn.objects.filter(chore__name="Gutters").count() == 1


def test_the_next_turn_of_a_rare_chore_takes_over_from_a_late_one(home, clock):
    add_chore(home[0].household, "Beds", Frequency(1, 2), first_due=day(0))
    split_round(home[0])
    live(clock, 7, 21)
    assert [t.falls_on for member in home for t in overdue(member, "Beds")] == [day(14)]


@pytest.mark.parametrize("frequency", [YEARLY, ONCE])
@pytest.mark.parametrize("how", ["leaves", "cannot"])
def test_a_late_turn_is_dealt_again_once_when_its_holder_has_gone(home, clock, frequency, how):
    ada, ben, _sam = home
    chore = add_chore(ada.household, "Gutters", frequency, first_due=day(0), pinned_to=ben)
    split_round(ada)
    live(clock, 7, 21)
    remove_member(ben, by=ada) if how == "leaves" else marks.save(ben, {chore.pk: "cannot"}, by=ben)
    live(clock, 28, 49)
    assert [turn.holder == ben for turn in chore.turns.all()] == [True, False]
    assert [len(overdue(m, "Gutters")) for m in home].count(1) == 1
    assert not overdue(ben, "Gutters")


@pytest.mark.parametrize("done", [True, False])
@pytest.mark.parametrize("edited_on", [3, 9])
@pytest.mark.parametrize("later", [2, 12])
def test_a_one_off_follows_a_new_date(home, clock, done, edited_on, later):
    ada = home[0]
    paint = add_chore(ada.household, "Paint", ONCE, first_due=day(1))
    first = split_round(ada).round.turns.get(chore=paint)
    live(clock, 1, edited_on, step=1)
    if done:
        tick_off(first)
    change_chore(ada.household, "Paint", first_due=day(edited_on + later))
    assert not any(overdue(member, "Paint") for member in home)
    live(clock, edited_on, 35, step=2)
    assert [t.day for member in home for t in overdue(member, "Paint")] == [day(edited_on + later)]


def test_a_late_one_off_can_change_hands(home, clock):
    ada = home[0]
    paint = add_chore(ada.household, "Paint", ONCE, first_due=day(1))
    round = split_round(ada).round
    first, second = (m for m in home if m != paint.turns.get().holder)
    clock.set(day(4))
    adjust(ada, round, {paint.turns.get().ref: first.pk})
    live(clock, 7, 14)
    swaps.accept(swaps.offer(overdue(first, "Paint")[0], second, None, by=first), by=second)
    assert (len(overdue(first, "Paint")), len(overdue(second, "Paint"))) == (0, 1)


def test_a_change_reaches_the_round_that_was_split_ahead(home):
    ada, ben, _sam = home
    this, ahead = split_round(ada).round, split_round(ada).round
    before = lists(ahead, holder=ada)
    remove_member(ben, by=ada)
    assert not ben.turns.exists()
    assert before.items() <= lists(ahead).items()
    members.add_guest(ada.household, "Kim")
    split_round(ada, this)
    assert (counts(ahead)["Kim"] > 0, ahead.turns.count(), ahead.latest().outdated) == (
        True,
        7,
        False,
    )


def test_a_round_split_ahead_takes_in_a_newcomer_on_its_first_day(home, clock):
    ada = home[0]
    split_round(ada)
    ahead = split_round(ada).round
    members.add_guest(ada.household, "Kim")
    live(clock, 6, 8, step=1)
    assert (counts(ahead)["Kim"] > 0, ahead.versions.count()) == (True, 2)


@pytest.mark.parametrize("weeks", [1, 4])
def test_a_weekly_chore_keeps_a_gap_of_about_a_week(clock, weeks):
    names = {f"Chore {n}": WEEKLY for n in range(7)} | {"Cook": Frequency(3)}
    ada, *_others = make_household(
        dict.fromkeys("ABC", ""), names, auto_start=True, round_weeks=weeks
    )
    split_round(ada)
    live(clock, 7, 56)
    for chore in ada.household.chores.filter(times=1):
        assert {(b.day - a.day).days for a, b in pairwise(chore.turns.all())} <= {6, 7, 8}


@pytest.mark.parametrize("minutes", [None, [20, 20]])
def test_a_four_monthly_chore_goes_round_the_household(clock, minutes):
    names = {"Wash up": Frequency(6), "Oven": Frequency(1, 4, "month")}
    ada, *_others = make_household(
        dict.fromkeys("ABC", "DD"), names, minutes=minutes, auto_start=True
    )
    oven = change_chore(ada.household, "Oven", first_due=day(0))
    split_round(ada)
    live(clock, 7, 252)
    assert len({turn.holder for turn in oven.turns.all()}) == oven.turns.count() == 3


def test_reminders_name_what_is_due(clock, settings, mailoutbox):
    settings.EMAIL_ENABLED, settings.SITE_URL = True, "https://chores.example.org"
    [ada] = make_household({"Ada": "ee"}, {"Wash up": DAILY, "Vacuum": WEEKLY})
    round = split_round(ada).round
    remove_chore(ada.household.chores.get(name="Wash up"), by=ada)
    opt_in(ada)
    ada.email_since = ada.email_since.replace(second=1)
    ada.save()
    told = {}
    for number in range(7):
        live(clock, number, number)
        told |= {day(number): mail.body for mail in mailoutbox}
        mailoutbox.clear()
    assert set(told) == {*days_of(round, "Vacuum"), day(6)}
    assert all("Vacuum" in body and "Wash up" not in body for body in told.values())


def test_agreed_people_and_days_stay_through_every_later_change(clock):
    ada, ben, sam = make_household(
        dict.fromkeys(["Ada", "Ben", "Sam"], ""), {f"Job {n}": WEEKLY for n in range(9)}
    )
    round = split_round(ada).round
    hers, his, moved = ada.turns.last(), ben.turns.first(), sam.turns.first()
    swaps.accept(swaps.offer(hers, ben, his, by=ada), by=ben)
    moving.move(moved, day(5), by=sam)
    agreed = {hers.ref: (ben.pk, hers.day), his.ref: (ada.pk, his.day), moved.ref: (sam.pk, day(5))}
    for change in (
        lambda: members.add_guest(ada.household, "Kim"),
        lambda: split_round(ada, round),
        lambda: adjust(
            ada, round, {round.turns.filter(agreed=False).exclude(holder=ada).first().ref: ada.pk}
        ),
        lambda: Adjustment(round).restore(by=ada),
    ):
        change()
        assert agreed.items() <= lists(round).items()


def test_an_offer_lapses_when_its_day_changes(home):
    ada, ben, _sam = home
    change_chore(ada.household, "Wash up", frequency=Frequency(3))
    split_round(ada)
    turn = ada.turns.get()
    swaps.offer(turn, ben, None, by=ada)
    moving.move(turn, next(d for d in moving.free_days(turn) if d != turn.day), by=ada)
    assert not offers.waiting(ada.household)


@pytest.mark.parametrize("fields", [{"done": ""}, {"skip": ""}, {"day": "2027-03-07"}])
def test_a_tap_on_an_old_page_says_that_the_turn_has_moved(home, as_member, fields):
    ada, ben, sam = home
    round, turn = split_round(ada).round, ben.turns.first()
    adjust(ada, round, {turn.ref: sam.pk})
    before = list(round.turns.values())
    for member in (ada, ben):
        reply = as_member(member).post(at(ada, "tick", turn.pk), {**fields, "holder": ben.pk})
        assert (reply.status_code, "has moved to Sam" in text(reply)) == (409, True)
    assert list(round.turns.values()) == before
    remove_chore(turn.chore, by=ada)
    assert "no longer part of the plan" in text(as_member(ada).post(at(ada, "tick", turn.pk)))


def test_a_removed_chore_leaves_every_list_and_comes_back_on_undo(home, clock):
    ada = home[0]
    round, ahead = split_round(ada).round, split_round(ada).round
    clock.set(day(3))
    chore = ada.household.chores.get()
    remove_chore(chore, by=ada)
    assert not any(any(vars(my_turns(member)).values()) for member in home)
    restore_chore(chore, by=ada)
    assert (round.turns.count(), ahead.turns.count()) == (7, 7)


def test_a_repair_that_fails_is_made_up_by_the_periodic_work(home, monkeypatch):
    ada, ben, _sam = home
    split_round(ada)
    with monkeypatch.context() as patch:
        patch.setattr("chores_site.rounds.planning.repair.Repair.make_plan", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            remove_member(ben, by=ada)
    assert ben.turns.exists()
    run_periodic()
    assert not ben.turns.exists()
