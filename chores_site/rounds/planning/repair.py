"""Repair: bringing a stored plan in line with the facts, and moving no turn that need not move.

1. The plan check finds the avoidable violations. With none, nothing moves.
2. The turns that they name are released, and all others are held.
3. The search decides the released turns.

A busy day does not shrink a share. So a turn that goes to somebody else because of one stays
planned for its member, who then owes a favour.

If the members or their shares have changed before the round's first day, holding the other turns
may leave the lists unfair. The round is then shared out again, with as few moves as possible.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from allocator.split import Split
from chores_site.rounds.life import Lasts
from chores_site.rounds.planning import paying_back, plan
from chores_site.rounds.planning.check import Cause, Fact, Rule, Violation
from chores_site.rounds.planning.draft import Draft, build_draft
from chores_site.rounds.planning.facts import Owed, Past, RoundFacts
from chores_site.rounds.planning.inputs import Inputs
from chores_site.rounds.planning.plan import Plan
from chores_site.rounds.planning.slot import Slot
from chores_site.rounds.planning.slot_building import build_slots
from chores_site.rounds.planning.tally import Envy


@dataclass(frozen=True)
class Repair:
    facts: RoundFacts
    inputs: Inputs
    # What the check has found in the stored plan.
    violations: Sequence[Violation]
    # The round's newest split, and what it carries of the balance.
    before: Split
    carried: Sequence[Owed] = ()
    # Whether the round's lists pay back something that has since been called even.
    carries_what_is_even: bool = False

    @property
    def avoidable(self) -> list[Violation]:
        return [violation for violation in self.violations if violation.avoidable]

    @property
    def may_share_out_again(self) -> bool:
        return self.carries_what_is_even or any(v.rule == Rule.MEMBERS for v in self.violations)

    def is_needed(self) -> bool:
        """Return whether a rule is broken, or the split has the wrong people, turns or debts."""
        if self.avoidable or self.carries_what_is_even:
            return True
        now = self._draft(self.facts.slots).problem
        before = self.before.problem
        has_other_people = [p.ref for p in now.people] != [p.ref for p in before.people]
        # A turn has been put off to this round from an earlier one.
        lacks_a_turn = not {t.ref for t in now.turns} <= {t.ref for t in before.turns}
        return has_other_people or lacks_a_turn or now.carried_sizes != before.carried_sizes

    def make_plan(self, past: Past) -> Plan:
        """Return the repaired plan. If `may_share_out_again` is true, `past.keep` must be too."""
        is_full = any(v.gave_way_to == Fact.TURN_LIMIT for v in self.violations)
        slots = self._release(build_slots(self.facts, hold=True, add=not is_full))
        draft = self._draft(slots)
        held = plan.search_plan(draft, past, "best", self._find_debtors(draft))
        if len(draft.held) == len(draft.slots):
            # Nothing was searched for, so the lists still come from the earlier method and seed.
            origin = replace(self.before.origin, altered=True)
            held = replace(held, split=replace(held.split, origin=origin))
        if not self.may_share_out_again or all(_fairness(held)):
            return held
        free = [slot.undecided() if self._is_free_to_move(slot) else slot for slot in slots]
        shared_out = plan.search_plan(self._draft(free), replace(past, tally=Envy()))
        return max(held, shared_out, key=_fairness)

    def frees_an_occurrence(self, planned: Plan) -> bool:
        """Return whether the plan drops a rare turn or a one-off, which an earlier round may need.

        Say that next week has a one-off, and that its season now ends on Sunday. It is dropped
        there, and this week has to take it.
        """
        if self.facts.starts_on <= self.facts.today:
            # Every earlier round is over.
            return False
        kept = {slot.ref for slot in planned.slots}
        dropped = [slot for slot in self.facts.slots if slot.ref not in kept]
        return any(slot.lasts == Lasts.UNTIL_DONE for slot in dropped)

    def _draft(self, slots: Sequence[Slot]) -> Draft:
        draft = build_draft(self.facts, self.inputs, slots)
        return paying_back.carry_on(draft, self.inputs, self.carried, self.before.problem)

    def _release(self, slots: list[Slot]) -> list[Slot]:
        """Release the turns that need another member, where the search should say which.

        `build_slots` has released those of rules 1 to 3. Rotas, overlaps and new days need no
        search, so the check's own steps see to those.
        """
        stored = {slot.ref: slot for slot in self.facts.slots}
        released = set()
        for violation in self.avoidable:
            if not violation.step or violation.rule in (Rule.ROTAS, Rule.OVERLAPS):
                continue
            first = violation.step[0]
            is_an_exchange = any(slot.team != first.team for slot in violation.step)
            changes_hands = first.holder_id != stored[first.ref].holder_id
            if (changes_hands and not is_an_exchange) or self._loses_its_usual_day(violation):
                released.add(first.ref)
        return [slot.undecided() if slot.ref in released else slot for slot in slots]

    def _loses_its_usual_day(self, violation: Violation) -> bool:
        """Return whether a busy holder could keep the turn only by moving it off its usual day."""
        slot = violation.step[0]
        usual_days = self.facts.chore_by_id[slot.chore_id].usual_days
        if violation.cause != Cause.BUSY or slot.chosen or not usual_days or not slot.day:
            return False
        return slot.day.weekday() not in usual_days and len(violation.step) == 1

    def _find_debtors(self, draft: Draft) -> dict[str, int]:
        """Return the member whom each turn is planned for, where only a busy day takes it away."""
        busy: set[str] = set()
        for violation in self.avoidable:
            if violation.cause == Cause.BUSY:
                busy.update(violation.turns)
        debtors = {}
        for slot in self.facts.slots:
            member_id = slot.planned_for_id
            if slot.settled or slot.own or not (slot.covered or slot.ref in busy):
                continue
            if member_id in self.facts.helpers:
                continue
            if member_id in draft.availability.possible(slot) and member_id:
                debtors[slot.ref] = member_id
        return debtors

    def _is_kept_by_its_rota(self, slot: Slot) -> bool:
        """Return whether it is a rota's turn, unless it is planned for a member who may sit out."""
        if slot.covered and slot.planned_for_id in self.facts.with_no_free_day:
            return False
        return self.facts.chore_by_id[slot.chore_id].is_rota

    def _is_free_to_move(self, slot: Slot) -> bool:
        """Return whether sharing the round out again may move the turn.

        A rota is left to its own rule, and a turn that is planned for today stays.
        """
        if slot.settled or slot.chosen or slot.own or self._is_kept_by_its_rota(slot):
            return False
        return slot.day is None or slot.day > self.facts.today


def _fairness(planned: Plan) -> tuple[bool, ...]:
    """Return which guarantees a plan has, the most important first."""
    verdicts = planned.split.verdicts
    return (
        bool(verdicts.ef1.holds),
        verdicts.mms.holds is not False,
        bool(verdicts.pareto.holds),
        bool(verdicts.efx.holds),
        bool(verdicts.ef.holds),
    )
