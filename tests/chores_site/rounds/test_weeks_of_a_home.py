"""A state machine that lives through a household's weeks. What must hold is in `soundness.py`."""

import os
from contextlib import ExitStack, suppress
from itertools import count
from random import Random

import pytest
from django.db import transaction
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from allocator.frequency import Frequency
from chores_site.households.errors import RefusedError
from chores_site.households.forms.frequency import PRESETS
from chores_site.households.services import chores, households, marks, members
from chores_site.rounds.balance.services import entries
from chores_site.rounds.daily.services import swaps, turns
from chores_site.rounds.models import Turn
from chores_site.rounds.periodic.services import run_periodic
from chores_site.rounds.planning import plan
from chores_site.rounds.splitting.services import absences
from chores_site.rounds.splitting.services.adjusting import Adjustment
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.rounds import soundness
from tests.chores_site.rounds.living import add_chore, adjust, change_chore, day, go_away

FREQUENCIES = [
    *(frequency for frequency in PRESETS.values() if frequency.turns_per_week <= 7),
    Frequency(2, 2, "week", (0, 4)),
    Frequency(1, 1, "week", (3,)),
    Frequency(1, 1, "month", day_of_month=9),
    Frequency(1, 1, "month", nth_weekday=(2, 5)),
]
PLAIN = {"kind": "shared", "people": 1, "paused": False, "season_first": None, "season_last": None}
DETAILS = [{}, {}, {}, {"people": 2}, {"kind": "kept"}, {"kind": "own"}, {"paused": True}]
DETAILS += [{"kind": "anyone"}]
DETAILS += [{"season_first": 4, "season_last": 9}]
CHORES = {
    "Wash up": DAILY,
    "Vacuum": Frequency(2),
    "Beds": Frequency(1, 2),
    "Paint": PRESETS["once"],
}

# A longer run: STATE_MACHINE_EXAMPLES=200 make test ARGS="-k stays_sound"
EXAMPLES = int(os.environ.get("STATE_MACHINE_EXAMPLES", 8))
# Rows are drawn by a seeded generator: Hypothesis would favour the first of each, and one rule.
draws = st.integers(0, 2**16)


