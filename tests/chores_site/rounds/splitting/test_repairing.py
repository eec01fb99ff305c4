"""A repair comes after the commit and only when needed, and leaves a rota that can be followed."""

from datetime import date

import pytest
from django.db import connection
from django.urls import reverse

from allocator.details import Details
from allocator.frequency import Frequency
from chores_site.households.models import Chore, Household, Suggestion
from chores_site.households.services import households, suggestions
from chores_site.rounds.daily.services import moving, turns
from chores_site.rounds.models import Turn
from chores_site.rounds.planning import plan
from chores_site.rounds.queries import around_today
from chores_site.rounds.splitting.services import repairing
from chores_site.rounds.state.services import withdrawing
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import (
    DAILY,
    ONCE,
    QUARTERLY,
    WEEKLY,
    make_household,
    split_round,
)
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import (
    add_chore,
    change_chore,
    counts,
    day,
    days_of,
    do_for,
    go_away,
    live_until,
    remove_member,
    set_done,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def pair():
    return make_household({"Ada": "e", "Ben": "e"}, {"Cook": DAILY}, minutes=[30], auto_start=True)


@pytest.fixture
def plans(monkeypatch):
    """For each plan that is made, whether a transaction was open."""
    made, make_plan = [], plan.make_plan

    def noting(*args):
        made.append(connection.in_atomic_block)
        return make_plan(*args)

    monkeypatch.setattr(plan, "make_plan", noting)
    return made


def suggested(ben, chore):
    suggestions.suggest(by=ben, chore=chore, minutes=50)
    return Suggestion.objects.get().pk


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("change", ["account", "leave", "suggestion", "remove", "cannot", "api"])
def test_a_change_is_repaired_at_once_and_outside_any_transaction(pair, plans, as_member, change):
    ada, ben = pair
    cook, hers, his = ada.household.chores.get(), as_member(ada), as_member(ben)
    split_round(ada)
    {
        "account": lambda: his.post(reverse("delete_account")),
        "leave": lambda: his.post(at(ben, "remove_member", ben.pk)),
        "suggestion": lambda: hers.post(
            at(ada, "suggestion", suggested(ben, cook)), {"accept": ""}
        ),
        "remove": lambda: hers.post(at(ada, "remove_chore", cook.pk)),
        "cannot": lambda: his.post(at(ben, "mark", ben.pk, cook.pk), {f"mark-{cook.pk}": "cannot"}),
        "api": lambda: Caller(ada)("PATCH", f"chores/{cook.pk}", {"paused": True}),
    }[change]()
    # A corrected time moves nothing until the next split.
    assert plans == [False] * (1 if change == "suggestion" else 2)
    assert Household.objects.get().repairs_asked == 0


def test_undoing_a_tick_plans_only_if_something_has_changed_meanwhile(pair, plans, clock):
    ada, ben = pair
    split_round(ada)
    clock.set(day(0), "13:00")
    turn = do_for(ben, ben.turns.last())
    set_done(turn, False, by=ben)
    assert len(plans) == 1
    do_for(ben, turn)
    go_away(ben, 1, 6)
    set_done(turn, False, by=ben)
    assert Turn.objects.get(pk=turn.pk).holder == ada


def test_a_repair_that_finishes_a_rare_job_also_moves_the_next_turn(pair, clock):
    ada, _ben = pair
    households.change({"round_weeks": 4}, by=ada)
    fields = {"people": 2, "first_due": day(0), "by_calendar": False}
    beds = add_chore(ada.household, "Beds", Frequency(1, 2), **fields)
    split_round(ada)
    clock.set(day(4))
    first = beds.turns.order_by("day").first()
    for turn in beds.turns.filter(occurrence=first.occurrence).exclude(pk=first.pk):
        moving.move(turn, day(5), by=ada)
    set_done(first, True, by=ada)
    change_chore(ada.household, "Beds", people=1)
    assert beds.turns.not_withdrawn().get(done_at=None).falls_on == day(18)
    assert Household.objects.get().repairs_asked == 0


def test_a_one_off_comes_forward_when_a_new_season_takes_it_out_of_next_week(pair, clock):
    ada, _ben = pair
    clock.set(day(24))
    paint = add_chore(ada.household, "Paint", ONCE, season_first=4, season_last=9)
    split_round(ada)
    live_until(clock, 29)
    assert paint.turns.not_withdrawn().get().day.month == 4
    change_chore(ada.household, "Paint", season_first=11, season_last=3)
    assert paint.turns.not_withdrawn().get().day.month == 3


@pytest.fixture
def passes(monkeypatch):
    """The households whose rounds have been gone through, once for each pass of a repair."""
    made, withdraw_overdue = [], withdrawing.withdraw_overdue

    def noting(household):
        made.append(household)
        return withdraw_overdue(household)

    monkeypatch.setattr(withdrawing, "withdraw_overdue", noting)
    return made


def test_a_one_off_that_this_week_drops_takes_one_pass(pair, passes):
    ada, _ben = pair
    paint = add_chore(ada.household, "Paint", ONCE, first_due=day(3))
    split_round(ada)
    passes.clear()
    change_chore(ada.household, "Paint", paused=True)
    assert not paint.turns.not_withdrawn().exists()
    assert len(passes) == 1


def test_a_request_that_another_repair_has_cleared_takes_no_second_pass(pair, passes, monkeypatch):
    ada, _ben = pair
    split_round(ada)
    ada.household.ask_for_repair()
    passes.clear()
    monkeypatch.setattr(
        repairing, "who_is_next", lambda _household: Household.objects.update(repairs_asked=0)
    )
    repairing.repair(ada.household_id)
    assert len(passes) == 1


def test_the_keeper_alternates_with_somebody_who_needs_a_stand_in(pair, clock):
    ada, ben = pair
    change_chore(ada.household, "Cook", kind="kept")
    for week in range(4):
        go_away(ben, 7 * week + 5, 7 * week + 5)
    split_round(ada)
    live_until(clock, 21, step=7)
    kept = [counts(round) for round in ada.household.rounds.order_by("starts_on")]
    assert kept == [{"Ada": 7}, {"Ben": 6, "Ada": 1}] * 2


def test_a_stand_in_on_the_first_day_does_not_become_the_keeper(pair, clock):
    ada, ben = pair
    change_chore(ada.household, "Cook", kind="kept", pinned_to=ada)
    split_round(ada)
    change_chore(ada.household, "Cook", pinned_to=None)
    go_away(ben, 7, 7)
    live_until(clock, 8, step=7)
    round = ada.household.rounds.first()
    split_round(ada, round)
    assert counts(round) == {"Ben": 6, "Ada": 1}


@pytest.mark.parametrize("agreed", [False, True])
def test_a_job_for_two_moves_when_one_is_away_on_its_day(pair, agreed):
    ada, ben = pair
    shop = add_chore(ada.household, "Shop", WEEKLY, people=2)
    split_round(ada)
    if agreed:
        moving.move(shop.turns.first(), day(5), by=ada)
    before = shop.turns.first().day
    go_away(ben, before.weekday(), before.weekday())
    one, other = shop.turns.all()
    assert ({one.holder, other.holder}, one.day) == ({ada, ben}, other.day)
    assert one.day != before


@pytest.mark.parametrize("close", [do_for, lambda member, turn: turns.skip(turn, by=member)])
@pytest.mark.parametrize("frequency", [WEEKLY, ONCE, QUARTERLY])
@pytest.mark.parametrize("change", [{"people": 2}, {"kind": "own"}])
def test_a_closed_job_gains_no_turn(pair, clock, close, frequency, change):
    ada, _ben = pair
    shop = add_chore(ada.household, "Shop", frequency)
    round = split_round(ada).round
    close(shop.turns.get().holder, shop.turns.get())
    clock.set(day(5))
    change_chore(ada.household, "Shop", **change)
    split_round(ada, round)
    assert shop.turns.count() == 1


def test_an_open_job_that_gains_a_hand_is_not_left_in_the_past(pair, clock):
    ada, _ben = pair
    shop = add_chore(ada.household, "Shop", WEEKLY)
    split_round(ada)
    moving.move(shop.turns.get(), day(1), by=ada)
    clock.set(day(3))
    change_chore(ada.household, "Shop", people=2)
    one, other = shop.turns.all()
    assert one.day == other.day >= day(3)


def test_a_chore_whose_only_owner_leaves_goes_to_nobody(pair, clock):
    ada, ben = pair
    cat = add_chore(ada.household, "Cat", DAILY, kind="own", own_for=[ben.pk])
    split_round(ada)
    remove_member(ben, by=ada)
    assert Caller(ada)("PATCH", f"chores/{cat.pk}", {"note": "Dry food"})["paused"]
    live_until(clock, 7, step=7)
    assert not cat.turns.exists()


def test_so_does_one_that_is_imported_for_a_stranger(pair):
    chore = Chore()
    chore.set_details(Details(kind="own", own_for=("Kim",)), pair)
    assert chore.paused


@pytest.mark.parametrize("weekday", range(7))
@pytest.mark.parametrize("back_on", [11, 13, 20])
def test_after_downtime_today_has_a_round(pair, clock, weekday, back_on):
    ada, _ben = pair
    split_round(ada)
    households.change({"start_weekday": weekday}, by=ada)
    live_until(clock, back_on, step=99)
    assert day(back_on) in days_of(around_today(ada.household).current, "Cook")


@pytest.mark.parametrize("stored", [None, day(9)])
@pytest.mark.parametrize("tie", [{"day_of_month": 5}, {"nth_weekday": (1, 6)}])
def test_a_yearly_chore_that_has_just_missed_its_day_comes_next_season(pair, clock, tie, stored):
    clock.set(day(9))
    season = {"season_first": 3, "season_last": 3, "first_due": stored}
    roses = add_chore(pair[0].household, "Roses", Frequency(1, 12, "month", **tie), **season)
    split_round(pair[0])
    live_until(clock, 366, step=200)
    assert [turn.day for turn in roses.turns.all()] == [date(2028, 3, 5)]


def test_the_same_days_away_sent_again_next_day_add_nothing(pair, clock):
    api, days = Caller(pair[1]), {"first_day": "2027-03-01", "last_day": "2027-03-05"}
    first = api("POST", "absences", days, status=201)
    clock.set(day(1))
    assert (api("POST", "absences", days), api.items("absences")) == (first, [first])
