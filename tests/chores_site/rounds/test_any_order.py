"""Whatever a household does, in whatever order, it is either refused or leaves sound rounds."""

from collections import Counter
from contextlib import suppress
from itertools import count, pairwise
from random import Random

import pytest

from allocator.explanation.explain import explain
from allocator.frequency import Frequency
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.forms.chores import PRESETS
from chores_site.households.models import Household
from chores_site.households.services import chores, marks, members
from chores_site.rounds.models import Turn
from chores_site.rounds.services import absences, swaps
from chores_site.rounds.services.adjusting import Adjustment
from chores_site.rounds.services.periodic import run_periodic
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.rounds.living import add_chore, adjust, day, go_away, tick_off

pytestmark = pytest.mark.usefixtures("db")

FREQUENCIES = [
    *PRESETS.values(),
    Frequency(2, 2, "week", (0, 4)),
    Frequency(1, 1, "month", day_of_month=9),
]


class Life:
    def __init__(self, clock, seed):
        self.clock, self.random, self.today, self.names = clock, Random(seed), 0, count()
        self.ada, *_others = make_household(auto_start=True)
        self.household = self.ada.household
        split_round(self.ada)

    def any(self, rows):
        if not (rows := list(rows)):
            raise RefusedError(Refusal.NOTHING_TO_DO, "There is none to choose.")
        return self.random.choice(rows)

    def member(self):
        return self.any(self.household.current_members())

    def chore(self):
        return self.any(self.household.current_chores())

    def round(self):
        return self.any(self.household.rounds.all()[:2])

    def step(self):
        with suppress(RefusedError):
            getattr(self, self.any(name for name in dir(self) if name.startswith("do_")))()

    def do_wait(self):
        self.today += self.any([1, 1, 2, 3, 9])
        self.clock.set(day(self.today))
        assert run_periodic().failures == 0

    def do_split(self):
        split_round(self.ada, self.any([None, self.round(), self.round()]))

    def do_change_settings(self):
        Household.objects.update(round_weeks=self.any([1, 2]), repeat=self.any(["keep", "rotate"]))

    def do_add_chore(self):
        due = self.any([None, day(self.today + self.random.randint(-9, 9))])
        add_chore(self.household, f"Job {next(self.names)}", self.any(FREQUENCIES), first_due=due)

    def do_change_chore(self):
        chore = self.chore()
        chore.frequency, chore.first_due = self.any(FREQUENCIES), None
        chore.pinned_to = self.any([None, self.member()])
        chores.save(chore, by=self.ada)

    def do_remove_chore(self):
        chores.remove(self.chore(), by=self.ada)

    def do_mark(self):
        member = self.member()
        marks.save(member, {self.chore().pk: self.any(["easy", "difficult", "cannot"])}, by=member)

    def do_join(self):
        members.add(self.household, f"Guest {next(self.names)}")

    def do_leave(self):
        members.remove(self.member(), by=self.ada)

    def do_go_away(self):
        first = self.today + self.any([0, 0, 1, 4])
        everybody = self.random.random() < 0.2
        by = self.ada if everybody else self.member()
        go_away(by, first, first + self.any([0, 2, 15]), everybody=everybody)

    def do_come_home(self):
        absences.remove(self.any(self.household.absences.all()), by=self.ada)

    def do_tick_off(self):
        tick_off(self.any(self.round().turns.all()))

    def do_adjust(self):
        turn = self.any(self.round().turns.all())
        adjust(self.ada, turn.round, {turn.ref: self.member().pk})

    def do_restore(self):
        Adjustment(self.round()).restore(by=self.ada)

    def do_hand_over(self):
        taker = self.member()
        turn = self.any(self.round().turns.all())
        swaps.accept(swaps.offer(turn, taker, None, by=turn.member), by=taker)


def holders(**which):
    return dict(Turn.objects.filter(**which).values_list("uid", "member"))


def check_round(round, today):
    split, turns = round.latest().split, {turn.ref: turn for turn in round.turns.all()}
    explain(split)
    for stored, owner in zip(split.problem.turns, split.owners, strict=True):
        assert turns[stored.ref].member_id == split.problem.people[owner].ref
        assert owner not in split.problem.unable(stored)
    away = list(round.household.absences.all())
    for turn in turns.values():
        assert round.starts_on <= turn.first_day <= turn.day <= turn.last_day <= round.ends_on
        own = [absence for absence in away if absence.member_id in (None, turn.member_id)]
        if not turn.done_at and turn.day >= today:
            assert not any(absence.first_day <= turn.day <= absence.last_day for absence in own)


@pytest.mark.parametrize("seed", range(4))
def test_rounds_stay_sound(clock, seed):
    life = Life(clock, seed)
    for _step in range(60):
        settled = holders(done_at__isnull=False) | holders(last_day__lt=day(life.today))
        life.step()
        assert settled.items() <= holders().items()
        rounds = list(life.household.rounds.all())
        assert all(earlier.ends_on < later.starts_on for later, earlier in pairwise(rounds))
        for round in rounds[:2]:
            check_round(round, day(life.today))
    assert set(Counter(Turn.objects.values_list("ref", flat=True)).values()) == {1}
