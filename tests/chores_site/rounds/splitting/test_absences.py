from fractions import Fraction

import pytest

from allocator.explanation.explain import explain
from allocator.explanation.text import full_text
from allocator.frequency import Frequency
from chores_site.households.errors import RefusedError
from chores_site.households.services import marks
from chores_site.rounds.models import Absence, Version
from chores_site.rounds.splitting.services import absences, versions
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import (
    change_chore,
    counts,
    day,
    days_of,
    go_away,
    lists,
    meanwhile,
    remove_member,
    tick_off,
)

pytestmark = pytest.mark.usefixtures("db", "clock")

TWO = {"Ada": "ee", "Ben": "ee"}
BUSY = {"Wash up": Frequency(2, 1, "day"), "Cook": Frequency(3)}


def shares(version):
    return {person.name: person.share for person in version.split.problem.people}


def test_nobody_has_a_turn_while_away_and_their_share_shrinks():
    ada, ben = make_household(TWO, {"Wash up": Frequency(3, 1, "day")})
    go_away(ben, 3, 9)
    version = split_round(ada)
    assert shares(version) == {"Ada": 1, "Ben": Fraction(3, 7)}
    assert counts(version.round, day__gte=day(3)) == {"Ada": 12}
    # Three tenths of 21.
    assert counts(version.round)["Ben"] in (6, 7)


def test_overlapping_days_away_count_once():
    ada, ben = make_household(TWO, BUSY)
    go_away(ben, 0, 2)
    go_away(ben, 2, 3)
    assert shares(split_round(ada))["Ben"] == Fraction(3, 7)


def test_somebody_who_is_away_throughout_is_not_judged():
    ada, _ben, sam = make_household()
    go_away(sam, 0, 6)
    version = split_round(ada)
    assert shares(version) == {"Ada": 1, "Ben": 1}
    assert version.split.verdicts.mms.holds


def test_a_households_holiday_has_no_turns_and_leaves_shares_equal():
    ada, _ben = make_household(TWO, {"Wash up": DAILY, "Bins": WEEKLY})
    go_away(ada, 0, 4, everybody=True)
    version = split_round(ada)
    assert days_of(version.round, "Wash up") == [day(5), day(6)]
    assert days_of(version.round, "Bins")[0] >= day(5)
    assert shares(version) == {"Ada": 1, "Ben": 1}
    assert version.split.problem.left_out == ()


def test_a_round_with_nobody_at_home_is_refused():
    ada, _ben = make_household(TWO, BUSY)
    go_away(ada, 0, 6, everybody=True)
    with pytest.raises(RefusedError, match="when somebody is home"):
        split_round(ada)


def test_a_holiday_can_empty_a_round_and_calling_it_off_lets_it_fill_again():
    ada, _ben = make_household(TWO, BUSY)
    round = split_round(ada).round
    assert go_away(ada, 0, 6, everybody=True) == 17
    assert not round.turns.exists()
    assert "Ben (0 turns)" in full_text(explain(round.latest().split))
    absences.remove(Absence.objects.get(), by=ada)
    assert Version.objects.first().outdated
    split_round(ada, round)
    assert round.turns.count() == 17


def test_in_mid_round_only_the_open_turns_inside_it_move(clock):
    ada, ben, _sam = make_household({**TWO, "Sam": "ee"}, BUSY, round_weeks=2)
    round = split_round(ada).round
    clock.set(day(2))
    tick_off(ben.turns.filter(day__gte=day(4)).first())
    inside = lists(round, holder=ben, day__range=(day(4), day(9)), done_at=None)
    before = lists(round)
    assert go_away(ben, 4, 9) == len(inside) > 1
    after = lists(round)
    assert after.keys() == before.keys()
    assert {ref for ref in before if after[ref] != before[ref]} == inside.keys()
    assert not lists(round, holder=ben, day__range=(day(4), day(9)), done_at=None)
    version = round.latest()
    assert (str(version), version.split.origin.altered) == ("Days away set by Ben", True)
    assert shares(version)["Ben"] == Fraction(8, 14)


