"""The slots of a plan: one for each turn that the round should have.

1. Settled turns stay as they are.
2. `matching.py` matches the open turns to their chore's occurrences.
3. An open turn keeps its holder and day as far as it can, if it is held or if members or an admin
   have chosen it. Any other becomes undecided.
4. An occurrence gets an undecided slot for each person that it lacks.

Say that it is Wednesday, and "Cook" is daily and needs two people. Monday's and Tuesday's turns
stay, done or not. Ada took one of Friday's over from Ben, so that stays too. In a new split, the
nine others are undecided: two a day, and the second of Friday's.

An occurrence is named by its chore, the day on which it first fell and its number on that day, as
in "7-20270301-1". A slot's ref is that name. The second person in an occurrence adds "-02" to it,
and a member's own turn adds their id.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count, islice

from django.utils.translation import gettext as _

from allocator.problem import MAX_TURNS
from chores_site.households.errors import Refusal, RefusedError
from chores_site.rounds.life import Lasts
from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.matching import Job, match
from chores_site.rounds.planning.occurrences import Occurrences
from chores_site.rounds.planning.schedule import Window
from chores_site.rounds.planning.slot import Series, Slot


def build_slots(facts: RoundFacts, *, hold: bool = False, add: bool = True) -> list[Slot]:
    """Return the round's slots. `hold` holds every turn, and `add` adds those that are missing."""
    slots = [slot for slot in facts.slots if slot.settled]
    availability = Availability(facts)
    here = _by_chore(facts.slots)
    known = _by_chore([*facts.slots, *facts.elsewhere])
    for chore in facts.chores_planned:
        occurrences = Occurrences(chore, facts)
        for series in facts.series_of(chore):
            builder = _Builder(occurrences, series, availability, known[chore.id])
            for job in match(occurrences, series, here[chore.id], availability):
                kept = builder.keep_turns(job, hold=hold)
                slots += kept
                if add:
                    slots += builder.add_turns(job, kept)
        if not hold:
            _check_number(slots)
    return slots


def _by_chore(slots: Iterable[Slot]) -> dict[int, list[Slot]]:
    found = defaultdict(list)
    for slot in slots:
        found[slot.chore_id].append(slot)
    return found


def _check_number(slots: list[Slot]) -> None:
    if len(slots) > MAX_TURNS:
        message = _(
            "A round can have at most %d turns. Make some chores less frequent, or the "
            "round shorter."
        )
        raise RefusedError(Refusal.TOO_MANY, message % MAX_TURNS)


