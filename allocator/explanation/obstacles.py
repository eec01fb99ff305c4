"""Why the paper's two methods cannot split a problem: they take equal shares and no constraint."""

from collections import defaultdict
from collections.abc import Callable

from django.utils.translation import gettext as _

from allocator.explanation.words import listed
from allocator.problem import Problem, Turn


def find_obstacles(problem: Problem) -> list[str]:
    """Return a sentence for each cause that applies. With none, both methods take the problem."""
    found = []
    if not problem.equal_shares:
        largest = max(person.share for person in problem.people)
        names = listed([person for person in problem.people if person.share < largest])
        found.append(_("A smaller share of the work, or fewer days at home: %s.") % names)
    if any(turn.pin in ("done", "past") for turn in problem.turns):
        found.append(_("Some turns are already done or past."))

    def is_ruled_out(turn: Turn) -> bool:
        return "cannot" in problem.chores[turn.chore].marks

    # A team's turns stay apart within one chore. Those at the same time of day do so across chores.
    chores_apart = defaultdict(set)
    for turn in problem.turns:
        if turn.apart is not None:
            chores_apart[turn.apart].add(turn.chore)

    def count_chores_apart(turn: Turn) -> int:
        return 0 if turn.apart is None else len(chores_apart[turn.apart])

    causes: list[tuple[str, Callable[[Turn], bool]]] = [
        (_("Marked “Can’t” by somebody: %s."), is_ruled_out),
        (_("Limited by busy days or days away: %s."), _is_limited_by_days),
        (_("Pinned to a member: %s."), lambda turn: turn.pin == "admin"),
        (_("Swapped or moved by members: %s."), lambda turn: turn.pin == "agreed"),
        (_("Taken in turns: %s."), lambda turn: turn.pin == "in_turns"),
        (_("Done by several people together: %s."), lambda turn: count_chores_apart(turn) == 1),
        (_("At the same time of day: %s."), lambda turn: count_chores_apart(turn) > 1),
        (_("Kept by one person for the round: %s."), lambda turn: turn.together is not None),
    ]
    for text, applies in causes:
        chores = sorted({turn.chore for turn in problem.turns if applies(turn)})
        if chores:
            found.append(text % listed([problem.chores[chore] for chore in chores]))
    return found


def _is_limited_by_days(turn: Turn) -> bool:
    return bool(turn.barred) or turn.pin == "busy"
