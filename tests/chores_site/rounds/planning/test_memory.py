"""Rotating, and keeping things as they are."""

from itertools import pairwise

import pytest

from allocator.frequency import Frequency
from chores_site.households.services import members
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import add_chore, counts, day, lists

pytestmark = pytest.mark.usefixtures("db", "clock")

THREE_WEEKLY = {"Bins": WEEKLY, "Vacuum": WEEKLY, "Shop": WEEKLY}
MIXED = {"Wash up": DAILY, "Cook": Frequency(3), **THREE_WEEKLY}


def rounds(admin, clock, count):
    for week in range(count):
        clock.set(day(7 * week))
        yield split_round(admin).round


def timetable(round):
    return {(t.holder_id, t.chore_id, t.day - round.starts_on) for t in round.turns.all()}


@pytest.mark.parametrize("marks", ["eee", "DDD", ""])
def test_two_identical_people_alternate_two_and_one(clock, marks):
    ada, _ben = make_household({"Ada": marks, "Ben": marks}, THREE_WEEKLY)
    hers = [counts(round)["Ada"] for round in rounds(ada, clock, 6)]
    assert hers in ([2, 1] * 3, [1, 2] * 3)


def test_the_chore_that_everybody_dislikes_goes_round(clock):
    people = dict.fromkeys(["Ada", "Ben", "Sam"], "Dee")
    ada, *_others = make_household(people, {"Toilet": WEEKLY, "Wash up": DAILY, "Bins": WEEKLY})
    who = [round.turns.get(chore__name="Toilet").holder_id for round in rounds(ada, clock, 6)]
    assert len(set(who[:3])) == 3
    assert who[3:] == who[:3]


def test_a_disliked_rare_chore_changes_hands_although_rounds_lie_between(clock):
    ada, _ben = make_household({"Ada": "De", "Ben": "De"}, {"Oven": Frequency(1, 2), "Cook": DAILY})
    who = [t.holder_id for r in rounds(ada, clock, 8) for t in r.turns.filter(chore__name="Oven")]
    assert len(who) == 4
    assert all(first != second for first, second in pairwise(who))


def test_keeping_repeats_every_turn_on_its_weekday(clock):
    ada, *_others = make_household(
        dict.fromkeys(["Ada", "Ben", "Sam"], "eDeDe"), MIXED, repeat="keep"
    )
    first, *later = (timetable(round) for round in rounds(ada, clock, 4))
    assert later == [first] * 3


def test_keeping_fits_a_new_chore_in_without_moving_the_others(clock):
    ada, _ben = make_household({"Ada": "", "Ben": ""}, THREE_WEEKLY, repeat="keep")
    before = timetable(split_round(ada).round)
    add_chore(ada.household, "Lawn", WEEKLY)
    clock.set(day(7))
    round = split_round(ada).round
    assert before < timetable(round)
    assert counts(round) == {"Ada": 2, "Ben": 2}


def test_keeping_takes_no_more_from_the_others_than_a_newcomer_needs(clock):
    chore_list = {f"Chore {number}": WEEKLY for number in range(6)}
    ada, _ben = make_household({"Ada": "", "Ben": ""}, chore_list, repeat="keep")
    before = timetable(split_round(ada).round)
    members.add_guest(ada.household, "Sam")
    clock.set(day(7))
    assert len(before - timetable(split_round(ada).round)) == 2


def test_splitting_again_to_keep_things_changes_nothing_without_a_cause():
    ada, _ben = make_household({"Ada": "", "Ben": ""}, MIXED, repeat="keep")
    round = split_round(ada).round
    before = lists(round)
    split_round(ada, round)
    assert [item.kind for item in ada.news.all()] == ["round"]
    assert lists(round) == before
