"""Settings of a chore that cannot be planned together. Every way of entering a chore ends here.

A combination with one obvious meaning is given that meaning: daily, with morning and evening, is
twice a day. Any other is a *conflict*, which names the setting to change and the right choice:
daily, usually on Saturday, is told to use set weekdays.

A stored chore may have a conflict from before these rules. It is refused only when one of the
settings in that conflict changes, so the chore can still be renamed or paused.
"""

from collections.abc import Callable
from typing import NamedTuple

from django.utils.dates import WEEKDAYS
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from allocator.details import IN_THE_SPLIT
from allocator.frequency import Frequency
from chores_site.households import rhythm
from chores_site.households.days import read_weekdays
from chores_site.households.models import Chore, Member


class Conflict(NamedTuple):
    # The chore's attribute that cannot be honoured.
    setting: str
    message: str


def reconcile(chore: Chore, stored: Chore | None = None) -> Conflict | None:
    """Give the chore's settings their obvious meaning, and return the first conflict that is left.

    `stored` is the chore before an edit.
    """
    _add_a_turn_for_each_time(chore, stored)
    _drop_what_holds_anyway(chore)
    for rule in _RULES:
        if stored and _is_unchanged(chore, stored, (rule.setting, *rule.depends_on)):
            continue
        if message := rule.check(chore):
            return Conflict(rule.setting, message)
    return None


def _is_unchanged(chore: Chore, stored: Chore, settings: tuple[str, ...]) -> bool:
    return all(getattr(chore, name) == getattr(stored, name) for name in settings)


def _add_a_turn_for_each_time(chore: Chore, stored: Chore | None) -> None:
    frequency = chore.frequency
    count = len(chore.times_of_day)
    if count < 2 or chore.kind == "anyone":
        return
    if stored and frequency != stored.frequency and chore.times_of_day == stored.times_of_day:
        # Going from twice a day to daily is a wish for fewer turns, which this would undo.
        return
    keeps_frequency = stored is not None and frequency == stored.frequency
    turns = _turns_a_day(frequency)
    if turns == 1 or (keeps_frequency and 1 < turns < count):
        chore.frequency = Frequency(count, 1, "day")


def _drop_what_holds_anyway(chore: Chore) -> None:
    frequency = chore.frequency
    usual_days = read_weekdays(chore.usual_days)
    is_every_day = _turns_a_day(frequency) > 0 and len(usual_days) == 7
    if is_every_day or usual_days == frequency.weekdays:
        chore.usual_days = ""
    if chore.kind == "kept":
        # A kept chore passes to somebody else each round anyway.
        chore.in_turns = chore.in_turns and chore.pinned_to_id is not None


def _turns_a_day(frequency: Frequency) -> int:
    """Return the number of turns on every day, or 0 if it differs from day to day."""
    turns = frequency.turns_per_week / 7
    return int(turns) if turns.denominator == 1 else 0


def _check_people(chore: Chore) -> str:
    if chore.people > 1 and chore.kind != "shared":
        return only_shared_takes_people()
    return ""


def only_shared_takes_people() -> str:
    return _("Only a shared chore can need several people.")


def _check_pin(chore: Chore) -> str:
    if chore.pinned_to_id is not None and chore.kind not in IN_THE_SPLIT:
        return _("A chore for everyone or for anyone cannot always go to one member.")
    return ""


def _check_standing(chore: Chore) -> str:
    frequency = chore.frequency
    if not chore.standing:
        return ""
    if chore.kind != "shared":
        return _("Only a shared chore can have standing turns.")
    if not has_weekly_days(frequency):
        return _(
            "A standing turn needs a chore that comes daily or on set weekdays. "
            "Choose that under “How often”, or use “Always goes to”."
        )
    for weekday in chore.standing_turns:
        if frequency.weekdays and weekday not in frequency.weekdays:
            return _(
                "%(weekday)s has no turn of this chore, so it can have no standing turn. "
                "Add that day under “How often”, or clear its standing turn."
            ) % {"weekday": capfirst(WEEKDAYS[weekday])}
    return ""


