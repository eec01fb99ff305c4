from fractions import Fraction

import pytest

from allocator.explanation.explain import explain
from allocator.explanation.text import full_text
from allocator.frequency import Frequency
from allocator.problem import MAX_CHORES
from chores_site.households.errors import RefusedError
from chores_site.households.models import Household
from chores_site.households.services import households, marks, members
from chores_site.rounds.daily.services import moving
from chores_site.rounds.models import Round, Turn, Version
from chores_site.rounds.planning import plan, schedule
from chores_site.rounds.splitting.services import splitting, versions
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import (
    change_chore,
    counts,
    day,
    days_of,
    go_away,
    lists,
    meanwhile,
    remove_chore,
    remove_member,
    tick_off,
)

pytestmark = pytest.mark.usefixtures("db", "clock")

TWO = {"Ada": "e", "Ben": "e"}


@pytest.mark.parametrize("method", ["best", "market", "mms"])
def test_the_turns_are_those_of_the_stored_split(method):
    ada, *_others = make_household()
    version = Version.objects.get(pk=split_round(ada, method=method).pk)
    split, round = version.split, version.round
    stored = {
        turn.ref: (split.problem.people[owner].name, split.problem.chores[turn.chore].name)
        for turn, owner in zip(split.problem.turns, split.owners, strict=True)
    }
    assert stored == {t.ref: (t.holder.name, t.chore.name) for t in round.turns.all()}
    assert len(stored) == 7 + 2 + 1
    assert (round.starts_on, round.ends_on) == (day(0), day(6))
    assert (split.origin.method, split.origin.altered) == (method, False)
    assert str(version) == "Split by Ada"


def test_the_next_round_can_be_split_ahead_but_not_the_one_after():
    ada, *_others = make_household(round_weeks=2)
    split_round(ada)
    ahead = split_round(ada).round
    assert (ahead.starts_on, ahead.ends_on) == (day(14), day(27))
    with pytest.raises(RefusedError, match="has been made already"):
        split_round(ada)


def test_a_second_click_on_split_makes_nothing():
    ada, *_others = make_household()
    split_round(ada)
    with pytest.raises(versions.OvertakenError):
        splitting.split(splitting.next_round(ada.household), by=ada, seen=0)
    assert Version.objects.count() == 1


def test_every_split_of_a_round_stays_on_record():
    ada, *_others = make_household()
    first = split_round(ada)
    split_round(ada, first.round)
    assert [version.number for version in first.round.versions.all()] == [2, 1]
    assert Version.objects.get(pk=first.pk).split == first.split


def test_a_round_that_is_over_cannot_be_split_again(clock):
    ada, *_others = make_household()
    round = split_round(ada).round
    clock.set(day(7))
    with pytest.raises(RefusedError, match="days are over"):
        split_round(ada, round)


def test_splitting_with_no_chores_is_refused():
    ada, _ben = make_household(TWO, {})
    with pytest.raises(RefusedError, match="no chores"):
        split_round(ada)
    assert not Round.objects.exists()


def test_too_many_turns_are_refused_before_the_rest_are_counted(monkeypatch):
    chore_list = {f"Chore {n}": Frequency(31, 2, "day") for n in range(MAX_CHORES)}
    ada, _ben = make_household(TWO, chore_list, round_weeks=4)
    counted, windows = [], schedule.windows
    monkeypatch.setattr(schedule, "windows", lambda *args: counted.append(1) or windows(*args))
    with pytest.raises(RefusedError, match="at most 5000 turns"):
        split_round(ada)
    # Each has 434 turns.
    assert len(counted) == 12
    assert not Round.objects.exists()


def test_nobody_gets_a_chore_that_they_cannot_do():
    ada, _ben = make_household({"Ada": "xe", "Ben": "De"}, {"Drive": DAILY, "Bins": WEEKLY})
    version = split_round(ada)
    assert counts(version.round, chore__name="Drive") == {"Ben": 7}
    assert version.split.verdicts.ef1.holds is False


