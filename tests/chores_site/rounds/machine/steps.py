"""The random steps that a household takes through the site's services, each told to its model.

A method whose name begins with `do_` is a step. It raises `NoChoiceError` if it has nothing to act
on. Where the model can tell whether the site will refuse, the step checks that too.
"""

from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.rounds.living import day
from tests.chores_site.rounds.machine import post
from tests.chores_site.rounds.machine.balance_steps import BalanceSteps
from tests.chores_site.rounds.machine.reminding import RemindingSteps
from tests.chores_site.rounds.machine.setting_steps import SettingSteps
from tests.chores_site.rounds.machine.turn_steps import TurnSteps

# How often a step is in the deck, if more than once.
WEIGHTS = {
    "next_day": 9,
    "answer_about_ticking": 4,
    "tick_all_that_has_passed": 2,
    "tick": 2,
    "favour": 3,
    "undo": 3,
    "offer": 4,
    "come_home": 2,
    "recognise": 2,
    "trade": 3,
    "accept": 5,
    "put_off": 4,
    "say_it_needs_doing": 3,
    "tick_for_an_earlier_day": 2,
}


def steps():
    return sorted(name.removeprefix("do_") for name in dir(Steps) if name.startswith("do_"))


class Steps(SettingSteps, TurnSteps, BalanceSteps, RemindingSteps):
    def live(self, number_of_steps):
        deck = []
        while len(self.log) < number_of_steps:
            if not deck:
                deck = [name for name in steps() for _ in range(WEIGHTS.get(name, 1))]
                self.random.shuffle(deck)
            self.take(deck.pop())

    # Time.

    def do_next_day(self):
        if self.model.counts_missed:
            self.model.counted_days.add(self.model.today)
        self.begin_day(self.today + 1)

    def do_downtime(self):
        self.begin_day(self.today + self.any([2, 3, 6, 16]))

    def begin_day(self, number):
        self.today, self.model.today = number, day(number)
        self.move_clock()
        self.model.note_replaced()
        self.model.excuse()
        post.Post.is_down = self.chance(0.2)
        self.do_periodic_work()
        if not post.Post.is_down:
            post.check_all_were_reminded(self.model, self.reminded)

    def do_periodic_work(self):
        assert run_periodic().failures == 0
        self.catch_up()
        post.check(self.model, self.reminded)

    def do_deliver_late(self):
        post.Post.is_down, self.seconds = False, self.seconds + 200
        self.move_clock()
        self.do_periodic_work()
