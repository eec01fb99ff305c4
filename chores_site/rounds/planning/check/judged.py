"""A plan as the check looks at it: its turns by chore and by team, and who could take them."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from chores_site.rounds.life import Lasts
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.occurrences import Occurrences
from chores_site.rounds.planning.slot import Slot

# How far a turn may be from the day on which it falls due.
MOST_DAYS_OFF = 2


def by_team(slots: Iterable[Slot]) -> list[list[Slot]]:
    """Group turns by occurrence. A member's own turn is a team of one."""
    teams = defaultdict(list)
    for slot in slots:
        teams[slot.team].append(slot)
    return list(teams.values())


def by_holder_and_day(slots: Iterable[Slot]) -> dict[tuple[int | None, date | None], list[Slot]]:
    """Group the open turns by the list that they are on, and its day."""
    lists = defaultdict(list)
    for slot in still_open(slots):
        lists[slot.holder_id, slot.day].append(slot)
    return lists


def still_open(slots: Iterable[Slot]) -> list[Slot]:
    return [slot for slot in slots if not slot.settled]


def refs(slots: Iterable[Slot]) -> tuple[str, ...]:
    return tuple(slot.ref for slot in slots)


def involved_in(team: Iterable[Slot]) -> set[int | None]:
    """Return the members who have a part in a job, or had one and handed it over."""
    members = set()
    for slot in team:
        members.add(slot.planned_for_id)
        members.add(slot.handed_to_id)
    return members


def is_near(day: date, due: date) -> bool:
    return abs((day - due).days) <= MOST_DAYS_OFF


class JudgedPlan:
    def __init__(self, facts: RoundFacts, slots: Iterable[Slot]) -> None:
        self.facts = facts
        self.slots = list(slots)
        self.shares = facts.shares(self.slots)
        self.stored = {slot.ref: slot for slot in facts.slots}
        self.by_chore: dict[int, list[Slot]] = defaultdict(list)
        for slot in self.slots:
            self.by_chore[slot.chore_id].append(slot)

    def is_able(self, member_id: int, chore: ChoreFacts, day: date) -> bool:
        """Return whether a member of the round is at home, and has not marked the chore "can't"."""
        is_home = day in self.facts.days_home.get(member_id, ())
        return is_home and member_id not in self.facts.cannot.get(chore.id, ())

    def is_free(self, member_id: int, chore: ChoreFacts, day: date) -> bool:
        return self.is_able(member_id, chore, day) and not self.facts.is_busy(member_id, day)

    def is_home(self, member_id: int, day: date) -> bool:
        return not self.facts.is_away(member_id, day)

    def is_as_stored(self, slot: Slot) -> bool:
        before = self.stored.get(slot.ref)
        return before is not None and (before.holder_id, before.day) == (slot.holder_id, slot.day)

    def is_planned_for_today(self, slot: Slot) -> bool:
        """Return whether the turn is on its holder's list for today already."""
        return self.is_as_stored(slot) and slot.decided_day <= self.facts.today

    def days_open_to(self, slot: Slot, chore_slots: Iterable[Slot]) -> list[date]:
        """Return the days to which an open turn could go, with its own day among them.

        A turn that is tied to no day may go to any day of its occurrence on which its chore has no
        other turn. Its stored window does not limit it, as that may have been cut too narrowly, or
        before the chore changed.
        """
        facts = self.facts
        chore = facts.chore_by_id[slot.chore_id]
        days = set(facts.days_left(slot.first_day, slot.last_day))
        if not chore.has_set_days:
            days.update(self._days_of_its_occurrence(slot, chore))
        if due := chore.due_on(slot.falls_on):
            days.update(day for day in facts.days if is_near(day, due))
        if days <= {slot.day}:
            return list(days)
        if slot.own:
            chore_slots = [other for other in chore_slots if other.holder_id == slot.holder_id]
        days -= {other.day for other in chore_slots}
        days = {day for day in days if day >= facts.today and chore.is_on(day)}
        if slot.decided_day >= facts.today:
            days.add(slot.decided_day)
        return sorted(days)

    def _days_of_its_occurrence(self, slot: Slot, chore: ChoreFacts) -> list[date]:
        """Return the turn's week, or a rare occurrence's window as far as it is in this round."""
        if chore.lasts == Lasts.ROUND:
            return self.facts.week_of(slot.decided_day)
        if chore.lasts != Lasts.UNTIL_DONE:
            return []
        window = Occurrences(chore, self.facts).of_turn(slot)
        if window is None:
            return []
        return [day for day in self.facts.days if window.has(day)]
