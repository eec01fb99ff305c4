"""Homes as people have them, in their second week."""

from datetime import timedelta

from django.utils import timezone

from allocator.frequency import Frequency
from chores_site.households.services import members
from chores_site.rounds.daily.services import turns
from chores_site.rounds.models import Turn
from chores_site.rounds.periodic.services import run_periodic
from chores_site.rounds.sharing import services as links
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.rounds.living import add_chore

# 30 turns a week.
COUPLE = {
    "Cook dinner": (DAILY, 45),
    "Wash up": (DAILY, 20),
    "Empty the dishwasher": (Frequency(3), 5),
    "Wipe the worktops": (Frequency(3), 5),
    "Take out the bins": (Frequency(2), 5),
    "Do the laundry": (Frequency(2), 30),
    "Tidy up": (Frequency(2), 15),
    "Vacuum": (WEEKLY, 30),
    "Food shopping": (WEEKLY, 60),
    "Clean the bathroom": (WEEKLY, 40),
    "Water the plants": (WEEKLY, 10),
}
# 63.
FAMILY = COUPLE | {
    "Feed the cat": (Frequency(2, 1, "day"), 5),
    "Walk the dog": (DAILY, 30),
    "Set the table": (DAILY, 5),
    "School run": (Frequency(5, 1, "week", (0, 1, 2, 3, 4)), 25),
}


def make_home(names, listed, children=()):
    people = {
        name: "".join(
            "eD"[(place + 2 * chore + chore // 3) % 3 == 0] for chore in range(len(listed))
        )
        for place, name in enumerate(names)
    }
    frequencies, minutes = zip(*listed.values(), strict=True)
    chore_list = dict(zip(listed, frequencies, strict=True))
    everyone = make_household(people, chore_list, minutes=minutes, auto_start=True)
    admin = everyone[0]
    for child in (member for member in everyone if member.name in children):
        members.change(child, by=admin, share_percent=50)
        child.user.delete()
    for name in ("Fetch the parcel", "Descale the kettle") if children else ():
        add_chore(admin.household, name, WEEKLY, kind="anyone")
    links.set_kitchen_link(True, by=admin)
    split_round(admin)
    return everyone


def live(traveller, days, *, forgets):
    """Everybody ticks each day's turns, but for the last `forgets` days."""
    for left in range(days, 0, -1):
        for turn in Turn.objects.filter(day=timezone.now().date()) if left > forgets else ():
            turns.set_done(turn, True, by=turn.holder)
        traveller.shift(timedelta(1))
        run_periodic()
