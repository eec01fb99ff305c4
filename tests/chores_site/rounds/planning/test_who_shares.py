"""Who is in a round's split: not helpers, and not a member with no free day."""

from fractions import Fraction

import pytest

from chores_site.rounds.planning.check import Cause, Fact
from tests.chores_site.builders import DAILY, WEEKLY
from tests.chores_site.rounds.planning.paper_home import ADA, BEN, SAM, PaperHome
from tests.chores_site.rounds.planning.test_check import THURSDAYS, chore, found, member, turn

KIT = SAM
A_HELPER = {KIT: member(share_percent=0)}


def people_in(round):
    return {person.ref: person.share for person in round.split.problem.people}


@pytest.fixture
def family():
    home = PaperHome(2)
    home.join(share_percent=0)
    return home


def test_the_check_finds_a_helpers_turn_that_is_not_pinned_to_them():
    bins = chore(THURSDAYS)
    assert found([bins], [turn(bins, KIT, 3)], members=A_HELPER) == [Cause.HELPER]
    pinned = chore(THURSDAYS, pinned_to=KIT)
    assert found([pinned], [turn(pinned, KIT, 3)], members=A_HELPER) == []


def test_the_check_counts_on_a_helper_only_for_what_is_pinned_to_them():
    home = {"members": A_HELPER, "cannot": {1: {ADA, BEN}}}
    assert found([chore(THURSDAYS)], [], **home) == [(Cause.MISSING, Fact.NOBODY_THERE)]
    assert found([chore(THURSDAYS, pinned_to=KIT)], [], **home) == [Cause.MISSING]


def test_a_helper_has_pinned_and_own_turns_and_is_outside_the_split(family):
    table, bed = family.add(DAILY, pinned_to=KIT), family.add(WEEKLY, kind="own")
    cooking, bathroom = family.add(DAILY), family.add(WEEKLY, in_turns=True)
    round = family.split()
    assert family.counts(table) == {KIT: 7}
    assert family.counts(bed) == {ADA: 1, BEN: 1, KIT: 1}
    assert KIT not in family.holders(cooking) + family.holders(bathroom)
    assert people_in(round) == {ADA: 1, BEN: 1}
    assert len(round.split.problem.turns) == 8
    assert round.split.verdicts.ef1.holds
    assert family.violations() == []


def test_a_helper_fills_one_place_in_a_team(family):
    washing_up = family.add(DAILY, people=2, pinned_to=KIT)
    family.split()
    assert sorted(family.counts(washing_up).values()) == [3, 4, 7]
    assert family.counts(washing_up)[KIT] == 7


def test_a_busy_helper_fills_the_place_that_the_free_members_have_left(family):
    kim = family.join()
    shop = family.add(THURSDAYS, people=2, pinned_to=KIT)
    family.change_member(KIT, busy_days=(3,))
    family.split()
    first, second = family.turns(shop)
    (spare,) = {ADA, BEN, kim} - {first.holder_id, second.holder_id}
    family.hand_over(first, spare)
    family.change(shop, people=3)
    family.repair()
    assert sorted(family.holders(shop)) == sorted([spare, second.holder_id, KIT])


def test_somebody_steps_in_for_a_helper_and_is_owed_nothing(family):
    table = family.add(DAILY, pinned_to=KIT)
    family.split()
    family.go_away(KIT, 2, 2)
    family.change_member(KIT, busy_days=(4,))
    family.repair()
    assert [holder == KIT for holder in family.holders(table)] == [1, 1, 0, 1, 0, 1, 1]
    assert not any(slot.covered for slot in family.turns())
    family.days_away.clear()
    family.repair()
    assert family.counts(table)[KIT] == 6


def test_a_new_helper_gets_their_turns_in_the_running_round():
    home = PaperHome(2)
    table = home.add(DAILY)
    home.split()
    home.live_until(2)
    home.change(table, pinned_to=home.join(share_percent=0))
    home.repair()
    assert home.holders(table)[3:] == [KIT] * 4


def test_a_member_who_becomes_a_helper_gives_up_their_open_turns():
    home = PaperHome(3)
    cooking = home.add(DAILY)
    round = home.split()
    home.change_member(SAM, share_percent=0)
    assert {violation.cause for violation in home.repair()} == {Cause.HELPER}
    assert sorted(home.counts(cooking).values()) == [3, 4]
    assert set(people_in(round)) == {ADA, BEN}


def test_a_helper_who_is_given_a_share_keeps_their_turns_until_the_next_split(family):
    family.add(DAILY, kind="own")
    cooking = family.add(DAILY)
    first = family.split()
    places = family.places()
    family.change_member(KIT, share_percent=50)
    family.repair()
    assert (family.places(), set(people_in(first))) == (places, {ADA, BEN})
    family.live_until(7)
    assert people_in(family.rounds[-1]) == {ADA: 1, BEN: 1, KIT: Fraction(1, 2)}
    assert KIT in family.holders(cooking, family.rounds[-1])


@pytest.fixture
def ben_has_no_free_day():
    home = PaperHome(3)
    home.change_member(BEN, busy_days=(0, 1))
    home.go_away(BEN, 2, 6)
    return home


def test_a_member_with_no_free_day_sits_the_round_out(ben_has_no_free_day):
    home = ben_has_no_free_day
    for _chore in range(3):
        home.add(DAILY)
    round = home.split()
    assert people_in(round) == {ADA: 1, SAM: 1}
    assert round.split.verdicts.ef1.holds
    assert home.repair() == []


@pytest.mark.parametrize("people", [1, 2])
def test_they_still_get_a_turn_that_nobody_else_can_take(ben_has_no_free_day, people):
    home = ben_has_no_free_day
    cat = home.add(DAILY, people=people)
    for member_id in (ADA, SAM)[people - 1 :]:
        home.go_away(member_id, 0, 0)
    round = home.split()
    assert len(home.turns(cat)) == 7 * people
    assert home.counts(cat)[BEN] == 1
    assert BEN in people_in(round)


@pytest.mark.parametrize("change", [{"has_left": True}, {"share_percent": 0}])
def test_a_round_that_has_lost_all_its_members_takes_a_newcomer_in(change):
    home = PaperHome(1)
    cooking = home.add(DAILY)
    home.split()
    newcomer = home.join(is_ready=False)
    home.change_member(ADA, **change)
    home.repair()
    assert home.counts(cooking) == {newcomer: 7}
