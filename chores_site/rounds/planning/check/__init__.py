"""The plan check: whether a plan does what its household's settings say.

The audit judges who has how much. This judges the rest: which turns exist, on which days, and who
may hold them. It uses the facts and the calendar, and none of the planner's code.

It does no search. A violation is *avoidable* if one simple step removes it and breaks no rule of
the same or an earlier rank. Otherwise it names what it gave way to. docs/rules.md lists the rules.
"""

from collections.abc import Iterator, Sequence

from chores_site.rounds.planning.check import holders, turns
from chores_site.rounds.planning.check.judged import JudgedPlan
from chores_site.rounds.planning.check.overdue import check_overdue
from chores_site.rounds.planning.check.violations import Cause, Fact, Rule, Violation
from chores_site.rounds.planning.check.weighing import SettingsCheck
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.slot import Slot

__all__ = ["Cause", "Fact", "Rule", "SettingsCheck", "Violation", "check_overdue", "check_plan"]


def check_plan(facts: RoundFacts, slots: Sequence[Slot]) -> list[Violation]:
    """Return the violations of the plan `slots`, by rank. `facts.slots` is the stored plan."""
    plan = JudgedPlan(facts, slots)
    found = [
        *_first_three_rules(plan),
        *check_overdue(facts, slots),
        *_choices_stay(plan),
        *SettingsCheck(facts, slots).violations(),
        *_members(plan),
    ]
    return sorted(found, key=lambda violation: violation.rule)


def _first_three_rules(plan: JudgedPlan) -> list[Violation]:
    return [*turns.turns_exist(plan), *holders.holder_can_do_it(plan), *holders.teams(plan)]


def _choices_stay(plan: JudgedPlan) -> Iterator[Violation]:
    facts = plan.facts
    if plan.slots != facts.slots and any(slot.chosen for slot in facts.slots):
        yield from holders.choices_stay(plan, _first_three_rules(JudgedPlan(facts, facts.slots)))


def _members(plan: JudgedPlan) -> Iterator[Violation]:
    """Check rule 11: up to its first day, a round's lists are for its members and shares."""
    before, now = plan.facts.computed_for, plan.shares
    if before is None:
        return
    for member_id in sorted(before.keys() | now.keys()):
        member = plan.facts.members[member_id]
        if before.get(member_id) == now.get(member_id):
            continue
        cause = Cause.SHARES
        if member.has_left:
            cause = Cause.LEFT
        elif member.is_new and not member.was_a_helper:
            cause = Cause.NEWCOMER
        yield Violation(Rule.MEMBERS, cause, member_id=member_id)
