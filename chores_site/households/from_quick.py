"""Keeping a quick split in the session until it becomes a household.

The split has only one week's turns, so the chores come from the list that it was made from.
"""

from dataclasses import replace

from django.contrib.sessions.backends.base import SessionBase

from allocator.frequency import MAX_TIMES, Frequency
from allocator.problem import Problem
from allocator.quick.entries import Item, by_the_day, item_lines, read_list
from allocator.sheets import Sheet, SheetChore, SheetPerson
from chores_site.households import conflicts
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.imported import chore_from_row
from chores_site.households.models import Household

_KEY = "quick_split"


def keep(items: str, problem: Problem, session: SessionBase) -> None:
    """Store the typed list and the marks. Refuse a chore that no household could plan."""
    for row in _read_chores(items):
        chore = chore_from_row(row, Household(), members=())
        if conflict := conflicts.reconcile(chore):
            raise RefusedError(Refusal.CANNOT_SPLIT, f"{chore}: {conflict.message}")
    people = []
    for index, person in enumerate(problem.people):
        marks = {chore.name: chore.marks[index] for chore in problem.chores}
        people.append([person.name, marks, person.rate])
    session[_KEY] = {"items": items, "people": people}


def is_waiting(session: SessionBase) -> bool:
    return _KEY in session


def waiting_sheet(session: SessionBase) -> Sheet | None:
    kept = session.get(_KEY)
    if kept is None:
        return None
    if "items" in kept:
        items = kept["items"]
    else:
        # An earlier release stored each chore's turns in a week.
        counted = []
        for name, turns, minutes, people_needed, kind in kept["chores"]:
            counted.append(Item(name, turns, minutes, people_needed, kept=kind == "kept"))
        items = item_lines(counted, "chores")
    people = tuple(SheetPerson(*person) for person in kept["people"])
    return Sheet(_read_chores(items), people)


def forget(session: SessionBase) -> None:
    session.pop(_KEY, None)


def _read_chores(items: str) -> tuple[SheetChore, ...]:
    rows = read_list(items, "chores")
    return tuple(replace(row, frequency=_for_a_household(row.frequency)) for row in rows)


def _for_a_household(frequency: Frequency) -> Frequency:
    """Convert a weekly count to turns a day, rounding one that is above a chore's limit."""
    if frequency.times > MAX_TIMES:
        return Frequency(round(frequency.times / 7), 1, "day")
    return by_the_day(frequency)
