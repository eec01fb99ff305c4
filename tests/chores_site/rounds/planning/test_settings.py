"""Plans do what their settings say, at the split and after each change."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from allocator.details import Season
from allocator.frequency import Frequency
from chores_site.rounds.planning.check import Cause
from tests.chores_site.builders import DAILY, ONCE, QUARTERLY, WEEKLY
from tests.chores_site.rounds.living import day
from tests.chores_site.rounds.planning.paper_home import ADA, BEN, SAM, PaperHome

FORTNIGHTLY = Frequency(1, 2)


def on(*weekdays):
    return Frequency(len(weekdays), 1, "week", weekdays)


# Rotas.


@pytest.mark.parametrize(("members", "rooms"), [(3, 3), (3, 2), (4, 3), (5, 5), (2, 4), (3, 4)])
@pytest.mark.parametrize("weeks", [1, 4])
def test_weekly_rotas_are_spread_in_every_week_and_each_goes_round(members, rooms, weeks):
    home = PaperHome(members, weeks=weeks)
    ids = [home.add(WEEKLY, in_turns=True) for _room in range(rooms)]
    home.split()
    home.live_until(55)
    by_room = [home.holders(room) for room in ids]
    for holders in zip(*by_room, strict=True):
        assert max(Counter(holders).values()) == -(-rooms // members)
    for holders in by_room:
        assert (len(set(holders[:members])), holders[members:]) == (members, holders[:-members])


def test_rotas_that_were_piled_up_come_apart():
    home = PaperHome(3)
    rooms = [home.add(WEEKLY, pinned_to=ADA) for _room in range(3)]
    home.split()
    home.live_until(6)
    for room in rooms:
        home.change(room, pinned_to=None, in_turns=True)
    home.live_until(34)
    assert [home.counts(None, round) for round in home.rounds[1:]] == [{ADA: 1, BEN: 1, SAM: 1}] * 4
    assert all(len(set(home.holders(room)[-3:])) == 3 for room in rooms)


@pytest.mark.parametrize("kind", [{"in_turns": True}, {"kind": "kept"}])
def test_a_usual_day_does_not_end_a_rota(kind):
    home = PaperHome(2)
    home.change_member(BEN, busy_days=(5,))
    bath = home.add(WEEKLY, usual_days=(5,), **kind)
    home.split()
    home.live_until(48)
    turns = home.turns(bath)
    assert all(one.holder_id != other.holder_id for one, other in pairwise(turns))
    assert [turn.day.weekday() == 5 for turn in turns] == [turn.holder_id == ADA for turn in turns]


def test_a_member_who_is_busy_on_both_usual_days_still_has_their_turn():
    home = PaperHome(2)
    home.change_member(BEN, busy_days=(5, 6))
    mop = home.add(Frequency(2), usual_days=(5, 6), in_turns=True)
    home.split()
    assert [(turn.holder_id, turn.day.weekday() >= 5) for turn in home.turns(mop)] == [
        (BEN, False),
        (ADA, True),
    ]


# Days.


@pytest.mark.parametrize("usual", [(5, 6), (0, 1), (1, 4), (0, 1, 2), (2, 5, 6), (3, 4, 5, 6)])
@pytest.mark.parametrize("fields", [{}, {"people": 2}, {"kind": "own", "own_for": (BEN,)}])
@pytest.mark.parametrize("starts_on", [0, 3])
def test_each_usual_day_has_a_turn(usual, fields, starts_on):
    home = PaperHome(3)
    home.today = day(starts_on)
    mop = home.add(Frequency(len(usual)), usual_days=usual, **fields)
    home.split()
    assert {turn.day.weekday() for turn in home.turns(mop)} == set(usual)


def test_with_too_few_usual_days_the_other_turns_are_spread():
    home = PaperHome(2)
    mop = home.add(Frequency(2), usual_days=(6,))
    home.split()
    first, second = home.days(mop)
    assert (first <= 4, second) == (True, 6)


def test_new_usual_days_move_the_turns_of_a_running_round_and_keep_their_holders():
    home = PaperHome(2)
    mop = home.add(Frequency(2), usual_days=(1, 3))
    home.split()
    holders = home.counts(mop)
    home.change(mop, usual_days=(5, 6))
    home.repair()
    assert (home.days(mop), home.counts(mop)) == ([5, 6], holders)


@pytest.mark.parametrize("days", [9, 12, 14, 21])
@pytest.mark.parametrize("ticked_on", [2, 6])
@pytest.mark.parametrize("ahead", [False, True])
def test_a_rare_chore_comes_that_long_after_its_last_tick(days, ticked_on, ahead):
    home = PaperHome(2)
    sheets = home.add(Frequency(1, days, "day"), first_due=day(0), from_ticks=True)
    home.split()
    for number in range(3):
        home.live_until(ticked_on + number * days, ahead=ahead)
        home.tick(home.turns(sheets)[number])
        home.repair()
    assert home.days(sheets)[:3] == [0, ticked_on + days, ticked_on + 2 * days]


def test_a_rare_chore_is_on_the_usual_day_that_is_nearest_to_when_it_falls_due():
    home = PaperHome(2)
    sheets = home.add(FORTNIGHTLY, first_due=day(0), usual_days=(5,), from_ticks=True)
    home.split()
    home.live_until(7)
    home.tick(home.turns(sheets)[0])
    home.live_until(27)
    assert home.days(sheets) == [5, 19]


@pytest.mark.parametrize("from_ticks", [False, True])
@pytest.mark.parametrize("first_due", [4, 17])
def test_a_new_first_due_day_has_a_turn_though_the_chore_has_just_been_done(from_ticks, first_due):
    home = PaperHome(2)
    oven = home.add(QUARTERLY, first_due=day(1), from_ticks=from_ticks)
    home.split()
    home.live_until(1)
    home.tick(home.turns(oven)[0])
    home.change(oven, first_due=day(first_due))
    home.live_until(20)
    assert home.days(oven) == [1, first_due]


@pytest.mark.parametrize(("holiday", "expected"), [((), 3), ((3, 4), 5), ((3, 8), 9)])
def test_a_one_off_that_is_added_in_mid_round_is_on_its_date_or_the_next_at_home(holiday, expected):
    home = PaperHome(2)
    home.add(DAILY)
    home.split()
    home.live_until(1)
    if holiday:
        home.go_away(None, *holiday)
    paint = home.add(ONCE, first_due=day(3))
    home.live_until(13)
    assert home.days(paint) == [expected]


def test_a_one_off_returns_to_its_date_when_the_trip_is_cancelled():
    home = PaperHome(2)
    home.add(DAILY)
    paint, trip = home.add(ONCE, first_due=day(6)), home.go_away(None, 6, 6)
    home.split()
    home.live_until(4, ahead=True)
    assert home.days(paint) == [7]
    home.days_away.remove(trip)
    home.repair()
    assert home.days(paint) == [6]


@pytest.mark.parametrize("own_for", [(), (BEN,)])
@pytest.mark.parametrize("falls_on", [0, 5])
def test_a_rare_chore_of_ones_own_waits_for_a_child_who_is_here_in_alternate_weeks(
    own_for, falls_on
):
    home = PaperHome(2)
    home.add(DAILY)
    bed = home.add(FORTNIGHTLY, kind="own", own_for=own_for, first_due=day(falls_on))
    home.go_away(BEN, 0, 999, 7, 2)
    home.split()
    home.live_until(41)
    his = [turn for turn in home.turns(bed) if turn.holder_id == BEN]
    assert [(turn.day - day(0)).days // 7 for turn in his] == [1, 3, 5]


def test_a_rare_chore_that_nobody_could_do_is_owed_however_long_that_lasts():
    home = PaperHome(2)
    home.add(DAILY)
    oven = home.add(Frequency(1, 1, "month"), first_due=day(1))
    home.go_away(None, 1, 22)
    home.split()
    home.live_until(27)
    assert [number in range(23, 28) for number in home.days(oven)] == [True]


def test_a_weekly_turn_is_in_its_season_in_the_week_in_which_that_ends():
    home = PaperHome(1)
    home.today = day(28)
    ids = [home.add(WEEKLY, season=Season(11, 3)) for _chore in range(7)]
    home.split()
    assert {home.turns(chore_id)[0].day.month for chore_id in ids} == {3}


# Changes.


@pytest.fixture
def home():
    """Three members cook daily and vacuum weekly. It is Friday, and next week is split."""
    home = PaperHome(3)
    home.cook, home.vacuum = home.add(DAILY), home.add(WEEKLY)
    home.split()
    home.live_until(4, ahead=True)
    return home


def moved(before, home):
    return {ref for ref, place in before.items() if home.places().get(ref) != place}


def test_cannot_moves_those_turns_in_both_rounds_and_no_others(home):
    before = home.places()
    his = {t.ref for t in home.turns(home.cook) if t.holder_id == BEN and not t.settled}
    home.marks[BEN, home.cook] = "cannot"
    home.repair()
    assert moved(before, home) == his != set()
    assert len(home.turns(home.cook)) == 14


def test_an_unticked_turn_goes_to_somebody_at_home_once_its_holder_has_gone():
    home = PaperHome(2)
    vacuum = home.add(WEEKLY, pinned_to=BEN, usual_days=(2,))
    home.split()
    home.live_until(3)
    home.go_away(BEN, 4, 6)
    home.repair()
    assert home.holders(vacuum) == [BEN]
    home.live_until(4)
    assert (home.holders(vacuum), home.days(vacuum)[0] >= 4) == ([ADA], True)


def test_a_turn_that_a_busy_day_takes_away_is_still_planned_for_its_member(home):
    planned = {turn.ref: turn.planned_for_id for turn in home.turns()}
    turn = home.turns(home.cook)[9]
    home.change_member(turn.holder_id, busy_days=(turn.day.weekday(),))
    home.repair()
    assert home.turns(home.cook)[9].handed_to_id not in (None, turn.holder_id)
    assert {turn.ref: turn.planned_for_id for turn in home.turns()} == planned


def test_dropped_turns_return_when_a_trip_is_cancelled(home):
    trip = home.go_away(None, 5, 9)
    home.repair()
    assert home.days(home.cook) == [0, 1, 2, 3, 4, 10, 11, 12, 13]
    home.days_away.remove(trip)
    home.repair()
    assert home.days(home.cook) == list(range(14))


def test_a_pinned_chore_returns_to_its_member_when_their_trip_is_cancelled(home):
    home.change(home.cook, pinned_to=BEN)
    trip = home.go_away(BEN, 5, 9)
    home.repair()
    assert BEN not in home.holders(home.cook)[5:10]
    home.days_away.remove(trip)
    home.repair()
    assert home.holders(home.cook)[5:] == [BEN] * 9


def test_an_adjustment_stays_through_later_changes_and_the_first_day(home):
    turn = next(turn for turn in home.turns(home.cook)[8:] if turn.holder_id != BEN)
    home.change_member(BEN, busy_days=(turn.day.weekday(),))
    home.adjust(turn, BEN)
    home.join()
    home.go_away(SAM, 13, 13)
    home.live_until(8)
    assert home.places()[turn.ref] == (BEN, turn.day)


def test_a_cancelled_trip_gives_a_full_share_back_whatever_else_has_changed():
    home = PaperHome(2)
    home.add(Frequency(2, 1, "day"))
    trip = home.go_away(BEN, 7, 12)
    home.split()
    home.live_until(4, ahead=True)
    home.days_away.remove(trip)
    home.go_away(ADA, 13, 13)
    home.repair()
    assert home.counts(None, home.rounds[-1])[BEN] in (7, 8)


def test_a_newcomer_is_taken_in_when_they_have_marked_and_only_their_turns_move(home):
    before, kim = home.places(), home.join(is_ready=False)
    home.live_until(5)
    assert home.places() == before
    home.change_member(kim, is_ready=True)
    assert [violation.cause for violation in home.repair()] == [Cause.NEWCOMER]
    assert [home.places()[ref][0] for ref in moved(before, home)] == [kim, kim]


@pytest.mark.parametrize("choose", ["hand_over", "adjust"])
def test_a_new_set_day_moves_a_chosen_turn_and_keeps_its_holder(choose):
    home = PaperHome(2)
    bins = home.add(on(1))
    home.marks = {(ADA, bins): "easy", (BEN, bins): "difficult"}
    home.split()
    other = BEN if home.holders(bins) == [ADA] else ADA
    getattr(home, choose)(home.turns(bins)[0], other)
    home.change(bins, frequency=on(3))
    home.repair()
    assert (home.holders(bins), home.days(bins)) == ([other], [3])


def test_a_chore_that_becomes_twice_weekly_has_a_turn_in_each_half():
    home = PaperHome(2)
    mop = home.add(WEEKLY)
    home.split()
    home.put(replace(home.turns(mop)[0], day=day(4)))
    home.change(mop, frequency=Frequency(2))
    home.repair()
    first, second = home.days(mop)
    assert (first <= 2, second) == (True, 4)


def test_a_rare_chore_that_loses_its_set_day_returns_to_its_pinned_member():
    home = PaperHome(2)
    filters = home.add(Frequency(1, 1, "month", day_of_month=day(1).day), pinned_to=ADA)
    home.go_away(ADA, 0, 1)
    home.split()
    assert (home.holders(filters), home.days(filters)) == ([BEN], [1])
    monthly = Frequency(1, 1, "month")
    home.change(filters, frequency=monthly, first_due=day(1), first_due_given=False)
    home.repair()
    assert home.holders(filters) == [ADA]


def test_a_pin_leaves_todays_turn_where_it_is(home):
    todays = home.turns(home.cook)[4]
    other = ADA if todays.holder_id != ADA else BEN
    home.change(home.cook, pinned_to=other)
    home.repair()
    assert home.holders(home.cook)[4:] == [todays.holder_id] + [other] * 9


def test_a_late_turn_survives_new_usual_days_while_everybody_is_away():
    home = PaperHome(2, weeks=2)
    home.today = day(3)
    mop = home.add(Frequency(3, 2), first_due=day(3))
    home.split()
    late = home.turns(mop)[0].on(day(3))
    home.put(late)
    home.live_until(4)
    home.go_away(None, 4, 5)
    home.repair()
    home.change(mop, usual_days=(2, 3, 5))
    assert home.repair()
    assert home.turns(mop)[0].ref == late.ref
    assert (home.turns(mop)[0].day, len(home.turns(mop))) == (day(3), 3)
