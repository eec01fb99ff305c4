"""A draft: a round as a problem for the allocator, with the slot that each turn stands for.

`rules.py` says who may take what.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from allocator.problem import Problem
from chores_site.rounds.planning import rules, teams
from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.facts import Owed, RoundFacts
from chores_site.rounds.planning.inputs import Inputs
from chores_site.rounds.planning.slot import Slot


@dataclass(frozen=True)
class Draft:
    facts: RoundFacts
    inputs: Inputs
    problem: Problem
    # In the order of the problem's turns.
    slots: list[Slot]
    # Turns outside the split: members' own, skipped ones, and those of helpers and leavers.
    unjudged: list[Slot]
    availability: Availability
    # The entries behind the problem's carried work, each with the minutes that are carried.
    paybacks: Sequence[Owed] = ()

    @cached_property
    def index_of(self) -> dict[int, int]:
        """Return each member's place among the problem's people."""
        return {person.ref: index for index, person in enumerate(self.problem.people)}

    @property
    def held(self) -> dict[int, int]:
        """Return the index of each decided turn's owner, by the turn's index."""
        owners = {}
        for item, slot in enumerate(self.slots):
            if slot.planned_for_id:
                owners[item] = self.index_of[slot.planned_for_id]
        return owners

    def with_slots(self, slots: Sequence[Slot]) -> "Draft":
        """Return a draft of other slots, with the same inputs and the same carried work."""
        draft = build_draft(self.facts, self.inputs, slots)
        problem = replace(
            draft.problem, carried=self.problem.carried, left_out=self.problem.left_out
        )
        return replace(draft, problem=problem, paybacks=self.paybacks)


def build_draft(facts: RoundFacts, inputs: Inputs, slots: Sequence[Slot]) -> Draft:
    """Apply today's shares, pins, "can't" marks and days away, and drop what nobody can take."""
    with_a_share = [person.ref for person in inputs.people if person.ref in facts.members_sharing]
    availability = Availability(facts, with_a_share)
    slots = [
        replace(slot, minutes=inputs.minutes.get(slot.chore_id))
        for slot in teams.choose_days(slots, availability)
    ]
    slots = _give_helpers_theirs(slots, availability)
    shares = facts.shares(slots, _needed_on_busy_days(slots, availability))
    people = tuple(replace(p, share=shares[p.ref]) for p in inputs.people if p.ref in shares)
    if len(people) < len(with_a_share):
        availability = Availability(facts, [person.ref for person in people])
    untakeable = _find_untakeable(slots, availability)
    judged, unjudged = [], []
    for slot in slots:
        if not _is_judged(slot, availability):
            if _can_be_placed(slot, availability):
                unjudged.append(slot)
        elif slot.ref not in untakeable:
            judged.append(slot)
    # With nobody at home, a chore is not needed, so the split need not say that it left it out.
    left_out = [
        inputs.chore_names[slot.chore_id]
        for slot in untakeable.values()
        if availability.at_home(slot)
    ]
    chore_ids = sorted({slot.chore_id for slot in judged})
    place = {chore_id: index for index, chore_id in enumerate(chore_ids)}
    problem = Problem(
        people=people,
        chores=tuple(inputs.chore(chore_id, people) for chore_id in place),
        turns=rules.write_turns(judged, unjudged, people, availability, place),
        default_rate=inputs.default_rate,
        left_out=tuple(dict.fromkeys([*inputs.left_out, *left_out])),
    )
    return Draft(facts, inputs, problem, judged, unjudged, availability)


def _give_helpers_theirs(slots: Sequence[Slot], availability: Availability) -> list[Slot]:
    """Return the slots, with one place in each job that is pinned to a helper given to them."""
    if not availability.facts.helpers:
        return list(slots)
    given = {}
    for team in teams.group(slots).values():
        undecided = [slot for slot in team if slot.planned_for_id is None]
        if not undecided:
            continue
        slot = undecided[0]
        involved = teams.involved(team)
        takers = availability.takers(slot) - involved
        if len(takers) < len(undecided):
            # Those who are free have a part in the job already, so a busy helper is needed.
            takers = availability.possible(slot) - involved
        for helper in takers.intersection(availability.facts.helpers):
            given[slot.ref] = replace(slot, planned_for_id=helper)
    return [given.get(slot.ref, slot) for slot in slots]


def _needed_on_busy_days(slots: Sequence[Slot], availability: Availability) -> set[int]:
    """Return the members who may get a turn on a busy day, as too few others are free for it."""
    needed: set[int] = set()
    if not availability.facts.with_no_free_day:
        return needed
    for team in teams.group(slots).values():
        undecided = [slot for slot in team if slot.planned_for_id is None]
        involved = teams.involved(team)
        if undecided and len(availability.free(undecided[0]) - involved) < len(undecided):
            needed |= availability.possible(undecided[0])
    return needed


def _is_judged(slot: Slot, availability: Availability) -> bool:
    if slot.own or slot.skipped:
        return False
    return slot.planned_for_id is None or slot.planned_for_id in availability.ids


def _can_be_placed(slot: Slot, availability: Availability) -> bool:
    """Return whether the slot has a day, or its holder is at home on a day of its window.

    A member's own turn is dropped if they are away throughout its window.
    """
    if slot.day:
        return True
    return slot.holder_id is not None and bool(availability.home_days(slot.holder_id, slot))


def _find_untakeable(slots: Sequence[Slot], availability: Availability) -> dict[str, Slot]:
    """Return the undecided slots for which nobody is left, by their refs."""
    by_team = teams.group(slots)
    untakeable = {}
    to_fill = Counter[str]()
    for slot in slots:
        if slot.planned_for_id is None:
            to_fill[slot.team] += 1
            left = availability.possible(slot) - teams.involved(by_team[slot.team])
            if to_fill[slot.team] > len(left):
                untakeable[slot.ref] = slot
    return untakeable
