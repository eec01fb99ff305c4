"""What leaving erases, what stays, and who gets it."""

import json

import pytest

from allocator.frequency import Frequency
from chores_site.households.services import households, marks, members, returning
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily.board import load_board
from chores_site.rounds.daily.services import swaps
from chores_site.rounds.models import Swap
from chores_site.rounds.sharing import exports
from chores_site.rounds.sharing import services as links
from chores_site.rounds.state import offers
from tests.chores_site.builders import DAILY, make_household, make_user, split_round
from tests.chores_site.reading import at, text, unfolded
from tests.chores_site.rounds.living import change_chore, do_for, go_away, remove_member, tick_off

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def home():
    """Ben has a password. He does Ada a favour, offers her a turn, and plans a holiday."""
    chores = {"Cook": DAILY, "Mop": Frequency(3)}
    [ada] = make_household({"Ada": "eD"}, chores, minutes=[30, 20])
    ben = members.add(ada.household, "Ben", user=make_user())
    marks.save(
        ben, dict.fromkeys(ada.household.chores.values_list("pk", flat=True), "easy"), by=ben
    )
    split_round(ada)
    tick_off(ben.turns.first())
    do_for(ben, ada.turns.filter(chore__name="Cook").first())
    swaps.offer(ben.turns.last(), ada, None, by=ben, message="My back hurts")
    go_away(ben, 20, 25)
    return ada, ben


def history(member, as_member):
    data = json.loads(as_member(member).get(at(member, "my_data")).content)
    [own] = [row.minutes for row in balance.balances(member.household) if row.member == member]
    return len(data["turns"]), len(data["swaps"]), own


def test_leaving_erases_what_is_private(home):
    ada, ben = home
    assert ben.news.exists()
    remove_member(ben, by=ben)
    assert not any([ben.news.all(), ben.marks.all(), ada.household.absences.all()])
    assert (offers.waiting(ada.household), Swap.objects.get().message) == ([], "")


@pytest.mark.parametrize(("answer", "expected"), [({"same": ""}, (1, 1, 30)), ({}, (0, 0, 0))])
def test_a_leavers_history_waits_for_an_admins_word(home, as_member, answer, expected):
    ada, ben = home
    remove_member(ben, by=ben)
    newcomer = members.add_guest(ada.household, "ben")
    assert history(newcomer, as_member) == (0, 0, 0)
    round = ada.household.rounds.get()
    assert [column.member for column in load_board(round).columns] == [ada, newcomer]
    assert [own.member for own in exports.lists_with_days(round)] == [ada, newcomer]
    assert "Is ben the Ben who left" in text(as_member(ada).get(at(ada, "household")))

    as_member(ada).post(at(ada, "recognise", newcomer.pk), answer)
    assert history(newcomer, as_member) == expected
    assert "who left" not in text(as_member(ada).get(at(ada, "household")))


def test_a_favour_is_paid_back_to_one_who_has_come_back(home):
    ada, ben = home
    remove_member(ben, by=ben)
    back = members.add_guest(ada.household, "Ben")
    returning.decide(back, True, by=ada)
    problem = split_round(ada).split.problem
    assert problem.carried_sizes[[person.ref for person in problem.people].index(back.pk)] == 30


@pytest.mark.parametrize("left_before", [False, True])
def test_a_deleted_account_never_comes_back(home, as_member, left_before):
    ada, ben = home
    user = ben.user
    if left_before:
        remove_member(ben, by=ben)
    households.delete_account(user)
    newcomer = members.add_guest(ada.household, "Ben")
    returning.decide(newcomer, True, by=ada)
    assert history(newcomer, as_member) == (0, 0, 0)


def test_a_leavers_marks_are_only_for_those_who_lived_with_them(home, as_member, client):
    ada, ben = home
    round = ada.household.rounds.get()
    links.set_marks_shown(round, True, by=ada)
    assert "easy for" in text(client.get(f"/s/{round.share_token}/"))
    remove_member(ben, by=ben)
    kim = members.add_guest(ada.household, "Kim")
    members.change(kim, by=ada, is_admin=True)
    for reader, may_read in ((ada, True), (kim, False)):
        page = unfolded(as_member(reader), at(reader, "version", round.pk, 1))
        assert ("easy for Ben" in page) == may_read
        data = json.loads(as_member(reader).get(at(reader, "household_data")).content)
        assert bool(data["splits"][0]["data"]) == may_read


def test_a_share_link_stops_showing_marks_once_one_of_them_has_left(home, clock, client):
    ada, ben = home
    round = ada.household.rounds.get()
    links.set_marks_shown(round, True, by=ada)
    clock.set(round.ends_on + (round.ends_on - round.starts_on))
    remove_member(ben, by=ben)
    page = text(client.get(f"/s/{round.share_token}/"))
    assert ("Ben" in page, "easy for" in page) == (True, False)


def test_resuming_a_chore_shows_no_mark_that_was_made_after_the_split():
    ada, ben = make_household({"Ada": "ee", "Ben": "ee"}, {"Cook": DAILY, "Mop": DAILY})
    round = split_round(ada).round
    change_chore(ada.household, "Mop", paused=True)
    marks.save(ben, {ada.household.chores.get(name="Mop").pk: "difficult"}, by=ben)
    change_chore(ada.household, "Mop", paused=False)
    assert [chore.marks for chore in round.latest().split.problem.chores] == [("easy", "easy")] * 2
