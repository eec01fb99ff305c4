"""The balance follows the facts, where two features meet."""

import pytest

from allocator.frequency import Frequency
from chores_site.households.errors import RefusedError
from chores_site.households.services import households
from chores_site.news.models import News
from chores_site.rounds.balance.services import extra_work, recording
from chores_site.rounds.daily.services import moving, turns
from chores_site.rounds.models import Entry, Turn
from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.builders import (
    ONCE,
    QUARTERLY,
    WEEKLY,
    make_household,
    split_round,
)
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    add_chore,
    change_chore,
    counts,
    day,
    do_for,
    figures,
    go_away,
    hand_over,
    live_until,
    on,
    remove_member,
    say_cannot,
    told,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


def make_home():
    """Each has seven turns of 40 minutes, one a day."""
    people = dict.fromkeys(["Ada", "Ben", "Sam"], "e")
    everyone = make_household(people, {"Cook": Frequency(21)}, minutes=[40], auto_start=True)
    split_round(everyone[0])
    return everyone


@pytest.fixture
def home(built_once):
    return built_once(make_home)


@pytest.fixture
def strict(home, clock):
    """It is Tuesday, and Ben has missed Monday's turn."""
    ada, ben, sam = home
    households.change({"counts_missed": True}, by=ada)
    for member in (ada, sam):
        turns.set_done(on(member, 0), True, by=member)
    live_until(clock, 1)
    assert figures(ada) == [0, -40, 0]
    return on(ben, 0)


@pytest.mark.parametrize("who", [0, 1])
@pytest.mark.parametrize("leaves_on", [6, 7, 8])
def test_a_payback_waits_when_one_of_the_two_goes_away(home, clock, who, leaves_on):
    ada, ben, _sam = home
    do_for(ada, ben.turns.first())
    round = split_round(ada).round
    assert figures(ada) == [0, 0, 0]
    clock.set(day(leaves_on))
    go_away(home[who], max(leaves_on, 7), 13)
    assert (figures(ada), round.latest().split.problem.carried) == ([40, -40, 0], ())
    assert abs(counts(round)["Sam"] - counts(round)[home[1 - who].name]) <= 1


def test_a_payback_stays_through_a_day_away_and_goes_with_the_last_chore(home, clock):
    ada, ben, _sam = home
    do_for(ada, ben.turns.first())
    live_until(clock, 7, step=7)
    go_away(ben, 13, 13)
    assert figures(ada) == [0, 0, 0]
    change_chore(ada.household, "Cook", paused=True)
    assert figures(ada) == [40, -40, 0]


@pytest.mark.parametrize("how", ["away", "skipped", "cannot"])
def test_half_a_trade_is_a_favour(home, how):
    ada, ben, _sam = home
    his = on(ben, 0)
    hers = hand_over(on(ada, 5), ben, his)
    turns.set_done(Turn.objects.get(pk=his.pk), True, by=ada)
    assert figures(ada) == [0, 0, 0]
    {
        "away": lambda: go_away(ben, 5, 5),
        "skipped": lambda: turns.skip(hers, by=ben),
        "cannot": lambda: say_cannot(ben, hers.chore),
    }[how]()
    assert figures(ada) == [40, -40, 0]


@pytest.mark.parametrize("until", [0, 9])
@pytest.mark.parametrize("how", ["cannot", "leaves", "away", "paused"])
def test_a_favour_goes_with_its_turn(home, clock, how, until):
    ada, ben, sam = home
    oven = add_chore(ada.household, "Oven", QUARTERLY, first_due=day(0), minutes=60, pinned_to=sam)
    split_round(ada, ada.household.rounds.first())
    change_chore(ada.household, "Oven", pinned_to=None)
    live_until(clock, until, step=7)
    hand_over(oven.turns.get(), ben)
    assert figures(ada) == [0, 60, -60]
    {
        "cannot": lambda: say_cannot(ben, oven),
        "leaves": lambda: remove_member(ben, by=ada),
        "away": lambda: go_away(ben, until, 60),
        "paused": lambda: change_chore(ada.household, "Oven", paused=True),
    }[how]()
    assert set(figures(ada)) == {0}


