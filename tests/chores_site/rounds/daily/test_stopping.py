"""When somebody stops doing their turns, the home still gets cleaned."""

import pytest

from allocator.frequency import Frequency
from chores_site.households.services import households
from chores_site.news.models import News
from chores_site.rounds.daily.services import turns
from chores_site.rounds.models import Turn
from tests.chores_site.builders import (
    WEEKLY,
    make_household,
    split_round,
)
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    counts,
    day,
    do_for,
    figures,
    live_until,
    told,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


QUESTION = "ticked a turn for a while"


@pytest.fixture
def flat():
    """Only Kim and Lee find the vacuuming easy, and they never tick."""
    people = dict.fromkeys(["Ada", "Ben", "Sam"], "De") | dict.fromkeys(["Kim", "Lee"], "eD")
    listed = {"Vacuum": WEEKLY, "Wash up": Frequency(14)}
    everyone = make_household(people, listed, minutes=[20, 20], auto_start=True, repeat="keep")
    split_round(everyone[0])
    return everyone


def weeks(clock, tickers, first, last):
    """They tick all their turns, and the site runs every day."""
    for number in range(7 * first, 7 * last):
        for turn in Turn.objects.filter(holder__in=tickers, day=day(number)):
            turns.set_done(turn, True, by=turn.holder)
        live_until(clock, number + 1)


def vacuumers():
    return [turn.holder.name for turn in Turn.objects.filter(chore__name="Vacuum")]


def asks(as_member, member):
    return text(as_member(member).get(at(member, "my_turns"))).count(QUESTION)


def answer(as_member, by, member, given):
    reply = as_member(by).post(at(by, "ticking", member.pk), {"answer": given}, follow=True)
    return text(reply)


def test_a_chore_that_was_left_twice_goes_to_somebody_who_does_their_turns(flat, clock):
    """The third week was split before the second turn had been left, and stays as it was shown."""
    weeks(clock, flat[:3], 0, 3)
    assert [name in ("Kim", "Lee") for name in vacuumers()] == [True, True, True, False]
    assert {round.versions.count() for round in flat[0].household.rounds.all()} == {1}


def test_no_debt_is_loaded_on_a_member_until_they_do_their_turns_again(flat, clock):
    ada, *_others, kim, _lee = flat
    households.change({"counts_missed": True}, by=ada)
    weeks(clock, flat[:3], 0, 2)
    round = ada.household.rounds.first()
    assert (max(figures(ada)[3:]) < 0, round.latest().split.problem.carried) == (True, ())
    assert counts(round)["Kim"] + counts(round)["Lee"] <= 6
    weeks(clock, [*flat[:3], kim], 2, 3)
    assert {p.entry.other for p in ada.household.rounds.first().paybacks.all()} == {kim}


def test_the_member_and_the_admins_are_asked_once(flat, clock, as_member):
    ada, ben, _sam, kim, lee = flat
    weeks(clock, flat[:3], 0, 1)
    assert asks(as_member, ada) == 0
    weeks(clock, flat[:3], 1, 2)
    assert [asks(as_member, member) for member in (ada, ben, kim)] == [2, 0, 1]
    assert News.objects.filter(asks=True).count() == 4
    answer(as_member, kim, kim, "as_it_is")
    assert "answered already" in answer(as_member, ada, kim, "sits_out")
    do_for(lee, lee.turns.first())
    weeks(clock, flat[:3], 2, 3)
    assert (asks(as_member, ada), News.objects.filter(asks=True).count()) == (0, 0)
    assert kim.turns.filter(day__gte=day(21)).exists()


def test_one_who_does_their_turns_without_ticking_misses_none(flat, clock, as_member):
    ada, ben, _sam, kim, _lee = flat
    households.change({"counts_missed": True}, by=ada)
    weeks(clock, flat[:3], 0, 2)
    answer(as_member, kim, kim, "no_ticks")
    assert "Kim noted that Kim does their turns without ticking." in told(ben)
    weeks(clock, flat[:3], 2, 3)
    assert figures(ada)[3] == 0
    answer(as_member, ada, kim, "ticks")
    weeks(clock, flat[:3], 3, 4)
    assert figures(ada)[3] == -20 * kim.turns.filter(day__range=(day(21), day(27))).count() < 0


def test_one_who_sits_out_has_no_turns_until_they_are_back(flat, clock, as_member):
    ada, *_others, kim, _lee = flat
    weeks(clock, flat[:3], 0, 2)
    answer(as_member, ada, kim, "sits_out")
    weeks(clock, flat[:3], 2, 3)
    assert not kim.turns.filter(day__gte=day(14)).exists()
    page = as_member(kim).get(at(kim, "my_turns"))
    assert "Sitting out since 15 Mar 2027." in text(page)
    as_member(kim).post(at(kim, "remove_absence", page.context["sitting_out"].pk))
    weeks(clock, flat[:3], 3, 4)
    assert kim.turns.filter(day__gte=day(28)).exists()


def test_a_home_where_nobody_ticks_sees_none_of_it(flat, clock, as_member):
    ada = flat[0]
    weeks(clock, [], 0, 3)
    assert set(vacuumers()) <= {"Kim", "Lee"}
    assert asks(as_member, ada) == 0
    assert "· last done" not in text(as_member(ada).get(at(ada, "chores")))


def test_each_chore_shows_when_it_was_last_done(flat, clock, as_member):
    ada = flat[0]
    washing, vacuuming = (Turn.objects.filter(chore__name=n).first() for n in ("Wash up", "Vacuum"))
    clock.set(day(3))
    for turn in (washing, vacuuming):
        turns.set_done(turn, True, by=ada)
    page = text(as_member(ada).get(at(ada, "chores")))
    assert "weekly · 20 min · last done Thu 4 Mar" in page
    assert "a week · 20 min · last done Mon 1 Mar" in page