def test_it_reaches_a_round_that_is_split_ahead():
    ada, ben = make_household(TWO, BUSY)
    rounds = [split_round(ada).round, split_round(ada).round]
    go_away(ben, 4, 10)
    assert not ben.turns.filter(day__range=(day(4), day(10))).exists()
    assert [(r.turns.count(), r.latest().number) for r in rounds] == [(17, 2), (17, 2)]


def test_a_turn_that_was_put_off_moves_when_its_member_leaves_today(clock):
    ada, ben = make_household(TWO, {"Bins": WEEKLY})
    change_chore(ada.household, "Bins", pinned_to=ben)
    round = split_round(ada).round
    assert days_of(round, "Bins") == [day(0)]
    clock.set(day(3))
    go_away(ben, 3, 6)
    assert counts(round, day__gte=day(3)) == {"Ada": 1}


def test_a_pinned_chore_goes_to_others_only_while_its_member_is_away():
    ada, ben = make_household(TWO, {"Cook": DAILY, "Bins": WEEKLY})
    for name in ("Cook", "Bins"):
        change_chore(ada.household, name, pinned_to=ben)
    go_away(ben, 0, 1)
    split_round(ada)
    assert [(t.chore.name, t.day) for t in ada.turns.all()] == [("Cook", day(0)), ("Cook", day(1))]


def test_turns_that_nobody_at_home_can_do_are_left_out_by_name():
    ada, ben = make_household({"Ada": "xe", "Ben": "ee"}, {"Drive": DAILY, "Cook": DAILY})
    round = split_round(ada).round
    go_away(ben, 5, 6)
    assert days_of(round, "Drive") == [day(n) for n in range(5)]
    assert round.latest().split.problem.left_out == ("Drive",)


def test_moved_turns_avoid_a_newer_cant_and_a_member_who_has_left():
    people = dict.fromkeys(["Ada", "Ben", "Sam", "Kim"], "e")
    ada, ben, sam, kim = make_household(people, {"Cook": Frequency(4, 1, "day")})
    round = split_round(ada).round
    marks.save(sam, {ada.household.chores.get().pk: "cannot"}, by=sam)
    remove_member(kim, by=ada)
    go_away(ben, 0, 6)
    assert counts(round) == {"Ada": 28}


def test_marks_made_since_the_split_stay_private():
    ada, ben = make_household(TWO, BUSY)
    round = split_round(ada).round
    marks.save(ada, {chore.pk: "difficult" for chore in ada.household.chores.all()}, by=ada)
    marks.set_rate(ada, 9, by=ada)
    go_away(ben, 1, 2)
    version = Version.objects.get(round=round, number=2)
    assert {chore.marks for chore in version.split.problem.chores} == {("easy", "easy")}
    assert version.split.problem.rates == [3, 3]
    assert version.outdated


def test_the_same_days_away_twice_are_saved_once():
    ada, ben = make_household(TWO, BUSY)
    round = split_round(ada).round
    go_away(ben, 1, 2)
    assert go_away(ben, 1, 2) == 0
    assert (Absence.objects.count(), round.versions.count()) == (1, 2)


def test_a_round_that_is_split_meanwhile_is_allowed_for(monkeypatch):
    ada, ben = make_household(TWO, BUSY)
    split_round(ada)
    meanwhile(monkeypatch, lambda: split_round(ada))
    go_away(ben, 5, 10)
    assert ada.household.rounds.count() == 2
    assert not ben.turns.filter(day__range=(day(5), day(10))).exists()


def test_coming_home_early_keeps_the_days_that_were_spent_away(clock):
    ada, ben = make_household(TWO, BUSY)
    go_away(ben, 0, 6)
    round = split_round(ada).round
    clock.set(day(3))
    absences.remove(Absence.objects.get(), by=ada)
    assert shares(split_round(ada, round))["Ben"] == Fraction(4, 7)


def test_coming_home_during_a_search_overtakes_it(clock, monkeypatch):
    ada, ben = make_household(TWO, BUSY)
    go_away(ben, 0, 6)
    clock.set(day(3))
    meanwhile(monkeypatch, lambda: absences.remove(Absence.objects.get(), by=ada))
    with pytest.raises(versions.OvertakenError):
        split_round(ada)
