"""Fair over the months."""

from datetime import date

import pytest

from allocator.frequency import Frequency
from chores_site.households.services import marks, members
from chores_site.rounds.balance import months
from chores_site.rounds.daily.services import turns
from chores_site.rounds.models import Turn
from tests.chores_site.builders import (
    DAILY,
    WEEKLY,
    make_household,
    split_round,
)
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import (
    adjust,
    counts,
    go_away,
    live_until,
    remove_member,
)

pytestmark = pytest.mark.usefixtures("db", "clock")


def make_pair():
    """Seven turns for two. Keeping things as they are would give one of them four for ever."""
    people = {"Ada": "e", "Ben": "e"}
    ada, ben = make_household(people, {"Cook": DAILY}, minutes=[45], auto_start=True, repeat="keep")
    split_round(ada)
    return ada, ben


@pytest.fixture
def pair(built_once):
    return built_once(make_pair)


def tally(one, other):
    found = months.tally_of(one.household, before=date.max).envy
    return found.between.get((one.pk, other.pk))


def heavier_first(pair):
    return sorted(pair, key=lambda member: -member.turns.count())


def test_the_extra_turn_alternates_with_no_favour_ever_done(pair, clock):
    first, second = heavier_first(pair)
    assert (tally(first, second), tally(second, first)) == (45, -45)
    live_until(clock, 49, step=7)
    assert (first.turns.count(), second.turns.count(), tally(first, second)) == (28, 28, 0)


def test_a_flat_share_with_more_members_than_turns_stays_within_one(clock):
    people = {"Ada": "DeD", "Ben": "DDe", "Sam": "eDD", "Kim": "DDD", "Lee": "eee"}
    listed = dict.fromkeys(["Bathroom", "Floors", "Bins"], WEEKLY)
    everyone = make_household(people, listed, minutes=[40, 30, 5], auto_start=True, repeat="keep")
    split_round(everyone[0])
    live_until(clock, 7 * 11, step=7)
    done = list(Turn.objects.all())
    for member, letters in zip(everyone, people.values(), strict=True):
        factor = dict(zip(listed, (1 if mark == "e" else 3 for mark in letters), strict=True))
        lists = {
            m: [t.minutes * factor[t.chore.name] for t in done if t.holder == m] for m in everyone
        }
        assert sum(lists[member]) - max(lists[member], default=0) <= min(map(sum, lists.values()))


def test_it_follows_each_rounds_newest_version(pair):
    ada, ben = pair
    round = ada.household.rounds.get()
    split_round(ada, round)
    first, second = heavier_first(pair)
    assert tally(first, second) == 45
    adjust(ada, round, {second.turns.last().ref: first.pk})
    assert tally(first, second) == 135
    turn = first.turns.last()
    turns.skip(turn, by=first)
    assert tally(first, second) == 90
    turns.set_done(turn, False, by=first)
    assert tally(first, second) == 135
    go_away(ben, 0, 6)
    assert tally(ada, ben) is None


def test_it_allows_for_shares_and_keeps_the_marks_of_each_round(pair, clock):
    ada, ben = pair
    before = tally(ada, ben)
    members.change(ben, by=ada, share_percent=50)
    marks.save(ada, {ada.household.chores.get().pk: "difficult"}, by=ada)
    live_until(clock, 7, step=7)
    turns_now = counts(ada.household.rounds.first())
    assert tally(ada, ben) == before + 135 * (turns_now["Ada"] - 2 * turns_now["Ben"])


def test_it_starts_when_both_are_members(pair, clock):
    ada, ben = pair
    live_until(clock, 6, step=7)
    remove_member(ben, by=ada)
    live_until(clock, 8, step=7)
    assert tally(ada, members.add_guest(ada.household, "Ben")) is None


def test_calling_it_even_starts_it_again_also_with_no_favour(pair, clock, as_member):
    ada, ben = pair
    assert "Call it even" in text(as_member(ada).get(at(ada, "balance")))
    as_member(ada).post(at(ada, "call_even"), {"seen": 0})
    assert tally(ada, ben) is None
    live_until(clock, 7, step=7)
    assert abs(tally(ada, ben)) == 45


def test_the_page_says_whose_list_is_heavier_and_only_what_is_true_of_the_months(
    pair, clock, as_member
):
    ada, _ben = pair
    first, second = heavier_first(pair)

    def page(member):
        return text(as_member(member).get(at(member, "nearest_split"), follow=True))

    yours = "By your marks, yours is the heavier list this time."
    assert f"{yours} Later splits take that into account." in page(first)
    assert f"By their own marks, {first.name} has the heavier list this time." in page(second)
    live_until(clock, 7, step=7)
    assert f"{yours} Since 1 Mar, the plans have evened out." in page(second)
    live_until(clock, 14, step=7)
    assert "Since 1 Mar, the plans keep everyone within one turn." in page(first)
    round = ada.household.rounds.first()
    adjust(ada, round, {turn.ref: first.pk for turn in round.turns.all()})
    assert f"Since 1 Mar, the plans have given {first.name} over one turn more" in page(second)
    old = text(as_member(ada).get(ada.household.rounds.last().get_absolute_url()))
    assert "heavier list" not in old


def test_a_home_whose_weeks_are_all_envy_free_sees_nothing_of_it(clock, as_member):
    ada, _ben = make_household({"Ada": "e", "Ben": "e"}, {"Cook": Frequency(6)}, auto_start=True)
    split_round(ada)
    live_until(clock, 14, step=7)
    assert not as_member(ada).get(at(ada, "nearest_split"), follow=True).context["outlook"]
