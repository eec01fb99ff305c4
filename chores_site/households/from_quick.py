"""A quick split on its way to becoming a household. What was split once becomes a week's chores."""

from collections import Counter

from django.contrib.sessions.backends.base import SessionBase

from allocator.details import Details
from allocator.frequency import MAX_TIMES, Frequency
from allocator.problem import Problem
from allocator.sheets import Sheet, SheetChore, SheetPerson

_KEY = "quick_split"


def keep(problem: Problem, session: SessionBase) -> None:
    chores = []
    for index, chore in enumerate(problem.chores):
        turns = [turn for turn in problem.turns if turn.chore == index]
        people = max(Counter(t.apart for t in turns if t.apart is not None).values(), default=1)
        kind = "shared" if turns[0].together is None else "kept"
        chores.append([chore.name, len(turns) // people, chore.minutes, people, kind])
    marks = [
        [
            person.name,
            {c.name: c.marks[i] for c in problem.chores if c.marks[i] != "unmarked"},
            person.rate,
        ]
        for i, person in enumerate(problem.people)
    ]
    session[_KEY] = {"chores": chores, "people": marks}


def waiting_sheet(session: SessionBase) -> Sheet | None:
    if (kept := session.get(_KEY)) is None:
        return None
    chores = (
        SheetChore(name, _a_week(times), minutes=minutes, details=Details(people=people, kind=kind))
        for name, times, minutes, people, kind in kept["chores"]
    )
    return Sheet(tuple(chores), tuple(SheetPerson(*person) for person in kept["people"]))


def forget(session: SessionBase) -> None:
    session.pop(_KEY, None)


def _a_week(times: int) -> Frequency:
    return Frequency(min(times, MAX_TIMES)) if times % 7 else Frequency(times // 7, 1, "day")
