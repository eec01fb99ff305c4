"""Rules 1 and 2 for overdue turns, which may be in rounds that are over.

An overdue turn is not moved. It is withdrawn, and its occurrence is then owed a new one.
"""

from collections.abc import Iterable
from datetime import timedelta

from chores_site.rounds.life import Lasts, State
from chores_site.rounds.planning.check.holders import why_unable
from chores_site.rounds.planning.check.judged import by_team, refs
from chores_site.rounds.planning.check.violations import Cause, Rule, Violation
from chores_site.rounds.planning.facts import DAYS_WAITED, RoundFacts, days_from
from chores_site.rounds.planning.slot import Slot


def check_overdue(facts: RoundFacts, slots: Iterable[Slot]) -> list[Violation]:
    """Return a violation for each overdue job that would otherwise stay on a list for ever."""
    found = []
    for team in by_team(slot for slot in slots if slot.state == State.OVERDUE):
        for slot in team:
            if cause := _find_cause(facts, slot):
                rule = Rule.TURNS_EXIST if cause == Cause.SURPLUS else Rule.HOLDER_CAN_DO_IT
                # A team is dealt again as a whole, so that it is on one day again.
                about = (slot.chore_id, refs(team), slot.holder_id, slot.day)
                found.append(Violation(rule, cause, *about))
                break
    return found


def _find_cause(facts: RoundFacts, slot: Slot) -> Cause | None:
    if _is_called_off(facts, slot):
        return Cause.SURPLUS
    # A turn that lapses soon has been missed, and a member's own is nobody else's to do.
    if slot.lasts != Lasts.UNTIL_DONE or slot.own:
        return None
    if cause := why_unable(facts, slot):
        return cause
    return Cause.AWAY if _is_away_for_long(facts, slot.decided_holder_id) else None


def _is_called_off(facts: RoundFacts, slot: Slot) -> bool:
    chore = facts.chore_by_id.get(slot.chore_id)
    if chore is None or not chore.is_in_season(facts.today):
        return True
    holder = slot.decided_holder_id
    if slot.own and (facts.members[holder].has_left or not chore.is_own_for(holder)):
        return True
    if chore.is_one_off:
        # A new date makes it another job.
        return not slot.one_off or slot.falls_on != chore.first_due
    return slot.one_off


def _is_away_for_long(facts: RoundFacts, member_id: int) -> bool:
    """Return whether the member is away on all the days for which an overdue turn waits.

    Days on which the whole household is away do not count, as nobody else could do it either.
    """
    own = [away for away in facts.days_away if away.member_id == member_id]
    days = days_from(facts.today, facts.today + timedelta(DAYS_WAITED - 1))
    return all(any(away.covers(member_id, day) for away in own) for day in days)
