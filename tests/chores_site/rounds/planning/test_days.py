"""Spreading turns over a round."""

from collections import Counter
from itertools import pairwise
from random import Random

import pytest

from allocator.frequency import Frequency
from chores_site.rounds.planning import days
from tests.chores_site.builders import DAILY, WEEKLY
from tests.chores_site.rounds.living import MONDAY, day
from tests.chores_site.rounds.planning.paper_home import ADA, BEN, PaperHome


def home_with(members, *frequencies, weeks=1):
    home = PaperHome(members, weeks=weeks)
    for frequency in frequencies:
        home.add(frequency)
    return home


def spread(plan, owners):
    return days.assign_days(plan, days.interleave_owners(plan, owners, {}), {})


def test_two_people_take_a_daily_chore_day_about():
    home = home_with(2, DAILY)
    home.split()
    owners = home.holders()
    assert len(owners) == 7
    assert all(first != second for first, second in pairwise(owners))


def test_nobody_has_two_daily_chores_on_one_day_while_the_other_has_none():
    placed = spread(home_with(2, DAILY, DAILY).draft(), [0] * 4 + [1] * 3 + [0] * 3 + [1] * 4)
    assert set(Counter((slot.planned_for_id, slot.day) for slot in placed).values()) == {1}


def test_weekly_chores_get_a_day_each():
    home = home_with(1, *[WEEKLY] * 7)
    home.split()
    assert home.days(None) == list(range(7))


def test_a_weekly_chore_takes_a_day_that_set_ones_leave_free():
    home = home_with(1, Frequency(6, 1, "week", (0, 1, 2, 4, 5, 6)))
    vacuum = home.add(WEEKLY)
    home.split()
    assert home.days(vacuum) == [3]


@pytest.mark.parametrize(("people", "chores"), [(2, 6), (4, 8)])
def test_in_a_long_round_nobody_has_all_their_turns_in_one_week(people, chores):
    owners = [week % people for _chore in range(chores) for week in range(4)]
    placed = spread(home_with(people, *[WEEKLY] * chores, weeks=4).draft(), owners)
    weeks = Counter((slot.planned_for_id, (slot.day - MONDAY).days // 7) for slot in placed)
    assert list(weeks.values()) == [chores // people] * people * 4


@pytest.mark.parametrize("weeks", [1, 2, 4])
def test_spreading_changes_no_count_and_breaks_no_rule(weeks):
    others = (Frequency(2, 1, "day"), Frequency(3), Frequency(2, 1, "week", (1, 4)), WEEKLY)
    home = home_with(4, *others, weeks=weeks)
    home.marks[ADA, home.add(DAILY)] = "cannot"
    home.go_away(BEN, 2, 4)
    plan, random = home.draft(), Random(weeks)
    problem = plan.problem
    for _attempt in range(30):
        owners = [random.choice(sorted({0, 1, 2, 3} - problem.unable(t))) for t in problem.turns]
        wanted = zip(owners, plan.slots, strict=True)
        placed = spread(plan, owners)
        assert Counter((s.planned_for_id, s.chore_id) for s in placed) == Counter(
            (problem.people[owner].ref, slot.chore_id) for owner, slot in wanted
        )
        assert all(slot.first_day <= slot.day <= slot.last_day for slot in placed)
        assert not any(s.planned_for_id == BEN and day(2) <= s.day <= day(4) for s in placed)
