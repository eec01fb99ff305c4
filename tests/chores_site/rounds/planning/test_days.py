"""Spreading turns over a round."""

from collections import Counter
from itertools import pairwise
from random import Random

import pytest

from allocator.frequency import Frequency
from chores_site.rounds.planning import days, slots
from chores_site.rounds.planning.draft import build_draft
from chores_site.rounds.splitting.services import splitting
from chores_site.rounds.state import loading
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import MONDAY, day, go_away

pytestmark = pytest.mark.usefixtures("db", "clock")

TWO = {"Ada": "", "Ben": ""}


def many(count, frequency):
    return {f"Chore {number}": frequency for number in range(count)}


def drafted(household):
    round = splitting.next_round(household)
    facts = loading.load_facts(round)
    undecided = slots.build_slots(facts, loading.load_past(round, facts))
    return build_draft(facts, loading.load_inputs(household), undecided)


def spread(plan, owners):
    return days.assign_days(plan, days.interleave_owners(plan, owners, {}), {})


def test_two_people_take_a_daily_chore_day_about():
    ada, _ben = make_household(TWO, {"Wash up": DAILY})
    owners = [turn.holder_id for turn in split_round(ada).round.turns.all()]
    assert len(owners) == 7
    assert all(first != second for first, second in pairwise(owners))


def test_nobody_has_two_daily_chores_on_one_day_while_the_other_has_none():
    ada, _ben = make_household(TWO, many(2, DAILY))
    placed = spread(drafted(ada.household), [0] * 4 + [1] * 3 + [0] * 3 + [1] * 4)
    assert set(Counter((slot.planned_for_id, slot.day) for slot in placed).values()) == {1}


def test_weekly_chores_get_a_day_each():
    (ada,) = make_household({"Ada": ""}, many(7, WEEKLY))
    assert [turn.day for turn in split_round(ada).round.turns.all()] == [day(n) for n in range(7)]


def test_a_weekly_chore_takes_a_day_that_set_ones_leave_free():
    busy = Frequency(6, 1, "week", (0, 1, 2, 4, 5, 6))
    (ada,) = make_household({"Ada": ""}, {"Vacuum": WEEKLY, "Cook": busy})
    assert split_round(ada).round.turns.get(chore__name="Vacuum").day == day(3)


@pytest.mark.parametrize(("people", "chores"), [(2, 6), (4, 8)])
def test_in_a_long_round_nobody_has_all_their_turns_in_one_week(people, chores):
    names = {f"Person {number}": "" for number in range(people)}
    ada, *_others = make_household(names, many(chores, WEEKLY), round_weeks=4)
    owners = [week % people for _chore in range(chores) for week in range(4)]
    placed = spread(drafted(ada.household), owners)
    weeks = Counter((slot.planned_for_id, (slot.day - MONDAY).days // 7) for slot in placed)
    assert list(weeks.values()) == [chores // people] * people * 4


@pytest.mark.parametrize("weeks", [1, 2, 4])
def test_spreading_changes_no_count_and_breaks_no_rule(weeks):
    chore_list = {
        "Wash up": DAILY,
        "Feed": Frequency(2, 1, "day"),
        "Cook": Frequency(3),
        "Bins": Frequency(2, 1, "week", (1, 4)),
        "Vacuum": WEEKLY,
    }
    people = {"Ada": "x", "Ben": "", "Sam": "", "Kim": ""}
    ada, ben, _sam, _kim = make_household(people, chore_list, round_weeks=weeks)
    go_away(ben, 2, 4)
    plan, random = drafted(ada.household), Random(weeks)
    problem = plan.problem
    for _attempt in range(30):
        owners = [random.choice(sorted({0, 1, 2, 3} - problem.unable(t))) for t in problem.turns]
        wanted = zip(owners, plan.slots, strict=True)
        placed = spread(plan, owners)
        assert Counter((s.planned_for_id, s.chore_id) for s in placed) == Counter(
            (problem.people[owner].ref, slot.chore_id) for owner, slot in wanted
        )
        assert all(slot.first_day <= slot.day <= slot.last_day for slot in placed)
        assert not any(s.planned_for_id == ben.pk and day(2) <= s.day <= day(4) for s in placed)
