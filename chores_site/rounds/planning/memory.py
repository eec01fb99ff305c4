"""What a new split takes from the ones before it."""

from collections import defaultdict
from datetime import date

from allocator.splitting import History
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.facts import Past
from chores_site.rounds.planning.slot import Slot


def tabulate_history(draft: Draft, past: Past) -> History:
    """The earlier rounds with a row for each of the draft's people and a column for each chore."""
    problem = draft.problem
    chores = [chore.ref for chore in problem.chores]
    # A chore with no turn in this round was work all the same.
    earlier = {chore for counts in past.turn_counts for _member, chore in counts}
    chores += sorted(earlier.difference(chores))
    return [
        [[counts.get((person.ref, chore), 0) for chore in chores] for person in problem.people]
        for counts in past.turn_counts
    ]


def match_earlier_turns(draft: Draft, past: Past) -> dict[int, Slot]:
    """For each of the draft's turns, that turn as it is now, or else its like in the last round."""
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
