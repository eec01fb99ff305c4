"""Mending: bringing a round in line with a change, and moving no turn that need not move.

It plans on the marks that the round was split from, since newer ones are private until a new split.
"""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction

from allocator.splitting import SplitError
from chores_site.households.errors import RefusedError
from chores_site.households.models import Household
from chores_site.rounds.models import Round
from chores_site.rounds.planning import plan, slots
from chores_site.rounds.planning.draft import build_draft
from chores_site.rounds.planning.facts import DaysAway
from chores_site.rounds.planning.inputs import recall_inputs
from chores_site.rounds.splitting import loading
from chores_site.rounds.splitting.services import first_days, versions

logger = logging.getLogger(__name__)


def mend(household: Household, **signal: Any) -> None:
    """Mend every round that is not over, if a member or a chore has changed."""
    row = Household.objects.filter(pk=household.pk, needs_mending=True)
    if (current := row.first()) is None:
        return
    household = current
    try:
        for round in household.rounds.filter(ends_on__gte=household.today()).order_by("starts_on"):
            _mend_round(round)
    except versions.OvertakenError:
        # The periodic work tries again.
        return
    except (RefusedError, SplitError) as refusal:
        # The round shows as outdated, and splitting again names the cause.
        logger.info("Could not mend household %d: %s", household.pk, refusal)
    row.filter(revision=household.revision).update(needs_mending=False)


@versions.retried
def _mend_round(round: Round) -> None:
    seen, latest = versions.newest(round.household), round.latest()
    planned = plan_mending(round)
    same_people = len(planned.split.problem.people) == len(latest.split.problem.people)
    with transaction.atomic():
        if not same_people or set(planned.slots) != set(planned.draft.facts.slots):
            versions.save(
                round, planned, cause="mended", by=None, seen=seen, revision=latest.revision
            )
        first_days.save(round.household, planned.draft.facts)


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
        loading.load_inputs(round.household, timed=timed), timed=timed
    )
    draft = build_draft(facts, inputs, slots.hold_decided(slots.build_slots(facts, past), facts))
    if len(draft.held) < len(draft.slots):
        return plan.search_plan(draft, past)
    # Nothing is left to decide, but the verdicts may have changed.
    return plan.make_plan(draft, list(draft.held.values()), replace(before.origin, altered=True))
