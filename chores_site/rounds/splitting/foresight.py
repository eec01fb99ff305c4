"""Trying out a chore that is in no round yet, to say at once which settings cannot be met."""

from dataclasses import replace
from datetime import timedelta

from chores_site.households.models import Chore
from chores_site.rounds.planning import plan
from chores_site.rounds.planning.check import Violation, check_plan
from chores_site.rounds.planning.draft import build_draft
from chores_site.rounds.planning.facts import Past
from chores_site.rounds.planning.slot_building import build_slots
from chores_site.rounds.planning.staggering import fill_in_first_days
from chores_site.rounds.planning.tally import Envy
from chores_site.rounds.splitting.services.splitting import new_round
from chores_site.rounds.state import loading


def foresee(chore: Chore) -> list[Violation]:
    """Return what would be unavoidable if the next round had this chore alone. Nothing is saved."""
    household = chore.household
    if chore.planned_from or chore.unit == "once":
        return []
    if chore.people == 1 and not household.current_members().exclude(busy_days="").exists():
        return []
    starts_on = household.today()
    if last := household.rounds.filter(ends_on__gte=starts_on, starts_on__lte=starts_on).first():
        starts_on = last.ends_on + timedelta(1)
    facts = loading.load_facts(new_round(household, starts_on), to_plan=False).with_all_taken_in()
    # Days away are temporary, so they say nothing about the chore's settings.
    alone = replace(facts, chores=[c for c in facts.chores if c.id == chore.pk], days_away=[])
    facts = fill_in_first_days(alone)
    draft = build_draft(facts, loading.load_inputs(household, as_shown=True), build_slots(facts))
    past = Past(keep=False, turn_counts=[], last_turns=[], tally=Envy())
    violations = check_plan(facts, plan.search_plan(draft, past).slots)
    return [violation for violation in violations if not violation.avoidable]
