"""A turn's states, and that every page goes by them."""

import pytest
from django.db import IntegrityError, transaction
from django.db.models import F

from allocator.frequency import Frequency
from chores_site.households.errors import RefusedError
from chores_site.households.services import members
from chores_site.rounds.daily.services import moving, turns
from chores_site.rounds.models import Turn
from chores_site.rounds.sharing import services as links
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import (
    DAILY,
    ONCE,
    QUARTERLY,
    make_household,
    split_round,
)
from tests.chores_site.reading import HTMX, at, text
from tests.chores_site.rounds.living import (
    add_chore,
    change_chore,
    day,
    go_away,
    hand_over,
    live_until,
    my_turns,
    remove_chore,
    restore_chore,
    told,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def pair():
    return make_household({"Ada": "e", "Ben": "e"}, {"Cook": DAILY}, auto_start=True)


def states(turn, last):
    turn = Turn.objects.get(pk=turn.pk)
    return "".join(turn.state_on(day(number))[0] for number in range(last + 1))


def listed(members, name):
    return [t for member in members for t in my_turns(member).now if t.chore.name == name]


def test_a_turn_is_coming_due_overdue_and_lapsed_when_the_next_is_due():
    [ada] = make_household({"Ada": "e"}, {"Vacuum": Frequency(2)})
    first, second = split_round(ada).round.turns.all()
    moving.move(first, day(1), by=ada)
    moving.move(second, day(5), by=ada)
    assert (states(first, 7), states(second, 7)) == ("cddoolll", "cccccddl")


def test_a_turn_whose_chore_becomes_a_one_off_waits_until_it_is_done():
    [ada] = make_household({"Ada": "e"}, {"Vacuum": Frequency(2)})
    round = split_round(ada).round
    change_chore(ada.household, "Vacuum", frequency=ONCE, first_due=day(0))
    assert states(round.turns.get(), 9)[-2:] == "oo"
    assert round.turns.get().next_day is None


@pytest.mark.parametrize(
    ("frequency", "expected"),
    [
        (DAILY, "dllllllll"),
        (Frequency(1, 1, "week", (0,)), "dllllllll"),
        (Frequency(1, 2, "week", (0,)), "dllllllll"),
        (Frequency(1, 3, "day"), "doollllll"),
        (Frequency(1, 1, "month", day_of_month=1), "doooooooo"),
        (ONCE, "doooooooo"),
    ],
)
def test_how_long_a_turn_stays_worth_doing(pair, frequency, expected):
    chore = add_chore(pair[0].household, "Job", frequency, first_due=day(0))
    split_round(pair[0])
    assert states(chore.turns.first(), 8) == expected


def test_a_lapsed_turn_is_on_no_due_list_and_can_still_be_ticked(pair, clock, client, as_member):
    ada, _ben = pair
    monday = split_round(ada).round.turns.first()
    links.set_kitchen_link(True, by=ada)
    live_until(clock, 3)
    api = Caller(ada)
    assert [(t["day"], t["state"]) for t in api.items("turns/due")] == [("2027-03-04", "due")]
    assert [t["state"] for t in api.items("turns")] == ["lapsed"] * 3 + ["due"] + ["coming"] * 3
    assert text(client.get(f"/kitchen/{ada.household.kitchen_token}/")).count("Cook") == 1
    board = text(as_member(ada).get(at(ada, "board")))
    assert (board.count("not ticked"), "overdue" in board) == (3, False)
    assert api("POST", f"turns/{monday.pk}/done")["state"] == "done"


def test_a_turn_that_was_replaced_does_not_come_back(pair, clock):
    beds = add_chore(pair[0].household, "Beds", Frequency(1, 2), first_due=day(0))
    split_round(pair[0])
    live_until(clock, 19)
    moving.move(beds.turns.last(), day(19), by=pair[0])
    moving.move(beds.turns.last(), day(20), by=pair[0])
    assert [turn.state_on(day(19)) for turn in beds.turns.all()] == ["lapsed", "coming"]


@pytest.mark.parametrize(
    "values",
    [
        {"done_at": F("changed_at"), "skipped_at": F("changed_at")},
        {"done_at": F("changed_at"), "withdrawn_at": F("changed_at")},
        {"skipped_at": F("changed_at"), "withdrawn_at": F("changed_at")},
        {"done_by": "Ben"},
        {"done_at": F("changed_at"), "done_by": F("holder")},
        {"done_at": F("changed_at"), "is_gift": True},
        {"day": day(9)},
        {"holder": "Ben"},
    ],
)
def test_the_database_rules_out_what_cannot_be(pair, values):
    ada, ben = pair
    split_round(ada)
    values = {name: ben if value == "Ben" else value for name, value in values.items()}
    with pytest.raises(IntegrityError, match=r"a_turn_|a_favour_|a_gift_"), transaction.atomic():
        ada.turns.update(**values)


def test_an_overdue_turn_is_withdrawn_when_its_season_ends(pair, clock):
    season = {"season_first": 1, "season_last": 3, "first_due": day(21)}
    hedge = add_chore(pair[0].household, "Hedge", Frequency(1, 12, "month"), **season)
    split_round(pair[0])
    live_until(clock, 30, step=7)
    assert len(listed(pair, "Hedge")) == 1
    live_until(clock, 31)
    assert not listed(pair, "Hedge")
    live_until(clock, 320, step=60)
    assert [turn.state_on(day(320)) for turn in hedge.turns.all()] == ["withdrawn"]


@pytest.mark.parametrize("frequency", [ONCE, QUARTERLY])
@pytest.mark.parametrize(
    ("first", "last", "moves"), [(9, 99, True), (11, 99, True), (9, 12, False)]
)
def test_an_overdue_turn_is_dealt_again_if_its_holder_is_away_for_long(
    pair, clock, frequency, first, last, moves
):
    ada, ben = pair
    add_chore(ada.household, "Paint", frequency, first_due=day(0), pinned_to=ben)
    split_round(ada)
    live_until(clock, 9, step=7)
    go_away(ben, first, last)
    live_until(clock, first)
    still_open = Turn.objects.not_withdrawn().filter(chore__name="Paint")
    assert [turn.holder for turn in still_open] == [ada if moves else ben]
    assert any("taken off your list" in line for line in told(ben)) == moves


@pytest.mark.parametrize("frequency", [ONCE, QUARTERLY])
def test_an_overdue_turn_goes_with_its_chore_and_is_dealt_again_when_that_is_back(
    pair, clock, frequency
):
    ada, _ben = pair
    paint = add_chore(ada.household, "Paint", frequency, first_due=day(0))
    old = split_round(ada).round.turns.get(chore=paint)
    live_until(clock, 70, step=14)
    paint.refresh_from_db()
    remove_chore(paint, by=ada)
    assert Caller(ada)("GET", f"turns/{old.pk}")["state"] == "withdrawn"
    with pytest.raises(RefusedError, match="no longer part"):
        turns.set_done(old, True, by=ada)
    restore_chore(paint, by=ada)
    assert [turn.day >= day(70) for turn in paint.turns.not_withdrawn()] == [True]


def test_a_one_off_that_was_ticked_by_mistake_comes_back_onto_the_list(pair, clock):
    ada, _ben = pair
    paint = add_chore(ada.household, "Paint", ONCE, pinned_to=ada)
    turn = split_round(ada).round.turns.get(chore=paint)
    clock.set(day(6))
    turns.set_done(turn, True, by=ada)
    live_until(clock, 7)
    assert (paint in ada.household.current_chores(), turn in my_turns(ada).done) == (False, True)
    turns.set_done(turn, False, by=ada)
    assert (paint in ada.household.current_chores(), turn in my_turns(ada).overdue) == (True, True)


@pytest.mark.parametrize("link", ["kitchen", "now"])
def test_a_screen_follows_every_change_to_what_it_shows(pair, clock, client, link):
    ada, ben = pair
    oven = add_chore(ada.household, "Oven", QUARTERLY, first_due=day(0))
    split_round(ada)
    links.set_kitchen_link(True, by=ada)
    links.set_household_link(True, by=ada)
    live_until(clock, 42, step=7)
    household = ada.household
    path = f"/{link}/{household.kitchen_token if link == 'kitchen' else household.board_token}/"
    turn = oven.turns.get() if link == "kitchen" else Turn.objects.last()

    def follows(change):
        state = client.get(path).context["state"]
        change()
        return client.get(path, {"state": state}, headers=HTMX).status_code == 200

    assert not follows(lambda: None)
    assert follows(lambda: hand_over(turn, ada if turn.holder == ben else ben))
    assert follows(lambda: turns.set_done(turn, True, by=ada))
    assert follows(lambda: members.change(ben, by=ben, name="Benjamin"))
