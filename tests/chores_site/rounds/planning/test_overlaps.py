"""One member gets no two turns at the same time, where another could take one."""

from dataclasses import replace
from datetime import time

import pytest

from allocator.frequency import Frequency
from chores_site.rounds.life import State
from chores_site.rounds.planning.check import Cause, Fact, Rule
from tests.chores_site.builders import DAILY, WEEKLY
from tests.chores_site.rounds.planning.paper_home import ADA, BEN, SAM, PaperHome
from tests.chores_site.rounds.planning.test_check import THURSDAYS, chore, found, turn

pytestmark = pytest.mark.usefixtures("no_search")

OVERLAP = Cause.AT_THE_SAME_TIME
EIGHT = (time(8),)


def adas_two(second_at=time(8, 15), state=State.COMING, **fields):
    run = chore(THURSDAYS, clock_times=EIGHT, **fields)
    dog = chore(THURSDAYS, id=2, clock_times=(second_at,), **fields)
    return [run, dog], [turn(run, ADA, 3, minutes=30, state=state), turn(dog, ADA, 3, minutes=20)]


def test_the_check_finds_both_turns_of_an_overlap():
    assert found(*adas_two()) == [OVERLAP, OVERLAP]
    assert found(*adas_two(second_at=time(8, 30))) == []
    assert found(*adas_two(second_at=None)) == []
    assert found(*adas_two(state=State.SKIPPED)) == []


def test_an_overlap_gives_way_to_all_else():
    assert found(*adas_two(pinned_to=ADA)) == [(OVERLAP, Rule.PINS)] * 2
    assert found(*adas_two(), today=3) == [(OVERLAP, Fact.PLANNED_FOR_TODAY)] * 2
    cannot = {1: {BEN, SAM}, 2: {BEN, SAM}}
    assert found(*adas_two(), cannot=cannot) == [(OVERLAP, Fact.NOBODY_THERE)] * 2


def test_a_stand_in_keeps_an_overlap_if_the_team_would_need_them_anyway():
    home = PaperHome(2)
    shop = home.add(THURSDAYS, people=2, clock_times=EIGHT)
    dog = home.add(THURSDAYS, pinned_to=BEN)
    round = home.split()
    covered, other = home.turns(shop)
    home.put(replace(covered, planned_for_id=ADA, handed_to_id=BEN))
    del round.turns[other.ref]
    home.change(dog, clock_times=EIGHT)
    home.repair()
    assert [violation for violation in home.violations() if violation.avoidable] == []


def share_no_day(home, one, other):
    first, second = ({(s.holder_id, s.day) for s in home.turns(pk)} for pk in (one, other))
    return first.isdisjoint(second)


@pytest.mark.parametrize(
    "kind", [{}, {"in_turns": True}, {"kind": "kept"}, {"kind": "own", "own_for": (ADA,)}], ids=str
)
def test_turns_at_one_time_go_to_different_members(kind):
    home = PaperHome(2)
    run, dog = home.add(DAILY, clock_times=EIGHT, **kind), home.add(DAILY, clock_times=EIGHT)
    home.marks = {(ADA, run): "easy", (ADA, dog): "easy"}
    home.split()
    assert share_no_day(home, run, dog)


def test_the_search_makes_up_for_it_with_other_chores():
    home = PaperHome(2)
    run = home.add(DAILY, clock_times=EIGHT, pinned_to=ADA)
    dog = home.add(DAILY, clock_times=EIGHT, size=5)
    dishes = home.add(DAILY, size=15)
    split = home.split().split
    assert share_no_day(home, run, dog)
    assert home.counts(dishes) == {BEN: 7}
    assert (split.verdicts.ef.holds, split.origin.altered) == (True, False)


def test_three_at_once_are_still_done_in_a_home_of_two():
    home = PaperHome(2)
    for _chore in range(3):
        home.add(THURSDAYS, clock_times=EIGHT)
    home.split()
    assert sorted(home.counts().values()) == [1, 2]
    assert [(v.cause, v.avoidable) for v in home.violations()] == [(OVERLAP, False)] * 2


def test_a_turn_that_is_tied_to_no_day_goes_to_another():
    home = PaperHome(1)
    run = home.add(Frequency(6, 1, "week", tuple(range(6))), clock_times=EIGHT)
    shop = home.add(WEEKLY, clock_times=EIGHT)
    home.split()
    assert (home.days(run), home.days(shop)) == ([0, 1, 2, 3, 4, 5], [6])


def test_a_new_time_is_met_by_an_exchange_that_changes_no_load():
    home = PaperHome(2)
    run = home.add(THURSDAYS, clock_times=EIGHT, pinned_to=ADA)
    dog = home.add(Frequency(2, 1, "week", (3, 4)), standing=((3, ADA), (4, BEN)))
    home.split()
    home.change(dog, standing=(), clock_times=EIGHT)
    home.repair()
    assert (home.holders(run), home.holders(dog)) == ([ADA], [BEN, ADA])
