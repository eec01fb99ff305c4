"""What limits each slot, written as the constraints of the problem's turns.

1. A slot that is settled, agreed or handed over is pinned to the member whom it is planned for.
2. A slot of a pinned chore, or a standing turn, is pinned to that member if they are free. In a
   team that is one slot.
3. A slot that goes round the household is pinned to whoever is next; see `rotas.py`.
4. From any other, all but the preferred members are barred; see `availability.py`.
5. The next turn of a chore that was left twice running is barred for whoever left it, and for
   all who neglect their turns. That holds only where enough others are able, and takes no turn
   from a member who has it.
6. The slots of a team stay apart, and those of a chore that one person keeps stay together.
7. Slots at the same time of day stay apart too, where they can; see `overlaps.py`.

Say that "Shop" needs two people on Saturday and is pinned to Ada, and that Sam is away then. Its
first turn is pinned to Ada. Its second bars Sam and is apart from the first, which leaves Ben.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from allocator.problem import Person, Pin, Turn
from chores_site.households.rhythm import gap
from chores_site.rounds.life import State
from chores_site.rounds.planning import overlaps, rotas
from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.keepers import Bundle, bundle_kept
from chores_site.rounds.planning.rotas import Dealt
from chores_site.rounds.planning.slot import Slot
from chores_site.rounds.planning.teams import group, involved


def write_turns(
    slots: Sequence[Slot],
    unjudged: Sequence[Slot],
    people: Sequence[Person],
    availability: Availability,
    place: Mapping[int, int],
) -> tuple[Turn, ...]:
    """Return a turn of the problem for each slot, with its pin or bars and its groups.

    `place` has each chore's index in the problem. The `unjudged` slots get no turn in it.
    """
    teams = group(slots)
    shared = (name for name, team in teams.items() if len(team) > 1)
    labels = {name: number for number, name in enumerate(shared)}
    for slot in unjudged:
        # Whoever has a part that is outside the split, such as a leaver's, cannot have another.
        if not slot.own:
            teams.setdefault(slot.team, []).append(replace(slot, handed_to_id=slot.holder_id))
    bundles = bundle_kept(slots, availability)
    takers = _find_takers(slots, teams, bundles, availability)
    pins = {}
    for slot in slots:
        if pin := _find_pin(slot, teams[slot.team], availability):
            pins[slot.ref] = pin
    shares = {person.ref: person.share for person in people}
    dealt = rotas.deal(slots, takers, shares, availability, pins)
    turns = []
    for slot in slots:
        together = bundles[slot.ref].number if slot.ref in bundles else None
        turn = Turn(
            chore=place[slot.chore_id], ref=slot.ref, apart=labels.get(slot.team), together=together
        )
        pinned = pins.get(slot.ref, dealt.get(slot.ref))
        if pinned:
            turn = replace(turn, pinned_to=availability.ids.index(pinned.member_id), pin=pinned.pin)
        else:
            turn = replace(turn, barred=_find_barred(slot, takers[slot.ref], availability))
        turns.append(turn)
    return overlaps.keep_apart(turns, slots, availability)


def _find_takers(
    slots: Sequence[Slot],
    teams: Mapping[str, list[Slot]],
    bundles: Mapping[str, Bundle],
    availability: Availability,
) -> dict[str, set[int]]:
    passed_over = _pass_over(slots, availability)
    takers = {}
    helpers = availability.facts.helpers
    for slot in slots:
        team = teams[slot.team]
        chore = availability.facts.chore_by_id.get(slot.chore_id)
        if slot.ref in bundles:
            able = availability.takers(slot) & bundles[slot.ref].takers
        elif chore and chore.is_rota:
            # Going round outranks the usual day.
            able = availability.takers(slot)
        else:
            able = availability.preferred(slot)
        others = able - passed_over.get(slot.ref, set())
        if len(others) >= len(team):
            able = others
        if len(team) > 1 and _leaves_a_place_empty(able, team):
            able = availability.possible(slot)
        takers[slot.ref] = able.difference(helpers, (other.handed_to_id for other in team))
    return takers


def _leaves_a_place_empty(able: set[int], team: list[Slot]) -> bool:
    return len(able - involved(team)) < sum(slot.planned_for_id is None for slot in team)


def _pass_over(slots: Sequence[Slot], availability: Availability) -> dict[str, set[int]]:
    """Return who should not have the next turn of each chore left twice running, by ref."""
    habits = availability.facts.habits
    has_it = {slot.ref: slot.planned_for_id for slot in availability.facts.slots}
    found: dict[str, set[int]] = {}
    for chore_id, left_by in habits.left_twice.items():
        chore = availability.facts.chore_by_id.get(chore_id)
        if not chore or chore.is_rota:
            continue
        own = [s for s in slots if s.chore_id == chore_id and not chore.pinned_member(s)]
        if not own:
            continue
        if chore.frequency.unit != "once" and gap(chore.frequency) <= 1:
            # Two daily turns left are just a weekend without ticks, unless the member neglects
            # their other turns too.
            left_by = set()
        next_one = min(own, key=lambda slot: slot.first_day).occurrence
        for slot in own:
            if slot.occurrence == next_one:
                found[slot.ref] = {*left_by, *habits.neglecting} - {has_it.get(slot.ref)}
    return found


def _find_pin(slot: Slot, team: list[Slot], availability: Availability) -> Dealt | None:
    if member_id := slot.planned_for_id:
        if pin := _why_it_stays(slot):
            return Dealt(member_id, pin)
        if not availability.can_do(member_id, slot):
            # An adjustment has come before the repair that will move it.
            return Dealt(member_id, "past")
    chore = availability.facts.chore_by_id.get(slot.chore_id)
    if not chore:
        return None
    member_id = chore.pinned_member(slot)
    if not member_id:
        return None
    # A pin outranks the chore's usual day, but not its member's busy days.
    takers = availability.takers(slot) - {other.handed_to_id for other in team}
    if member_id in takers and _gets_the_pin(slot, team, member_id):
        return Dealt(member_id, "admin")
    return None


def _find_barred(slot: Slot, takers: set[int], availability: Availability) -> tuple[int, ...]:
    # The problem knows of "can't" through the marks themselves.
    allowed = takers | availability.facts.cannot.get(slot.chore_id, set()) | {slot.planned_for_id}
    return tuple(index for index, member in enumerate(availability.ids) if member not in allowed)


def _why_it_stays(slot: Slot) -> Pin | None:
    if slot.state == State.DONE:
        return "done"
    if slot.settled:
        return "past"
    if slot.agreed or slot.handed_to_id:
        return "agreed"
    return None


def _gets_the_pin(slot: Slot, team: list[Slot], member_id: int) -> bool:
    """Return whether the pin goes to this slot: the member's own, or else the first free one."""
    theirs = [other for other in team if other.planned_for_id == member_id]
    free = [other for other in team if other.planned_for_id is None]
    candidates = theirs + free
    return bool(candidates) and candidates[0] is slot