class Home(RuleBasedStateMachine):
    def __init__(self, clock):
        super().__init__()
        self.clock, self.today, self.names, self.exits = clock, 0, count(), ExitStack()
        self.exits.enter_context(transaction.atomic())
        self.household = None

    def teardown(self):
        transaction.set_rollback(True)
        self.exits.close()

    @initialize(seed=draws, timed=st.booleans(), weeks=st.sampled_from([1, 1, 2]))
    def found(self, seed, timed, weeks):
        self.clock.set(day(0))
        self.random = Random(seed)
        patch = self.exits.enter_context(pytest.MonkeyPatch.context())
        patch.setattr(plan, "new_seed", lambda: self.random.randrange(10**9))
        people = {"Ada": "eDeD", "Ben": "DeDe", "Sam": "DDee"}
        minutes = [20, 30, 15, 60] if timed else None
        self.ada = make_household(
            people, CHORES, minutes=minutes, auto_start=True, round_weeks=weeks
        )[0]
        self.household = self.ada.household
        self.household.has_come_home = False
        split_round(self.ada)

    @rule(draw=draws)
    def live(self, draw):
        self.random = Random(draw + self.random.random())
        self.act(self.any([name for name in dir(self) if name.startswith("do_")]))

    @rule(days=st.sampled_from([1, 2, 3, 6]))
    def let_days_pass(self, days):
        self.today += days
        self.clock.set(day(self.today))
        self.act("run_periodic")

    @rule(draw=draws)
    def handle_a_turn(self, draw):
        self.random = Random(draw + self.random.random())
        self.act(self.any([name for name in dir(self) if name.startswith("turn_")]))

    @invariant()
    def all_is_sound(self):
        if self.household:
            soundness.check(self.household)

    def act(self, name):
        kept = soundness.promises(self.household)
        self.touched = []
        with suppress(RefusedError), transaction.atomic():
            getattr(self, name)()
        soundness.check_promises(self.household, kept, self.touched)

    def any(self, rows):
        if not (rows := list(rows)):
            raise RefusedError(None, "There is none to choose.")
        return self.random.choice(rows)

    def member(self):
        return self.any(self.household.current_members())

    def chore(self):
        chore = self.any(self.household.current_chores())
        self.touched += chore.turns.filter(done_at=None, skipped_at=None)
        return chore

    def round(self):
        return self.any(self.household.rounds.all()[:2])

    def turn(self):
        turn = self.any(self.round().turns.filter(member__removed_at=None))
        self.touched += Turn.objects.filter(chore=turn.chore_id, falls_on=turn.falls_on)
        return turn

    def run_periodic(self):
        assert run_periodic().failures == 0

    def do_split(self):
        split_round(self.ada, self.any([None, self.round(), self.round()]))

    def do_change_settings(self):
        changes = {"round_weeks": self.any([1, 2]), "repeat": self.any(["keep", "rotate"])}
        households.change(changes | {"start_weekday": self.any([None, 0, 3, 6])}, by=self.ada)

    def do_add_chore(self):
        due = self.any([None, day(self.today + self.random.randint(-9, 9))])
        name, details = f"Job {next(self.names)}", self.any(DETAILS)
        add_chore(self.household, name, self.any(FREQUENCIES), first_due=due, **details)
        split_round(self.ada, self.round())

    def do_change_frequency(self):
        change_chore(self.household, self.chore().name, frequency=self.any(FREQUENCIES))

    def do_change_details(self):
        change_chore(self.household, self.chore().name, **PLAIN | self.any(DETAILS))

    def do_change_date_or_pin(self):
        changes = [
            {"first_due": day(self.today + self.random.randint(0, 12))},
            {"pinned_to": self.member()},
        ]
        change_chore(self.household, self.chore().name, **self.any(changes))

    def do_remove_or_restore_chore(self):
        if removed := self.household.chores.exclude(removed_at=None).first():
            chores.restore(removed, by=self.ada)
        else:
            chores.remove(self.chore(), by=self.ada)

    def do_mark(self):
        member = self.member()
        marks.save(
            member,
            {
                self.any(self.household.current_chores()).pk: self.any(
                    ["easy", "difficult", "cannot"]
                )
            },
            by=member,
        )

    def do_join(self):
        members.add(self.household, self.any(["Ben", "Sam", "Kim", "Lee"]))

    def do_leave(self):
        members.remove(self.member(), by=self.ada)

    def do_go_away(self):
        first, everybody = self.today + self.any([0, 0, 1, 4]), self.random.random() < 0.2
        by = self.ada if everybody else self.member()
        go_away(by, first, first + self.any([0, 2, 9]), everybody=everybody)

    def do_come_home(self):
        self.household.has_come_home = True
        absences.remove(self.any(self.household.absences.all()), by=self.ada)

    def do_restore(self):
        Adjustment(self.round()).restore(by=self.ada)

    def turn_tick(self):
        turn = self.turn()
        turns.set_done(turn, not turn.closed_at, by=self.ada)

    def turn_do_for_another(self):
        doer = self.member()
        turns.set_done(self.turn(), True, by=doer, doer=doer, gift=self.random.random() < 0.2)

    def turn_offer_to_anyone(self):
        turn, taker = self.turn(), self.member()
        swap = swaps.offer(turn, None, None, by=turn.member)
        if taker != turn.member:
            swaps.accept(swap, by=taker)

    def do_an_extra(self):
        member = self.member()
        entries.add_extra(
            self.any(self.household.current_chores().filter(kind="anyone")), member, by=member
        )

    def do_change_the_balance(self):
        self.any(
            [
                lambda: entries.call_even(10**9, by=self.ada),
                lambda: households.change(
                    {"counts_missed": not self.household.counts_missed_since}, by=self.ada
                ),
            ]
        )()

    def turn_skip(self):
        turns.skip(self.turn(), by=self.ada)

    def turn_move(self):
        turns.move(self.turn(), day(self.today + self.any([0, 1, 3])), by=self.ada)

    def turn_adjust(self):
        turn = self.turn()
        adjust(self.ada, turn.round, {turn.ref: self.member().pk})

    def turn_hand_over(self):
        turn, taker = self.turn(), self.member()
        swaps.accept(swaps.offer(turn, taker, None, by=turn.member), by=taker)

    def turn_trade(self):
        given = self.turn()
        taken = self.any(given.round.turns.filter(member__removed_at=None))
        self.touched.append(taken)
        swaps.accept(swaps.offer(given, taken.member, taken, by=given.member), by=taken.member)


@pytest.mark.parametrize("half", range(2))
def test_whatever_a_household_does_its_rota_stays_sound(db, clock, half, monkeypatch):
    # With no search, the result does not depend on the clock.
    monkeypatch.setattr("allocator.splitting.SEARCH_SECONDS", 0)
    machine = seed(half)(lambda: Home(clock))
    run_state_machine_as_test(
        machine,
        settings=settings(
            max_examples=EXAMPLES,
            stateful_step_count=40,
            suppress_health_check=list(HealthCheck),
            phases=[Phase.generate],
        ),
    )