def has_weekly_days(frequency: Frequency) -> bool:
    """Return whether each turn has its own weekday, which it keeps from week to week."""
    is_daily = rhythm.has_set_days(frequency) and rhythm.comes_every_day(frequency)
    return is_daily or bool(frequency.weekdays)


def _check_in_turns(chore: Chore) -> str:
    if not chore.in_turns:
        return ""
    if chore.kind not in IN_THE_SPLIT:
        return _("Only a shared chore can be taken in turns.")
    if chore.pinned_to_id is not None:
        return _("A chore that always goes to one member cannot be taken in turns. Choose one.")
    return ""


def _check_times_of_day(chore: Chore) -> str:
    count = len(chore.times_of_day)
    turns = _turns_a_day(chore.frequency)
    if count and chore.kind == "anyone":
        return _("A chore for whoever gets to it has no turns, so it takes no time of day.")
    if count < 2 or count == turns:
        return ""
    if turns == 0:
        return _(
            "Only a chore that comes every day can have several times of day. "
            "Choose one time, or add a chore for each."
        )
    return _(
        "The times of day do not match how often it comes. "
        "Choose a time for each turn of the day, or one for all of them."
    )


def _check_usual_days(chore: Chore) -> str:
    frequency = chore.frequency
    if not chore.usual_days:
        return ""
    if chore.kind == "anyone":
        return _("A chore for whoever gets to it has no turns, so it takes no usual day.")
    if frequency.unit == "once":
        if chore.first_due:
            return _("A one-off with a date is on that date. Clear the date or the usual days.")
        return ""
    if frequency.weekdays or frequency.day_of_month or frequency.nth_weekday:
        return _(
            "This chore has set days, so it takes no usual day. "
            "Change its days under “How often”, or clear the usual days."
        )
    gap = rhythm.gap(frequency)
    if gap <= 1 or (frequency.unit == "day" and gap < 7):
        return _(
            "A chore that comes daily or every few days takes no usual day. "
            "To have it only on some days, choose set weekdays under “How often”."
        )
    return ""


def _check_first_due(chore: Chore) -> str:
    frequency = chore.frequency
    due = chore.first_due
    season = chore.season
    if due is None:
        return ""
    if chore.kind == "anyone":
        return _("A chore for whoever gets to it has no turns, so it takes no due day.")
    if season is None:
        return ""
    if frequency.unit == "once":
        is_in_season = season.covers(due.month)
    else:
        since = max(due, chore.household.today())
        is_in_season = rhythm.next_fall(frequency, due, since, season) is not None
    if is_in_season:
        return ""
    return _("From this day it never falls in its season. Change it, or clear it.")


class _Rule(NamedTuple):
    setting: str
    depends_on: tuple[str, ...]
    # Returns the conflict's message, or "".
    check: Callable[[Chore], str]


_RULES = (
    _Rule("people", ("kind",), _check_people),
    _Rule("pinned_to", ("kind",), _check_pin),
    _Rule("standing", ("kind", "frequency"), _check_standing),
    _Rule("in_turns", ("kind", "pinned_to"), _check_in_turns),
    _Rule("times_of_day", ("kind", "frequency"), _check_times_of_day),
    _Rule("usual_days", ("kind", "frequency", "first_due"), _check_usual_days),
    _Rule("first_due", ("kind", "frequency", "season"), _check_first_due),
)


def find_busy_day(weekday: int, member: Member) -> Conflict | None:
    """Return the conflict of a standing turn on that weekday with its member's busy days."""
    if weekday not in read_weekdays(member.busy_days):
        return None
    message = _("%(weekday)s is a busy day for %(name)s, so that turn cannot be theirs.")
    return Conflict("standing", message % {"weekday": capfirst(WEEKDAYS[weekday]), "name": member})
