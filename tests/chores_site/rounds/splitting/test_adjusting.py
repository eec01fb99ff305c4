import pytest

from allocator.frequency import Frequency
from chores_site.households.errors import RefusedError
from chores_site.households.services import marks, members
from chores_site.rounds.splitting.services import versions
from chores_site.rounds.splitting.services.adjusting import Adjustment
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import (
    adjust,
    change_chore,
    counts,
    day,
    go_away,
    lists,
    on,
    remove_member,
    tick_off,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def home():
    """Ada cooks and Ben washes up, every day."""
    ada, ben = make_household({"Ada": "eD", "Ben": "De"}, {"Cook": DAILY, "Wash up": DAILY})
    return ada, ben, split_round(ada).round


def test_a_move_is_rechecked_before_anything_is_saved(home):
    ada, ben, round = home
    before = lists(round)
    planned = Adjustment(round).make_plan({on(ada, 2).ref: ben.pk})
    assert [planned.split.load(0), planned.split.load(1)] == [6, 10]
    assert (planned.split.verdicts.ef.holds, planned.split.verdicts.pareto.holds) == (True, True)
    assert (lists(round), round.versions.count()) == (before, 1)


def test_a_swap_that_hurts_both_fails_its_verdict(home):
    ada, ben, round = home
    version = adjust(ada, round, {on(ada, 2).ref: ben.pk, on(ben, 2).ref: ada.pk})
    assert version.split.verdicts.pareto.holds is False


def test_saving_adds_a_version_and_moves_that_turn_alone(home):
    ada, ben, round = home
    turn, before = on(ada, 2), lists(round)
    version = adjust(ada, round, {turn.ref: ben.pk})
    assert lists(round) == before | {turn.ref: (ben.pk, day(2))}
    assert (version.number, str(version)) == (2, "Adjusted by Ada")
    assert version.split.origin.altered
    assert round.turns.get(ref=turn.ref).uid == turn.uid


def test_the_second_of_two_admins_is_told_and_overwrites_nothing(home):
    ada, ben, round = home
    slow = Adjustment(round)
    adjust(ada, round, {on(ada, 2).ref: ben.pk})
    with pytest.raises(versions.OvertakenError):
        slow.adjust({on(ben, 4).ref: ada.pk}, by=ada)
    assert counts(round) == {"Ada": 6, "Ben": 8}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda ada, ben, clock: tick_off(on(ada, 2)), "done or past"),
        (lambda ada, ben, clock: clock.set(day(3)), "done or past"),
        (lambda ada, ben, clock: change_chore(ada.household, "Cook", pinned_to=ada), "pinned"),
        (lambda ada, ben, clock: go_away(ben, 2, 2), "away"),
        (lambda ada, ben, clock: remove_member(ben, by=ada), "not part of this split"),
        (
            lambda ada, ben, clock: marks.save(ben, {on(ada, 2).chore_id: "cannot"}, by=ben),
            "can’t do",
        ),
    ],
    ids=["done", "past", "pinned", "away", "removed", "cannot"],
)
def test_a_move_never_breaks_a_constraint(home, clock, change, message):
    ada, ben, round = home
    ref = on(ada, 2).ref
    change(ada, ben, clock)
    with pytest.raises(RefusedError, match=message):
        adjust(ada, round, {ref: ben.pk})


def test_an_unknown_turn_or_a_member_outside_the_split_is_refused(home):
    ada, ben, round = home
    with pytest.raises(RefusedError, match="no longer part"):
        adjust(ada, round, {"1-2-3": ben.pk})
    with pytest.raises(RefusedError, match="not part of this split"):
        adjust(ada, round, {on(ada, 2).ref: members.add_guest(ada.household, "Sam").pk})


def test_a_leavers_turns_need_no_moving_by_hand(home):
    ada, ben, round = home
    remove_member(ben, by=ada)
    assert counts(round) == {"Ada": 14}


def test_a_moved_turn_gets_a_day_on_which_its_new_member_is_home():
    ada, ben = make_household({"Ada": "e", "Ben": "D"}, {"Bins": WEEKLY})
    go_away(ben, 0, 5)
    round = split_round(ada).round
    adjust(ada, round, {ada.turns.get().ref: ben.pk})
    assert ben.turns.get().day == day(6)


def test_restoring_brings_back_the_computed_split_and_its_guarantee(home):
    ada, ben, round = home
    before, computed = lists(round), round.latest().split
    adjust(ada, round, {on(ada, 2).ref: ben.pk})
    adjust(ada, round, {on(ben, 4).ref: ada.pk})
    version = Adjustment(round).restore(by=ada)
    assert lists(round) == before
    assert version.split == computed
    assert (version.number, str(version)) == (4, "Open turns put back as computed, by Ada")


def test_restoring_leaves_a_moved_turn_that_has_been_done(home):
    ada, ben, round = home
    done, still_open = on(ada, 0), on(ada, 2)
    adjust(ada, round, {done.ref: ben.pk, still_open.ref: ben.pk})
    tick_off(done)
    assert Adjustment(round).restore(by=ada).split.origin.altered
    assert counts(round, chore__name="Cook") == {"Ada": 6, "Ben": 1}


def test_restoring_undoes_a_move_from_before_days_away_but_not_what_they_moved():
    people = dict.fromkeys(["Ada", "Ben", "Sam"], "e")
    ada, ben, sam = make_household(people, {"Cook": Frequency(3, 1, "day")})
    round = split_round(ada).round
    ref = on(ada, 1).ref
    adjust(ada, round, {ref: ben.pk})
    go_away(sam, 4, 6)
    before = lists(round)
    Adjustment(round).restore(by=ada)
    assert lists(round) == before | {ref: (ada.pk, day(1))}


def test_restoring_with_nothing_to_restore_is_refused(home):
    ada, _ben, round = home
    with pytest.raises(RefusedError, match="No open turn differs"):
        Adjustment(round).restore(by=ada)
