"""What a split carries of the balance, and the envy that it leaves for the next.

A round that cannot be envy-free leaves a *remainder*. In a household with a balance these are added
up, less any later slack, so that the next such round can lean the other way.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

from allocator.engine.instance import simplest
from allocator.minutes import GUESSED_MINUTES
from allocator.problem import Carried, Problem
from allocator.split import Split
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.facts import Owed
from chores_site.rounds.planning.inputs import Inputs

# Paying back adds at most this part to anybody's even part of the round.
MOST_ADDED = Fraction(1, 3)

Remainders = Mapping[tuple[int, int], int]


def choose_amounts(draft: Draft, inputs: Inputs, owed: Sequence[Owed]) -> list[Owed]:
    """The same part of every entry, as large as the round has room for. The rest waits.

    So does all of an entry with a member who is away for the whole round.
    """
    problem, index_of = draft.problem, draft.index_of
    absent = {m for m, member in draft.facts.members.items() if not member.has_left} - set(index_of)
    owed = [entry for entry in owed if not absent & {entry.ahead, entry.behind}]
    weighed = [(entry, entry.minutes * _weight(draft, inputs, entry)) for entry in owed]
    net = [
        sum(m * ((e.ahead == person.ref) - (e.behind == person.ref)) for e, m in weighed)
        for person in problem.people
    ]
    total = sum(slot.minutes or GUESSED_MINUTES for slot in draft.slots)
    part = Fraction(1)
    for person, own in zip(problem.people, net, strict=True):
        share = person.share / sum(other.share for other in problem.people)
        if added := share * sum(net) - own:
            part = min(part, share * total * (MOST_ADDED if added > 0 else 1) / abs(added))
    amounts = (replace(entry, minutes=int(entry.minutes * part)) for entry in owed)
    return [entry for entry in amounts if entry.minutes]


def _weight(draft: Draft, inputs: Inputs, entry: Owed) -> Fraction:
    """How many minutes of their usual work it is worth, at least 1, to whoever is ahead.

    Somebody who did a difficult chore is not content with as many minutes off an easy one.
    """
    problem, index = draft.problem, draft.index_of.get(entry.ahead or 0)
    if index is None or inputs.marks.get((entry.ahead or 0, entry.chore_id)) == "easy":
        return Fraction(1)
    sizes = sum(problem.chores[turn.chore].minutes or 1 for turn in problem.turns)
    points = sum(problem.points[index][turn.chore] for turn in problem.turns)
    return Fraction(problem.rates[index] * sizes, points) if points else Fraction(1)


def carry(draft: Draft, inputs: Inputs, owed: Sequence[Owed]) -> Draft:
    """The draft with these amounts in its problem."""
    problem, index_of = draft.problem, draft.index_of
    unit = 1 if problem.timed else GUESSED_MINUTES
    carried = tuple(
        Carried(
            person=index_of[member_id],
            size=simplest(Fraction(sign * entry.minutes, unit)),
            chore=entry.chore_name,
            marks=inputs.marks_of(entry.chore_id, problem.people),
            day=entry.day,
            cause=entry.cause if entry.minutes > 0 else "undone",
            other=other,
            ref=entry.chore_id,
        )
        for entry in owed
        for member_id, sign, other in (
            (entry.ahead, 1, entry.behind_name),
            (entry.behind, -1, entry.ahead_name),
        )
        if member_id in index_of
    )
    return replace(draft, problem=replace(problem, carried=carried))


def lean(problem: Problem, remainders: Remainders) -> list[list[int]]:
    """As carried work: to somebody who was envious, the other's list seems that much lighter.

    All is scaled down until none is above half of its member's heaviest turn. With more, no split
    that is EF1 by itself would seem so, and the search would not look for one.
    """
    people = problem.people
    envy = [[remainders.get((one.ref, other.ref), 0) for other in people] for one in people]
    pairs = zip(envy, problem.points, strict=True)
    excess = max(
        [Fraction(1), *(Fraction(2 * max(row), max(own, default=1)) for row, own in pairs)]
    )
    return [
        [
            -round(amount / excess * other.share / one.share)
            for amount, other in zip(row, people, strict=True)
        ]
        for row, one in zip(envy, people, strict=True)
    ]


def add_remainders(split: Split, earlier: Remainders) -> Remainders:
    people, found = split.problem.people, dict(earlier)
    for i, j in permutations(range(len(people)), 2):
        theirs = split.balanced_cost(i, j) * people[i].share / people[j].share
        pair = people[i].ref, people[j].ref
        found[pair] = round(found.get(pair, 0) + split.balanced_cost(i, i) - theirs)
    return {pair: envy for pair, envy in found.items() if envy > 0}
