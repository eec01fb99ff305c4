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

    def able(self, slot: Slot) -> set[int]:
        return self.home(slot) - self._cannot(slot.chore_id)

    def able_on(self, chore_id: int, day: date) -> set[int]:
        home = {member for member in self.ids if self.presence.is_home(member, day)}
        return home - self._cannot(chore_id)

    def _cannot(self, chore_id: int) -> set[int]:
        """Today's "can't" marks count too, which may be newer than those of the inputs."""
        return self.marked_cannot(chore_id) | self.facts.cannot.get(chore_id, set())
