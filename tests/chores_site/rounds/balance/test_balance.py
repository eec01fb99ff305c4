from collections import Counter
from functools import partial

import pytest
from django.core.exceptions import PermissionDenied

from allocator.explanation.explain import explain
from allocator.explanation.text import full_text
from allocator.frequency import Frequency
from allocator.stored import from_json
from chores_site.households.errors import RefusedError
from chores_site.households.services import households, marks, members, times
from chores_site.rounds.balance.services import extra_work, recording
from chores_site.rounds.daily.services import swaps, turns
from chores_site.rounds.models import Entry, Turn
from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.builders import WEEKLY, make_household, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    add_chore,
    adjust,
    at_once,
    change_chore,
    counts,
    day,
    do_for,
    figures,
    go_away,
    remove_chore,
    remove_member,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


def make_home():
    """Each has six turns of 45 minutes."""
    people = dict.fromkeys(["Ada", "Ben", "Sam"], "e")
    ada, ben, sam = make_household(people, {"Cook": Frequency(18)}, minutes=[45], auto_start=True)
    return ada, ben, sam, split_round(ada).round


@pytest.fixture
def home(built_once):
    return built_once(make_home)


def next_week(clock, member, week=1):
    clock.set(day(7 * week))
    assert run_periodic().failures == 0
    return member.household.rounds.first()


def test_a_favour_is_paid_back_by_the_next_split_which_says_so(home, clock, as_member):
    ada, ben, _sam, _round = home
    clock.set(day(6))
    turn = do_for(ada, ben.turns.all()[2])
    assert figures(ada) == [45, -45, 0]
    assert f"Ada did Cook · {turn.when} ({turn.day:%a} {turn.day.day} Mar) for you." in text(
        as_member(ben).get(at(ben, "my_turns"))
    )
    round = next_week(clock, ada)
    assert (counts(round), figures(ada)) == ({"Ada": 5, "Ben": 7, "Sam": 6}, [0, 0, 0])
    page = text(as_member(ada).get(round.get_absolute_url()))
    because = (
        f"That is because you stepped in for Ben with “Cook” on {turn.day:%A} {turn.day.day} March."
    )
    assert f"This split counts 45 min that you were ahead. {because}" in page
    assert "Nobody would trade lists with anyone. This counts the balance." in page
    assert "fair share" not in page
    assert "MMS" not in page
    assert set(counts(next_week(clock, ada, 2)).values()) == {6}


def test_the_balance_and_smaller_shares_are_named_in_one_sentence(home, clock, as_member):
    ada, ben, sam, _round = home
    clock.set(day(6))
    do_for(ada, ben.turns.all()[2])
    members.change(sam, by=ada, share_percent=50)
    page = text(as_member(ada).get(next_week(clock, ada).get_absolute_url()))
    assert "This counts the balance, and allows for smaller shares." in page
    assert "This counts the balance." not in page


def test_a_stored_split_and_an_entry_keep_the_names_and_minutes_of_their_day(home, clock):
    ada, ben, _sam, _round = home
    do_for(ada, ben.turns.first())
    cook = change_chore(ada.household, "Cook", name="Bake")
    times.save({cook.pk: 15}, by=ada)
    members.change(ben, by=ben, name="Benjamin")
    assert (str(Entry.objects.get()), figures(ada)) == ("Ada did “Cook” for Ben.", [45, -45, 0])
    data = next_week(clock, ada).latest().data
    households.erase(ada.household)
    assert "Ada stepped in for Ben with “Cook” on" in full_text(explain(from_json(data)))


def test_gifts_trades_and_adjustments_are_no_favours(home):
    ada, ben, sam, round = home
    do_for(ada, ben.turns.first(), gift=True)
    swaps.accept(swaps.offer(ada.turns.last(), ben, ben.turns.last(), by=ada), by=ben)
    swaps.accept(swaps.offer(sam.turns.last(), ben, None, by=sam), by=ben, gift=True)
    adjust(ada, round, {sam.turns.first().ref: ada.pk})
    assert figures(ada) == [0, 0, 0]


def test_only_whoever_did_it_can_call_it_a_gift(home):
    ada, ben, sam, _round = home
    turns.set_done(ben.turns.first(), True, by=ben, doer=sam, gift=True)
    assert figures(ada) == [0, -45, 45]
    for member in (ada, ben):
        with pytest.raises(PermissionDenied):
            recording.set_gift(Entry.objects.get(), True, by=member)
    recording.set_gift(Entry.objects.get(), True, by=sam)
    assert figures(ada) == [0, 0, 0]


def test_either_can_undo_it_and_nobody_else_can_tick_for_a_third(home):
    ada, ben, sam, _round = home
    turn = ada.turns.first()
    with pytest.raises(PermissionDenied):
        turns.set_done(turn, True, by=ben, doer=sam)
    for undoer in (ada, ben):
        do_for(ben, do_for(ben, turn))
        assert figures(ada) == [-45, 45, 0]
        with pytest.raises(PermissionDenied):
            turns.set_done(turn, False, by=sam)
        with pytest.raises(RefusedError, match="Ben has done"):
            do_for(sam, turn)
        turns.set_done(turn, False, by=undoer)
        assert figures(ada) == [0, 0, 0]


