"""Standing turns, in the plan check and in plans."""

from dataclasses import replace

import pytest

from allocator.frequency import Frequency
from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.check import Cause, Fact, Rule, check_plan
from chores_site.rounds.planning.handing import find_obstacle
from tests.chores_site.builders import DAILY
from tests.chores_site.rounds.living import day
from tests.chores_site.rounds.planning.paper_home import ADA, BEN, SAM, PaperHome
from tests.chores_site.rounds.planning.test_check import away, chore, found, member, turn

pytestmark = pytest.mark.usefixtures("no_search")

MON, TUE, WED, THU = range(4)
WEEKDAYS = Frequency(5, 1, "week", (0, 1, 2, 3, 4))


def test_the_check_wants_a_standing_turn_with_its_member_while_they_are_free():
    bins = chore(Frequency(2, 1, "week", (TUE, THU)), standing=((TUE, BEN),))
    wrong = [turn(bins, ADA, TUE), turn(bins, ADA, THU)]
    assert found([bins], [turn(bins, BEN, TUE), turn(bins, ADA, THU)]) == []
    assert found([bins], wrong) == [Cause.NOT_WITH_PINNED]
    assert found([bins], wrong, days_away=away(BEN, TUE, TUE)) == [
        (Cause.NOT_WITH_PINNED, Fact.NOBODY_THERE)
    ]
    assert found([bins], wrong, members={BEN: member(busy_days=(TUE,))}) == [
        (Cause.NOT_WITH_PINNED, Rule.BUSY_DAYS)
    ]


def test_the_other_days_are_split_and_make_up_for_the_standing_ones():
    home = PaperHome(2)
    run = home.add(Frequency(4, 1, "week", (MON, TUE, WED, THU)), standing=((MON, ADA), (WED, ADA)))
    home.split()
    assert home.holders(run) == [ADA, BEN, ADA, BEN]


def test_a_standing_turn_comes_before_the_pin_for_every_day():
    home = PaperHome()
    run = home.add(WEEKDAYS, pinned_to=ADA, standing=((WED, SAM),))
    home.split()
    assert home.holders(run) == [ADA, ADA, SAM, ADA, ADA]


@pytest.mark.parametrize("in_turns", [False, True])
def test_it_fills_one_place_in_a_team(in_turns):
    home = PaperHome(weeks=4)
    cook = home.add(DAILY, people=2, in_turns=in_turns, standing=((TUE, BEN),))
    home.split()
    for tuesday in range(TUE, 28, 7):
        team = [slot.holder_id for slot in home.turns(cook) if slot.day == day(tuesday)]
        assert sorted(team) in ([ADA, BEN], [BEN, SAM])


def test_in_a_rota_it_counts_toward_its_members_part():
    home = PaperHome()
    cook = home.add(DAILY, in_turns=True, standing=((5, BEN), (6, BEN)))
    home.split()
    assert home.holders(cook)[5:] == [BEN, BEN]
    assert sorted(home.counts(cook).values()) == [2, 2, 3]


def test_somebody_steps_in_for_days_away_and_the_turn_returns():
    home = PaperHome()
    run = home.add(WEEKDAYS, standing=((WED, ADA),))
    home.split()
    trip = home.go_away(ADA, WED, WED)
    home.repair()
    assert home.holders(run)[WED] in (BEN, SAM)
    home.days_away.remove(trip)
    home.repair()
    assert home.holders(run)[WED] == ADA


def test_a_new_standing_turn_moves_that_turn_and_no_other():
    home = PaperHome()
    run = home.add(WEEKDAYS)
    home.split()
    expected = home.holders(run)
    expected[WED] = ADA if expected[WED] == BEN else BEN
    home.change(run, standing=((WED, expected[WED]),))
    home.repair()
    assert home.holders(run) == expected


def test_it_can_be_handed_over_for_one_week():
    home = PaperHome()
    run = home.add(WEEKDAYS, standing=((WED, ADA),))
    home.split()
    wednesdays = home.turns(run)[WED]
    assert find_obstacle(Availability(home.facts()), wednesdays, BEN, {}) is None
    home.hand_over(wednesdays, BEN)
    home.live_until(7)
    assert home.holders(run)[WED::5] == [BEN, ADA]


def test_a_moved_turn_keeps_its_member_whoever_has_the_new_day():
    home = PaperHome()
    bins = home.add(Frequency(2, 1, "week", (TUE, THU)), standing=((TUE, ADA), (THU, BEN)))
    home.split()
    tuesdays, thursdays = home.turns(bins)
    home.put(replace(thursdays.on(day(5)), agreed=True))
    home.put(replace(tuesdays.on(day(THU)), agreed=True))
    home.repair()
    assert (home.days(bins), home.holders(bins), home.violations()) == ([THU, 5], [ADA, BEN], [])


def test_a_helpers_agreed_turn_goes_to_another_when_its_chore_leaves_their_weekday():
    home = PaperHome(2)
    child = home.join(share_percent=0)
    bins = home.add(Frequency(1, 1, "week", (TUE,)), standing=((TUE, child),))
    home.split()
    home.put(replace(home.turns(bins)[0], agreed=True))
    home.change(bins, frequency=Frequency(1, 1, "week", (THU,)))
    facts = home.facts()
    home.repair()
    assert (home.days(bins), child in home.holders(bins)) == ([THU], False)
    (undone,) = check_plan(facts, home.turns())
    assert (undone.cause, undone.gave_way_to) == (Cause.UNDONE, Rule.TURNS_EXIST)
