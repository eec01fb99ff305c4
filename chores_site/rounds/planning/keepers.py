"""Chores that one person keeps for a round: which turns go together, and who may have them.

Say that Ada kept the cooking last week, and Ben is away on Saturdays. This week Ben keeps it, with
six turns in one bundle, and Saturday's is a bundle of its own for whoever stands in. Next week Ada
can do all seven, and Ben is passed over.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.slot import Slot


class Bundle(NamedTuple):
    """Turns that go to one of the `takers` together."""

    number: int
    takers: set[int]


def bundle_kept(slots: Sequence[Slot], availability: Availability) -> dict[str, Bundle]:
    """Return the bundle of each slot whose chore one person keeps, by the slot's ref."""
    bundles: dict[str, Bundle] = {}
    for chore, own in _by_kept_chore(slots, availability).items():
        keeper = chore.pinned_to
        if keeper is None:
            keeper = _carries_on(own, availability)
        if keeper is None:
            keeper = _next_in_line(chore, own, availability)
        for part in _cut_into_bundles(own, keeper, availability):
            bundle = Bundle(len(bundles), _find_takers(chore, part, keeper, availability))
            bundles |= {slot.ref: bundle for slot in part}
    return bundles


def _by_kept_chore(
    slots: Sequence[Slot], availability: Availability
) -> dict[ChoreFacts, list[Slot]]:
    found = defaultdict(list)
    for slot in slots:
        chore = availability.facts.chore_by_id.get(slot.chore_id)
        if chore and chore.kind == "kept":
            found[chore].append(slot)
    return found


def _carries_on(slots: list[Slot], availability: Availability) -> int | None:
    """Return the member with most turns of the chore, or None while no turn is decided.

    That need not be the member who had the first turn.
    """
    if not any(slot.planned_for_id for slot in slots):
        return None
    stored = [slot for slot in availability.facts.slots if slot.chore_id == slots[0].chore_id]
    counted = stored or slots
    counts = Counter(slot.planned_for_id for slot in counted if slot.planned_for_id)
    return counts.most_common(1)[0][0]


def _next_in_line(chore: ChoreFacts, slots: list[Slot], availability: Availability) -> int | None:
    """Return a keeper who needs a stand-in, if they have waited longer than all who need none.

    Otherwise the search is free to choose among those who need none.
    """
    keepers = availability.facts.last_keepers.get(chore.id, [])

    def wait(member: int) -> int:
        return keepers.index(member) if member in keepers else len(keepers)

    turns = Counter[int]()
    for slot in slots:
        turns.update(availability.takers(slot))
    for_all = [member for member in turns if turns[member] == len(slots)]
    for_most = [member for member in turns if len(slots) / 2 < turns[member] < len(slots)]
    if not keepers or not for_most:
        return None
    next_one = max(for_most, key=wait)
    if all(wait(next_one) > wait(member) for member in for_all):
        return next_one
    return None


def _cut_into_bundles(
    slots: list[Slot], keeper: int | None, availability: Availability
) -> Iterator[list[Slot]]:
    """Yield the slots in groups that each go to one member.

    First come the slots that each member has already, then all that the keeper can do, and then the
    rest in few groups.
    """
    by_member = defaultdict(list)
    for slot in slots:
        by_member[slot.planned_for_id].append(slot)
    left = by_member.pop(None, [])
    yield from by_member.values()
    while left:
        part = _next_part(left, keeper, availability)
        yield part
        left = [slot for slot in left if slot not in part]


def _next_part(slots: list[Slot], keeper: int | None, availability: Availability) -> list[Slot]:
    """Return the slots that the keeper can take, or else the most that one member can take.

    If nobody can take any, return them all.
    """
    can_do = {}
    for member_id in availability.ids:
        can_do[member_id] = [slot for slot in slots if member_id in availability.takers(slot)]
    if keeper is not None and can_do.get(keeper):
        return can_do[keeper]
    return max(can_do.values(), key=len) or slots


def _find_takers(
    chore: ChoreFacts, part: list[Slot], keeper: int | None, availability: Availability
) -> set[int]:
    able = set(availability.ids)
    for slot in part:
        if not slot.settled:
            able &= availability.takers(slot)
    if keeper is not None and keeper in able:
        return {keeper}
    # Whoever kept it last is passed over, if somebody else can.
    last_keeper = availability.facts.last_keepers.get(chore.id, [])[:1]
    return able.difference(last_keeper) or able