class _Builder:
    """Builds the open slots of one series."""

    def __init__(
        self,
        occurrences: Occurrences,
        series: Series,
        availability: Availability,
        known: list[Slot],
    ) -> None:
        self._occurrences = occurrences
        self._chore = occurrences.chore
        self._series = series
        self._owner = series.owner_id
        self._availability = availability
        self._facts = availability.facts
        self._hands = 1 if self._owner else self._chore.people
        self._withdrawn = [slot for slot in self._facts.withdrawn if slot.series == series]
        self._in_use = {slot.occurrence for slot in known if slot.series == series}
        self._names = self._in_use | {slot.occurrence for slot in self._withdrawn}

    def keep_turns(self, job: Job, *, hold: bool) -> list[Slot]:
        """Return the job's open turns, as many as it needs, each held or undecided."""
        room = max(self._hands - len(job.fixed), 0)
        team = sorted(job.team, key=self._claim_to_stay, reverse=True)[:room]
        team = [self._fit(slot, job) for slot in team]
        team = [self._hold(slot) if hold or slot.chosen else slot.undecided() for slot in team]
        if self._has_lost_its_agreed_day(job, team):
            team = [slot.undecided() for slot in team]
        if any(self._is_held(slot) for slot in team):
            return team if all(slot.day for slot in team) else self._cut_to_allowed_days(team)
        if self._occurrences.days_left(job.window):
            return [self._within(job.window, slot) for slot in team]
        # The window has passed. Only a choice could keep the turn off its set day.
        is_bound_to_that_day = self._chore.has_set_days and self._chore.lasts != Lasts.UNTIL_DONE
        return [] if is_bound_to_that_day else self._cut_to_allowed_days(team)

    def _cut_to_allowed_days(self, team: list[Slot]) -> list[Slot]:
        """Cut the windows of turns that need a new day to the chore's season and first due day.

        Either may have changed since the window was planned.
        """
        chore = self._chore
        cut = []
        for slot in team:
            left = self._facts.days_left(slot.first_day, slot.last_day)
            if all(map(chore.is_on, left)) or left == [chore.first_due]:
                cut.append(slot)
            elif days := [day for day in left if chore.is_on(day)]:
                first = min(days[0], slot.day or days[0])
                cut.append(replace(slot, first_day=first, last_day=days[-1]))
            elif slot.day:
                cut.append(slot)
        return cut

    def _has_lost_its_agreed_day(self, job: Job, team: list[Slot]) -> bool:
        """Return whether the choice that kept the team off the chore's days has fallen through."""
        was_chosen = any(slot.chosen for slot in job.team)
        if not was_chosen or any(slot.chosen for slot in team + job.fixed):
            return False
        chore = self._chore
        day = job.team[0].day or job.window.first_day
        is_too_early = chore.first_due is not None and day < chore.first_due
        return is_too_early or (chore.has_set_days and not job.window.has(day))

    def _claim_to_stay(self, slot: Slot) -> tuple[bool, bool, bool]:
        is_pinned = slot.holder_id == self._chore.pinned_member(slot)
        return self._availability.can_keep(slot), slot.chosen, is_pinned

    def _is_held(self, slot: Slot) -> bool:
        # A member's own turn has its member even while it is undecided.
        if slot.own:
            return slot.day is not None or slot.chosen
        return slot.planned_for_id is not None

    def _fit(self, slot: Slot, job: Job) -> Slot:
        """Return the turn as a part of this occurrence of the chore as it now is."""
        window = job.window
        was_in = self._occurrences.of_turn(slot)
        slot = self._belonging_to(window, slot)
        if not job.keeps_its_day:
            return self._within(window, replace(slot, day=None))
        was_moved_or_is_late = not window.has(slot.day) or window.last_day < self._facts.today
        is_as_agreed = was_in == window and any(other.agreed for other in job.team)
        if was_moved_or_is_late or is_as_agreed or window not in self._occurrences.windows:
            return slot
        fitted = replace(slot, first_day=window.first_day, last_day=window.last_day)
        # A shorter window must not take from a late turn the only days on which its holder is home.
        is_lost = self._availability.can_keep(slot) and not self._availability.can_keep(fitted)
        if was_in == window and is_lost:
            return slot
        return fitted

    def _belonging_to(self, window: Window, slot: Slot) -> Slot:
        chore = self._chore
        return replace(
            slot,
            falls_on=chore.first_due if chore.is_one_off else window.falls_on,
            number=window.number,
            one_off=chore.is_one_off,
            lasts=chore.lasts,
        )

    def _within(self, window: Window, slot: Slot) -> Slot:
        """Return the slot in that window, or in the first later days on which it can be done."""
        days = self._occurrences.days_left(window)
        first = days[0]
        if self._chore.lasts == Lasts.UNTIL_DONE:
            possible = (day for day in days if self._availability.possible_on(slot, day))
            first = next(possible, first)
        if window.has(first):
            return replace(slot, first_day=window.first_day, last_day=window.last_day)
        last = max(day for day in self._facts.week_of(first) if day in days)
        return replace(slot, first_day=first, last_day=last)

    def _hold(self, slot: Slot) -> Slot:
        """Return the turn unchanged if its holder can keep it.

        Otherwise clear only its day if it can stay with them, or else make it undecided.
        """
        availability = self._availability
        holder = slot.holder_id
        if availability.can_keep(slot):
            return slot
        if holder is None or not availability.can_do(holder, slot):
            return slot.undecided()
        # Days away shrink a share, so a turn that is only dropped from its day goes to the search.
        stays_theirs = slot.day is None or slot.adjusted or self._facts.is_team_job(slot)
        if stays_theirs and availability.home_between(holder, slot.first_day, slot.last_day):
            return replace(slot, day=None)
        return slot.undecided()

    def add_turns(self, job: Job, kept: list[Slot]) -> list[Slot]:
        """Return an undecided slot for each person that the job lacks."""
        lacking = self._hands - len(job.fixed) - len(kept)
        if lacking <= 0 or job.window not in self._occurrences.windows or self._is_over(job):
            return []
        if kept:
            model = kept[0].undecided()
        elif self._occurrences.days_left(job.window):
            model = self._within(job.window, self._new_slot(job))
        else:
            return []
        used = {slot.ref for slot in (*job.fixed, *kept)}
        unused = (ref for ref in self._refs(model.occurrence) if ref not in used)
        return [replace(model, ref=ref) for ref in islice(unused, lacking)]

    def _is_over(self, job: Job) -> bool:
        """Return whether the job gets no more turns. A begun job regains only a withdrawn part."""
        if not job.fixed:
            return False
        if any(slot.skipped for slot in job.fixed):
            return True
        if not all(slot.settled and slot.team == job.fixed[0].team for slot in job.fixed):
            return True
        is_of_this_series = job.fixed[0].series == self._series
        return not (is_of_this_series and self._occurrences.has_lost_a_part(job.window, job.fixed))

    def _new_slot(self, job: Job) -> Slot:
        window = job.window
        name = self._name(job)
        slot = Slot(
            ref=name,
            occurrence=name,
            chore_id=self._chore.id,
            first_day=window.first_day,
            last_day=window.last_day,
            lasts=self._chore.lasts,
            own=self._owner is not None,
            planned_for_id=self._owner,
        )
        return self._belonging_to(window, slot)

    def _name(self, job: Job) -> str:
        """Return the name that the occurrence had when it was withdrawn, or else a new one."""
        window = job.window
        if job.fixed:
            return job.fixed[0].occurrence
        for slot in reversed(self._withdrawn):
            if self._occurrences.of_turn(slot) == window and slot.occurrence not in self._in_use:
                return slot.occurrence
        names = (f"{self._chore.id}-{window.falls_on:%Y%m%d}-{n}" for n in count(window.number))
        name = next(name for name in names if name not in self._names)
        self._names.add(name)
        return name

    def _refs(self, name: str) -> Iterator[str]:
        if self._owner:
            yield f"{name}-{self._owner}"
            return
        yield name
        yield from (f"{name}-0{place}" for place in count(2))
