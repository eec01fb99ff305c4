"""Turns at the same time of day, which the search gives to different members where it can.

Say that the nursery run is at 8:15 and takes half an hour, and the dog goes out at 8:30. On each
day, the two turns stay apart, as those of a team do. The search then finds the fairest such split.

This covers the turns that have only one day. `finishing.py` sees to any other overlap.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import count

from allocator.problem import Turn
from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.slot import Slot

# The indices of the problem's turns that make up one occurrence.
Job = list[int]


def keep_apart(
    turns: Sequence[Turn], slots: Sequence[Slot], availability: Availability
) -> tuple[Turn, ...]:
    """Return the turns, with one `apart` label for each group that overlaps in time."""
    labelled = list(turns)
    grouper = _Grouper(turns, slots, availability)
    # The labels of teams are all below this one.
    labels = count(len(turns))
    for jobs in grouper.jobs_by_day():
        for group in grouper.find_groups(jobs):
            label = next(labels)
            for item in group:
                labelled[item] = replace(turns[item], apart=label)
    return tuple(labelled)


class _Grouper:
    def __init__(
        self, turns: Sequence[Turn], slots: Sequence[Slot], availability: Availability
    ) -> None:
        self._turns = turns
        self._slots = slots
        self._ids = availability.ids
        self._facts = availability.facts

    def jobs_by_day(self) -> list[list[Job]]:
        """Return each day's jobs that have a clock time, the earliest first."""
        jobs: dict[str, Job] = defaultdict(list)
        timed = [item for item, slot in enumerate(self._slots) if self._facts.minutes_of(slot)]
        for item in sorted(timed, key=self._starts_at):
            jobs[self._slots[item].team].append(item)
        by_day: dict[date, list[Job]] = defaultdict(list)
        for job in jobs.values():
            if all(map(self._can_be_kept_apart, job)):
                by_day[self._slots[job[0]].first_day].append(job)
        return list(by_day.values())

    def find_groups(self, jobs: list[Job]) -> Iterator[list[int]]:
        """Yield the turns of two or more jobs that all overlap, and can have different members."""
        while jobs:
            first, *later = jobs
            group = list(first)
            jobs = []
            for job in later:
                if self._overlaps_all(job, group) and self._has_enough_takers(group + job):
                    group += job
                else:
                    jobs.append(job)
            if group != first:
                yield group

    def _starts_at(self, item: int) -> int:
        return self._facts.minutes_of(self._slots[item]).start

    def _can_be_kept_apart(self, item: int) -> bool:
        slot = self._slots[item]
        if slot.settled or slot.handed_to_id or self._turns[item].together is not None:
            return False
        return slot.first_day == slot.last_day

    def _overlaps_all(self, job: Job, group: list[int]) -> bool:
        slot = self._slots[job[0]]
        return all(self._facts.overlap(slot, self._slots[item]) for item in group)

    def _has_enough_takers(self, items: list[int]) -> bool:
        """Return whether choosing greedily finds a different member for each turn."""
        taken: set[int] = set()
        for takers in sorted(map(self._takers, items), key=len):
            left = takers - taken
            if not left:
                return False
            taken.add(min(left))
        return True

    def _takers(self, item: int) -> set[int]:
        turn, slot = self._turns[item], self._slots[item]
        if slot.planned_for_id:
            return {slot.planned_for_id}
        if turn.pinned_to is not None:
            return {self._ids[turn.pinned_to]}
        barred = {self._ids[index] for index in turn.barred}
        return set(self._ids) - barred - self._facts.cannot.get(slot.chore_id, set())
