"""Busy days, days away that repeat, and chores that are taken in turns."""

from collections import Counter
from itertools import pairwise

import pytest

from allocator.frequency import Frequency
from chores_site.households.services import members
from chores_site.rounds.models import Turn
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import (
    DAILY,
    WEEKLY,
    make_household,
    split_round,
)
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    add_chore,
    be_busy,
    change_chore,
    day,
    days_of,
    lists,
    live_until,
    say_cannot,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def pair():
    """Ada finds the cooking easy, and Ben the rest."""
    listed = {"Cook": DAILY, "Sweep": Frequency(3), "Shop": WEEKLY, "Wash": WEEKLY}
    return make_household(
        {"Ada": "eDDD", "Ben": "Deee"}, listed, minutes=[30, 30, 60, 60], auto_start=True
    )


def weekdays(member):
    return {turn.day.weekday() for turn in member.turns.all()}


def cooks(round):
    return "".join(turn.holder.name[0] for turn in round.turns.filter(chore__name="Cook"))


def test_a_busy_member_has_no_turn_on_those_days_and_a_full_share(pair):
    ada, _ben = pair
    be_busy(ada, 1, 3, 5)
    split = split_round(ada).split
    assert not weekdays(ada) & {1, 3, 5}
    assert (split.problem.equal_shares, split.verdicts.ef1.holds, split.verdicts.pareto.holds) == (
        True,
    ) * 3


def test_new_busy_days_move_only_the_turns_on_them(pair):
    ada, ben = pair
    round = split_round(ada).round
    shop = ben.turns.get(chore__name="Shop")
    others = {ref: at for ref, at in lists(round).items() if at != (ben.pk, shop.day)}
    be_busy(ben, shop.day.weekday())
    assert others.items() <= lists(round).items()
    assert shop.day.weekday() not in weekdays(ben)
    assert Turn.objects.get(pk=shop.pk).holder == ben


def test_a_day_on_which_all_are_busy_is_shared_out_and_the_page_says_so(pair, clock, as_member):
    ada, ben = pair
    be_busy(ada, 1)
    be_busy(ben, 1)
    round = split_round(ada).round
    live_until(clock, 21, step=7)
    tuesdays = [turn for turn in Turn.objects.all() if turn.day.weekday() == 1]
    assert [turn.chore.name for turn in tuesdays] == ["Cook"] * 4
    assert all(one.holder != other.holder for one, other in pairwise(tuesdays))
    assert "too few are free for Cook" in text(as_member(ben).get(round.get_absolute_url()))


def test_a_job_for_two_is_on_a_day_when_both_are_free(pair):
    ada, ben = pair
    change_chore(ada.household, "Shop", people=2)
    round = split_round(ada).round
    be_busy(ada, 0, 1, 2)
    be_busy(ben, 4, 5, 6)
    assert days_of(round, "Shop") == [day(3)] * 2


def test_the_toggles_are_seen_by_all_and_seven_are_refused(pair, as_member):
    ada, ben = pair
    his, path = as_member(ben), at(ben, "busy_days", ben.pk)
    split_round(ada)
    assert "at least one day free" in text(his.post(path, {"busy_days": list(range(7))}))
    his.post(path, {"busy_days": [1, 3]})
    assert "Ben busy on Tue, Thu" in text(as_member(ada).get(at(ada, "away")))
    assert text(as_member(ada).get(at(ada, "board"))).count("Busy") == 2


def test_the_api_changes_what_it_is_given_and_leaves_the_rest(pair):
    api = Caller(pair[1])
    api("PATCH", "me", {"rate": 5})
    assert api("PATCH", "me", {"busy_days": ["thu", "mon"]})["rate"] == 5
    assert api("PATCH", "me", {"rate": None})["busy_days"] == ["mon", "thu"]
    assert [member["busy_days"] for member in api.items("members")] == [[], ["mon", "thu"]]
    every_day = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
    assert api.refusal("PATCH", "me", {"busy_days": every_day, "rate": 2}) == (
        422,
        "invalid",
        "busy_days",
    )
    assert api("GET", "me")["rate"] is None


def test_days_away_that_repeat_shrink_the_share_in_their_weeks(pair, clock):
    ada, ben = pair
    api, days = Caller(ben), {"first_day": "2027-03-05", "last_day": "2027-03-07", "every_weeks": 2}
    made = api("POST", "absences", days, status=201)
    assert days.items() <= made.items()
    split_round(ada)
    live_until(clock, 21, step=7)
    rounds = ada.household.rounds.order_by("starts_on")
    assert [7 * r.latest().split.problem.people[1].share for r in rounds] == [4, 7, 4, 7]
    assert not ben.turns.filter(day__in=[day(n) for n in (4, 5, 6, 18, 19, 20)]).exists()
    assert api("POST", "absences", days) == made
    api("DELETE", f"absences/{made['id']}", status=204)
    live_until(clock, 28, step=7)
    assert ada.household.rounds.first().latest().split.problem.equal_shares


def test_a_repeat_that_leaves_no_day_at_home_is_refused(pair):
    days = {"first_day": "2027-03-01", "last_day": "2027-03-07", "every_weeks": 1}
    assert Caller(pair[1]).refusal("POST", "absences", days) == (422, "invalid", "every_weeks")


def test_a_chore_taken_in_turns_goes_day_about_and_the_rest_makes_up(pair, clock, as_member):
    ada, _ben = pair
    change_chore(ada.household, "Cook", in_turns=True)
    version = split_round(ada)
    live_until(clock, 21, step=7)
    month = "".join(cooks(round) for round in ada.household.rounds.order_by("starts_on"))
    assert month in ("AB" * 14, "BA" * 14)
    assert (version.split.verdicts.pareto.holds, version.data["format"]) == (True, 3)
    assert "taken in turns" in text(as_member(ada).get(version.round.get_absolute_url()))


def test_it_allows_for_busy_days_and_for_those_who_cannot(pair):
    ada, ben = pair
    cook = change_chore(ada.household, "Cook", in_turns=True)
    say_cannot(members.add_guest(ada.household, "Sam"), cook)
    be_busy(ben, 4, 5, 6)
    cooking = cooks(split_round(ada).round)
    assert (cooking[4:], sorted(Counter(cooking).values())) == ("AAA", [3, 4])


@pytest.mark.parametrize("frequency", [WEEKLY, Frequency(1, 2)])
def test_a_chore_with_one_turn_at_a_time_goes_round(clock, frequency):
    people = {"Ada": "e", "Ben": "D", "Sam": "D"}
    ada, *_others = make_household(people, {"Dust": WEEKLY}, auto_start=True)
    loo = add_chore(ada.household, "Loo", frequency, in_turns=True, first_due=day(0))
    split_round(ada)
    live_until(clock, 77, step=7)
    holders = [turn.holder for turn in loo.turns.all()][:6]
    assert (len(set(holders)), holders[:3]) == (3, holders[3:])
