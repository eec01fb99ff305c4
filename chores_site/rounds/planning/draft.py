"""A draft: a round as a problem for the allocator, with the slot that each turn stands for.

`rules.py` says who may take what. Days away also shrink a share: three days away in a week leave
4/7 of it.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from allocator.problem import Person, Problem
from chores_site.rounds.planning.facts import RoundFacts, Slot
from chores_site.rounds.planning.inputs import Inputs
from chores_site.rounds.planning.presence import Presence
from chores_site.rounds.planning.rules import Rules


@dataclass(frozen=True)
class Draft:
    facts: RoundFacts
    problem: Problem
    # In the order of the problem's turns.
    slots: list[Slot]
    # Turns outside the split: members' own, skipped ones, and those of people who have left.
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


def build_draft(facts: RoundFacts, inputs: Inputs, slots: Sequence[Slot]) -> Draft:
    """Apply today's shares, pins, "can't" marks and days away, and drop what nobody can take."""
    presence = Presence(facts)
    people = _choose_people(facts, inputs, slots, presence)
    rules = Rules([person.ref for person in people], facts, inputs, presence)
    slots = rules.choose_shared_days(slots)
    holders: dict[str, set[int | None]] = defaultdict(set)
    for slot in slots:
        holders[slot.occurrence] |= {slot.member_id, slot.taken_by}
    kept, unjudged, left_out = [], [], dict.fromkeys(inputs.left_out)
    undecided: Counter[str] = Counter()
    for slot in slots:
        slot = replace(slot, minutes=inputs.minutes.get(slot.chore_id))
        if slot.own and not slot.day and not presence.days_for(slot.member_id or 0, slot):
            continue
        if (
            slot.own
            or slot.settled == "skipped"
            or (slot.member_id and slot.member_id not in rules.ids)
        ):
            unjudged.append(slot)
        elif slot.member_id:
            kept.append(slot)
        elif len(rules.able(slot) - holders[slot.occurrence]) > undecided[slot.occurrence]:
            undecided[slot.occurrence] += 1
            kept.append(slot)
        elif rules.home(slot):
            left_out[inputs.chore_names[slot.chore_id]] = None
    place = {chore_id: i for i, chore_id in enumerate(sorted({slot.chore_id for slot in kept}))}
    problem = Problem(
        people=people,
        chores=tuple(inputs.chore(chore_id, people) for chore_id in place),
        turns=rules.turns(kept, place),
        default_rate=inputs.default_rate,
        left_out=tuple(left_out),
        carried=inputs.carried_for(people),
    )
    return Draft(facts, problem, kept, unjudged, presence)


def _choose_people(
    facts: RoundFacts, inputs: Inputs, slots: Sequence[Slot], presence: Presence
) -> tuple[Person, ...]:
    """Those who are home for part of the round or have turns in it, with their shares."""
    owners = {slot.member_id for slot in slots if not slot.own}
    people = [p for p in inputs.people if presence.days_home(p.ref) or p.ref in owners]
    # With everybody away throughout, they all have an empty list.
    people = people or inputs.people
    members = facts.members
    days = [max(1, presence.days_home(person.ref)) for person in people]
    return tuple(
        replace(person, share=Fraction(members[person.ref].share_percent * own, 100 * max(days)))
        for person, own in zip(people, days, strict=True)
    )
