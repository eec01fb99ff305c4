"""What a new split takes from the ones before it."""

from collections import defaultdict
from datetime import date

from allocator.splitting import History
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.facts import Past
from chores_site.rounds.planning.slot import Slot


def tabulate_history(draft: Draft, past: Past) -> History:
    """Return a table of turn counts for each earlier round, by person and then by chore."""
    problem = draft.problem
    chores = [chore.ref for chore in problem.chores]
    # A chore with no turn in this round was work all the same.
    earlier: set[int] = set()
    for counts in past.turn_counts:
        earlier.update(chore for _member, chore in counts)
    chores += sorted(earlier.difference(chores))
    history = []
    for counts in past.turn_counts:
        table = []
        for person in problem.people:
            table.append([counts.get((person.ref, chore), 0) for chore in chores])
        history.append(table)
    return history


def match_earlier_turns(draft: Draft, past: Past) -> dict[int, Slot]:
    """Return the earlier slot that corresponds to each of the draft's turns, by index.

    That is the turn as it is stored, or else a turn of the last round with the same chore and the
    same first day in its round.
    """
    now = {slot.ref: slot for slot in draft.facts.slots}
    last: dict[tuple[int, date], list[Slot]] = defaultdict(list)
    for slot in past.last_turns:
        last[slot.chore_id, slot.first_day].append(slot)
    matches = {}
    for item, slot in enumerate(draft.slots):
        if slot.ref in now:
            matches[item] = now[slot.ref]
        elif same := last[slot.chore_id, slot.first_day]:
            matches[item] = same.pop(0)
    return matches
