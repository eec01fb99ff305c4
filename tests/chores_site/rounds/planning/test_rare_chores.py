"""Rare chores and one-offs, from round to round."""

import pytest

from allocator.frequency import Frequency
from chores_site.rounds.models import Turn
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import (
    add_chore,
    change_chore,
    day,
    days_of,
    go_away,
    remove_member,
    tick_off,
)

pytestmark = pytest.mark.usefixtures("db", "clock")

FORTNIGHTLY, YEARLY, ONCE = Frequency(1, 2), Frequency(1, 12, "month"), Frequency(1, 1, "once")


@pytest.fixture
def ada():
    return make_household({"Ada": "", "Ben": ""}, {"Wash up": DAILY})[0]


def turns_by_round(ada, clock, starts, name):
    found = []
    for start in starts:
        clock.set(day(start))
        found.append(len(days_of(split_round(ada).round, name)))
    return found


def test_a_fortnightly_chore_comes_in_every_other_round(ada, clock):
    add_chore(ada.household, "Beds", FORTNIGHTLY)
    assert turns_by_round(ada, clock, [0, 7, 14, 21, 28], "Beds") == [1, 0, 1, 0, 1]


def test_splitting_again_does_not_stagger_again(ada):
    for name in "ABCD":
        add_chore(ada.household, name, FORTNIGHTLY)
    round = split_round(ada).round
    before = set(round.turns.values_list("ref", flat=True))
    split_round(ada, round)
    assert set(round.turns.values_list("ref", flat=True)) == before
    assert len(before) == 7 + 2


def test_a_turn_that_falls_between_two_rounds_is_caught_up_once(ada, clock):
    add_chore(ada.household, "Gutters", YEARLY, first_due=day(7))
    assert turns_by_round(ada, clock, [0, 8, 15, 22], "Gutters") == [0, 1, 0, 0]


def test_a_household_that_always_splits_a_day_late_loses_no_turn(ada, clock):
    add_chore(ada.household, "Beds", FORTNIGHTLY, first_due=day(7))
    # It falls on days 7, 21, 35, 49 and 63, and the last round runs to day 70.
    assert sum(turns_by_round(ada, clock, range(0, 65, 8), "Beds")) == 5


def test_a_turn_that_falls_in_a_holiday_is_caught_up_after_it(ada, clock):
    add_chore(ada.household, "Gutters", YEARLY)
    round = split_round(ada).round
    go_away(ada, 0, 6, everybody=True)
    assert not days_of(round, "Gutters")
    assert turns_by_round(ada, clock, [7, 14], "Gutters") == [1, 0]


def test_a_missed_turn_is_let_go_when_the_next_is_nearer(ada, clock):
    add_chore(ada.household, "Oven", Frequency(1, 1, "month"), first_due=day(7))
    assert turns_by_round(ada, clock, [0, 26, 33], "Oven") == [0, 0, 1]


def test_a_missed_bin_day_is_not_caught_up(ada, clock):
    add_chore(ada.household, "Glass", Frequency(1, 4, "week", (0,)), first_due=day(7))
    assert turns_by_round(ada, clock, [0, 8], "Glass") == [0, 0]


def test_a_turn_that_the_next_round_has_caught_up_is_not_planned_again(ada):
    this = split_round(ada).round
    add_chore(ada.household, "Gutters", YEARLY, first_due=day(2))
    ahead = split_round(ada).round
    split_round(ada, this)
    assert [turn.round for turn in Turn.objects.filter(chore__name="Gutters")] == [ahead]


def test_a_caught_up_turn_survives_splitting_again(ada, clock):
    add_chore(ada.household, "Gutters", YEARLY, first_due=day(-3))
    round = split_round(ada).round
    turn = round.turns.get(chore__name="Gutters")
    clock.set(day(4))
    split_round(ada, round)
    assert round.turns.get(chore__name="Gutters").uid == turn.uid


def test_a_one_off_comes_once_even_if_it_stays_undone(ada, clock):
    add_chore(ada.household, "Paint", ONCE)
    assert turns_by_round(ada, clock, [0, 7, 14], "Paint") == [1, 0, 0]
    assert ada.household.current_chores().filter(name="Paint").exists()


def test_a_one_off_with_a_date_waits_for_it(ada, clock):
    add_chore(ada.household, "Paint", ONCE, first_due=day(9))
    assert turns_by_round(ada, clock, [0, 7, 14], "Paint") == [0, 1, 0]
    assert Turn.objects.get(chore__name="Paint").day == day(9)


@pytest.mark.parametrize("done", [False, True])
def test_splitting_again_neither_loses_nor_doubles_a_one_off(ada, clock, done):
    add_chore(ada.household, "Paint", ONCE)
    round = split_round(ada).round
    turn = round.turns.get(chore__name="Paint")
    if done:
        tick_off(turn)
    clock.set(day(3))
    split_round(ada, round)
    assert round.turns.get(chore__name="Paint").uid == turn.uid


def test_a_one_off_leaves_the_list_after_the_round_in_which_it_was_done(ada, clock):
    paint = add_chore(ada.household, "Paint", ONCE)
    tick_off(split_round(ada).round.turns.get(chore=paint))
    clock.set(day(7))
    assert not split_round(ada).outdated
    assert paint not in ada.household.current_chores()


def test_a_one_off_that_was_ticked_today_stays_on_the_list(ada, clock):
    paint = add_chore(ada.household, "Paint", ONCE)
    turn = split_round(ada).round.turns.get(chore=paint)
    clock.set(day(7))
    tick_off(turn)
    split_round(ada)
    assert paint in ada.household.current_chores()


def test_a_one_off_whose_member_has_left_goes_to_somebody_else(ada, clock):
    ben = ada.household.members.get(name="Ben")
    paint = add_chore(ada.household, "Paint", ONCE, pinned_to=ben)
    split_round(ada)
    clock.set(day(7))
    remove_member(ben, by=ada)
    assert turns_by_round(ada, clock, [7, 14], "Paint") == [1, 0]
    assert [turn.holder for turn in paint.turns.all()] == [ben, ada]


def test_a_chore_that_used_to_repeat_can_become_a_one_off(ada, clock):
    lawn = add_chore(ada.household, "Lawn", WEEKLY)
    tick_off(split_round(ada).round.turns.get(chore=lawn))
    change_chore(ada.household, "Lawn", frequency=ONCE)
    assert lawn.turns.filter(done_at=None, one_off=True).count() == 1
    assert turns_by_round(ada, clock, [7, 14], "Lawn") == [0, 0]
    assert lawn in ada.household.current_chores()
