"""Rule 1: the turns exist that the chores call for, and no others."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from allocator.problem import MAX_TURNS
from chores_site.rounds.life import Lasts
from chores_site.rounds.planning.check.judged import (
    JudgedPlan,
    involved_in,
    refs,
    still_open,
)
from chores_site.rounds.planning.check.violations import Cause, Fact, Rule, Violation
from chores_site.rounds.planning.occurrences import Occurrences
from chores_site.rounds.planning.schedule import Window
from chores_site.rounds.planning.slot import Series, Slot


def turns_exist(plan: JudgedPlan) -> list[Violation]:
    wrong: list[Violation] = []
    missing: list[Violation] = []
    wanted = set()
    for chore in plan.facts.chores_planned:
        occurrences = Occurrences(chore, plan.facts)
        for series in plan.facts.series_of(chore):
            wanted.add(series)
            check = _SeriesCheck(plan, occurrences, series)
            wrong += check.find_wrong()
            # Past the limit, how many more are missing makes no difference.
            if len(missing) <= MAX_TURNS:
                missing += check.find_missing()
    for slot in still_open(plan.slots):
        if slot.series not in wanted:
            wrong.append(_about(slot, Cause.SURPLUS))
    surplus = sum(violation.cause == Cause.SURPLUS for violation in wrong)
    if len(plan.slots) - surplus + len(missing) > MAX_TURNS:
        missing = [replace(violation, gave_way_to=Fact.TURN_LIMIT) for violation in missing]
    return wrong + missing


def _about(slot: Slot, cause: Cause) -> Violation:
    return Violation(Rule.TURNS_EXIST, cause, slot.chore_id, (slot.ref,), slot.holder_id, slot.day)


class _SeriesCheck:
    """Compares one series' turns with the occurrences of its chore."""

    def __init__(self, plan: JudgedPlan, occurrences: Occurrences, series: Series) -> None:
        self._plan = plan
        self._occurrences = occurrences
        self._series = series
        self._chore = occurrences.chore
        self._hands = 1 if series.owner_id else self._chore.people
        here = [slot for slot in plan.by_chore[series.chore_id] if self._counts(slot)]
        self._open = still_open(here)
        self._planned: dict[Window, list[Slot]] = defaultdict(list)
        # Turns that this round cannot change: settled ones, and those of other rounds.
        self._fixed: dict[Window, list[Slot]] = defaultdict(list)
        elsewhere = [slot for slot in occurrences.turns_elsewhere() if self._counts(slot)]
        settled = [slot for slot in here if slot.settled]
        for slot in settled + elsewhere:
            window = occurrences.counted_for(slot) if slot.settled else occurrences.of_turn(slot)
            if window:
                self._fixed[window].append(slot)

    def _counts(self, slot: Slot) -> bool:
        """Return whether the turn counts for this series.

        A settled turn from when the chore was of another kind counts for every series.
        """
        is_of_another_kind = slot.own != (self._series.owner_id is not None)
        return slot.series == self._series or (is_of_another_kind and slot.settled)

    def find_wrong(self) -> Iterator[Violation]:
        """Yield the open turns that should not be as they are, and note each one's occurrence."""
        for slot in self._open:
            window = self._occurrences.of_turn(slot)
            if window is None or self._has_no_room(window, slot):
                yield _about(slot, Cause.SURPLUS)
                continue
            self._planned[window].append(slot)
            if self._is_misplaced(slot, window):
                yield _about(slot, Cause.MISPLACED)

    def find_missing(self) -> Iterator[Violation]:
        for window in self._occurrences.windows:
            yield from self._missing_from(window)

    def _has_no_room(self, window: Window, slot: Slot) -> bool:
        others = [*self._fixed[window], *self._planned[window]]
        is_another_job = any(other.team != slot.team for other in others)
        return is_another_job or len(others) >= self._hands

    def _is_misplaced(self, slot: Slot, window: Window) -> bool:
        chore, day = self._chore, slot.decided_day
        is_on_its_date = chore.is_one_off and day == chore.first_due
        if slot.lasts != chore.lasts or not (chore.is_in_season(day) or is_on_its_date):
            return True
        is_too_early = chore.first_due and day < chore.first_due
        is_off_its_set_day = chore.has_set_days and not window.has(day)
        if not (is_too_early or is_off_its_set_day) or self._was_moved(slot):
            return False
        if is_too_early or chore.lasts != Lasts.UNTIL_DONE:
            return True
        # It is late, which is right only if its date has passed or nobody could do it then.
        date_is_ahead = window.first_day >= self._plan.facts.today
        return date_is_ahead and bool(self._able_on(window.first_day, window))

    def _was_moved(self, slot: Slot) -> bool:
        """Return whether members chose the turn's day, which need not be one of the chore's."""
        team = [other for other in self._plan.by_chore[slot.chore_id] if other.team == slot.team]
        has_one_day = slot.first_day == slot.last_day
        is_chosen = any(other.chosen for other in team)
        return is_chosen and (has_one_day or self._chore.lasts == Lasts.UNTIL_DONE)

    def _missing_from(self, window: Window) -> Iterator[Violation]:
        fixed, planned = self._fixed[window], self._planned[window]
        short_by = self._hands - len(fixed) - len(planned)
        if short_by <= 0 or (fixed and not self._has_a_part_to_deal_again(window)):
            return
        if planned:
            days = self._plan.facts.days_left(planned[0].first_day, planned[0].last_day)
        else:
            days = self._occurrences.days_left(window)
        if not days:
            return
        settled_here = [slot for slot in fixed if slot.ref in self._plan.stored]
        most_hands = max(self._hands_on(day, window, planned, settled_here) for day in days)
        for hand in range(len(planned) + 1, len(planned) + short_by + 1):
            yield Violation(
                Rule.TURNS_EXIST,
                Cause.MISSING,
                self._chore.id,
                refs(planned),
                self._series.owner_id,
                planned[0].day if planned else days[0],
                gave_way_to=None if hand <= most_hands else Fact.NOBODY_THERE,
            )

    def _has_a_part_to_deal_again(self, window: Window) -> bool:
        """Return whether a settled job gains a turn: it lost a part, and was not skipped."""
        fixed = self._fixed[window]
        teams = {slot.team for slot in fixed}
        if still_open(fixed) or len(teams) > 1 or any(slot.skipped for slot in fixed):
            return False
        return fixed[0].series == self._series and self._occurrences.has_lost_a_part(window, fixed)

    def _hands_on(self, day: date, window: Window, planned: list[Slot], settled: list[Slot]) -> int:
        """Return how many could do the job that day, with those who have it already."""
        holders = [slot for slot in planned if self._plan.is_home(slot.decided_holder_id, day)]
        others = set(self._able_on(day, window)) - involved_in([*planned, *settled])
        return len(holders) + len(others)

    def _able_on(self, day: date, window: Window) -> list[int]:
        facts = self._plan.facts
        home = facts.days_home
        if owner := self._series.owner_id:
            return [owner] if day in home[owner] else []
        members = list(facts.members_sharing)
        pinned_to = self._chore.pinned_on(window.falls_on)
        if pinned_to in facts.helpers:
            members.append(pinned_to)
        return [m for m in members if self._plan.is_able(m, self._chore, day)]
