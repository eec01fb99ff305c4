"""A draft: a round as a problem for the allocator, with the slot that each turn stands for.

What limits a slot becomes a constraint on its turn. A settled slot, or one of a pinned chore, is
pinned. Whoever is away throughout its window is barred from it. Days away shrink a share too: three
days away in a week leave 4/7 of it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from allocator.problem import Person, Problem, Turn
from chores_site.rounds.planning.facts import DaysAway, RoundFacts, Slot
from chores_site.rounds.planning.inputs import Inputs
from chores_site.rounds.planning.presence import Presence


@dataclass(frozen=True)
class Draft:
    facts: RoundFacts
    problem: Problem
    # In the order of the problem's turns.
    slots: list[Slot]
    # Turns of people who are not in the problem, having left. They stay as they are.
    unjudged: list[Slot]
    presence: Presence

    @property
    def index_of(self) -> dict[int, int]:
        """Each member's place among the problem's people."""
        return {person.ref: index for index, person in enumerate(self.problem.people)}

    @property
    def held(self) -> dict[int, int]:
        """The owners that are decided already, by turn."""
        index_of = self.index_of
        return {i: index_of[s.member_id] for i, s in enumerate(self.slots) if s.member_id}


def build_draft(
    facts: RoundFacts, inputs: Inputs, slots: Sequence[Slot], also_away: Sequence[DaysAway] = ()
) -> Draft:
    """Apply today's shares, pins, "can't" marks and days away, and drop what nobody can take."""
    presence = Presence(facts, [*facts.days_away, *also_away])
    people = _choose_people(facts, inputs, slots, presence)
    rules = _Rules(
        ids=[person.ref for person in people],
        inputs=inputs,
        presence=presence,
        cannot=facts.cannot,
        pins={chore.id: chore.pinned_to for chore in facts.chores},
    )
    kept, unjudged, left_out = [], [], dict.fromkeys(inputs.left_out)
    for slot in slots:
        if slot.member_id and slot.member_id not in rules.ids:
            unjudged.append(slot)
        elif slot.member_id or rules.able(slot):
            kept.append(replace(slot, minutes=inputs.minutes.get(slot.chore_id)))
        elif rules.home(slot):
            left_out[inputs.chore_names[slot.chore_id]] = None
    place = {chore_id: i for i, chore_id in enumerate(sorted({slot.chore_id for slot in kept}))}
    problem = Problem(
        people=people,
        chores=tuple(inputs.chore(chore_id, people) for chore_id in place),
        turns=tuple(rules.turn(slot, place[slot.chore_id]) for slot in kept),
        default_rate=inputs.default_rate,
        left_out=tuple(left_out),
    )
    return Draft(facts, problem, kept, unjudged, presence)


def _choose_people(
    facts: RoundFacts, inputs: Inputs, slots: Sequence[Slot], presence: Presence
) -> tuple[Person, ...]:
    """Those who are home for part of the round or have turns in it, with their shares."""
    owners = {slot.member_id for slot in slots}
    people = [p for p in inputs.people if presence.days_home(p.ref) or p.ref in owners]
    # With everybody away throughout, they all have an empty list.
    people = people or inputs.people
    members = facts.members
    days = [max(1, presence.days_home(person.ref)) for person in people]
    return tuple(
        replace(person, share=Fraction(members[person.ref].share_percent * own, 100 * max(days)))
        for person, own in zip(people, days, strict=True)
    )


@dataclass(frozen=True)
class _Rules:
    """Who may take what, by the ids of members and chores."""

    ids: list[int]
    inputs: Inputs
    presence: Presence
    # Today's "can't" marks, which may be newer than those of the inputs.
    cannot: dict[int, set[int]]
    pins: dict[int, int | None]

    def home(self, slot: Slot) -> set[int]:
        return {member for member in self.ids if self.presence.days_for(member, slot)}

    def marked_cannot(self, slot: Slot) -> set[int]:
        return {m for m in self.ids if self.inputs.marks.get((m, slot.chore_id)) == "cannot"}

    def able(self, slot: Slot) -> set[int]:
        return self.home(slot) - self.marked_cannot(slot) - self.cannot.get(slot.chore_id, set())

    def turn(self, slot: Slot, chore: int) -> Turn:
        turn, owner = Turn(chore=chore, ref=slot.ref), slot.member_id
        able, marked, pinned_to = (
            self.able(slot),
            self.marked_cannot(slot),
            self.pins.get(slot.chore_id),
        )
        # An owner with a "can't" had done the turn when it was split, and has unticked it since.
        if owner and (slot.settled or owner in marked):
            return replace(turn, pinned_to=self.ids.index(owner), pin=slot.settled or "past")
        if pinned_to in able and owner in (None, pinned_to):
            return replace(turn, pinned_to=self.ids.index(pinned_to), pin="admin")
        # The problem knows of `marked` through the marks themselves.
        barred = set(self.ids) - able - marked - {owner}
        return replace(turn, barred=tuple(i for i, m in enumerate(self.ids) if m in barred))
