import pytest

from chores_site.households.errors import RefusedError
from chores_site.rounds.daily.services import swaps
from chores_site.rounds.models import Swap
from chores_site.rounds.splitting.loads import load_changes
from chores_site.rounds.state import offers
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.rounds.living import (
    adjust,
    counts,
    day,
    go_away,
    lists,
    meanwhile,
    on,
    remove_member,
    tick_off,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def home():
    """Ada cooks, Ben washes up and Sam sweeps, every day."""
    people = {"Ada": "eDD", "Ben": "DeD", "Sam": "DDe"}
    ada, ben, sam = make_household(people, {"Cook": DAILY, "Wash up": DAILY, "Sweep": DAILY})
    return ada, ben, sam, split_round(ada).round


def loads(round, swap):
    changes = load_changes(round.latest().split, swap.moves)
    return {change.person.name: (change.before, change.after) for change in changes}


def test_an_offer_shows_both_loads_and_changes_nothing_yet(home):
    ada, ben, _sam, round = home
    before = lists(round)
    assert loads(round, swaps.offer(on(ada, 2), ben, None, by=ada)) == {
        "Ada": (7, 6),
        "Ben": (7, 10),
    }
    assert loads(round, swaps.offer(on(ada, 3), ben, on(ben, 4), by=ada)) == {
        "Ada": (7, 9),
        "Ben": (7, 9),
    }
    assert lists(round) == before


def test_an_accepted_hand_over_moves_the_turn_and_is_recorded(home):
    ada, ben, _sam, round = home
    swaps.accept(swaps.offer(on(ada, 2), ben, None, by=ada), by=ben)
    assert counts(round) == {"Ada": 6, "Ben": 8, "Sam": 7}
    assert (round.versions.count(), round.latest().split.load(1)) == (1, 7)
    assert round.turns.get(planned_for=ada, agreed=True).holder == ben
    swap = Swap.objects.get()
    assert (swap.state, str(swap)) == ("accepted", "Ada asks Ben to take Cook (Wed 3 Mar)")


def test_an_accepted_swap_trades_two_turns_and_no_others(home):
    ada, ben, _sam, round = home
    hers, his, before = on(ada, 2), on(ben, 4), lists(round)
    swaps.accept(swaps.offer(hers, ben, his, by=hers.holder), by=ben)
    assert lists(round) == before | {hers.ref: (ben.pk, day(2)), his.ref: (ada.pk, day(4))}


@pytest.mark.parametrize("state", [Swap.State.DECLINED, Swap.State.WITHDRAWN])
def test_a_closed_offer_is_recorded_and_cannot_be_accepted(home, state):
    ada, ben, _sam, round = home
    swap = swaps.offer(on(ada, 2), ben, None, by=ada)
    swaps.decline(swap, by=ben) if state == Swap.State.DECLINED else swaps.withdraw(swap, by=ada)
    with pytest.raises(RefusedError, match="no longer open"):
        swaps.accept(swap, by=ben)
    assert (Swap.objects.get().state, round.versions.count()) == (state, 1)


def test_accepting_twice_swaps_once(home):
    ada, ben, _sam, round = home
    swap = swaps.offer(on(ada, 2), ben, on(ben, 4), by=ada)
    swaps.accept(swap, by=ben)
    with pytest.raises(RefusedError, match="no longer open"):
        swaps.accept(swap, by=ben)
    assert (ada.turns.filter(chore__name="Wash up").count(), counts(round)["Ada"]) == (1, 7)


def test_a_turn_is_on_offer_to_one_member_at_a_time(home):
    ada, ben, sam, _round = home
    swaps.offer(on(ada, 2), ben, None, by=ada)
    with pytest.raises(RefusedError, match="offered this turn already"):
        swaps.offer(on(ada, 2), sam, None, by=ada)


def test_nothing_is_offered_to_somebody_who_is_away(home):
    ada, ben, _sam, _round = home
    turn = on(ada, 2)
    go_away(ben, 2, 2)
    with pytest.raises(RefusedError, match="away"):
        swaps.offer(turn, ben, None, by=turn.holder)


def test_a_turn_that_has_just_changed_hands_is_not_offered(home):
    ada, ben, sam, round = home
    turn = on(ada, 2)
    adjust(ada, round, {turn.ref: sam.pk})
    with pytest.raises(RefusedError, match="just changed"):
        swaps.offer(turn, ben, None, by=turn.holder)
    assert not Swap.objects.exists()


@pytest.mark.parametrize("change", ["done", "past", "moved", "theirs moved", "left"])
def test_an_offer_lapses_when_its_turns_do(home, clock, change):
    ada, ben, sam, round = home
    hers, his = on(ada, 2), on(ben, 4)
    swap = swaps.offer(hers, ben, his, by=hers.holder)
    assert list(offers.waiting(ada.household)) == [swap]
    {
        "done": lambda: tick_off(hers),
        "past": lambda: clock.set(day(3)),
        "moved": lambda: adjust(ada, round, {hers.ref: sam.pk}),
        "theirs moved": lambda: adjust(ada, round, {his.ref: sam.pk}),
        "left": lambda: remove_member(ben, by=ada),
    }[change]()
    before = lists(round)
    assert not offers.waiting(ada.household)
    with pytest.raises(RefusedError):
        swaps.accept(swap, by=ben)
    assert lists(round) == before


def test_a_split_that_was_planned_before_a_swap_does_not_undo_it(home, monkeypatch):
    ada, ben, _sam, round = home
    swap = swaps.offer(on(ada, 2), ben, None, by=ada)
    meanwhile(monkeypatch, lambda: swaps.accept(swap, by=ben))
    with pytest.raises(RefusedError, match="just changed"):
        split_round(ada, round)
    assert counts(round) == {"Ada": 6, "Ben": 8, "Sam": 7}
