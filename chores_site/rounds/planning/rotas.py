"""Turns that go round the household instead of to whoever minds them least.

Those are the turns of chores that are taken in turns, and those on days when all who could do them
are busy. Each goes to whoever has had least of its kind in this round, for their share. A tie goes
to whoever had less in the last round, then to whoever has waited longest, and then to the member
after its last holder.

The weekly and rarer rotas are dealt together, a week at a time, and nobody gets more than their
part of them all. Say that Ada, Ben and Sam take three rooms in turns. They get one each, and next
week each room passes to the next member, so that they have one each again.

The engine's `apart` could share turns out within a round. It could not choose who has the odd one,
and days away could leave it with no way to fill a group.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from fractions import Fraction
from itertools import groupby
from math import ceil
from random import Random
from typing import NamedTuple

from allocator.problem import Pin
from chores_site.households.rhythm import week_of
from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.facts import EarlierTurn
from chores_site.rounds.planning.slot import Slot
from chores_site.rounds.planning.teams import group, involved


class Dealt(NamedTuple):
    member_id: int
    pin: Pin


class _Claim(NamedTuple):
    """A member's claim to be spared a turn. Earlier fields count first."""

    is_busy: bool
    has_their_part_of_all: bool
    had_this_round: Fraction
    had_last_round: Fraction
    last_had_on: date
    places_after_the_last_holder: int
    weekly_rotas_had: Fraction


class _Queue:
    """Who has had how much of one kind of turn."""

    def __init__(self, earlier: Iterable[EarlierTurn], pin: Pin) -> None:
        self.pin = pin
        self.this_round = Counter[int]()
        self.last_round = Counter[int]()
        self.last_had_on: dict[int, date] = {}
        self.last_holder: int | None = None
        for turn in earlier:
            self._note(turn.planned_for_id, turn.day)
            if turn.in_the_last_round:
                self.last_round[turn.planned_for_id] += self._weight(turn.size)

    def book(self, member_id: int, slot: Slot) -> None:
        self._note(member_id, slot.day or slot.first_day)
        self.this_round[member_id] += self._weight(slot.size)

    def _note(self, member_id: int, day: date) -> None:
        self.last_had_on[member_id] = day
        self.last_holder = member_id

    def _weight(self, size: int) -> int:
        """Return how much a turn counts in this queue.

        The turns of one chore count the same, even if its minutes have been corrected.
        """
        return 1 if self.pin == "in_turns" else size


def deal(
    slots: Sequence[Slot],
    takers: Mapping[str, set[int]],
    shares: Mapping[int, Fraction],
    availability: Availability,
    pins: Mapping[str, Dealt],
) -> dict[str, Dealt]:
    """Return the member of each turn that goes round, by its ref.

    A turn that is decided or in `pins` keeps its member, and counts toward their part.
    """
    facts = availability.facts
    shared = [turn for turn in facts.earlier if not turn.own]
    on_busy_days = [turn for turn in shared if facts.is_busy(turn.planned_for_id, turn.day)]
    busy_queue = _Queue(on_busy_days, "busy")
    rota_queues = {}
    for rota in facts.chores:
        if rota.is_rota:
            earlier = [turn for turn in facts.earlier if turn.chore_id == rota.id]
            rota_queues[rota.id] = _Queue(earlier, "in_turns")
    queues = {}
    for slot in slots:
        chore = facts.chore_by_id.get(slot.chore_id)
        if not chore or chore.kind != "shared":
            continue
        if chore.is_rota:
            queues[slot] = rota_queues[chore.id]
        elif not chore.pinned_member(slot) and availability.is_short_of_hands(slot):
            queues[slot] = busy_queue
    # A team's other parts need not be in a queue: one that is done may be on another day.
    in_team = {name: involved(team) for name, team in group(slots).items()}
    return _Dealer(queues, takers, in_team, shares, availability).deal(pins)


