"""Who is able to take a slot. Members and chores go by their ids."""

from dataclasses import dataclass
from datetime import date

from chores_site.rounds.planning.facts import RoundFacts, Slot
from chores_site.rounds.planning.inputs import Inputs
from chores_site.rounds.planning.presence import Presence


@dataclass(frozen=True)
class Ability:
    # The problem's people.
    ids: list[int]
    facts: RoundFacts
    inputs: Inputs
    presence: Presence

    def home(self, slot: Slot) -> set[int]:
        return {member for member in self.ids if self.presence.days_for(member, slot)}

    def marked_cannot(self, chore_id: int) -> set[int]:
        return {m for m in self.ids if self.inputs.marks.get((m, chore_id)) == "cannot"}

    def possible(self, slot: Slot) -> set[int]:
        return self.home(slot) - self._cannot(slot.chore_id)

    def free(self, slot: Slot) -> set[int]:
        return {member for member in self.possible(slot) if self.presence.free_days(member, slot)}

    def is_short_of_hands(self, slot: Slot) -> bool:
        """Whether somebody has to do it on a busy day."""
        free = self.free(slot)
        return len(free) < self._hands(slot) and free != self.possible(slot)

    def able(self, slot: Slot) -> set[int]:
        """Those who are free on its usual day. Failing that on any day, or else the busy too."""
        free = self.free(slot)
        if len(free) < self._hands(slot):
            return self.possible(slot)
        usual_day = self.facts.usual_day(slot)
        on_that_day = {
            m for m in free if usual_day and usual_day in self.presence.free_days(m, slot)
        }
        return on_that_day if len(on_that_day) >= self._hands(slot) else free

    def _hands(self, slot: Slot) -> int:
        chore = self.facts.chore_by_id.get(slot.chore_id)
        return chore.people if chore else 1

    def able_on(self, chore_id: int, day: date) -> set[int]:
        home = {member for member in self.ids if self.presence.is_home(member, day)}
        return home - self._cannot(chore_id)

    def _cannot(self, chore_id: int) -> set[int]:
        """Today's "can't" marks count too, which may be newer than those of the inputs."""
        return self.marked_cannot(chore_id) | self.facts.cannot.get(chore_id, set())
