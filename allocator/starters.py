"""Common chores with an estimate of their minutes, for a new list and for guessing a time."""

import re
from functools import cache
from typing import NamedTuple

from django.utils.translation import get_language, override, pgettext
from django.utils.translation import gettext as _

from allocator.details import Details, Season
from allocator.frequency import Frequency
from allocator.names import name_key

DAILY = Frequency(1, 1, "day")
WEEKDAYS = Frequency(5, weekdays=(0, 1, 2, 3, 4))
THRICE_A_WEEK = Frequency(3)
TWICE_A_WEEK = Frequency(2)
WEEKLY = Frequency()
FORTNIGHTLY = Frequency(1, 2)
MONTHLY = Frequency(1, 1, "month")
QUARTERLY = Frequency(1, 3, "month")

# By the starter's key. A season is as it is north of the equator.
_DETAILS = {
    "lawn": Details(season=Season(4, 10)),
    # Left to the marks, every bedtime would go to the parent who minds it less.
    "bedtime": Details(in_turns=True, times_of_day=("evening",)),
    "drop_off": Details(times_of_day=("morning",)),
    "pick_up": Details(times_of_day=("afternoon",)),
    # Planning is remembering, which cannot be handed over from one day to the next.
    "meal_plan": Details(kind="kept"),
    "appointments": Details(kind="kept"),
    "school_mail": Details(kind="kept"),
}

# A key, the names, a frequency, minutes and an emoji.
_Row = tuple[str, str, Frequency, int, str]


class Starter(NamedTuple):
    # The same in every language.
    key: str
    name: str
    frequency: Frequency
    # Our own estimate, and no measurement.
    minutes: int
    # Other names for it, with commas between.
    also: str
    room: str
    emoji: str
    details: Details


def list_starters() -> list[Starter]:
    """Return all the starters, in the reader's language."""
    return list_housework() + _list_care_and_planning()


def list_housework() -> list[Starter]:
    rooms = {
        _("Kitchen"): [
            # Translators: each starter chore has its name, and after "|" any other names that
            # people call it by, with commas between. Those only serve to guess its minutes.
            ("dishes", _("Wash up | dishes, wash dishes, pots and pans"), DAILY, 20, "🍽️"),
            ("dinner", _("Cook dinner | cook, dinner, supper, make meal"), DAILY, 45, "🍳"),
            (
                "worktops",
                _("Wipe the worktops | worktop, counter, countertop, wipe surfaces"),
                THRICE_A_WEEK,
                5,
                "🧽",
            ),
            ("dishwasher", _("Empty the dishwasher | dishwasher"), THRICE_A_WEEK, 5, "🥣"),
            ("hob", _("Clean the hob | hob, stove, stovetop, cooker"), WEEKLY, 10, "🔥"),
            ("kitchen_floor", _("Mop the kitchen floor | mop"), WEEKLY, 15, "🪣"),
            ("fridge", _("Clear out the fridge | fridge, refrigerator"), FORTNIGHTLY, 15, "🧊"),
            ("microwave", _("Clean the microwave | microwave"), MONTHLY, 10, "♨️"),
            ("oven", _("Clean the oven | oven"), QUARTERLY, 45, "🥧"),
        ],
        _("Bathroom"): [
            ("toilet", _("Clean the toilet | toilet, loo, wc"), WEEKLY, 10, "🚽"),
            ("shower", _("Scrub the shower | shower, bathtub, tub"), WEEKLY, 20, "🚿"),
            ("sink", _("Wipe the sink and mirror | sink, mirror"), WEEKLY, 5, "🪞"),
            ("bathroom_floor", _("Mop the bathroom floor | mop bathroom"), FORTNIGHTLY, 10, "🪣"),
            ("drain", _("Unclog the drain | drain"), MONTHLY, 15, "🪠"),
        ],
        _("Living areas"): [
            ("tidy", _("Tidy up | tidy, declutter"), TWICE_A_WEEK, 15, "🧸"),
            ("vacuum", _("Vacuum | hoover"), WEEKLY, 30, "🧹"),
            ("plants", _("Water the plants | plants"), WEEKLY, 10, "🪴"),
            ("dust", _("Dust"), FORTNIGHTLY, 20, "🪶"),
            ("windows", _("Clean the windows | windows"), QUARTERLY, 60, "🪟"),
        ],
        _("Laundry"): [
            ("laundry", _("Do the laundry | laundry, wash clothes"), TWICE_A_WEEK, 30, "🧺"),
            ("towels", _("Wash the towels | towels"), WEEKLY, 15, "🧺"),
            ("sheets", _("Change the sheets | sheets, bedding, bed linen"), FORTNIGHTLY, 15, "🛏️"),
        ],
        _("Bins and errands"): [
            ("bins", _("Take out the bins | bins, trash, rubbish, garbage"), TWICE_A_WEEK, 5, "🗑️"),
            ("recycling", _("Take out the recycling | recycling"), WEEKLY, 10, "♻️"),
            ("shopping", _("Food shopping | shopping, groceries, grocery"), WEEKLY, 60, "🛒"),
            ("supplies", _("Restock supplies | restock, supplies"), FORTNIGHTLY, 20, "🧻"),
            ("bills", _("Pay the bills | bills"), MONTHLY, 15, "🧾"),
        ],
        _("Pets and garden"): [
            ("pets", _("Feed the pets | feed"), DAILY, 5, "🐾"),
            ("dog", _("Walk the dog"), DAILY, 30, "🐕"),
            ("lawn", _("Mow the lawn | mow, lawn, cut grass"), FORTNIGHTLY, 45, "🌱"),
        ],
    }
    return _as_starters(rooms)


