"""Rules 5, 6, 8 and 9. Each function judges the turns of one chore."""

from collections.abc import Iterator

from chores_site.rounds.planning.check.findings import Finding
from chores_site.rounds.planning.check.judged import (
    JudgedPlan,
    by_team,
    is_near,
    refs,
    still_open,
)
from chores_site.rounds.planning.check.violations import Cause, Fact, Rule, Violation
from chores_site.rounds.planning.chore_facts import ChoreFacts
from chores_site.rounds.planning.slot import Slot


def pins(plan: JudgedPlan, chore: ChoreFacts, slots: list[Slot]) -> Iterator[Finding]:
    for member_id, hands in _jobs_without_their_member(chore, slots):
        days = plan.days_open_to(hands[0], slots)
        free_days = [day for day in days if plan.is_free(member_id, chore, day)]
        if free_days:
            about = (chore.id, hands[0].team, hands, member_id)
            yield Finding(
                Rule.PINS, Cause.NOT_WITH_PINNED, *about, takers=[member_id], days=free_days
            )


def stand_ins(plan: JudgedPlan, chore: ChoreFacts, slots: list[Slot]) -> Iterator[Violation]:
    """Report the pinned turns that others have, as their member is busy or not there."""
    for member_id, hands in _jobs_without_their_member(chore, slots):
        days = plan.days_open_to(hands[0], slots)
        if any(plan.is_free(member_id, chore, day) for day in days):
            continue
        is_only_busy = any(plan.is_able(member_id, chore, day) for day in days)
        yield Violation(
            Rule.PINS,
            Cause.NOT_WITH_PINNED,
            chore.id,
            refs(hands),
            member_id,
            hands[0].day,
            gave_way_to=Rule.BUSY_DAYS if is_only_busy else Fact.NOBODY_THERE,
        )


def _jobs_without_their_member(
    chore: ChoreFacts, slots: list[Slot]
) -> Iterator[tuple[int, list[Slot]]]:
    """Yield the member and the open turns of each pinned job in which that member has no part."""
    if not chore.pinned_to and not chore.standing:
        return
    for team in by_team(slot for slot in slots if not slot.own):
        hands = still_open(team)
        if not hands:
            continue
        member_id = chore.pinned_member(hands[0])
        if member_id and all(slot.holder_id != member_id for slot in team):
            yield member_id, hands


def busy_days(plan: JudgedPlan, chore: ChoreFacts, slots: list[Slot]) -> Iterator[Finding]:
    for slot in still_open(slots):
        day = slot.decided_day
        if day >= plan.facts.today and plan.facts.is_busy(slot.holder_id, day):
            yield Finding(Rule.BUSY_DAYS, Cause.BUSY, chore.id, slot.ref, [slot], slot.holder_id)


def usual_days(plan: JudgedPlan, chore: ChoreFacts, slots: list[Slot]) -> Iterator[Finding]:
    if not chore.usual_days or chore.has_set_days:
        return
    for hands in by_team(still_open(slots)):
        if hands[0].decided_day.weekday() in chore.usual_days:
            continue
        days = plan.days_open_to(hands[0], slots)
        usual = [day for day in days if day.weekday() in chore.usual_days]
        if usual:
            about = (chore.id, hands[0].team, hands, hands[0].holder_id)
            yield Finding(Rule.USUAL_DAYS, Cause.OFF_USUAL_DAY, *about, days=usual)


def spacing(plan: JudgedPlan, chore: ChoreFacts, slots: list[Slot]) -> Iterator[Finding]:
    for hands in by_team(still_open(slots)):
        due = chore.due_on(hands[0].falls_on)
        if due is None or is_near(hands[0].decided_day, due):
            continue
        days = plan.days_open_to(hands[0], slots)
        near = [day for day in days if is_near(day, due)]
        if near:
            about = (chore.id, hands[0].team, hands, hands[0].holder_id)
            yield Finding(Rule.SPACING, Cause.OFF_DUE_DAY, *about, days=near)
