"""Households for tests, made through the same services as the pages use."""

from itertools import count, zip_longest

from allocator.frequency import Frequency
from chores_site.accounts.models import User
from chores_site.households.models import Chore
from chores_site.households.services import chores, households, marks, members
from chores_site.rounds.splitting.services import splitting, versions

PASSWORD = "tidy-kitchen-42"
DAILY = Frequency(1, 1, "day")
WEEKLY = Frequency()
QUARTERLY = Frequency(1, 3, "month")
ONCE = Frequency(1, 1, "once")
MARKS = {"e": "easy", "D": "difficult", "x": "cannot"}

_numbers = count(1)


def make_user():
    return User.objects.create_user(f"user{next(_numbers)}", password=PASSWORD)


def make_household(people=None, chore_list=None, *, time_zone="UTC", minutes=None, **settings):
    """Give the members, the admin first; the rest are guests.

    `people` maps a name to a letter a chore: e easy, D difficult, x can't, and . unmarked.
    `chore_list` maps a name to its frequency. `minutes` has a figure a chore; without it, every
    turn counts the same.
    """
    settings = {"counts_minutes": bool(minutes), "auto_start": False, **settings}
    people = people or {"Ada": "eDe", "Ben": "DeD", "Sam": "DDe"}
    if chore_list is None:
        chore_list = {"Wash up": DAILY, "Vacuum": Frequency(2), "Bins": WEEKLY}
    founder, *others = people
    admin = households.found(make_user(), name="Elm Street", founder=founder, time_zone=time_zone)
    household = admin.household
    for name, value in settings.items():
        setattr(household, name, value)
    household.save(update_fields=settings)
    everyone = [admin, *(members.add_guest(household, name) for name in others)]
    added = chores.add_missing(
        [
            Chore.new(name, often, minutes=time)
            for (name, often), time in zip_longest(chore_list.items(), minutes or ())
        ],
        by=admin,
    )
    for member, letters in zip(everyone, people.values(), strict=True):
        pairs = zip(added, letters, strict=False)
        marks.save(member, {c.pk: MARKS[mark] for c, mark in pairs if mark != "."}, by=member)
    household.refresh_from_db()
    return everyone


def split_round(admin, round=None, method="best"):
    """Split the next round, or `round` again, and give the version."""
    household = admin.household
    round = round or splitting.next_round(household)
    return splitting.split(round, by=admin, seen=versions.newest(household), method=method)
