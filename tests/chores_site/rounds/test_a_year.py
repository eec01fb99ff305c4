"""A year of one household, with every split judged again here from the rows of its turns."""

from collections import Counter
from datetime import date, timedelta
from fractions import Fraction
from itertools import permutations
from random import Random

import pytest

from allocator.frequency import Frequency
from chores_site.households.services import marks, members
from chores_site.rounds.daily.services import swaps
from chores_site.rounds.models import Absence, Turn
from chores_site.rounds.periodic.services import run_periodic
from chores_site.rounds.planning.facts import days_from
from chores_site.rounds.splitting.services import absences
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import remove_member, repair, tick_off

pytestmark = pytest.mark.usefixtures("db")

START, ZONE = date(2027, 6, 7), "America/New_York"
CHORES = {
    "Wash up": DAILY,
    "Cook": Frequency(3),
    "Bins": Frequency(1, 1, "week", (3,)),
    "Bathroom": WEEKLY,
    "Beds": Frequency(1, 2),
    "Meter": Frequency(1, 1, "month", day_of_month=31),
    "Oven": Frequency(1, 3, "month"),
}
PEOPLE = {"Ada": "eDeDeeD", "Ben": "DeeDDeD", "Sam": "eDDDeDD"}
# By week: who is away (None for everybody), from and to which day of it.
AWAY = {9: ("Ben", 2, 11), 28: (None, 4, 8), 40: ("Ada", 1, 3)}
JOINS, LEAVES, SWAP_WEEKS = 20, 24, (5, 33)


class Referee:
    """The verdicts by their definitions, sharing no code with the audit."""

    def __init__(self, round):
        household = round.household
        self.today, self.members = household.today(), list(household.current_members())
        self.turns = list(round.turns.filter(holder__in=self.members))
        for turn in self.turns:
            # The verdicts are about the plan.
            turn.holder_id = turn.planned_for_id
        self.home = {m: [d for d in round.days if at_home(m, d)] for m in self.members}
        self.cost = {}
        for member in self.members:
            easy = set(member.marks.filter(value="easy").values_list("chore", flat=True))
            self.cost[member] = {
                turn: 1 if turn.chore_id in easy else member.rate or 3 for turn in self.turns
            }

    def costs(self, member, owner):
        return [self.cost[member][turn] for turn in self.turns if turn.holder_id == owner.pk]

    def envy_free(self, dropped):
        return all(
            Fraction(sum(own := self.costs(i, i)) - dropped(own or [0]), len(self.home[i]))
            <= Fraction(sum(self.costs(i, j)), len(self.home[j]))
            for i, j in permutations(self.members, 2)
        )

    def maximin(self):
        if len({len(days) for days in self.home.values()}) > 1:
            return None
        for member in self.members:
            ways = {(0,) * len(self.members)}
            for cost in self.cost[member].values():
                ways = {tuple(sorted(added(way, i, cost))) for way in ways for i in range(len(way))}
            if sum(self.costs(member, member)) > min(map(max, ways)):
                return False
        return True

    def may_take(self, member, turn):
        if turn.holder_id == member.pk:
            return True
        first = max(turn.first_day, self.today)
        return not turn.done_at and any(first <= d <= turn.last_day for d in self.home[member])

    def pareto(self):
        loads = tuple(sum(self.costs(member, member)) for member in self.members)
        no_worse = {(0,) * len(loads)}
        for turn in self.turns:
            takers = [
                (i, self.cost[m][turn])
                for i, m in enumerate(self.members)
                if self.may_take(m, turn)
            ]
            no_worse = {
                added(way, i, cost)
                for way in no_worse
                for i, cost in takers
                if way[i] + cost <= loads[i]
            }
        return no_worse == {loads}

    def verdicts(self):
        return {
            "ef": self.envy_free(lambda own: 0),
            "efx": self.envy_free(min),
            "ef1": self.envy_free(max),
            "mms": self.maximin(),
            "pareto": self.pareto(),
        }


def added(loads, index, cost):
    return (*loads[:index], loads[index] + cost, *loads[index + 1 :])


def days_away(name):
    return {
        START + timedelta(7 * week + number)
        for week, (who, first, last) in AWAY.items()
        for number in range(first, last + 1)
        if who in (None, name)
    }


def at_home(member, day):
    """As far as the household knows today."""
    told = [a for a in member.household.absences.all() if a.member_id in (None, member.pk)]
    return day >= member.joined_on and not any(a.first_day <= day <= a.last_day for a in told)


def checked(round):
    found = Referee(round).verdicts()
    stored = {name: v.holds for name, v in vars(round.latest().split.verdicts).items()}
    assert stored == found, round
    return found


def live_a_week(week, ada, round):
    """Whatever happens in mid-week. Gives whether that changed the split."""
    household, monday = ada.household, round.starts_on
    by_name = {member.name: member for member in household.current_members()}
    if week in AWAY:
        who, *numbers = AWAY[week]
        first, last = (monday + timedelta(number) for number in numbers)
        away = Absence(household=household, member=by_name.get(who), first_day=first, last_day=last)
        absences.add(away, by=ada)
        repair(household, ada)
    elif week == JOINS:
        kim = members.add_guest(household, "Kim")
        marks.save(kim, {household.chores.get(name="Cook").pk: "easy"}, by=kim)
        split_round(ada, round)
    elif week == LEAVES:
        remove_member(by_name["Sam"], by=ada)
        split_round(ada, round)
    elif week in SWAP_WEEKS:
        turn = round.turns.filter(chore__name="Wash up").last()
        taker = next(member for member in by_name.values() if member.pk != turn.holder_id)
        swaps.accept(swaps.offer(turn, taker, None, by=turn.holder), by=taker, gift=True)
    return round.versions.count() > 1


def test_a_year_of_one_household(clock):
    clock.set(START, "00:05", ZONE)
    ada, ben, _sam = make_household(PEOPLE, CHORES, time_zone=ZONE, auto_start=True)
    marks.set_rate(ben, 2, by=ben)
    split_round(ada)
    household, random, outcomes = ada.household, Random(1), Counter()
    for week in range(52):
        monday = START + timedelta(weeks=week)
        clock.set(monday, "00:05", ZONE)
        assert run_periodic().rounds == (week > 0)
        round = household.rounds.first()
        assert round.starts_on == monday
        found = checked(round)
        if week - 1 not in AWAY:
            assert (found["ef1"], found["mms"], found["pareto"]) == (True, True, True), round
        clock.set(monday + timedelta(1), "23:30", ZONE)
        tick_off(*(t for t in round.turns.filter(day=monday) if random.random() < 0.8))
        if live_a_week(week, ada, round):
            outcomes.update(checked(round).values())
    # The checks have met verdicts of every kind.
    assert outcomes.keys() == {True, False, None}

    turns = list(Turn.objects.select_related("holder", "chore"))
    days = {name: [turn.day for turn in turns if turn.chore.name == name] for name in CHORES}
    lived = [d for d in days_from(START, START + timedelta(363)) if d not in days_away(None)]
    assert days["Wash up"] == lived
    assert days["Bins"] == [d for d in lived if d.weekday() == 3]
    assert days["Meter"] == [d for d in lived if (d + timedelta(1)).day == 1]
    assert date(2028, 2, 29) in days["Meter"]
    assert [len(days[name]) for name in ("Bathroom", "Beds", "Oven")] == [52, 26, 4]
    assert [turn for turn in turns if turn.day in days_away(turn.holder.name)] == []
    assert max(t.day for t in turns if t.holder.name == "Sam") <= START + timedelta(weeks=LEAVES)
