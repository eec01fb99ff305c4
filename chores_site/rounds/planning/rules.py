"""What limits each slot, written as the constraints of the problem's turns.

1. A settled or agreed slot is pinned to the member whom it is planned for.
2. A slot of a pinned chore is pinned to that member, if they are able. In a team that is one slot.
3. A slot that goes round the household is pinned to whoever is next; see `taking_turns.py`.
4. From any other, those who are not able are barred.
5. The next turn of a chore that was left twice running is barred for whoever left it, and for
   all who neglect their turns. That holds only where enough others are able.
6. The slots of a team stay apart, and those of a chore that one person keeps stay together.

Say that "Shop" needs two people on Saturday and is pinned to Ada, and that Sam is away then. Its
first turn is pinned to Ada. Its second bars Sam and is apart from the first, which leaves Ben.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from allocator.problem import Person, Pin, Turn
from chores_site.households.rhythm import gap
from chores_site.rounds.life import State
from chores_site.rounds.planning import taking_turns
from chores_site.rounds.planning.ability import Ability
from chores_site.rounds.planning.facts import Slot
from chores_site.rounds.planning.keepers import Bundle, bundle_kept
from chores_site.rounds.planning.taking_turns import Dealt


def write_turns(
    slots: Sequence[Slot],
    unjudged: Sequence[Slot],
    people: Sequence[Person],
    ability: Ability,
    place: Mapping[int, int],
) -> tuple[Turn, ...]:
    """`place` has each chore's index in the problem. The `unjudged` slots get no turn in it."""
    teams = defaultdict(list)
    for slot in slots:
        teams[slot.team].append(slot)
    shared = (name for name, team in teams.items() if len(team) > 1)
    labels = {name: number for number, name in enumerate(shared)}
    for slot in unjudged:
        # Whoever took over a leaver's part in a job cannot have another part in it.
        if slot.handed_to_id and slot.planned_for_id not in ability.ids:
            teams[slot.team].append(slot)
    bundles = bundle_kept(slots, ability)
    takers = _find_takers(slots, teams, bundles, ability)
    dealt = taking_turns.deal(slots, takers, {p.ref: p.share for p in people}, ability)
    turns = []
    for slot in slots:
        together = bundles[slot.ref].number if slot.ref in bundles else None
        turn = Turn(
            chore=place[slot.chore_id], ref=slot.ref, apart=labels.get(slot.team), together=together
        )
        pinned = _find_pin(slot, teams[slot.team], takers[slot.ref], ability)
        if pinned := pinned or dealt.get(slot.ref):
            turn = replace(turn, pinned_to=ability.ids.index(pinned.member_id), pin=pinned.pin)
        else:
            turn = replace(turn, barred=_find_barred(slot, takers[slot.ref], ability))
        turns.append(turn)
    return tuple(turns)


def _find_takers(
    slots: Sequence[Slot],
    teams: Mapping[str, list[Slot]],
    bundles: Mapping[str, Bundle],
    ability: Ability,
) -> dict[str, set[int]]:
    passed_over, takers = _pass_over(slots, ability), {}
    for slot in slots:
        able, team = ability.able(slot), teams[slot.team]
        if slot.ref in bundles:
            able &= bundles[slot.ref].takers
        if len(others := able - passed_over.get(slot.ref, set())) >= len(team):
            able = others
        takers[slot.ref] = able - {other.handed_to_id for other in team}
    return takers


def _pass_over(slots: Sequence[Slot], ability: Ability) -> dict[str, set[int]]:
    """For the next turn of each chore that was left twice running, who should not have it."""
    habits = ability.facts.habits
    found: dict[str, set[int]] = {}
    for chore_id, left_by in habits.left_twice.items():
        chore = ability.facts.chore_by_id.get(chore_id)
        own = [slot for slot in slots if slot.chore_id == chore_id]
        if not own or not chore or chore.pinned_to:
            continue
        if chore.frequency.unit != "once" and gap(chore.frequency) <= 1:
            # That is a weekend without ticks, unless they neglect their other turns too.
            left_by = set()
        next_one = min(own, key=lambda slot: slot.first_day).occurrence
        found |= {s.ref: {*left_by, *habits.neglecting} for s in own if s.occurrence == next_one}
    return found


def _find_pin(slot: Slot, team: list[Slot], takers: set[int], ability: Ability) -> Dealt | None:
    if slot.planned_for_id and (pin := _why_it_stays(slot, ability.marked_cannot(slot.chore_id))):
        return Dealt(slot.planned_for_id, pin)
    chore = ability.facts.chore_by_id.get(slot.chore_id)
    if not chore or not chore.pinned_to:
        return None
    # A pin outranks the chore's usual day, but not its member's busy days.
    free = ability.free(slot) - {other.handed_to_id for other in team}
    if chore.pinned_to in takers | free and _gets_the_pin(slot, team, chore.pinned_to):
        return Dealt(chore.pinned_to, "admin")
    return None


def _find_barred(slot: Slot, takers: set[int], ability: Ability) -> tuple[int, ...]:
    # The problem knows of "can't" through the marks themselves.
    allowed = takers | ability.marked_cannot(slot.chore_id) | {slot.planned_for_id}
    return tuple(index for index, member in enumerate(ability.ids) if member not in allowed)


def _why_it_stays(slot: Slot, marked_cannot: set[int]) -> Pin | None:
    if slot.state == State.DONE:
        return "done"
    if slot.settled:
        return "past"
    if slot.agreed:
        return "agreed"
    # Its member had done it when it was split, and has unticked it since.
    if slot.planned_for_id in marked_cannot:
        return "past"
    return None


def _gets_the_pin(slot: Slot, team: list[Slot], member_id: int) -> bool:
    """The slot that the member has already, or else the first that is free."""
    theirs = [other for other in team if other.planned_for_id == member_id]
    free = [other for other in team if other.planned_for_id is None]
    candidates = theirs + free
    return bool(candidates) and candidates[0] is slot