def test_what_was_called_even_stays_even(home, strict, clock):
    ada, ben, sam = home
    recording.call_even(Entry.objects.first().pk, by=ada)
    for doer in (ben, sam):
        do_for(doer, strict)
        assert figures(ada) == [0, 0, 0]
        turns.set_done(strict, False, by=ben)
        run_periodic()
        assert figures(ada) == [0, 0, 0]


def test_a_round_split_ahead_does_not_pay_what_was_called_even(home, as_member):
    ada, ben, _sam = home
    do_for(ada, ben.turns.first())
    ahead = split_round(ada).round
    assert counts(ahead)["Ben"] == 8
    as_member(ada).post(at(ada, "call_even"), {"seen": Entry.objects.get().pk})
    assert (set(counts(ahead).values()), figures(ada)) == ({7}, [0, 0, 0])


def test_days_on_which_the_site_was_off_are_not_missed(home, strict, clock):
    households.change({"auto_start": False}, by=home[0])
    live_until(clock, 5, step=9)
    assert figures(home[0]) == [0, -40, 0]
    live_until(clock, 6)
    assert figures(home[0]) == [-40, -80, -40]


def test_days_on_which_they_were_not_counted_are_not_missed(home, strict, clock):
    households.change({"counts_missed": False}, by=home[0])
    live_until(clock, 2)
    households.change({"counts_missed": True}, by=home[0])
    live_until(clock, 3)
    assert figures(home[0]) == [-40, -80, -40]


def move_to_sunday(turn, by):
    """A turn cannot move to a day that has one, so first the cooking stops on Sundays."""
    change_chore(by.household, "Cook", frequency=Frequency(6, 1, "week", tuple(range(6))))
    News.objects.all().delete()
    moving.move(turn, day(6), by=by)


@pytest.mark.parametrize(
    ("clear", "said"),
    [
        (turns.skip, "Ben skipped Cook · 1 of 3 (Mon 1 Mar), so it no longer counts as missed."),
        (
            move_to_sunday,
            "Ben moved a turn that counted as missed. It is now Cook (Sun 7 Mar).",
        ),
    ],
)
def test_the_others_are_told_when_a_miss_is_cleared(home, strict, clear, said):
    ada, ben, sam = home
    clear(strict, by=ben)
    assert (figures(ada), told(ada)[0], told(sam)[0]) == ([0, 0, 0], said, said)


def test_a_one_off_for_anyone_closes_and_an_undo_opens_it(home, clock, as_member):
    ada, ben, sam = home
    parcel = add_chore(ada.household, "Parcel", ONCE, kind="anyone", minutes=20)
    entry = extra_work.add_extra(parcel, ben, by=ben)
    with pytest.raises(RefusedError):
        extra_work.add_extra(parcel, sam, by=sam)
    assert "I did this" not in text(as_member(sam).get(at(sam, "my_turns")))
    assert (figures(ada), parcel in ada.household.current_chores()) == ([0, 20, 0], False)
    extra_work.undo_extra(entry, by=ben)
    extra_work.add_extra(parcel, sam, by=sam)
    assert figures(ada) == [0, 0, 20]


@pytest.mark.parametrize(("page", "later"), [("my_turns", 1), ("balance", 1), ("balance", 20)])
def test_a_chore_for_anyone_can_be_undone_days_later(home, clock, as_member, page, later):
    ada, ben, _sam = home
    parcel = add_chore(ada.household, "Parcel", WEEKLY, kind="anyone", minutes=20)
    entry = extra_work.add_extra(parcel, ben, by=ben)
    live_until(clock, later, step=7)
    shown = as_member(ben).get(at(ben, page)).text
    form = shown[shown.index(at(ben, "entry", entry.pk)) :].split("</form>")[0]
    assert 'name="undo"' in form
    as_member(ben).post(at(ben, "entry", entry.pk), {"undo": ""})
    assert figures(ada) == [0, -20 if later > 7 else 0, 0]
