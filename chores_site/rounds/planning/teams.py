"""The day of a job for several people. It is chosen before the people, as they must all be home.

Say that Ada and Ben have the weekly shop on Saturday, and Ben goes away for that day. If both are
home on another day of the week, the job moves there. If not, it stays and somebody steps in, or
moves to a day on which somebody can. It loses a hand only if no day has enough.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.slot import Slot
from chores_site.rounds.planning.spacing import Spacing


class _Drawbacks(NamedTuple):
    """What makes a day a poor choice. Earlier fields count first."""

    hands_missing: int
    moves_a_held_turn: bool
    chosen_holders_away: int
    lacks_the_pinned_member: bool
    hands_busy: int
    is_not_aimed_at: bool
    holders_away: int
    is_a_change: bool
    days_from_due: int
    is_off_its_regular_day: bool
    days_off_its_rhythm: float
    other_jobs: int


def choose_days(slots: Sequence[Slot], availability: Availability) -> list[Slot]:
    """Return the same slots, with one day for all the open turns of each team."""
    chooser = _Chooser(slots, availability)
    placed: dict[str, Slot] = {}
    for team in _find_teams(slots, availability):
        days = {slot.day for slot in team if not slot.settled}
        if None in days or len(days) > 1:
            placed |= {slot.ref: slot for slot in chooser.place(team)}
    return [placed.get(slot.ref, slot) for slot in slots]


def _find_teams(slots: Sequence[Slot], availability: Availability) -> list[list[Slot]]:
    teams = defaultdict(list)
    for slot in slots:
        if availability.facts.is_team_job(slot):
            teams[slot.occurrence].append(slot)
    return list(teams.values())


class _Chooser:
    def __init__(self, slots: Sequence[Slot], availability: Availability) -> None:
        self._availability = availability
        self._facts = availability.facts
        self._spacing = Spacing(self._facts, slots)
        day_of_job = {slot.team: slot.day for slot in slots}
        self._jobs = Counter(day_of_job.values())
        self._before = {slot.ref: slot.day for slot in self._facts.slots}

    def place(self, team: list[Slot]) -> list[Slot]:
        """Return the team's open turns, on the best day."""
        hands = [slot for slot in team if not slot.settled]
        day = min(self._days_for(team, hands), key=partial(self._weigh, team, hands))
        self._spacing.book(hands[0], day)
        self._jobs[day] += 1
        return [self._put_on(slot, day) for slot in hands]

    def _days_for(self, team: list[Slot], hands: list[Slot]) -> list[date]:
        days = set()
        for slot in hands:
            days.update(self._facts.days_left(slot.first_day, slot.last_day))
        # A held day stands even once it has passed, unless a hand could be added on a later one.
        if not any(self._could_be_filled(slot, team, days) for slot in hands):
            days.update(slot.day for slot in hands if slot.day)
        return sorted(days)

    def _could_be_filled(self, slot: Slot, team: list[Slot], days: set[date]) -> bool:
        if slot.planned_for_id or slot.ref in self._before:
            return False
        return any(self._availability.possible_on(slot, day) - involved(team) for day in days)

    def _weigh(self, team: list[Slot], hands: list[Slot], day: date) -> _Drawbacks:
        availability = self._availability
        first = hands[0]
        decided = [slot for slot in hands if slot.planned_for_id]
        at_home = [s for s in decided if s.day == day or not self._facts.is_away(s.holder_id, day)]
        settled = [slot for slot in team if slot.settled]
        others = availability.possible_on(first, day) - involved([*settled, *at_home])
        coming = [slot for slot in decided if self._holder_can_come(slot, day)]
        is_a_change = day not in (self._before.get(slot.ref) for slot in team)
        are_all_held = bool(decided) and all(slot.day for slot in decided)
        pinned_to = self._facts.chore_by_id[first.chore_id].pinned_member(first)
        free = self._free_on(first, day)
        return _Drawbacks(
            hands_missing=max(len(hands) - len(at_home) - len(others), 0),
            moves_a_held_turn=is_a_change and (are_all_held or any(s.agreed for s in hands)),
            chosen_holders_away=sum(slot.chosen for slot in decided if slot not in coming),
            lacks_the_pinned_member=pinned_to is not None and pinned_to not in free,
            hands_busy=max(len(hands) - len(free), 0),
            is_not_aimed_at=day not in availability.days_aimed_at(first),
            holders_away=len(decided) - len(coming),
            is_a_change=is_a_change,
            days_from_due=availability.days_from_due(first, day),
            is_off_its_regular_day=self._spacing.regular_day(first) not in (None, day),
            days_off_its_rhythm=self._spacing.days_off(first, day),
            other_jobs=self._jobs[day],
        )

    def _holder_can_come(self, slot: Slot, day: date) -> bool:
        """Return whether the holder can do the turn on that day.

        A holder comes on a busy day only if that was chosen, or if too few others are free.
        """
        if slot.day == day:
            return True
        if slot.holder_id is None or self._facts.is_away(slot.holder_id, day):
            return False
        if slot.chosen or not self._facts.is_busy(slot.holder_id, day):
            return True
        return len(self._free_on(slot, day)) < self._facts.chore_by_id[slot.chore_id].people

    def _free_on(self, slot: Slot, day: date) -> set[int]:
        possible = self._availability.possible_on(slot, day)
        return {member for member in possible if not self._facts.is_busy(member, day)}

    def _put_on(self, slot: Slot, day: date) -> Slot:
        if not self._holder_can_come(slot, day):
            slot = slot.undecided()
        first, last = min(slot.first_day, day), max(slot.last_day, day)
        return replace(slot, day=day, first_day=first, last_day=last)


def group(slots: Sequence[Slot]) -> dict[str, list[Slot]]:
    """Return the slots of each job. A job for one is a team of one."""
    teams = defaultdict(list)
    for slot in slots:
        teams[slot.team].append(slot)
    return teams


def involved(team: list[Slot]) -> set[int | None]:
    """Return the members who have a part in a job, or had one and handed it over."""
    return {slot.planned_for_id for slot in team} | {slot.handed_to_id for slot in team}