def test_a_chore_that_nobody_can_do_is_named():
    ada, _ben = make_household({"Ada": "xe", "Ben": "xe"}, {"Drive": DAILY, "Bins": WEEKLY})
    with pytest.raises(RefusedError, match="Nobody can do Drive"):
        split_round(ada)


def test_a_pinned_chore_goes_to_its_member_and_counts_toward_their_load():
    ada, ben = make_household({"Ada": "ee", "Ben": "ee"}, {"Cook": DAILY, "Wash up": DAILY})
    change_chore(ada.household, "Cook", pinned_to=ben)
    round = split_round(ada).round
    assert counts(round, chore__name="Cook") == {"Ben": 7}
    assert counts(round, chore__name="Wash up") == {"Ada": 7}


def test_half_a_share_is_half_the_turns():
    ada, ben = make_household(TWO, {"Cook": Frequency(6)})
    members.change(ben, by=ada, name="Ben", share_percent=50)
    version = split_round(ada)
    assert counts(version.round) == {"Ada": 4, "Ben": 2}
    assert (version.split.verdicts.ef.holds, version.split.verdicts.mms.reason) == (True, "shares")


@pytest.mark.parametrize("method", ["market", "mms"])
def test_the_papers_methods_refuse_constraints_rather_than_break_them(method):
    ada, _ben = make_household({"Ada": "x", "Ben": "e"}, {"Drive": DAILY})
    with pytest.raises(RefusedError, match="Choose the best split"):
        split_round(ada, method=method)


def test_a_newcomer_shares_what_is_left_and_done_turns_stay(clock):
    ada, _ben = make_household(TWO, {"Wash up": Frequency(3, 1, "day")})
    round = split_round(ada).round
    tick_off(*round.turns.filter(day__lt=day(2)), round.turns.last())
    settled = lists(round, day__lt=day(3)) | lists(round, done_at__isnull=False)
    clock.set(day(3))
    members.add_guest(ada.household, "Sam")
    split = split_round(ada, round).split
    assert settled.items() <= lists(round).items()
    assert round.turns.exclude(done_at=None).count() == 7
    assert [person.share for person in split.problem.people] == [1, 1, Fraction(4, 7)]
    # 21 turns by shares of 7, 7 and 4 days.
    assert counts(round)["Sam"] in (4, 5)
    assert abs(counts(round)["Ada"] - counts(round)["Ben"]) <= 1


def test_done_turns_count_toward_the_load():
    ada, _ben = make_household(TWO, {"Cook": Frequency(6)})
    cook = change_chore(ada.household, "Cook", pinned_to=ada)
    round = split_round(ada).round
    tick_off(*round.turns.all()[:3])
    change_chore(ada.household, cook.name, pinned_to=None)
    split_round(ada, round)
    assert counts(round, done_at=None) == {"Ben": 3}


def test_a_leavers_open_turns_are_shared_out_and_their_past_ones_stay(clock):
    ada, ben, _sam = make_household({**TWO, "Sam": "e"}, {"Wash up": Frequency(3, 1, "day")})
    round = split_round(ada).round
    tick_off(*round.turns.filter(day=day(0)))
    past = lists(round, day__lt=day(3))
    clock.set(day(3))
    remove_member(ben, by=ada)
    split = split_round(ada, round).split
    assert lists(round, day__lt=day(3)) == past
    assert counts(round) == {"Ada": 9, "Ben": 3, "Sam": 9}
    assert [person.name for person in split.problem.people] == ["Ada", "Sam"]


def test_a_removed_chore_keeps_its_done_turns_and_loses_the_open_ones():
    ada, *_others = make_household()
    round = split_round(ada).round
    tick_off(round.turns.filter(chore__name="Wash up").first())
    remove_chore(ada.household.chores.get(name="Wash up"), by=ada)
    split_round(ada, round)
    assert days_of(round, "Wash up") == [day(0)]


def test_a_new_frequency_does_not_ask_again_for_a_turn_that_is_done(clock):
    (ada,) = make_household({"Ada": "e"}, {"Cook": Frequency(1, 1, "week", (4,))})
    round = split_round(ada).round
    tick_off(round.turns.get())
    change_chore(ada.household, "Cook", frequency=Frequency(2))
    split_round(ada, round)
    assert list(round.turns.filter(done_at=None).values_list("last_day", flat=True)) == [day(2)]


