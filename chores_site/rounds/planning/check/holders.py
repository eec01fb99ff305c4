"""Rules 2 to 4: a holder can do their turn, a team is a team, and what members chose stays."""

from collections.abc import Iterator, Sequence

from chores_site.rounds.life import State
from chores_site.rounds.planning.check.judged import (
    JudgedPlan,
    by_team,
    refs,
    still_open,
)
from chores_site.rounds.planning.check.violations import Cause, Rule, Violation
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.slot import Slot


def holder_can_do_it(plan: JudgedPlan) -> Iterator[Violation]:
    """Yield a violation for each open turn that its holder cannot do.

    These are always avoidable: a turn that nobody else can take is dropped.
    """
    facts = plan.facts
    for slot in still_open(plan.slots):
        holder, day = slot.decided_holder_id, slot.decided_day
        cause = why_unable(facts, slot)
        if cause is None and _is_away_for(facts, slot):
            cause = Cause.AWAY
        if cause:
            yield Violation(Rule.HOLDER_CAN_DO_IT, cause, slot.chore_id, (slot.ref,), holder, day)


def why_unable(facts: RoundFacts, slot: Slot) -> Cause | None:
    if facts.members[slot.decided_holder_id].has_left:
        return Cause.LEFT
    if slot.own:
        return None
    if _is_a_helper_for(facts, slot) and not facts.is_pinned_to(slot.decided_holder_id, slot):
        return Cause.HELPER
    if slot.holder_id in facts.cannot.get(slot.chore_id, ()):
        return Cause.CANNOT
    return None


def _is_a_helper_for(facts: RoundFacts, slot: Slot) -> bool:
    if slot.state == State.OVERDUE:
        # It may be from an earlier round, so waiting for this one's split does not count.
        return facts.members[slot.decided_holder_id].share_percent == 0
    return slot.holder_id in facts.helpers


def _is_away_for(facts: RoundFacts, slot: Slot) -> bool:
    holder, day = slot.decided_holder_id, slot.decided_day
    if day >= facts.today:
        return facts.is_away(holder, day)
    # A member who does not tick is taken to have done it on its day.
    days_left = facts.days_left(day, slot.last_day)
    return facts.members[holder].ticks and all(facts.is_away(holder, d) for d in days_left)


def teams(plan: JudgedPlan) -> Iterator[Violation]:
    for team in by_team(plan.slots):
        if len(team) < 2:
            continue
        hands = still_open(team)
        if not hands:
            continue
        chore_id = hands[0].chore_id
        day = hands[0].day
        holders = [slot.holder_id for slot in team]
        doubled = [slot for slot in hands if holders.count(slot.holder_id) > 1]
        if doubled:
            member_id = doubled[0].holder_id
            yield Violation(Rule.TEAMS, Cause.SAME_MEMBER, chore_id, refs(doubled), member_id, day)
        if len({slot.day for slot in hands}) > 1:
            yield Violation(Rule.TEAMS, Cause.DIFFERENT_DAYS, chore_id, refs(hands), None, day)


def choices_stay(plan: JudgedPlan, stored: Sequence[Violation]) -> Iterator[Violation]:
    """Yield a violation for each chosen turn that the plan has changed or dropped.

    `stored` has what rules 1 to 3 find in the stored plan, which a choice may give way to.
    """
    now = {slot.ref: slot for slot in plan.slots}
    for before in still_open(plan.facts.slots):
        after = now.get(before.ref)
        if not before.chosen or (after and _is_as_chosen(before, after)):
            continue
        yield Violation(
            Rule.CHOICES_STAY,
            Cause.UNDONE,
            before.chore_id,
            (before.ref,),
            before.holder_id,
            before.day,
            gave_way_to=_find_earlier_rule(plan, before, after, stored),
        )


def _is_as_chosen(before: Slot, after: Slot) -> bool:
    """Return whether the turn keeps what was chosen: its holder, and its day if agreed."""
    return after.holder_id == before.holder_id and (after.day == before.day or not before.agreed)


def _find_earlier_rule(
    plan: JudgedPlan, before: Slot, after: Slot | None, stored: Sequence[Violation]
) -> Rule | None:
    team = {slot.ref for slot in plan.facts.slots if slot.team == before.team}
    for violation in stored:
        if not violation.avoidable or violation.chore_id != before.chore_id:
            continue
        if violation.rule == Rule.TURNS_EXIST:
            if after is None or _keeps_its_holder_if_possible(plan, before, after):
                return violation.rule
        elif team.intersection(violation.turns):
            return violation.rule
    return None


def _keeps_its_holder_if_possible(plan: JudgedPlan, before: Slot, after: Slot) -> bool:
    """Return whether a moved turn has kept its holder, or they cannot have it on its new day.

    They may be away then, or be a helper whose standing turn is on another weekday.
    """
    holder = before.decided_holder_id
    if after.holder_id == holder or not plan.is_home(holder, after.decided_day):
        return True
    return why_unable(plan.facts, after.held_by(holder)) is not None
