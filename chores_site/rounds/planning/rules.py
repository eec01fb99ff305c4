"""What limits each slot, written as the constraints of the problem's turns.

1. A settled or agreed slot is pinned to the member whom it is planned for.
2. A slot of a pinned chore is pinned to that member, if they are able. In a team that is one slot.
3. From any other, those who are not able are barred.
4. A chore that was left twice running is barred for whoever left it, for its next turn, and for
   all who are leaving their turns. That holds only where enough others are able.
5. The slots of a team stay apart, and those of a chore that one person keeps stay together.

Say that "Shop" needs two people on Saturday and is pinned to Ada, and that Sam is away then. Its
first turn is pinned to Ada. Its second bars Sam and is apart from the first, which leaves Ben.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from allocator.problem import Pin, Turn
from chores_site.rounds.life import State
from chores_site.rounds.planning.ability import Ability
from chores_site.rounds.planning.facts import Slot
from chores_site.rounds.planning.keepers import bundle_kept


def write_turns(
    slots: Sequence[Slot], ability: Ability, place: Mapping[int, int]
) -> tuple[Turn, ...]:
    """`place` has each chore's index in the problem."""
    teams = defaultdict(list)
    for slot in slots:
        teams[slot.team].append(slot)
    shared = (name for name, team in teams.items() if len(team) > 1)
    labels = {name: number for number, name in enumerate(shared)}
    bundles, passed_over, turns = bundle_kept(slots, ability), _pass_over(slots, ability), []
    for slot in slots:
        turn = Turn(chore=place[slot.chore_id], ref=slot.ref, apart=labels.get(slot.team))
        able = ability.able(slot)
        if bundle := bundles.get(slot.ref):
            turn, able = replace(turn, together=bundle.number), able & bundle.takers
        team = teams[slot.team]
        if len(others := able - passed_over.get(slot.ref, set())) >= len(team):
            able = others
        turns.append(_constrain(turn, slot, team, able, ability))
    return tuple(turns)


def _pass_over(slots: Sequence[Slot], ability: Ability) -> dict[str, set[int]]:
    """For each slot of a chore that was left twice running, who should not have it."""
    habits, found = ability.facts.habits, {}
    for chore_id, leavers in habits.left_twice.items():
        chore = ability.facts.chore_by_id.get(chore_id)
        own = [slot for slot in slots if slot.chore_id == chore_id]
        if not own or not chore or chore.pinned_to:
            continue
        next_one = min(own, key=lambda slot: slot.first_day).occurrence
        for slot in own:
            found[slot.ref] = {*habits.leaving, *(leavers if slot.occurrence == next_one else ())}
    return found


def _constrain(turn: Turn, slot: Slot, team: list[Slot], able: set[int], ability: Ability) -> Turn:
    ids, marked = ability.ids, ability.marked_cannot(slot.chore_id)
    if slot.planned_for_id and (pin := _why_it_stays(slot, marked)):
        return replace(turn, pinned_to=ids.index(slot.planned_for_id), pin=pin)
    able = able - {other.handed_to_id for other in team}
    chore = ability.facts.chore_by_id.get(slot.chore_id)
    if chore and chore.pinned_to in able and _gets_the_pin(slot, team, chore.pinned_to):
        return replace(turn, pinned_to=ids.index(chore.pinned_to), pin="admin")
    # The problem knows of `marked` through the marks themselves.
    allowed = able | marked | {slot.planned_for_id}
    return replace(turn, barred=tuple(i for i, member in enumerate(ids) if member not in allowed))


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