class _Dealer:
    def __init__(
        self,
        queues: Mapping[Slot, _Queue],
        takers: Mapping[str, set[int]],
        in_team: dict[str, set[int | None]],
        shares: Mapping[int, Fraction],
        availability: Availability,
    ) -> None:
        self._queues = queues
        self._takers = takers
        self._shares = shares
        self._availability = availability
        self._facts = availability.facts
        self._dealt: dict[str, Dealt] = {}
        self._in_team = in_team
        self._weekly = {slot for slot in queues if self._is_of_a_weekly_rota(slot)}
        self._weekly_had = Counter[int]()
        total = sum(shares.values())
        self._parts = {m: ceil(len(self._weekly) * share / total) for m, share in shares.items()}

    def _is_of_a_weekly_rota(self, slot: Slot) -> bool:
        chore = self._facts.chore_by_id[slot.chore_id]
        return chore.is_rota and chore.is_weekly_or_rarer

    def deal(self, pins: Mapping[str, Dealt]) -> dict[str, Dealt]:
        undecided = []
        for slot in sorted(self._queues, key=lambda slot: slot.first_day):
            if slot.planned_for_id:
                self._book(slot, slot.planned_for_id)
            elif slot.ref in pins:
                self._book(slot, pins[slot.ref].member_id)
            else:
                undecided.append(slot)
        weekly = [slot for slot in undecided if slot in self._weekly]
        for _week, in_week in groupby(weekly, lambda s: week_of(s.first_day, self._facts.ends_on)):
            for slot in sorted(in_week, key=self._urgency):
                self._deal(slot)
        # Deal the turns with the fewest takers first, so that all members can catch up.
        others = [slot for slot in undecided if slot not in self._weekly]
        for slot in sorted(others, key=lambda slot: len(self._takers[slot.ref])):
            self._deal(slot)
        return self._dealt

    def _urgency(self, slot: Slot) -> tuple[int, date]:
        """Return a sort key: fewest takers first, then the longest wait of any taker."""
        takers = self._takers[slot.ref]
        last_had_on = self._queues[slot].last_had_on
        last_days = [last_had_on.get(member, date.min) for member in takers]
        return len(takers), min(last_days, default=date.min)

    def _deal(self, slot: Slot) -> None:
        takers = sorted(self._takers[slot.ref] - self._in_team[slot.team])
        # Where all else is equal, the lot decides, so that nobody gains from joining first.
        Random(slot.occurrence).shuffle(takers)
        if takers:
            self._book(slot, min(takers, key=lambda member: self._claim(member, slot)))

    def _claim(self, member: int, slot: Slot) -> _Claim:
        queue = self._queues[slot]
        share = self._shares[member]
        is_weekly = slot in self._weekly
        weekly_had = self._weekly_had[member] if is_weekly else 0
        # A first turn, and any of a weekly rota, simply goes to whoever has waited longest.
        is_an_extra_turn = not is_weekly and (queue.this_round[member] > 0 or queue.pin == "busy")
        return _Claim(
            is_busy=not self._availability.free_days(member, slot),
            has_their_part_of_all=is_weekly and weekly_had >= self._parts[member],
            had_this_round=queue.this_round[member] / share,
            had_last_round=queue.last_round[member] / share if is_an_extra_turn else Fraction(0),
            last_had_on=queue.last_had_on.get(member, date.min),
            places_after_the_last_holder=self._places_after(queue.last_holder, member),
            weekly_rotas_had=weekly_had / share,
        )

    def _places_after(self, last_holder: int | None, member: int) -> int:
        """Return how many places the member comes after the last holder, in a circle of all."""
        if last_holder is None:
            return 0
        circle = list(self._facts.members)
        return (circle.index(member) - circle.index(last_holder)) % len(circle)

    def _book(self, slot: Slot, member: int) -> None:
        queue = self._queues[slot]
        queue.book(member, slot)
        self._dealt[slot.ref] = Dealt(member, queue.pin)
        self._in_team[slot.team] |= {member, slot.handed_to_id}
        if slot in self._weekly:
            self._weekly_had[member] += 1
