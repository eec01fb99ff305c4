"""Common chores with an estimate of their minutes, for a new list and for guessing a time."""

import re
from functools import lru_cache
from typing import NamedTuple

from django.utils.translation import gettext as _

from allocator.frequency import Frequency
from allocator.names import name_key

DAILY = Frequency(1, 1, "day")
THRICE_A_WEEK = Frequency(3)
TWICE_A_WEEK = Frequency(2)
WEEKLY = Frequency()
FORTNIGHTLY = Frequency(1, 2)
MONTHLY = Frequency(1, 1, "month")
QUARTERLY = Frequency(1, 3, "month")
_FILLERS = frozenset({"the", "a", "and", "do", "take", "out", "clean"})


class Starter(NamedTuple):
    name: str
    frequency: Frequency
    # Our own estimate for a shared flat, and no measurement.
    minutes: int
    # Other names for it, with commas between.
    also: str
    room: str


def list_starters() -> list[Starter]:
    """In the reader's language."""
    rooms = {
        _("Kitchen"): [
            (_("Wash up"), DAILY, 20, "dishes, wash dishes, pots and pans"),
            (_("Cook dinner"), DAILY, 45, "cook, dinner, supper, make meal"),
            (
                _("Wipe the worktops"),
                THRICE_A_WEEK,
                5,
                "worktop, counter, countertop, wipe surfaces",
            ),
            (_("Empty the dishwasher"), THRICE_A_WEEK, 5, "dishwasher"),
            (_("Clean the hob"), WEEKLY, 10, "hob, stove, stovetop, cooker"),
            (_("Mop the kitchen floor"), WEEKLY, 15, "mop"),
            (_("Clear out the fridge"), FORTNIGHTLY, 15, "fridge, refrigerator"),
            (_("Clean the microwave"), MONTHLY, 10, "microwave"),
            (_("Clean the oven"), QUARTERLY, 45, "oven"),
        ],
        _("Bathroom"): [
            (_("Clean the toilet"), WEEKLY, 10, "toilet, loo, wc"),
            (_("Scrub the shower"), WEEKLY, 20, "shower, bathtub, tub"),
            (_("Wipe the sink and mirror"), WEEKLY, 5, "sink, mirror"),
            (_("Mop the bathroom floor"), FORTNIGHTLY, 10, "mop bathroom"),
            (_("Unclog the drain"), MONTHLY, 15, "drain"),
        ],
        _("Living areas"): [
            (_("Tidy up"), TWICE_A_WEEK, 15, "tidy, declutter"),
            (_("Vacuum"), WEEKLY, 30, "hoover"),
            (_("Water the plants"), WEEKLY, 10, "plants"),
            (_("Dust"), FORTNIGHTLY, 20, ""),
            (_("Clean the windows"), QUARTERLY, 60, "windows"),
        ],
        _("Laundry"): [
            (_("Do the laundry"), TWICE_A_WEEK, 30, "laundry, wash clothes"),
            (_("Wash the towels"), WEEKLY, 15, "towels"),
            (_("Change the sheets"), FORTNIGHTLY, 15, "sheets, bedding, bed linen"),
        ],
        _("Bins and errands"): [
            (_("Take out the bins"), TWICE_A_WEEK, 5, "bins, trash, rubbish, garbage"),
            (_("Take out the recycling"), WEEKLY, 10, "recycling"),
            (_("Food shopping"), WEEKLY, 60, "shopping, groceries, grocery"),
            (_("Restock supplies"), FORTNIGHTLY, 20, "restock, supplies"),
            (_("Pay the bills"), MONTHLY, 15, "bills"),
        ],
        _("Pets and garden"): [
            (_("Feed the pets"), DAILY, 5, "feed"),
            (_("Walk the dog"), DAILY, 30, ""),
            (_("Mow the lawn"), FORTNIGHTLY, 45, "mow, lawn, cut grass"),
        ],
    }
    return [Starter(*chore, room) for room, chores in rooms.items() for chore in chores]


def estimate_minutes(name: str) -> int | None:
    """The minutes of the starter whose name is most like this one, if any is.

    A name is like another if it has all of its words. The longest match counts, then the earliest.

    >>> estimate_minutes("Hoovering the stairs"), estimate_minutes("Polish the tuba")
    (30, None)
    """
    stems = _stems(name)
    matches = [
        (-len(wanted), min(map(stems.index, wanted)), starter.minutes)
        for starter in list_starters()
        for other in (starter.name, *starter.also.split(","))
        if (wanted := _stems(other)) and set(wanted) <= set(stems)
    ]
    return min(matches)[-1] if matches else None


@lru_cache(maxsize=1024)
def _stems(name: str) -> tuple[str, ...]:
    """Its words without English endings, so that "mopping" and "mop" are one."""
    words = re.findall(r"[^\W\d_]+", name_key(name))
    stems = (re.sub(r"(?<=...)(?:ing|es|e|s)$", "", word) for word in words if word not in _FILLERS)
    return tuple(re.sub(r"(.)\1$", r"\1", stem) for stem in stems)
