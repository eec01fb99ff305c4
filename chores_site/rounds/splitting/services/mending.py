"""Mending: bringing a round in line with a change, and moving no turn that need not move.

A service that makes such a change sets `Household.needs_mending`. Whoever called that service calls
`mend` once its transaction is over, as planning can take seconds. If that fails or is left out, the
periodic work does it.

It plans on the marks that the round was split from, since newer ones are private until a new split.
"""

import logging
from collections.abc import Sequence
from dataclasses import replace

from django.db import transaction

from allocator.splitting import SplitError
from chores_site.households.errors import OvertakenError, RefusedError
from chores_site.households.models import Household
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.models import Round, Version
from chores_site.rounds.planning import holding, paying_back, plan, slots
from chores_site.rounds.planning.draft import build_draft
from chores_site.rounds.planning.facts import DaysAway
from chores_site.rounds.planning.inputs import recall_inputs
from chores_site.rounds.splitting.services import first_days, versions
from chores_site.rounds.state import loading
from chores_site.rounds.state.services import withdrawing

logger = logging.getLogger(__name__)


def mend(household: Household) -> None:
    """Mend every round that is not over, if something has asked for that."""
    row = Household.objects.filter(pk=household.pk, needs_mending=True)
    if (current := row.first()) is None:
        return
    withdrawing.withdraw_stuck(current)
    try:
        for round in current.rounds.filter(ends_on__gte=current.today()).order_by("starts_on"):
            _mend_round(round)
    except OvertakenError:
        # The periodic work tries again.
        return
    except (RefusedError, SplitError) as refusal:
        # The round shows as outdated, and splitting again names the cause.
        logger.info("Could not mend household %d: %s", current.pk, refusal)
    row.filter(revision=current.revision).update(needs_mending=False)


@versions.retried
def _mend_round(round: Round) -> None:
    seen, latest = versions.newest(round.household), round.latest()
    cause = "auto" if balance.carries_what_is_even(round) else "mended"
    planned = plan_mending(round)
    with transaction.atomic():
        if cause == "auto" or _differs(planned, latest):
            versions.save(round, planned, cause=cause, by=None, seen=seen, revision=latest.revision)
        first_days.save(round.household, planned.draft.facts)


def _differs(planned: plan.Plan, latest: Version) -> bool:
    new, old = planned.split.problem, latest.split.problem
    if len(new.people) != len(old.people) or new.carried_sizes != old.carried_sizes:
        return True
    return set(planned.slots) != set(planned.draft.facts.slots)


def plan_mending(round: Round, also_away: Sequence[DaysAway] = ()) -> plan.Plan:
    """`also_away` has days away that are not stored yet."""
    before, facts = round.latest().split, loading.load_facts(round)
    facts = replace(
        facts,
        chores=[chore for chore in facts.chores if chore.was_split],
        days_away=[*facts.days_away, *also_away],
    )
    facts, past = first_days.fill_in(facts), loading.load_past(round, facts)
    timed = before.problem.timed if before.problem.chores else round.household.counts_minutes
    inputs = recall_inputs(before.problem).filled_in(
        loading.load_inputs(round.household, timed=timed, as_shown=True), timed=timed
    )
    wanted = slots.build_slots(facts, past)
    # Lists that pay back what has since been called even are not worth holding.
    if not balance.carries_what_is_even(round):
        wanted = holding.hold_decided(wanted, facts)
    draft = paying_back.carry_on(
        build_draft(facts, inputs, wanted), inputs, balance.carried_by(round), before.problem
    )
    if len(draft.held) < len(draft.slots):
        return plan.search_plan(draft, past)
    # Nothing is left to decide, but the verdicts may have changed.
    return plan.make_plan(draft, list(draft.held.values()), replace(before.origin, altered=True))
