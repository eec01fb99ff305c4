"""The first due days that planning chooses for rare chores, and storing them."""

from dataclasses import replace

from chores_site.households.models import Chore, Household
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.staggering import choose_first_days


def fill_in(facts: RoundFacts) -> RoundFacts:
    begun = {s.chore_id: s.day for s in facts.slots if s.day and s.settled and not s.one_off}
    today = max(facts.today, facts.starts_on)
    chosen = choose_first_days(facts.chores, today, facts.last_days | begun)
    chores = [replace(c, first_due=chosen.get(c.id, c.first_due)) for c in facts.chores]
    return replace(facts, chores=chores)


def save(household: Household, facts: RoundFacts) -> None:
    """A day that somebody has given meanwhile stays."""
    without = set(household.chores.filter(first_due=None).values_list("pk", flat=True))
    chosen = [
        Chore(pk=c.id, first_due=c.first_due)
        for c in facts.chores
        if c.first_due and c.id in without
    ]
    household.chores.filter(first_due=None).bulk_update(chosen, ["first_due"])
