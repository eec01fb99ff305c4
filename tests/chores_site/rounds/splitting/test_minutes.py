"""Minutes, from the split to the days and the pages."""

from collections import Counter

import pytest
from django.urls import reverse

from allocator.frequency import Frequency
from chores_site.households.services import times
from chores_site.rounds.daily.services import swaps
from chores_site.rounds.sharing import calendars, exports
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import day, go_away

pytestmark = pytest.mark.usefixtures("db", "clock")

CHORES = {"Cook": DAILY, "Bins": Frequency(2), "Vacuum": WEEKLY, "Wipe": Frequency(3)}


def couple():
    return make_household({"Ada": "eDDD", "Ben": "eeee"}, CHORES, minutes=[45, 5, 30, 10])


def minutes_by(turns, field):
    totals = Counter()
    for key, minutes in turns.values_list(field, "minutes"):
        totals[key] += minutes
    return totals


def test_whoever_minds_the_short_chores_does_not_get_all_the_cooking():
    ada, _ben = couple()
    version = split_round(ada)
    assert minutes_by(version.round.turns, "holder__name") == {"Ada": 225, "Ben": 160}
    assert version.split.verdicts.ef.holds


@pytest.mark.parametrize("method", ["market", "mms"])
def test_the_papers_methods_go_by_the_marks_and_are_judged_by_the_minutes(method, as_member):
    chores = {"Cook": DAILY, "Wipe": DAILY}
    ada, _ben = make_household({"Ada": "eD", "Ben": "ee"}, chores, minutes=[45, 5])
    version = split_round(ada, method=method)
    assert version.split.lists == [{0: 7}, {1: 7}]
    assert version.split.verdicts.ef1.holds is False
    page = as_member(ada).get(version.round.get_absolute_url()).text
    assert "went by the marks alone" in page
    assert "Where it falls short" in page


def test_a_members_days_are_even_in_minutes_and_not_in_turns():
    chores = {f"Chore {n}": WEEKLY for n in range(12)}
    [ada] = make_household({"Ada": "e" * 12}, chores, minutes=[10] * 6 + [60] * 6)
    assert set(minutes_by(split_round(ada).round.turns, "day").values()) == {60}


def test_rare_chores_are_spread_over_the_weeks_by_their_minutes():
    chores = {f"Chore {n}": Frequency(1, 2) for n in range(4)}
    [ada] = make_household({"Ada": "eeee"}, chores, minutes=[10, 20, 30, 60])
    split_round(ada)
    assert minutes_by(ada.household.chores, "first_due") == {day(0): 60, day(7): 60}


def test_days_away_go_by_the_times_that_the_split_was_made_from():
    ada, ben = couple()
    round = split_round(ada).round
    times.save({ada.household.chores.first().pk: 90}, by=ada)
    go_away(ben, 2, 4)
    assert round.latest().split.problem.chores[0].minutes == 45


def test_the_time_stands_wherever_a_turn_does(as_member):
    ada, ben = couple()
    round = split_round(ada).round
    swaps.offer(ada.turns.last(), ben, None, by=ada)

    def page(name, *more):
        return as_member(ada).get(reverse(name, args=[ada.household_id, *more])).text

    assert "Your list takes 3 h 45, and is all easy for you." in page("round", round.pk)
    assert "45 min" in page("my_turns")
    for name in ("round_board", "print", "adjust", "round_text"):
        assert "2 h 40" in page(name, round.pk), name
    assert b"Takes about 45 min." in calendars.feed(ada, "http://testserver/")
    header, *rows = exports.round_rows(round)
    assert (header[-1], sum(row[-1] for row in rows)) == ("Minutes", 385)
