"""What moving some turns would do to the loads of a split."""

from dataclasses import dataclass, replace

from allocator.problem import Person
from allocator.split import Split
from chores_site.rounds.planning.handing import Moves


@dataclass(frozen=True)
class LoadChange:
    person: Person
    # In the person's own points.
    before: int
    after: int
    # The list's real minutes before and after, if the split counts them.
    minutes: tuple[int, int] | None


def load_changes(split: Split, moves: Moves) -> list[LoadChange]:
    """Return the load before and after the moves, for everybody who gives or takes a turn."""
    problem = split.problem
    index_of = {person.ref: index for index, person in enumerate(problem.people)}
    owners = list(split.owners)
    involved = set()
    for item, turn in enumerate(problem.turns):
        if turn.ref not in moves:
            continue
        giver = split.owners[item]
        taker = index_of.get(moves[turn.ref], giver)
        if taker != giver:
            owners[item] = taker
            involved |= {giver, taker}
    after = replace(split, owners=tuple(owners))
    changes = []
    for i in sorted(involved):
        minutes = (split.minutes(i), after.minutes(i)) if problem.timed else None
        changes.append(LoadChange(problem.people[i], split.load(i), after.load(i), minutes))
    return changes
