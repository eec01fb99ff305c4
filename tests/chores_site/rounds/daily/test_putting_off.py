"""An overdue rare turn or one-off can be put off, also beyond its round."""

import pytest

from allocator.frequency import Frequency
from chores_site.households.errors import RefusedError
from chores_site.rounds.daily.services import moving, turns
from chores_site.rounds.planning.check import check_plan
from chores_site.rounds.state.loading import load_facts
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import ONCE, QUARTERLY, make_household, split_round
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import (
    add_chore,
    change_chore,
    day,
    figures,
    go_away,
    hand_over,
    live_until,
    move,
    remove_member,
    repair,
    set_done,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


def home_with(frequency=QUARTERLY, **details):
    ada = make_household(auto_start=True, minutes=[20, 30, 10])[0]
    details = {"first_due": day(1), "minutes": 45, **details}
    oven = add_chore(ada.household, "Oven", frequency, **details)
    split_round(ada)
    return ada, oven


def assert_is_sound(household):
    for round in household.rounds.filter(ends_on__gte=household.today()):
        facts = load_facts(round)
        assert [found for found in check_plan(facts, facts.slots) if found.avoidable] == []
        in_the_split = {turn.ref for turn in round.latest().split.problem.turns}
        shared = [s for s in facts.slots if not s.own and s.planned_for_id in facts.current_members]
        assert {slot.ref for slot in shared} <= in_the_split


def places(chore):
    return set(chore.turns.not_withdrawn().values_list("pk", "holder", "day"))


@pytest.mark.parametrize(
    ("frequency", "details"),
    [
        (QUARTERLY, {}),
        (QUARTERLY, {"by_calendar": False}),
        (QUARTERLY, {"people": 2}),
        (QUARTERLY, {"in_turns": True}),
        (Frequency(1, 1, "month", day_of_month=2), {}),
        (ONCE, {}),
        (ONCE, {"first_due": None}),
    ],
)
def test_it_keeps_its_holder_and_is_not_dealt_twice(clock, frequency, details):
    ada, oven = home_with(frequency, **details)
    team = places(oven)
    for today, to in ((8, 10), (12, 16)):
        live_until(clock, today, step=4)
        move(oven.turns.not_withdrawn().first(), day(to), by=ada)
        assert_is_sound(ada.household)
        split_round(ada, ada.household.rounds.first())
        assert places(oven) == {(pk, holder, day(to)) for pk, holder, _day in team}
    live_until(clock, 22, step=4)
    assert places(oven) == {(pk, holder, day(16)) for pk, holder, _day in team}


@pytest.mark.parametrize("change", [{"first_due": day(11)}, {"people": 3}])
def test_the_copies_that_it_leaves_behind_are_no_parts_to_deal_again(clock, change):
    ada, oven = home_with(people=2)
    live_until(clock, 8, step=4)
    move(oven.turns.first(), day(10), by=ada)
    live_until(clock, 11)
    team = places(oven)
    set_done(oven.turns.not_withdrawn().first(), True, by=ada)
    change_chore(ada.household, "Oven", **change)
    assert places(oven) == team
    assert_is_sound(ada.household)


def test_a_members_own_turn_goes_alone(clock):
    ada, oven = home_with(kind="own")
    live_until(clock, 8)
    move(oven.turns.get(holder=ada), day(10), by=ada)
    assert_is_sound(ada.household)
    assert [turn_day > day(6) for _pk, _holder, turn_day in sorted(places(oven))] == [
        True,
        False,
        False,
    ]


def test_the_days_are_those_at_home_before_the_chores_next_turn(clock):
    ada, oven = home_with(Frequency(1, 2))
    turn = oven.turns.get()
    live_until(clock, 12)
    go_away(turn.holder, 13, 13)
    next_turn = oven.turns.last()
    turn.refresh_from_db()
    assert moving.free_days(turn) == [
        day(n) for n in (12, *range(14, 21)) if day(n) < next_turn.day
    ]
    with pytest.raises(RefusedError, match="before the chore’s next turn"):
        move(turn, next_turn.day, by=ada)


def test_the_sheet_and_the_api_put_it_off(clock, client):
    ada, oven = home_with()
    turn = oven.turns.get()
    live_until(clock, 8)
    for reader in (ada, turn.holder):
        client.force_login(reader.user)
        assert '<option value="2027-03-11"' in client.get(at(ada, "turn_sheet", turn.pk)).text
    moved = Caller(ada)("POST", f"turns/{turn.pk}/move", {"day": "2027-03-11"})
    assert (moved["id"], moved["state"]) == (turn.pk, "coming")
    assert moved["round_id"] == ada.household.rounds.first().pk


def test_a_trade_stands_until_either_half_is_skipped(clock):
    ada, oven = home_with()
    turn = oven.turns.get()
    giver = turn.holder
    other = turn.round.turns.exclude(holder=giver).filter(chore__name="Wash up").last()
    hand_over(turn, other.holder, other)
    live_until(clock, 8)
    move(turn, day(10), by=ada)
    assert figures(ada) == [0, 0, 0]
    other.refresh_from_db()
    turns.skip(other, by=ada)
    assert sorted(figures(ada)) == [-45, 0, 45]
    turns.set_done(other, False, by=ada)
    turns.skip(turn, by=ada)
    assert sorted(figures(ada)) == [-20, 0, 20]


def test_it_can_be_put_off_after_whom_it_was_planned_for_has_left(clock):
    ada, oven = home_with()
    sam = ada.household.members.get(name="Sam")
    oven.turns.update(planned_for=sam, holder=sam)
    turn = hand_over(oven.turns.get(), ada)
    live_until(clock, 8)
    remove_member(sam, by=ada)
    move(turn, day(10), by=ada)
    repair(ada.household)
    assert_is_sound(ada.household)
    assert places(oven) == {(turn.pk, ada.pk, day(10))}
