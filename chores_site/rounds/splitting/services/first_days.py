"""The first due days that planning chooses for rare chores, and storing them."""

from dataclasses import replace
from datetime import date

from chores_site.households.models import Chore, Household
from chores_site.households.rhythm import needs_anchor
from chores_site.rounds.planning.facts import ChoreFacts, RoundFacts
from chores_site.rounds.planning.staggering import choose_first_days, ever_comes
from chores_site.rounds.state.loading import to_chore_facts


def fill_in(facts: RoundFacts) -> RoundFacts:
    begun = {s.chore_id: s.day for s in facts.slots if s.day and s.settled and not s.one_off}
    today = max(facts.today, facts.starts_on)
    chores = [replace(c, first_due=None) if _needs_a_day(c, today) else c for c in facts.chores]
    chosen = choose_first_days(chores, today, facts.last_days | begun)
    chores = [replace(c, first_due=chosen.get(c.id, c.first_due)) for c in chores]
    return replace(facts, chores=chores)


def save(household: Household, facts: RoundFacts) -> None:
    """A day that somebody has given meanwhile stays."""
    today, chosen = max(facts.today, facts.starts_on), []
    for chore in household.current_chores():
        planned = facts.chore_by_id.get(chore.pk)
        if planned and _needs_a_day(to_chore_facts(chore, household), today):
            chosen.append(Chore(pk=chore.pk, first_due=planned.first_due))
    household.chores.bulk_update(chosen, ["first_due"])


def _needs_a_day(chore: ChoreFacts, today: date) -> bool:
    """It has none, or one from which it never falls in its season."""
    if not needs_anchor(chore.frequency):
        return False
    return chore.first_due is None or not ever_comes(chore, chore.first_due, today)
