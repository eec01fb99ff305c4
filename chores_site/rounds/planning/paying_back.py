"""What a split carries of the balance.

1. An entry waits while one of its two members is away: it is carried for both or for neither.
   So does the debt of a member who neglects their turns, as more would only be left too.
2. If the round has room for all the others, it carries them all.
3. Otherwise it carries whole entries, the oldest first, and then parts in steps of 15 minutes.

Say that Ada, Ben and Sam each have an even part of 3 h, so that there is room for 1 h 30 more on
a list. Ada did three turns for Ben, of 60, 45 and 20 minutes. The 60 and the 20 are carried. The
45 does not fit beside them, and neither does a part of it, so it waits for the next round.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from allocator.engine.instance import simplest
from allocator.minutes import GUESSED_MINUTES
from allocator.problem import Carried, Problem
from chores_site.rounds.planning.draft import Draft
from chores_site.rounds.planning.facts import Owed
from chores_site.rounds.planning.inputs import Inputs

# Paying back adds at most this part to anybody's even part of the round.
MOST_ADDED = Fraction(1, 2)
# In minutes. It is also one turn, where every turn counts the same.
STEP = GUESSED_MINUTES


def carry(draft: Draft, inputs: Inputs, owed: Sequence[Owed]) -> Draft:
    """Return the draft, carrying as much of what is owed as it has room for."""
    neglecting = draft.facts.habits.neglecting
    possible = [e for e in owed if _both_are_there(e, draft) and e.debtor not in neglecting]
    return _attach(draft, inputs, _choose_amounts(possible, draft, inputs))


def carry_on(draft: Draft, inputs: Inputs, carried: Sequence[Owed], before: Problem) -> Draft:
    """Return the draft, still carrying the amounts that the problem `before` was planned with.

    Dropping one would have it paid twice, so they stay unless the round has shrunk by half.
    """
    gone = _find_gone_early(draft, before)
    possible = [e for e in carried if _both_are_there(e, draft) and not gone & {e.ahead, e.behind}]
    if _Room(draft, inputs, most_added=2 * MOST_ADDED).take(*possible):
        return _attach(draft, inputs, possible)
    return carry(draft, inputs, possible)


def _both_are_there(entry: Owed, draft: Draft) -> bool:
    """Return whether the entry's members are in the split.

    A leaver's or a helper's side is dropped, so the other side is carried alone.
    """
    sides = [m for m in (entry.ahead, entry.behind) if m in draft.facts.members_with_a_share]
    return bool(sides) and all(member_id in draft.index_of for member_id in sides)


def _find_gone_early(draft: Draft, before: Problem) -> set[int]:
    """Return the members who have lost over half their share and are away for the days left."""
    facts = draft.facts
    shares_before = {person.ref: person.share for person in before.people}
    gone = set()
    for person in draft.problem.people:
        if 2 * person.share >= shares_before.get(person.ref, 0):
            continue
        if not draft.availability.home_between(person.ref, facts.starts_on, facts.ends_on):
            gone.add(person.ref)
    return gone


def _choose_amounts(owed: list[Owed], draft: Draft, inputs: Inputs) -> list[Owed]:
    room = _Room(draft, inputs, most_added=MOST_ADDED)
    # Favours in both directions may fit together where neither fits alone.
    if room.take(*owed):
        return owed
    chosen, waiting = [], []
    for entry in owed:
        if room.take(entry):
            chosen.append(entry)
        else:
            waiting.append(entry)
    for entry in waiting:
        for part in _parts_of(entry):
            if room.take(part):
                chosen.append(part)
                break
    if not chosen:
        return _first_step(waiting[0], draft)
    return chosen


def _parts_of(entry: Owed) -> list[Owed]:
    """Return the whole entry, then each smaller number of steps that leaves a step or more."""
    most_steps = abs(entry.minutes) // STEP - 1
    return [entry, *(_cut_to(entry, steps * STEP) for steps in range(most_steps, 0, -1))]


def _first_step(entry: Owed, draft: Draft) -> list[Owed]:
    """Return at most one step of the entry, to carry although there is no room for it.

    A home with very few chores has room for no step, and would never pay anything back.

    The step may be more than one list can give up. The tally then evens out the rest.
    """
    whole_round = int(sum(_even_parts(draft)))
    minutes = min(abs(entry.minutes), STEP, whole_round)
    return [_cut_to(entry, minutes)] if minutes else []


def _cut_to(entry: Owed, minutes: int) -> Owed:
    return replace(entry, minutes=minutes if entry.minutes > 0 else -minutes)


def _shares(draft: Draft) -> list[Fraction]:
    total = sum(person.share for person in draft.problem.people)
    return [person.share / total for person in draft.problem.people]


def _even_parts(draft: Draft) -> list[Fraction]:
    minutes = sum(slot.minutes or GUESSED_MINUTES for slot in draft.slots)
    return [share * minutes for share in _shares(draft)]


class _Room:
    """How much work the entries taken so far add to each list, or take off it."""

    def __init__(self, draft: Draft, inputs: Inputs, *, most_added: Fraction) -> None:
        self._draft = draft
        self._inputs = inputs
        self._most_added = most_added
        self._shares = _shares(draft)
        self._even_parts = _even_parts(draft)
        self._added = [Fraction(0)] * len(self._shares)

    def take(self, *entries: Owed) -> bool:
        """Take the entries if they fit together, and return whether they did."""
        added = self._added
        for entry in entries:
            added = [now + more for now, more in zip(added, self._effect(entry), strict=True)]
        pairs = zip(added, self._even_parts, strict=True)
        fits = all(-even <= minutes <= even * self._most_added for minutes, even in pairs)
        if fits:
            self._added = added
        return fits

    def _effect(self, entry: Owed) -> list[Fraction]:
        """Return the minutes that carrying the entry adds to each person's list.

        A favour moves work between two lists. An entry with one side is spread over them all.
        """
        minutes = entry.minutes * self._weight(entry)
        signs = {entry.ahead: 1, entry.behind: -1}
        credit = [minutes * signs.get(person.ref, 0) for person in self._draft.problem.people]
        total = sum(credit)
        return [share * total - own for share, own in zip(self._shares, credit, strict=True)]

    def _weight(self, entry: Owed) -> Fraction:
        """Return what a minute of the entry is worth, in the usual work of the member ahead.

        Somebody who did a difficult chore is not content with as many minutes off an easy one.
        """
        if entry.ahead not in self._draft.index_of:
            return Fraction(1)
        if self._inputs.marks.get((entry.ahead, entry.chore_id)) == "easy":
            return Fraction(1)
        problem = self._draft.problem
        index = self._draft.index_of[entry.ahead]
        sizes = sum(problem.chores[turn.chore].minutes or 1 for turn in problem.turns)
        points = sum(problem.points[index][turn.chore] for turn in problem.turns)
        return Fraction(problem.rates[index] * sizes, points) if points else Fraction(1)


def _attach(draft: Draft, inputs: Inputs, amounts: list[Owed]) -> Draft:
    carried = []
    for entry in amounts:
        carried += _as_carried_work(entry, draft, inputs)
    problem = replace(draft.problem, carried=tuple(carried))
    return replace(draft, problem=problem, paybacks=amounts)


def _as_carried_work(entry: Owed, draft: Draft, inputs: Inputs) -> list[Carried]:
    """Return one item of carried work for each side of the entry that is in the split."""
    unit = 1 if draft.problem.timed else GUESSED_MINUTES
    sides = ((entry.ahead, 1, entry.behind_name), (entry.behind, -1, entry.ahead_name))
    return [
        Carried(
            person=draft.index_of[member_id],
            size=simplest(Fraction(sign * entry.minutes, unit)),
            chore=entry.chore_name,
            marks=inputs.marks_of(entry.chore_id, draft.problem.people),
            day=entry.day,
            cause=entry.cause if entry.minutes > 0 else "undone",
            other=other,
            ref=entry.chore_id,
        )
        for member_id, sign, other in sides
        if member_id in draft.index_of
    ]