def test_a_turn_offered_to_anyone_goes_to_the_first_and_changes_no_verdict(home, as_member):
    ada, ben, sam, round = home
    swap = swaps.offer(ada.turns.last(), None, None, by=ada)
    assert "Can you take" in text(as_member(sam).get(at(sam, "my_turns")))
    replies = [
        text(as_member(m).post(at(m, "answer", swap.pk), {"accept": ""}, follow=True))
        for m in (sam, ben)
    ]
    assert ["no longer open" in reply for reply in replies] == [False, True]
    assert figures(ada) == [-45, 0, 45]
    page = text(as_member(ben).get(round.get_absolute_url()))
    assert "Handed over since Sam does Cook" in page
    assert "Nobody would trade lists" in page


@pytest.mark.parametrize("end", ["skipped", "away", "removed"])
def test_a_hand_over_that_comes_to_nothing_is_no_favour(home, end):
    ada, ben, _sam, _round = home
    turn = ada.turns.last()
    swaps.accept(swaps.offer(turn, ben, None, by=ada), by=ben)
    turn.refresh_from_db()
    {
        "skipped": lambda: turns.skip(turn, by=ben),
        "away": lambda: go_away(ben, 0, 6),
        "removed": lambda: remove_chore(turn.chore, by=ada),
    }[end]()
    assert figures(ada) == [0, 0, 0]


def test_a_turn_that_is_taken_over_and_then_done_by_a_third_is_owed_to_the_third(home):
    ada, ben, sam, _round = home
    turn = ada.turns.last()
    swaps.accept(swaps.offer(turn, ben, None, by=ada), by=ben)
    do_for(sam, Turn.objects.get(pk=turn.pk))
    assert figures(ada) == [-45, 0, 45]


def test_nothing_is_paid_twice_by_splitting_again_or_ahead(home, clock):
    ada, ben, _sam, this = home
    do_for(ada, ben.turns.first())
    split_round(ada, this)
    assert figures(ada) == [45, -45, 0]
    ahead = split_round(ada).round
    for round in (ahead, this):
        split_round(ada, round)
    next_week(clock, ada)
    split_round(ada, ahead)
    assert (counts(ahead)["Ada"], figures(ada)) == (5, [0, 0, 0])
    assert counts(next_week(clock, ada, 2))["Ada"] == 6


def test_a_favour_that_is_undone_after_it_was_paid_back_is_reversed(home, clock):
    ada, ben, _sam, _round = home
    turn = do_for(ada, ben.turns.last())
    next_week(clock, ada)
    turns.set_done(turn, False, by=ben)
    assert figures(ada) == [-45, 45, 0]
    assert counts(next_week(clock, ada, 2)) == {"Ada": 7, "Ben": 5, "Sam": 6}


def test_paying_back_adds_at_most_half_and_the_rest_waits(home, clock):
    ada, ben, _sam, _round = home
    for turn in ben.turns.all():
        do_for(ada, turn)
    assert [counts(next_week(clock, ada, week))["Ben"] for week in (1, 2, 3)] == [9, 9, 6]


def test_a_difficult_favour_is_paid_back_by_the_marks_and_still_half_at_a_time(home, clock):
    ada, ben, _sam, _round = home
    drain = add_chore(ada.household, "Drain", WEEKLY, kind="anyone", minutes=180)
    extra_work.add_extra(drain, ben, by=ben)
    assert [counts(next_week(clock, ada, week))["Ada"] for week in (1, 2, 3)] == [9, 7, 6]


def test_an_entry_waits_while_one_of_the_two_is_away_for_the_whole_round(home, clock):
    ada, ben, _sam, _round = home
    do_for(ada, ben.turns.first())
    go_away(ben, 7, 13)
    next_week(clock, ada)
    assert figures(ada) == [45, -45, 0]


def test_a_chore_for_whoever_gets_to_it_puts_them_ahead_once_for_a_tap(home, clock, as_member):
    ada, ben, _sam, _round = home
    parcel = add_chore(ada.household, "Parcel", WEEKLY, kind="anyone", minutes=135)
    for member in home[:3]:
        marks.save(member, {parcel.pk: "easy"}, by=member)
    for token in ("a", "a", "b"):
        as_member(ben).post(at(ben, "did_extra", parcel.pk), {"token": token})
    as_member(ben).post(at(ben, "entry", Entry.objects.first().pk), {"undo": ""})
    assert figures(ada) == [0, 135, 0]
    assert counts(next_week(clock, ada)) == {"Ada": 7, "Ben": 4, "Sam": 7}
    assert not parcel.turns.exists()


