"""Withdrawing the overdue turns that the plan check names. A repair may then deal them again."""

from django.db import transaction
from django.utils import timezone

from chores_site.households.models import Household
from chores_site.rounds import queries
from chores_site.rounds.models import Turn
from chores_site.rounds.planning.check import Violation, check_overdue
from chores_site.rounds.state import loading
from chores_site.rounds.state.services import announcing, following


@transaction.atomic
def withdraw_overdue(household: Household) -> list[Violation]:
    """Withdraw the overdue turns that break a rule, in any round, and return those violations."""
    household.lock()
    overdue = queries.overdue(household)
    if not overdue:
        return []
    facts = loading.load_facts(household.rounds.all()[0], to_plan=False)
    violations = check_overdue(facts, [loading.to_slot(turn, household) for turn in overdue])
    named: set[str] = set()
    for violation in violations:
        named.update(violation.turns)
    turns = [turn for turn in overdue if turn.ref in named]
    if turns:
        now = timezone.now()
        rows = Turn.objects.filter(pk__in=[turn.pk for turn in turns])
        rows.update(withdrawn_at=now, changed_at=now)
        for round in household.rounds.filter(pk__in={turn.round_id for turn in turns}):
            following.follow(round)
        announcing.withdrawn(turns)
    return violations