@pytest.mark.parametrize("before", [Frequency(1, 1, "week", (1,)), Frequency(1, 6, "day")])
def test_an_unticked_turn_stands_for_the_corrected_day_and_can_be_moved_there(clock, before):
    (ada,) = make_household({"Ada": "e"}, {"Bins": before})
    round = split_round(ada).round
    clock.set(day(2))
    change_chore(ada.household, "Bins", frequency=Frequency(1, 1, "week", (3,)))
    split_round(ada, round)
    turn = round.turns.get()
    assert turn.day < day(2)
    moving.move(turn, day(3), by=ada)
    split_round(ada, round)
    assert days_of(round, "Bins") == [day(3)]


def test_splitting_again_plans_nothing_for_a_day_that_has_passed(clock):
    ada, _ben = make_household(TWO, {f"Chore {number}": WEEKLY for number in range(6)})
    round = split_round(ada).round
    clock.set(day(5))
    split_round(ada, round)
    assert [turn.day >= day(5) for turn in round.turns.all()] == [True] * 6


def test_a_stored_split_stands_alone():
    ada, ben, sam = make_household()
    pk = split_round(ada).pk
    before = full_text(explain(Version.objects.get(pk=pk).split))
    assert not Version.objects.get(pk=pk).outdated
    members.change(ben, by=ada, name="Benjamin")
    marks.set_rate(ben, 9, by=ben)
    remove_member(sam, by=ada)
    change_chore(ada.household, "Bins", name="Rubbish")
    remove_chore(ada.household.chores.get(name="Vacuum"), by=ada)
    version = Version.objects.get(pk=pk)
    assert full_text(explain(version.split)) == before
    assert all(name in before for name in ("Ben", "Sam", "Bins", "Vacuum"))
    assert version.outdated


def test_a_mark_made_during_the_search_shows_the_split_as_outdated(monkeypatch):
    ada, ben, _sam = make_household()
    meanwhile(monkeypatch, lambda: marks.set_rate(ben, 5, by=ben))
    assert Version.objects.get(pk=split_round(ada).pk).outdated


def test_days_away_set_during_the_search_are_not_overrun(monkeypatch):
    ada, ben, _sam = make_household()
    meanwhile(monkeypatch, lambda: go_away(ben, 0, 6))
    with pytest.raises(versions.OvertakenError, match="Days away"):
        split_round(ada)
    assert not Round.objects.exists()


def test_a_turn_ticked_off_during_the_search_is_not_taken_away(monkeypatch):
    ada, ben = make_household(TWO, {"Cook": DAILY})
    round = split_round(ada).round
    before = lists(round)
    # Past the service, whose repair would move the turns before the split does.
    ada.household.chores.update(pinned_to=ada)
    meanwhile(monkeypatch, lambda: tick_off(ben.turns.first()))
    with pytest.raises(versions.OvertakenError, match="ticked off"):
        split_round(ada, round)
    assert lists(round) == before


def test_the_draw_decides_who_gets_the_only_turn(monkeypatch):
    ada, _ben = make_household(TWO, {"Bins": WEEKLY})
    round, owners = None, set()
    for seed in range(8):
        monkeypatch.setattr(plan, "new_seed", lambda seed=seed: seed)
        version = split_round(ada, round)
        round = version.round
        assert version.split.origin.seed == seed
        owners |= set(counts(round))
    assert owners == {"Ada", "Ben"}


def test_deleting_a_household_takes_its_rounds_along():
    ada, ben, _sam = make_household()
    split_round(ada)
    go_away(ben, 1, 2)
    households.erase(ada.household)
    assert not any(model.objects.exists() for model in (Household, Round, Version, Turn))


def test_marks_that_a_new_link_hid_show_again_after_the_split():
    ada, ben = make_household(TWO, {"Bins": WEEKLY})
    members.issue_link(ben, by=ada)
    assert ben.marks.get().sealed
    split_round(ada)
    assert not ben.marks.get().sealed
