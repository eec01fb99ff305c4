"""Matching the turns that a series has to the occurrences that its chore calls for.

Most turns belong to an occurrence already. After a change to the chore, an open turn that belongs
to none is given to one that has no turn, and so keeps its holder. One that is left over is dropped.

Say that Ben has taken over Tuesday's bins, and bin day becomes Thursday. His turn is matched to
Thursday's occurrence, and will be planned on that day.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date

from chores_site.rounds.life import Lasts
from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.occurrences import Occurrences
from chores_site.rounds.planning.schedule import Window
from chores_site.rounds.planning.slot import Series, Slot

# The open turns of one occurrence.
Team = list[Slot]


@dataclass
class Job:
    """An occurrence, with the turns that it has."""

    window: Window
    # Settled turns, and those of other rounds.
    fixed: list[Slot] = field(default_factory=list)
    team: Team = field(default_factory=list)
    # Whether the team's day is still one that the chore allows.
    keeps_its_day: bool = False


def match(
    occurrences: Occurrences, series: Series, turns: list[Slot], availability: Availability
) -> list[Job]:
    """Return a job for each occurrence. `turns` are all that the chore has in this round."""
    matcher = _Matcher(occurrences, availability)
    is_own = series.owner_id is not None
    settled = [slot for slot in turns if slot.settled]
    for slot in settled + occurrences.turns_elsewhere():
        # A settled turn from when the chore was of another kind counts for every series.
        if slot.series == series or (slot.settled and slot.own != is_own):
            matcher.add_fixed(slot)
    matcher.add_open(slot for slot in turns if slot.series == series and not slot.settled)
    return list(matcher.jobs.values())


class _Matcher:
    def __init__(self, occurrences: Occurrences, availability: Availability) -> None:
        self._occurrences = occurrences
        self._availability = availability
        self._chore = occurrences.chore
        self._today = availability.facts.today
        self.jobs = {window: Job(window) for window in occurrences.windows}
        self._begun: dict[str, list[Slot]] = defaultdict(list)

    def _job(self, window: Window) -> Job:
        return self.jobs.setdefault(window, Job(window))

    def add_fixed(self, slot: Slot) -> None:
        if slot.settled:
            self._begun[slot.team].append(slot)
            window = self._occurrences.counted_for(slot)
        else:
            window = self._occurrences.of_turn(slot)
        if window:
            self._job(window).fixed.append(slot)

    def add_open(self, slots: Iterable[Slot]) -> None:
        """Match each team of open turns to an occurrence.

        Teams that can stay on their days go first, and among those the chosen ones.
        """
        by_name = defaultdict(list)
        for slot in slots:
            by_name[slot.team].append(slot)
        chosen = [team for team in by_name.values() if self._is_chosen(team)]
        others = [team for team in by_name.values() if not self._is_chosen(team)]
        for find in (self._own_if_it_can_stay, self._any_with_its_day):
            chosen = self._match(chosen, find, keeps_its_day=True)
        others = self._match(others, self._own_with_its_day, keeps_its_day=True)
        spoken_for = set()
        for team in others:
            spoken_for.update(self._own_if_it_can_stay(team))

        def another_with_its_day(team: Team) -> list[Window]:
            return [window for window in self._any_with_its_day(team) if window not in spoken_for]

        others = self._match(others, another_with_its_day, keeps_its_day=True)
        others = self._match(others, self._own_if_it_can_stay, keeps_its_day=True)
        self._match(chosen + others, self._nearest, keeps_its_day=False)

    def _match(
        self, teams: list[Team], find: Callable[[Team], Iterable[Window]], *, keeps_its_day: bool
    ) -> list[Team]:
        """Give each team the first free occurrence that `find` offers. Return those with none."""
        unmatched = []
        for team in teams:
            for window in find(team):
                job = self._job(window)
                if self._is_free_for(team, job):
                    job.team = team
                    job.keeps_its_day = keeps_its_day
                    break
            else:
                unmatched.append(team)
        return unmatched

    def _is_free_for(self, team: Team, job: Job) -> bool:
        name = team[0].team
        if job.team or any(slot.team != name for slot in job.fixed):
            return False
        # Once a part of a job is settled, the rest cannot go to another occurrence.
        return not self._begun[name] or job.window == self._occurrences.of_turn(team[0])

    def _is_chosen(self, team: Team) -> bool:
        return any(slot.chosen for slot in (*team, *self._begun[team[0].team]))

    def _own_with_its_day(self, team: Team) -> list[Window]:
        window = self._occurrences.of_turn(team[0])
        return [window] if window and self._has_its_day(window, team) else []

    def _any_with_its_day(self, team: Team) -> list[Window]:
        return [window for window in self._occurrences.windows if self._has_its_day(window, team)]

    def _has_its_day(self, window: Window, team: Team) -> bool:
        return window.has(team[0].day) and window.last_day >= self._today

    def _own_if_it_can_stay(self, team: Team) -> list[Window]:
        window = self._occurrences.of_turn(team[0])
        return [window] if window and self._can_stay(team, window) else []

    def _can_stay(self, team: Team, window: Window) -> bool:
        """Return whether the chore allows the team's day, which may be outside the window."""
        chore = self._chore
        first = team[0]
        day = first.day or first.first_day
        waits = chore.lasts == Lasts.UNTIL_DONE
        if self._has_its_day(window, team):
            return True
        if not chore.is_in_season(day) or (first.lasts != chore.lasts and not waits):
            return False
        if self._is_chosen(team) and (waits or first.first_day == first.last_day):
            return True
        if chore.first_due and day < chore.first_due:
            return False
        if not chore.has_set_days or window.has(day):
            return True
        # A late turn goes back to its date, if somebody can now do it then.
        date_is_ahead = window.first_day >= self._today
        return waits and not (date_is_ahead and self._can_be_done_on(first, window.first_day))

    def _can_be_done_on(self, slot: Slot, day: date) -> bool:
        facts = self._availability.facts
        is_in_the_round = facts.starts_on <= day <= facts.ends_on
        return is_in_the_round and bool(self._availability.possible_on(slot, day))

    def _nearest(self, team: Team) -> list[Window]:
        """Return the occurrences with days left: the team's own, and then the nearest first."""
        own = self._occurrences.of_turn(team[0])
        day = team[0].day or team[0].first_day
        in_order = sorted(self._occurrences.windows, key=lambda w: (w != own, w.distance_to(day)))
        return [window for window in in_order if self._occurrences.days_left(window)]