def test_missed_turns_count_only_where_a_household_says_so_and_until_they_are_ticked(home, clock):
    ada, ben, sam, round = home
    clock.set(day(3))
    run_periodic()
    households.change({"counts_missed": True}, by=ada)
    for turn in round.turns.exclude(holder=ben):
        turns.set_done(turn, True, by=turn.holder)
    missed = list(ben.turns.filter(last_day__range=(day(3), day(5))))
    for number in (4, 5, 6, 6):
        clock.set(day(number))
        run_periodic()
    assert figures(ada) == [0, -45 * len(missed), 0]
    turns.set_done(missed[0], True, by=ben)
    do_for(sam, missed[1])
    assert figures(ada) == [0, -45 * (len(missed) - 1), 45]


def test_calling_it_even_is_seen_by_all_and_spares_what_the_admin_had_not_seen(home, as_member):
    ada, ben, sam, _round = home
    turn = do_for(ada, ben.turns.first())
    seen = as_member(ada).get(at(ada, "balance")).context["seen"]
    do_for(sam, ben.turns.last())
    as_member(ada).post(at(ada, "call_even"), {"seen": seen})
    turns.set_done(turn, False, by=ada)
    assert figures(ada) == [0, -45, 45]
    for name in ("balance", "household"):
        assert "Ada called the balance even." in text(as_member(ben).get(at(ben, name)))


def test_what_was_done_for_a_leaver_is_evened_out_among_those_who_stay(home, clock):
    ada, ben, _sam, _round = home
    for turn in ben.turns.all()[:2]:
        do_for(ada, turn)
    remove_member(ben, by=ada)
    assert figures(ada) == [90, 0]
    assert counts(next_week(clock, ada)) == {"Ada": 8, "Sam": 10}


def test_the_page_gives_one_figure_a_member_and_what_it_comes_from(home, clock, as_member):
    ada, ben, _sam, _round = home
    drain = add_chore(ada.household, "Drain", WEEKLY, kind="anyone", minutes=180)
    extra_work.add_extra(drain, ada, by=ada)
    page = text(as_member(ben).get(at(ben, "balance")))
    assert "Ada 3 h ahead Ada did “Drain”. Mon 1 Mar +3 h Ben Even Sam Even" in page
    next_week(clock, ada)
    page = text(as_member(ben).get(at(ben, "balance")))
    assert "Ada 45 min ahead Ada did “Drain”. Mon 1 Mar +3 h Paid back so far −2 h 15" in page
    assert "done" not in page.partition("The balance")[2]


def test_small_favours_are_paid_back_whole_or_wait(clock):
    ada, ben = make_household(
        {"Ada": "e", "Ben": "e"}, {"Cook": Frequency(14)}, minutes=[20], auto_start=True
    )
    split_round(ada)
    for turn in ben.turns.all():
        do_for(ada, turn)
    assert [p.minutes for p in next_week(clock, ada).paybacks.all()] == [20, 20, 20]


def test_a_home_with_two_turns_a_week_pays_a_favour_back_too(clock):
    ada, ben = make_household({"Ada": "e", "Ben": "e"}, {"Cook": Frequency(2)}, auto_start=True)
    split_round(ada)
    do_for(ada, ben.turns.get())
    assert (counts(next_week(clock, ada)), figures(ada)) == ({"Ben": 2}, [0, 0])


@pytest.mark.parametrize("minutes", [None, [20], [5]])
def test_a_home_with_more_members_than_turns_pays_a_favour_back_too(clock, minutes):
    people = dict.fromkeys(["Ada", "Ben", "Sam", "Kim"], "e")
    home = make_household(people, {"Cook": Frequency(2)}, minutes=minutes, auto_start=True)
    ada, turn = home[0], split_round(home[0]).round.turns.first()
    do_for(next(member for member in home if member != turn.holder), turn)
    for week in range(1, 6):
        next_week(clock, ada, week)
    assert figures(ada) == [0, 0, 0, 0]
    done = Counter(turn.done_by_id or turn.holder_id for turn in Turn.objects.all())
    assert list(done.values()) == [3, 3, 3, 3]


def test_a_household_that_records_no_favour_sees_none_of_it(home, clock, as_member):
    ada = home[0]
    turns.set_done(ada.turns.first(), True, by=ada)
    round = next_week(clock, ada)
    assert "carried" not in round.latest().data
    for path in (at(ada, "my_turns"), at(ada, "household"), round.get_absolute_url()):
        assert "balance" not in text(as_member(ada).get(path))


def test_where_every_turn_counts_the_same_the_balance_is_in_turns(clock, as_member):
    ada, ben = make_household({"Ada": "D", "Ben": "D"}, {"Cook": Frequency(8)}, auto_start=True)
    split_round(ada)
    do_for(ada, ben.turns.first())
    assert "1 turn ahead" in text(as_member(ada).get(at(ada, "balance")))
    assert counts(next_week(clock, ada)) == {"Ada": 3, "Ben": 5}


@pytest.mark.django_db(transaction=True)
def test_of_two_who_say_at_once_that_they_did_it_one_is_counted(home):
    ada, ben, sam, _round = home
    taps = [
        partial(do_for, doer, Turn.objects.get(pk=ben.turns.first().pk))
        for doer in (ada, sam, ada, sam)
    ]
    assert sum(isinstance(outcome, RefusedError) for outcome in at_once(*taps)) == 2
    assert sorted(figures(ada)) == [-45, 0, 45]
