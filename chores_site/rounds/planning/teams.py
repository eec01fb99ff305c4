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

from chores_site.rounds.planning.ability import Ability
from chores_site.rounds.planning.facts import Slot, days_from
from chores_site.rounds.planning.spacing import Spacing


class _Drawbacks(NamedTuple):
    """What makes a day a poor choice. Earlier fields count first."""

    hands_missing: int
    breaks_an_agreement: bool
    hands_busy: int
    is_off_its_usual_day: bool
    holders_away: int
    is_a_change: bool
    is_off_its_habit: bool
    days_off_its_rhythm: float
    other_jobs: int


def choose_days(slots: Sequence[Slot], ability: Ability) -> list[Slot]:
    """The same slots, with one day for all the open turns of each team."""
    chooser = _Chooser(slots, ability)
    placed: dict[str, Slot] = {}
    for team in _find_teams(slots, ability):
        if any(slot.day is None for slot in team):
            placed |= {slot.ref: slot for slot in chooser.place(team)}
    return [placed.get(slot.ref, slot) for slot in slots]


def _find_teams(slots: Sequence[Slot], ability: Ability) -> list[list[Slot]]:
    teams = defaultdict(list)
    for slot in slots:
        if ability.facts.is_team_job(slot):
            teams[slot.occurrence].append(slot)
    return list(teams.values())


class _Chooser:
    def __init__(self, slots: Sequence[Slot], ability: Ability) -> None:
        self._ability, self._facts = ability, ability.facts
        self._spacing = Spacing(self._facts, slots)
        self._jobs = Counter({slot.team: slot.day for slot in slots}.values())
        self._before = {slot.ref: slot.day for slot in self._facts.slots}

    def place(self, team: list[Slot]) -> list[Slot]:
        """Its open turns, on the best day."""
        hands = [slot for slot in team if not slot.settled]
        day = min(self._days_for(hands), key=partial(self._weigh, team, hands))
        self._spacing.book(hands[0], day)
        self._jobs[day] += 1
        return [self._put_on(slot, day) for slot in hands]

    def _days_for(self, hands: list[Slot]) -> list[date]:
        days = set()
        for slot in hands:
            days.update(days_from(max(slot.first_day, self._facts.today), slot.last_day))
        # An agreed day stands even once it has passed, but nobody new is given a day in the past.
        if all(slot.ref in self._before for slot in hands):
            days.update(slot.day for slot in hands if slot.agreed and slot.day)
        return sorted(days)

    def _weigh(self, team: list[Slot], hands: list[Slot], day: date) -> _Drawbacks:
        finished = {slot.holder_id for slot in team if slot.settled}
        able = self._ability.able_on(team[0].chore_id, day) - finished
        coming = {slot.holder_id for slot in hands if self._holder_can_come(slot, day)}
        is_a_change = day not in (self._before.get(slot.ref) for slot in team)
        return _Drawbacks(
            hands_missing=max(len(hands) - len(able | coming), 0),
            breaks_an_agreement=is_a_change and any(slot.agreed for slot in hands),
            hands_busy=max(len(hands) - len(self._free_on(hands[0], day)), 0),
            is_off_its_usual_day=self._facts.usual_day(hands[0]) not in (None, day),
            holders_away=sum(slot.holder_id is not None for slot in hands) - len(coming),
            is_a_change=is_a_change,
            is_off_its_habit=self._spacing.habit(hands[0]) not in (None, day),
            days_off_its_rhythm=self._spacing.days_off(hands[0], day),
            other_jobs=self._jobs[day],
        )

    def _holder_can_come(self, slot: Slot, day: date) -> bool:
        """On a busy day only if they agreed to it, or if too few others are free."""
        if slot.holder_id is None or self._facts.is_away(slot.holder_id, day):
            return False
        if slot.agreed or not self._facts.is_busy(slot.holder_id, day):
            return True
        return len(self._free_on(slot, day)) < self._facts.chore_by_id[slot.chore_id].people

    def _free_on(self, slot: Slot, day: date) -> set[int]:
        able = self._ability.able_on(slot.chore_id, day)
        return {member for member in able if not self._facts.is_busy(member, day)}

    def _put_on(self, slot: Slot, day: date) -> Slot:
        if not self._holder_can_come(slot, day):
            slot = replace(slot, planned_for_id=None, handed_to_id=None, agreed=False)
        first, last = min(slot.first_day, day), max(slot.last_day, day)
        return replace(slot, day=day, first_day=first, last_day=last)
