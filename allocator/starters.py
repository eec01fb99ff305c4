"""Common chores with an estimate of their minutes, for a new list and for guessing a time."""

import re
from functools import cache
from typing import NamedTuple

from django.utils.translation import get_language, override, pgettext
from django.utils.translation import gettext as _

from allocator.details import Season
from allocator.frequency import Frequency
from allocator.names import name_key

DAILY = Frequency(1, 1, "day")
THRICE_A_WEEK = Frequency(3)
TWICE_A_WEEK = Frequency(2)
WEEKLY = Frequency()
FORTNIGHTLY = Frequency(1, 2)
MONTHLY = Frequency(1, 1, "month")
QUARTERLY = Frequency(1, 3, "month")
# By the starter's emoji, which is the same in every language.
SEASONS = {"🌱": Season(4, 10)}


class Starter(NamedTuple):
    name: str
    frequency: Frequency
    # Our own estimate for a shared flat, and no measurement.
    minutes: int
    # Other names for it, with commas between.
    also: str
    room: str
    emoji: str
    # As it is north of the equator.
    season: Season | None


def list_starters() -> list[Starter]:
    """In the reader's language."""
    rooms = {
        _("Kitchen"): [
            # Translators: each starter chore has its name, and after "|" any other names that
            # people call it by, with commas between. Those only serve to guess its minutes.
            (_("Wash up | dishes, wash dishes, pots and pans"), DAILY, 20, "🍽️"),
            (_("Cook dinner | cook, dinner, supper, make meal"), DAILY, 45, "🍳"),
            (
                _("Wipe the worktops | worktop, counter, countertop, wipe surfaces"),
                THRICE_A_WEEK,
                5,
                "🧽",
            ),
            (_("Empty the dishwasher | dishwasher"), THRICE_A_WEEK, 5, "🥣"),
            (_("Clean the hob | hob, stove, stovetop, cooker"), WEEKLY, 10, "🔥"),
            (_("Mop the kitchen floor | mop"), WEEKLY, 15, "🪣"),
            (_("Clear out the fridge | fridge, refrigerator"), FORTNIGHTLY, 15, "🧊"),
            (_("Clean the microwave | microwave"), MONTHLY, 10, "♨️"),
            (_("Clean the oven | oven"), QUARTERLY, 45, "🥧"),
        ],
        _("Bathroom"): [
            (_("Clean the toilet | toilet, loo, wc"), WEEKLY, 10, "🚽"),
            (_("Scrub the shower | shower, bathtub, tub"), WEEKLY, 20, "🚿"),
            (_("Wipe the sink and mirror | sink, mirror"), WEEKLY, 5, "🪞"),
            (_("Mop the bathroom floor | mop bathroom"), FORTNIGHTLY, 10, "🪣"),
            (_("Unclog the drain | drain"), MONTHLY, 15, "🪠"),
        ],
        _("Living areas"): [
            (_("Tidy up | tidy, declutter"), TWICE_A_WEEK, 15, "🧸"),
            (_("Vacuum | hoover"), WEEKLY, 30, "🧹"),
            (_("Water the plants | plants"), WEEKLY, 10, "🪴"),
            (_("Dust"), FORTNIGHTLY, 20, "🪶"),
            (_("Clean the windows | windows"), QUARTERLY, 60, "🪟"),
        ],
        _("Laundry"): [
            (_("Do the laundry | laundry, wash clothes"), TWICE_A_WEEK, 30, "🧺"),
            (_("Wash the towels | towels"), WEEKLY, 15, "🧺"),
            (_("Change the sheets | sheets, bedding, bed linen"), FORTNIGHTLY, 15, "🛏️"),
        ],
        _("Bins and errands"): [
            (_("Take out the bins | bins, trash, rubbish, garbage"), TWICE_A_WEEK, 5, "🗑️"),
            (_("Take out the recycling | recycling"), WEEKLY, 10, "♻️"),
            (_("Food shopping | shopping, groceries, grocery"), WEEKLY, 60, "🛒"),
            (_("Restock supplies | restock, supplies"), FORTNIGHTLY, 20, "🧻"),
            (_("Pay the bills | bills"), MONTHLY, 15, "🧾"),
        ],
        _("Pets and garden"): [
            (_("Feed the pets | feed"), DAILY, 5, "🐾"),
            (_("Walk the dog"), DAILY, 30, "🐕"),
            (_("Mow the lawn | mow, lawn, cut grass"), FORTNIGHTLY, 45, "🌱"),
        ],
    }
    return [
        Starter(name.strip(), frequency, minutes, also, room, emoji, SEASONS.get(emoji))
        for room, chores in rooms.items()
        for names, frequency, minutes, emoji in chores
        for name, _bar, also in [names.partition("|")]
    ]


def estimate_minutes(name: str) -> int | None:
    """The minutes of the starter whose name is most like this one, if any is.

    A name is like another if it has all of its words. The longest match counts, then the earliest.

    >>> estimate_minutes("Hoovering the stairs"), estimate_minutes("Polish the tuba")
    (30, None)
    """
    starter = _find_like(name)
    return starter.minutes if starter else None


def suggest_emoji(name: str) -> str:
    """That of the starter whose name is most like this one, if any is."""
    starter = _find_like(name)
    return starter.emoji if starter else ""


def _find_like(name: str) -> Starter | None:
    found = (_find_in(name, language) for language in (get_language(), None))
    return next(filter(None, found), None)


def _find_in(name: str, language: str | None) -> Starter | None:
    fillers, known = _known_names(language)
    stems = _stems(name, fillers)
    matches = [
        (-len(wanted), min(map(stems.index, wanted)), starter.minutes, starter)
        for wanted, starter in known
        if wanted and set(wanted) <= set(stems)
    ]
    return min(matches, key=lambda match: match[:3])[-1] if matches else None


@cache
def _known_names(language: str | None) -> tuple[str, list[tuple[tuple[str, ...], Starter]]]:
    with override(language):
        # Translators: words that do not help to tell one chore from another, with spaces between.
        fillers = pgettext("in a chore's name", "the a and do take out clean")
        names = [(n, s) for s in list_starters() for n in (s.name, *s.also.split(","))]
    return fillers, [(_stems(name, fillers), starter) for name, starter in names]


def _stems(name: str, fillers: str) -> tuple[str, ...]:
    """Its words without common endings, so that "mopping" and "mop" are one."""
    words = [
        word for word in re.findall(r"[^\W\d_]+", name_key(name)) if word not in fillers.split()
    ]
    stems = (re.sub(r"(?<=...)(?:ing|es|e|s)$", "", word) for word in words)
    return tuple(re.sub(r"(.)\1$", r"\1", stem) for stem in stems)
