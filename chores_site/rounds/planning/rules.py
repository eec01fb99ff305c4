"""Who may take which slot. Members and chores go by their ids.

What limits a slot becomes a constraint on its turn. A settled or agreed slot, or one of a pinned
chore, is pinned. Whoever is away throughout its window is barred from it. The slots of one
occurrence stay apart, and those of a chore that one person keeps stay together.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from allocator.problem import Pin, Turn
from chores_site.rounds.planning.facts import ChoreFacts, RoundFacts, Slot, days_from
from chores_site.rounds.planning.inputs import Inputs
from chores_site.rounds.planning.presence import Presence
from chores_site.rounds.planning.spacing import Spacing


@dataclass(frozen=True)
class Rules:
    # The problem's people.
    ids: list[int]
    facts: RoundFacts
    inputs: Inputs
    presence: Presence

    def home(self, slot: Slot) -> set[int]:
        return {member for member in self.ids if self.presence.days_for(member, slot)}

    def marked_cannot(self, slot: Slot) -> set[int]:
        return {m for m in self.ids if self.inputs.marks.get((m, slot.chore_id)) == "cannot"}

    def able(self, slot: Slot) -> set[int]:
        """Today's "can't" marks count too, which may be newer than those of the inputs."""
        today = self.facts.cannot.get(slot.chore_id, set())
        return self.home(slot) - self.marked_cannot(slot) - today

    def choose_shared_days(self, slots: Sequence[Slot]) -> list[Slot]:
        """Give each occurrence for several people its day first, one on which enough are home."""
        days: dict[str, date] = {s.occurrence: s.day for s in slots if s.day}
        before = {slot.occurrence: slot.day for slot in self.facts.slots}
        spacing, busy, found = Spacing(self.facts, slots), Counter(days.values()), []
        for slot in slots:
            chore = self.facts.chore_by_id.get(slot.chore_id)
            if slot.day or not chore or chore.people == 1:
                found.append(slot)
                continue
            if slot.occurrence not in days:
                ranks = {
                    day: (
                        max(chore.people - len(self.able(replace(slot, day=day))), 0),
                        day != before.get(slot.occurrence),
                        spacing.days_off(slot, day),
                        busy[day],
                    )
                    for day in days_from(max(slot.first_day, self.facts.today), slot.last_day)
                }
                days[slot.occurrence] = day = min(ranks, key=ranks.__getitem__)
                spacing.book(slot, day)
                busy[day] += 1
            day = days[slot.occurrence]
            first, last = min(slot.first_day, day), max(slot.last_day, day)
            found.append(replace(slot, day=day, first_day=first, last_day=last))
        return found

    def turns(self, slots: Sequence[Slot], place: dict[int, int]) -> tuple[Turn, ...]:
        """`place` has each chore's index in the problem."""
        occurrences, labels = defaultdict(list), dict[str, int]()
        for slot in slots:
            occurrences[slot.occurrence].append(slot)
        bundles, turns = self._bundle_kept(slots), []
        for slot in slots:
            others = [other for other in occurrences[slot.occurrence] if other is not slot]
            together, passed_over = bundles.get(slot.ref, (None, set()))
            turn = Turn(
                chore=place[slot.chore_id],
                ref=slot.ref,
                apart=labels.setdefault(slot.occurrence, len(labels)) if others else None,
                together=together,
            )
            able = self.able(slot) - passed_over - {other.taken_by for other in others}
            free = [other for other in occurrences[slot.occurrence] if not other.member_id]
            taken = {other.member_id for other in others}
            turns.append(
                self._constrain(
                    turn,
                    slot,
                    able,
                    may_pin=free[:1] in ([], [slot]) or bool(slot.member_id),
                    taken=taken,
                )
            )
        return tuple(turns)

    def _constrain(
        self, turn: Turn, slot: Slot, able: set[int], *, may_pin: bool, taken: set[int | None]
    ) -> Turn:
        owner, marked = slot.member_id, self.marked_cannot(slot)
        if owner and slot.agreed and not slot.settled:
            return replace(turn, pinned_to=self.ids.index(owner), pin="agreed")
        # An owner with a "can't" had done the turn when it was split, and has unticked it since.
        if owner and (slot.settled or owner in marked):
            pin: Pin = "done" if slot.settled == "done" else "past"
            return replace(turn, pinned_to=self.ids.index(owner), pin=pin)
        chore = self.facts.chore_by_id.get(slot.chore_id)
        pinned_to = chore.pinned_to if chore and may_pin else None
        if pinned_to and pinned_to in able - taken and owner in (None, pinned_to):
            return replace(turn, pinned_to=self.ids.index(pinned_to), pin="admin")
        # The problem knows of `marked` through the marks themselves.
        barred = set(self.ids) - able - marked - {owner}
        return replace(turn, barred=tuple(i for i, m in enumerate(self.ids) if m in barred))

    def _bundle_kept(self, slots: Sequence[Slot]) -> dict[str, tuple[int, set[int]]]:
        """For each slot of a chore that one person keeps: its bundle, and who is passed over.

        All its turns are one bundle if somebody is home for them all. Otherwise the first bundle is
        as large as anybody can take, and so on. Whoever has begun carries on, and whoever kept it
        last time is passed over if somebody else can.
        """
        groups = defaultdict(list)
        begun: dict[ChoreFacts, Counter[int | None]] = defaultdict(Counter)
        for slot in slots:
            chore = self.facts.chore_by_id.get(slot.chore_id)
            if chore and chore.kind == "kept":
                groups[chore, slot.member_id].append(slot)
                begun[chore][slot.member_id] += bool(slot.settled)
        found: dict[str, tuple[int, set[int]]] = {}
        for (chore, owner), left in groups.items():
            keeper = chore.pinned_to or next((m for m, n in begun[chore].most_common(1) if n), None)
            while left:
                covers = {m: [s for s in left if m in self.able(s)] for m in self.ids}
                bundle = left if owner else covers.get(keeper or 0) or max(covers.values(), key=len)
                bundle = bundle or left
                open_slots = [slot for slot in bundle if not slot.settled]
                able = set(self.ids).intersection(*map(self.able, open_slots))
                others = able - {self.facts.last_keepers.get(chore.id)}
                takers = {keeper} if keeper in able else others or able
                found |= dict.fromkeys(
                    (s.ref for s in bundle), (len(found), set(self.ids) - takers)
                )
                left = [slot for slot in left if slot.ref not in found]
        return found
