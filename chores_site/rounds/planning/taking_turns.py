"""Turns that go round the household instead of to whoever minds them least.

Those are the turns of a chore that is taken in turns, and those on days when all who could do them
are busy. Each goes to whoever has had least of its kind in this round, for their share. A tie goes
to whoever had less in the last round, and then to whoever has waited longest.

Say that Ada and Ben take the cooking in turns, and that Ada had four of last week's seven. This
week Ben begins, so they cook day about and he has four.

The engine's `apart` could share them out within a round. It could not choose who has the odd one,
and days away could leave it with no way to fill a group.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from fractions import Fraction
from random import Random
from typing import NamedTuple

from allocator.problem import Pin
from chores_site.rounds.planning.ability import Ability
from chores_site.rounds.planning.facts import EarlierTurn, Slot


class Dealt(NamedTuple):
    member_id: int
    pin: Pin


def deal(
    slots: Sequence[Slot],
    takers: Mapping[str, set[int]],
    shares: Mapping[int, Fraction],
    ability: Ability,
) -> dict[str, Dealt]:
    """By the slots' refs, as `takers` is. One that has a member already keeps them."""
    facts, in_turns, short_of_hands = ability.facts, defaultdict(list), []
    for slot in slots:
        chore = facts.chore_by_id.get(slot.chore_id)
        if not chore or chore.kind != "shared" or chore.pinned_to:
            continue
        if chore.in_turns:
            in_turns[chore.id].append(slot)
        elif ability.is_short_of_hands(slot):
            short_of_hands.append(slot)
    dealt: dict[str, Dealt] = {}
    for chore_id, own in in_turns.items():
        earlier = [turn for turn in facts.earlier if turn.chore_id == chore_id]
        dealt |= _Queue(earlier, shares, ability).deal(own, takers, "in_turns")
    earlier = [t for t in facts.earlier if not t.own and facts.is_busy(t.planned_for_id, t.day)]
    return dealt | _Queue(earlier, shares, ability).deal(short_of_hands, takers, "busy")


class _Queue:
    def __init__(
        self, earlier: Sequence[EarlierTurn], shares: Mapping[int, Fraction], ability: Ability
    ) -> None:
        self._shares, self._ability = shares, ability
        self._last_day = {turn.planned_for_id: turn.day for turn in earlier}
        self._now, self._last_round = Counter[int](), Counter[int]()
        for turn in earlier:
            if turn.in_the_last_round:
                self._last_round[turn.planned_for_id] += turn.size

    def deal(self, slots: list[Slot], takers: Mapping[str, set[int]], pin: Pin) -> dict[str, Dealt]:
        dealt: dict[str, Dealt] = {}
        in_team: dict[str, set[int | None]] = defaultdict(set)
        for slot in slots:
            in_team[slot.team] |= {slot.planned_for_id, slot.handed_to_id}
        # Those with a member first, then those with the fewest takers, so that all can catch up.
        order = {s.ref: (not s.planned_for_id, len(takers[s.ref]), s.first_day) for s in slots}
        for slot in sorted(slots, key=lambda slot: order[slot.ref]):
            member = slot.planned_for_id or self._next(slot, takers[slot.ref] - in_team[slot.team])
            if member is not None:
                dealt[slot.ref] = Dealt(member, pin)
                in_team[slot.team].add(member)
                self._now[member] += slot.size
                self._last_day[member] = slot.first_day
        return dealt

    def _next(self, slot: Slot, takers: set[int]) -> int | None:
        free = self._ability.free(slot)
        # Among those who have never had one, the lot decides, so nobody gains from joining first.
        lots = Random(slot.occurrence).sample(sorted(takers), len(takers))
        return min(lots, key=lambda member: self._place(member, member in free), default=None)

    def _place(self, member: int, is_free: bool) -> tuple[bool, Fraction, Fraction, date]:
        share, waiting_since = self._shares[member], self._last_day.get(member, date.min)
        return (
            not is_free,
            self._now[member] / share,
            self._last_round[member] / share,
            waiting_since,
        )
