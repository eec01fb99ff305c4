"""A draft: a round as a problem for the allocator, with the slot that each turn stands for.

`rules.py` says who may take what. Days away also shrink a share: three days away in a week leave
4/7 of it.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from allocator.problem import Person, Problem
from chores_site.rounds.life import State
from chores_site.rounds.planning import rules, teams
from chores_site.rounds.planning.ability import Ability
from chores_site.rounds.planning.facts import Owed, RoundFacts, Slot
from chores_site.rounds.planning.inputs import Inputs
from chores_site.rounds.planning.presence import Presence


@dataclass(frozen=True)
class Draft:
    facts: RoundFacts
    problem: Problem
    # In the order of the problem's turns.
    slots: list[Slot]
    # Turns outside the split: members' own, skipped ones, and those of people who have left.
    unjudged: list[Slot]
    presence: Presence
    # The entries behind the problem's carried work, each with the minutes that are carried.
    paybacks: Sequence[Owed] = ()

    @cached_property
    def index_of(self) -> dict[int, int]:
        """Each member's place among the problem's people."""
        return {person.ref: index for index, person in enumerate(self.problem.people)}

    @property
    def held(self) -> dict[int, int]:
        """The owners that are decided already, by turn."""
        index_of = self.index_of
        return {i: index_of[s.planned_for_id] for i, s in enumerate(self.slots) if s.planned_for_id}


def build_draft(facts: RoundFacts, inputs: Inputs, slots: Sequence[Slot]) -> Draft:
    """Apply today's shares, pins, "can't" marks and days away, and drop what nobody can take."""
    presence = Presence(facts)
    people = _choose_people(facts, inputs, slots, presence)
    ability = Ability([person.ref for person in people], facts, inputs, presence)
    slots = [
        replace(slot, minutes=inputs.minutes.get(slot.chore_id))
        for slot in teams.choose_days(slots, ability)
    ]
    unjudged = [s for s in slots if not _is_judged(s, ability) and _can_be_placed(s, presence)]
    untakeable = _find_untakeable(slots, ability)
    judged = [slot for slot in slots if _is_judged(slot, ability) and slot.ref not in untakeable]
    # With nobody at home, a chore is not needed, so the split need not say that it left it out.
    left_out = [inputs.chore_names[s.chore_id] for s in untakeable.values() if ability.home(s)]
    place = {chore_id: i for i, chore_id in enumerate(sorted({slot.chore_id for slot in judged}))}
    problem = Problem(
        people=people,
        chores=tuple(inputs.chore(chore_id, people) for chore_id in place),
        turns=rules.write_turns(judged, unjudged, people, ability, place),
        default_rate=inputs.default_rate,
        left_out=tuple(dict.fromkeys([*inputs.left_out, *left_out])),
    )
    return Draft(facts, problem, judged, unjudged, presence)


def _is_judged(slot: Slot, ability: Ability) -> bool:
    if slot.own or slot.state == State.SKIPPED:
        return False
    return slot.planned_for_id is None or slot.planned_for_id in ability.ids


def _can_be_placed(slot: Slot, presence: Presence) -> bool:
    """A member's own turn is dropped if they are away throughout its window."""
    return bool(slot.day or presence.days_for(slot.planned_for_id or 0, slot))


def _find_untakeable(slots: Sequence[Slot], ability: Ability) -> dict[str, Slot]:
    """The undecided slots for which nobody is left, by their refs."""
    in_team: dict[str, set[int | None]] = defaultdict(set)
    for slot in slots:
        in_team[slot.team] |= {slot.planned_for_id, slot.handed_to_id}
    untakeable, to_fill = {}, Counter[str]()
    for slot in slots:
        if slot.planned_for_id is None:
            to_fill[slot.team] += 1
            if to_fill[slot.team] > len(ability.able(slot) - in_team[slot.team]):
                untakeable[slot.ref] = slot
    return untakeable


def _choose_people(
    facts: RoundFacts, inputs: Inputs, slots: Sequence[Slot], presence: Presence
) -> tuple[Person, ...]:
    """Those who are home for part of the round or have turns in it, with their shares."""
    owners = {slot.planned_for_id for slot in slots if not slot.own}
    people = [p for p in inputs.people if presence.days_home(p.ref) or p.ref in owners]
    # With everybody away throughout, they all have an empty list.
    people = people or inputs.people
    members = facts.members
    days = [max(1, presence.days_home(person.ref)) for person in people]
    return tuple(
        replace(person, share=Fraction(members[person.ref].share_percent * own, 100 * max(days)))
        for person, own in zip(people, days, strict=True)
    )
