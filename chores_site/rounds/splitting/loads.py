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
    pairs = list(zip(problem.turns, split.owners, strict=True))
    owners = tuple(index_of.get(moves.get(turn.ref, 0), owner) for turn, owner in pairs)
    after = replace(split, owners=owners)
    involved = {
        i for old, new in zip(split.owners, owners, strict=True) if old != new for i in (old, new)
    }
    return [
        LoadChange(
            problem.people[i],
            split.load(i),
            after.load(i),
            (split.minutes(i), after.minutes(i)) if problem.timed else None,
        )
        for i in sorted(involved)
    ]
