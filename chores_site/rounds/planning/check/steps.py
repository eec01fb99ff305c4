"""The simple steps that might remove a finding, the least disturbing first.

A step gives a turn another day, another member or both, or exchanges the members of two turns. It
keeps rules 1 to 4 by the way in which it is built.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from datetime import date
from functools import cached_property
from itertools import chain

from chores_site.rounds.life import Lasts
from chores_site.rounds.planning.check.findings import Finding
from chores_site.rounds.planning.check.judged import (
    JudgedPlan,
    by_holder_and_day,
    involved_in,
    refs,
    still_open,
)
from chores_site.rounds.planning.check.violations import Cause, Fact, Rule
from chores_site.rounds.planning.slot import Slot

# The turns that a step changes, as they would be after it.
Step = tuple[Slot, ...]


class Steps:
    def __init__(self, plan: JudgedPlan, rotas: Set[int], weekly_rotas: Set[int]) -> None:
        self._plan = plan
        self._rotas = rotas
        self._weekly_rotas = weekly_rotas
        self.teams: dict[str, list[Slot]] = defaultdict(list)
        for slot in plan.slots:
            self.teams[slot.team].append(slot)
        self._days: dict[str, list[date]] = {}

    def what_holds(self, slot: Slot, rule: Rule) -> Rule | Fact | None:
        """Return what keeps a turn from being changed for that rule's sake."""
        if slot.settled:
            return Fact.SETTLED
        if slot.agreed or (rule == Rule.ROTAS and slot.covered):
            return Rule.CHOICES_STAY
        if rule != Rule.BUSY_DAYS and self._plan.is_planned_for_today(slot):
            return Fact.PLANNED_FOR_TODAY
        if rule > Rule.BUSY_DAYS and self._is_pinned_on_a_set_day(slot):
            return Rule.PINS
        return None

    def _is_pinned_on_a_set_day(self, slot: Slot) -> bool:
        chore = self._plan.facts.chore_by_id[slot.chore_id]
        has_one_day = chore.has_set_days and slot.first_day == slot.last_day
        return has_one_day and chore.pinned_member(slot) == slot.holder_id

    def to_try(self, finding: Finding, movable: list[Slot]) -> Iterator[Step]:
        if finding.cause == Cause.SAME_KEEPER:
            yield from self._new_keepers(finding)
            return
        if finding.rule == Rule.OVERLAPS:
            yield from self._out_of_an_overlap(finding, movable[0])
            return
        yield from self.moves(finding, movable)
        if finding.rule >= Rule.ROTAS:
            yield from self._exchanges(finding, movable)

    def moves(
        self, finding: Finding, movable: list[Slot], *, even_if_busy: bool = False
    ) -> Iterator[Step]:
        # The latest turn first, as its holder has had the least reason to count on it.
        for slot in sorted(movable, key=lambda slot: slot.decided_day, reverse=True):
            for member_id in self._takers(finding, slot):
                yield from self._give(slot, member_id, finding.rule, finding.days, even_if_busy)

    def _out_of_an_overlap(self, finding: Finding, slot: Slot) -> Iterator[Step]:
        """Yield the steps that change nobody's load, and then those that give the turn away."""
        new_days = self.moves(replace(finding, takers=[slot.decided_holder_id]), [slot])
        yield from filter(self._makes_no_overlap, new_days)
        others = [member for member in self._least_loaded_first if member != slot.holder_id]
        moves = self.moves(replace(finding, takers=others), [slot])
        give_aways = list(filter(self._makes_no_overlap, moves))
        if give_aways:
            takers = [step[0].decided_holder_id for step in give_aways]
            exchanges = self._exchanges(replace(finding, takers=takers), [slot])
            yield from filter(self._makes_no_overlap, exchanges)
        yield from give_aways

    def _makes_no_overlap(self, step: Step) -> bool:
        changed = refs(step)
        for slot in step:
            for other in self._lists.get((slot.holder_id, slot.day), ()):
                if other.ref not in changed and self._plan.facts.overlap(slot, other):
                    return False
        return True

    @cached_property
    def _lists(self) -> dict[tuple[int | None, date | None], list[Slot]]:
        return by_holder_and_day(self._plan.slots)

    @cached_property
    def _least_loaded_first(self) -> list[int]:
        shares = self._plan.shares
        loads = Counter[int | None]()
        for slot in self._plan.slots:
            if not slot.own:
                loads[slot.planned_for_id] += slot.size
        return sorted(shares, key=lambda member: loads[member] / shares[member])

    def _takers(self, finding: Finding, slot: Slot) -> Sequence[int]:
        if finding.takers is not None:
            return finding.takers
        holder = slot.decided_holder_id
        others = [member_id for member_id in self._plan.shares if member_id != holder]
        return others if finding.rule == Rule.ROTAS else [holder, *others]

    def _exchanges(self, finding: Finding, movable: list[Slot]) -> Iterator[Step]:
        for slot in movable:
            for other in self._partners_for(slot, finding):
                ours = next(
                    self._give(slot, other.decided_holder_id, finding.rule, finding.days), ()
                )
                theirs = next(self._give(other, slot.decided_holder_id, finding.rule), ())
                if ours and theirs and not _doubles_a_day(ours + theirs):
                    yield ours + theirs

    def _partners_for(self, slot: Slot, finding: Finding) -> Iterator[Slot]:
        """Yield other members' turns of a rota, or of the chore of a turn that overlaps.

        Any other exchange is just two steps.
        """
        if slot.chore_id in self._weekly_rotas:
            chore_ids = self._weekly_rotas
        else:
            chore_ids = self._rotas & {slot.chore_id}
        if finding.rule == Rule.ROTAS:
            # An exchange within a chore changes nobody's number of its turns.
            chore_ids = chore_ids - {slot.chore_id}
        elif finding.rule == Rule.OVERLAPS:
            chore_ids = chore_ids | {slot.chore_id}
        for chore_id in sorted(chore_ids):
            for other in self._plan.by_chore[chore_id]:
                if other.holder_id == slot.holder_id or other.team == slot.team:
                    continue
                is_wanted = finding.takers is None or other.holder_id in finding.takers
                if is_wanted and not self.what_holds(other, Rule.ROTAS):
                    yield other

    def _new_keepers(self, finding: Finding) -> Iterator[Step]:
        """Yield steps that give all turns of a kept chore to one member, as they count as one."""
        for member_id in finding.takers or ():
            parts = [next(self._give(slot, member_id, Rule.ROTAS), ()) for slot in finding.turns]
            step = tuple(chain.from_iterable(parts))
            if all(parts) and not _doubles_a_day(step):
                yield step

    def _give(
        self,
        slot: Slot,
        member_id: int,
        rule: Rule,
        wanted_days: Sequence[date] | None = None,
        even_if_busy: bool = False,
    ) -> Iterator[Step]:
        """Yield each way to have the turn with that member, the best day first."""
        plan = self._plan
        partners = [other for other in self.teams[slot.team] if other.ref != slot.ref]
        is_new = member_id != slot.holder_id
        if is_new and (slot.own or slot.adjusted or member_id in involved_in(partners)):
            return
        given = slot.held_by(member_id) if is_new else slot
        hands = still_open(partners)
        chore = plan.facts.chore_by_id[slot.chore_id]
        # A team that lacks a hand is on the day that has the most, as rule 1 demands.
        is_complete = slot.own or len(partners) + 1 >= chore.people
        if rule == Rule.OVERLAPS and slot.covered and not is_complete:
            # Its stand-in would be needed for the empty place, at the same time.
            return
        can_change_day = is_complete and not any(self.what_holds(hand, rule) for hand in hands)
        for day in self._days_in_order(slot):
            if wanted_days is not None and day not in wanted_days:
                continue
            if is_new and not plan.is_able(member_id, chore, day):
                continue
            if plan.facts.is_busy(member_id, day) and not even_if_busy:
                continue
            if day == slot.day:
                if is_new:
                    yield (given,)
            elif can_change_day:
                team = (given, *hands)
                if all(plan.is_home(turn.decided_holder_id, day) for turn in team):
                    yield tuple(turn.on(day) for turn in team)

    def _days_in_order(self, slot: Slot) -> list[date]:
        if slot.ref in self._days:
            return self._days[slot.ref]
        facts = self._plan.facts
        chore = facts.chore_by_id[slot.chore_id]
        partners = [hand.holder_id for hand in self.teams[slot.team] if hand.ref != slot.ref]
        aim = chore.due_on(slot.falls_on) or slot.decided_day

        def drawbacks(day: date) -> tuple[bool, bool, bool, int]:
            a_partner_is_busy = any(facts.is_busy(partner, day) for partner in partners)
            is_unusual = day.weekday() not in chore.usual_days
            is_outside_its_window = not slot.first_day <= day <= slot.last_day
            return a_partner_is_busy, is_unusual, is_outside_its_window, abs((day - aim).days)

        days = self._plan.days_open_to(slot, self._plan.by_chore[slot.chore_id])
        self._days[slot.ref] = sorted(days, key=drawbacks)
        return self._days[slot.ref]


def _doubles_a_day(step: Step) -> bool:
    """Return whether two jobs of a chore that comes less than daily would be on the same day."""
    jobs = {(slot.chore_id, slot.day, slot.team) for slot in step if slot.lasts != Lasts.DAY}
    return len(jobs) > len({(chore_id, day) for chore_id, day, _team in jobs})