def _list_care_and_planning() -> list[Starter]:
    rooms = {
        _("Children"): [
            ("bedtime", _("Put the children to bed | bedtime, kids to bed"), DAILY, 30, "🌙"),
            ("bath", _("Bath the children | bath time, bath the kids"), THRICE_A_WEEK, 20, "🛁"),
            ("lunches", _("Pack the lunches | lunchbox, packed lunch"), WEEKDAYS, 10, "🥪"),
            ("drop_off", _("School drop-off | school run"), WEEKDAYS, 25, "🎒"),
            ("pick_up", _("School pick-up | pick up the kids"), WEEKDAYS, 25, "🏫"),
            ("homework", _("Help with homework | homework"), THRICE_A_WEEK, 20, "✏️"),
        ],
        _("Planning"): [
            ("meal_plan", _("Plan the meals | meal planning, menu"), WEEKLY, 30, "📝"),
            ("appointments", _("Book appointments | appointments"), WEEKLY, 15, "📆"),
            ("school_mail", _("Read the school mail | school mail"), TWICE_A_WEEK, 10, "📬"),
        ],
    }
    return _as_starters(rooms)


def _as_starters(rooms: dict[str, list[_Row]]) -> list[Starter]:
    starters = []
    for room, rows in rooms.items():
        for key, names, frequency, minutes, emoji in rows:
            name, _bar, also = names.partition("|")
            details = _DETAILS.get(key, Details())
            starters.append(
                Starter(key, name.strip(), frequency, minutes, also, room, emoji, details)
            )
    return starters


def estimate_minutes(name: str) -> int | None:
    """Return the minutes of the starter whose name is most like this one, if any is.

    A name is like another if it has all of its words. The longest match counts, then the earliest.

    >>> estimate_minutes("Hoovering the stairs"), estimate_minutes("Polish the tuba")
    (30, None)
    """
    starter = _find_like(name)
    return starter.minutes if starter else None


def suggest_emoji(name: str) -> str:
    """Return the emoji of the starter whose name is most like this one, or "" if none is."""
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
    """Return the name's words without common endings, so that "mopping" and "mop" are one."""
    words = [
        word for word in re.findall(r"[^\W\d_]+", name_key(name)) if word not in fillers.split()
    ]
    stems = (re.sub(r"(?<=...)(?:ing|es|e|s)$", "", word) for word in words)
    return tuple(re.sub(r"(.)\1$", r"\1", stem) for stem in stems)
