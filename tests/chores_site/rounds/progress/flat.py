"""A flat of five in its fourth week, in which Kim does nothing."""

from allocator.frequency import Frequency
from chores_site.households.services import households
from chores_site.rounds.daily.services import turns
from chores_site.rounds.models import Turn
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import change_chore, day, do_for, live_until

CHORES = {
    "Wash up": (DAILY, 20),
    "Cook dinner": (Frequency(5), 45),
    "Take out the bins": (Frequency(3), 5),
    "Wipe the worktops": (Frequency(4), 5),
    "Vacuum": (Frequency(2), 30),
    "Food shopping": (WEEKLY, 60),
    "Clean the toilet": (Frequency(2), 15),
    "Clean the shower": (WEEKLY, 20),
    "Mop the floors": (WEEKLY, 25),
    "Clean the oven": (Frequency(1, 3, "month"), 40),
}
KIMS = ("Clean the shower", "Mop the floors", "Clean the oven", "Clean the toilet")


def live_in_a_flat(clock, last_day):
    """Missed turns count. The others tick theirs, and Ada washes up and cooks for Kim."""
    people = dict.fromkeys(["Ada", "Ben", "Priya", "Kim", "Tomás"], "e" * len(CHORES))
    listed = {name: frequency for name, (frequency, _minutes) in CHORES.items()}
    minutes = [minutes for _frequency, minutes in CHORES.values()]
    everyone = make_household(people, listed, minutes=minutes, auto_start=True)
    ada, kim = everyone[0], everyone[3]
    households.change({"counts_missed_since": day(0)}, by=ada)
    for name in KIMS:
        change_chore(ada.household, name, pinned_to=kim)
    change_chore(ada.household, "Clean the oven", first_due=day(2))
    split_round(ada)
    for number in range(last_day):
        for turn in Turn.objects.filter(day=day(number)):
            if turn.holder != kim:
                turns.set_done(turn, True, by=turn.holder)
            elif turn.chore.name in ("Wash up", "Cook dinner"):
                do_for(ada, turn)
        live_until(clock, number + 1)
    return everyone
