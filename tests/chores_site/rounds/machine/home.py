"""A household under test: founding it, taking one step and checking it, and choosing at random."""

from collections import Counter
from contextlib import contextmanager
from datetime import timedelta
from itertools import count
from random import Random

from allocator.frequency import Frequency
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.forms.frequency import PRESETS
from chores_site.news.services import telling
from chores_site.rounds.models import Turn
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds import living
from tests.chores_site.rounds.living import add_chore, day
from tests.chores_site.rounds.machine import post, real_work, soundness
from tests.chores_site.rounds.machine.model import Model

ONCE = PRESETS["once"]
DETAILS = [
    *({}, {"people": 2}, {"people": 2}, {"people": 3}, {"paused": True}),
    *({"kind": kind} for kind in ("kept", "own", "anyone")),
    {"in_turns": True},
    {"in_turns": True, "people": 2},
    {"in_turns": True, "usual_days": "5"},
    {"usual_days": "25", "times_of_day": ["morning", "evening"]},
    *({"times_of_day": times} for times in (["08:00"], ["08:00"], ["08:10", "18:00"])),
    {"season_first": 4, "season_last": 9},
    {"season_first": 11, "season_last": 3},
]
CHORES = {"Wash up": DAILY, "Vacuum": Frequency(2), "Beds": Frequency(1, 2), "Paint": ONCE}
PEOPLE = {"Ada": "eDeD", "Ben": "DeDe", "Sam": "DDee"}


class NoChoiceError(Exception):
    pass


class Home:
    def __init__(self, clock, seed):
        self.clock, self.random, self.names = clock, Random(seed), count()
        # Most start shortly before a season ends.
        self.today, self.seconds = self.random.choice([0, 14, 21, 24]), 0
        self.log, self.succeeded, self.reminded, self.changed_chores = [], Counter(), set(), set()
        post.Post.is_down, post.Post.delivered = False, []

    def found(self):
        self.move_clock()
        minutes, weeks = self.any([[20, 30, 15, 60], [20, 30, 15, 60], None]), self.any([1, 1, 2])
        everyone = make_household(
            PEOPLE, CHORES, minutes=minutes, auto_start=True, round_weeks=weeks
        )
        self.ada, self.household = everyone[0], everyone[0].household
        for member in everyone:
            self.connect(member)
        oven = {
            "first_due": day(self.today),
            "minutes": 45,
            "by_calendar": self.chance(0.5),
            **self.any(DETAILS[:4]),
        }
        add_chore(self.household, "Oven", Frequency(1, 3, "month"), **oven)
        add_chore(
            self.household, f"Job {next(self.names)}", self.any([WEEKLY, ONCE]), kind="anyone"
        )
        self.model = Model(self.household)
        split_round(self.ada)
        self.after_a_step()

    def take(self, name):
        self.move_clock()
        self.log.append(f"day {self.today}: {name}")
        self.was_refused = False
        try:
            getattr(self, f"do_{name}")()
        except NoChoiceError:
            self.log.pop()
            return
        self.succeeded[name] += not self.was_refused
        self.after_a_step()

    def after_a_step(self):
        living.repair(self.household)
        self.catch_up()
        soundness.check(self)
        real_work.check(self.model)

    def catch_up(self):
        """Have the model follow what the step led to."""
        model = self.model
        self.household.refresh_from_db()
        model.read_what_was_typed()
        model.note_replaced()
        model.withdraw_stuck()
        model.end_offers()
        # A favour is priced before a new plan can change its turn's minutes.
        model.note_prices()
        model.learn_plans(self.changed_chores)
        model.note_replaced()
        model.end_offers()
        model.note_prices()

    def move_clock(self):
        self.seconds += 1
        self.clock.set(day(self.today), str(timedelta(hours=12, seconds=self.seconds)))

    def connect(self, member):
        living.opt_in(member)
        member.devices.all().delete()
        member.devices.create(endpoint="https://push.invalid/1", sign_in=member.user.sign_in)
        telling.set_wishes(member, {"push_overdue": True})

    @contextmanager
    def refusal_allowed(self, *codes):
        try:
            yield
        except RefusedError as refusal:
            if refusal.code not in codes:
                raise
            self.was_refused = True

    @contextmanager
    def refused_unless(self, is_possible):
        with self.refusal_allowed(*(() if is_possible else Refusal)):
            yield
            assert is_possible, "It was not refused."

    # Choosing.

    def any(self, rows):
        if not (rows := list(rows)):
            raise NoChoiceError
        return self.note(self.random.choice(rows))

    def note(self, choice):
        if self.log:
            self.log[-1] += f" · {getattr(choice, 'pk', '')} {choice}"[:150]
        return choice

    def chance(self, part):
        return self.note(self.random.random() < part)

    def member(self, pk=None):
        if pk:
            found = self.household.members.get(pk=pk)
        else:
            found = self.any(self.household.current_members())
        return self.ada if found == self.ada else found

    def chore(self):
        chore = self.any(self.household.current_chores())
        self.changed_chores.add(chore.pk)
        return chore

    def round(self):
        return self.any(self.household.rounds.filter(ends_on__gte=self.model.today))

    def job(self, *states):
        """Of any chore as often as of a daily one, and mostly a recent one."""
        jobs = [job for job in self.model.in_state(*states) if job.holder in self.model.members]
        with_history = [job for job in jobs if job.agreed or job.price or job.called_even]
        jobs = with_history if with_history and self.chance(0.4) else jobs
        chore_id = self.any(sorted({job.chore_id for job in jobs}))
        return self.any([job for job in jobs if job.chore_id == chore_id][-9:])

    def turn(self, job):
        return Turn.objects.get(pk=job.pk)
