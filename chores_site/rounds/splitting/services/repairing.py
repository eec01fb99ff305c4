"""Repairing a household's rounds: the one path by which a change reaches the plans.

A service that changes what a plan depends on calls `Household.ask_for_repair`. The repair runs
after the commit, as a search can take seconds: at the end of the request, or else in the periodic
work. It also runs at each daily visit, and after each split.

It plans on the marks that the round was split from, since newer ones are private until a new split.
Only taking in a newcomer or a new chore counts as one.
"""

import logging
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q

from allocator.splitting import SplitError
from chores_site.households.errors import OvertakenError
from chores_site.households.models import Household, Member
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.balance.announcing import who_is_next
from chores_site.rounds.models import Round, Version
from chores_site.rounds.planning.check import Cause, Fact, Violation, check_plan
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.inputs import Inputs, recall_inputs
from chores_site.rounds.planning.plan import Plan
from chores_site.rounds.planning.repair import Repair
from chores_site.rounds.planning.slot import Slot
from chores_site.rounds.planning.staggering import fill_in_first_days
from chores_site.rounds.splitting.reasons import Reasons
from chores_site.rounds.splitting.services import announcing, taking_in, versions
from chores_site.rounds.state import loading
from chores_site.rounds.state.services import following, withdrawing

logger = logging.getLogger(__name__)

# Past the limit on turns there are thousands of violations, and a page names only a few.
UNMET_KEPT = 200
# A request that still stands after this many is left to the periodic work.
MOST_PASSES = 3


class Change(NamedTuple):
    # `before` is None for a turn that was added, and `after` for one that was dropped.
    before: Slot | None
    after: Slot | None


@dataclass
class Outcome:
    changes: list[Change] = field(default_factory=list)
    # The unavoidable violations that are left.
    unmet: list[Violation] = field(default_factory=list)


def repair_if_asked(household_id: int, *, by: Member | None = None) -> Outcome:
    is_asked = Household.objects.filter(pk=household_id, repairs_asked__gt=0).exists()
    return repair(household_id, by=by) if is_asked else Outcome()


def repair(household_id: int, *, by: Member | None = None) -> Outcome:
    """Repair every round that is not over. `by` made the change, and reads the outcome.

    A repair can ask for another. Say that Ada has done her part of a rare job for two, and that
    Ben's is withdrawn. The job is then finished, and its chore's next turn counts from her tick.
    """
    outcome = Outcome()
    for _pass in range(MOST_PASSES):
        household = Household.objects.filter(pk=household_id).first()
        if household is None:
            break
        outcome.unmet.clear()
        try:
            _repair_rounds(household, by, outcome)
        except OvertakenError:
            # The periodic work tries again.
            household.ask_for_repair()
            break
        _follow_repair(household, outcome)
        if _clear_requests(household):
            break
    return outcome


def _repair_rounds(household: Household, by: Member | None, outcome: Outcome) -> None:
    withdrawn = withdrawing.withdraw_overdue(household)
    try:
        for round in household.rounds.filter(ends_on__gte=household.today()).order_by("starts_on"):
            _repair_round(round, withdrawn, by, outcome)
    except SplitError as refusal:
        # The round shows as outdated, and splitting again names the cause.
        logger.warning("Could not repair household %d: %s", household.pk, refusal)


@transaction.atomic
def _follow_repair(household: Household, outcome: Outcome) -> None:
    """Update what depends on the household's settings, even if no turn has moved."""
    household.lock()
    following.end_dead_offers(household)
    following.recheck_timed_turns(household)
    # Unmet settings name busy days, which must not be kept after a member has left.
    household.rounds.filter(ends_on__lt=household.today()).exclude(unmet=[]).update(unmet=[])
    who_is_next(household)
    if any(violation.gave_way_to == Fact.TURN_LIMIT for violation in outcome.unmet):
        announcing.too_many_turns(household)


def _clear_requests(household: Household) -> bool:
    """Clear the requests for a repair. Return False, and keep them, if one has been added."""
    # A repair that ran at the same time may have cleared them already.
    none_added = Q(repairs_asked=household.repairs_asked) | Q(repairs_asked=0)
    return bool(Household.objects.filter(none_added, pk=household.pk).update(repairs_asked=0))


@versions.retried
def _repair_round(
    round: Round, withdrawn: list[Violation], by: Member | None, outcome: Outcome
) -> None:
    household = round.household
    seen = versions.newest(household)
    latest = round.latest()
    round.refresh_from_db(fields=["split_ahead", "member_ids", "helper_ids", "unmet"])
    facts = fill_in_first_days(loading.load_facts(round))
    job = Repair(
        facts=facts,
        inputs=_load_inputs(round, facts, latest),
        violations=check_plan(facts, facts.slots),
        before=latest.split,
        carried=balance.carried_by(round),
        carries_what_is_even=balance.carries_what_is_even(round),
    )
    planned = None
    if job.is_needed():
        job = replace(job, facts=loading.with_habits(facts, round))
        planned = job.make_plan(loading.load_past(round, facts, keep=job.may_share_out_again))
    unmet = _find_unmet(job, planned)
    with transaction.atomic():
        taking_in.save_helpers(round, job.facts)
        if planned:
            versions.save(
                round,
                planned,
                cause=_cause(job),
                by=by,
                seen=seen,
                revision=_revision(job, household, latest),
                reasons=Reasons(job, withdrawn, household),
            )
            if job.frees_an_occurrence(planned):
                household.ask_for_repair()
        _take_in(round, job, has_shown_marks=bool(planned))
        stored = [violation.to_json() for violation in unmet[:UNMET_KEPT]]
        if stored != round.unmet:
            household.rounds.filter(pk=round.pk).update(unmet=stored)
    outcome.unmet += unmet
    if planned:
        outcome.changes += _find_changes(facts.slots, planned.slots)


def _load_inputs(round: Round, facts: RoundFacts, latest: Version) -> Inputs:
    household = round.household
    problem = latest.split.problem
    if facts.has_something_new:
        return loading.load_inputs(household)
    timed = problem.timed if problem.chores else household.counts_minutes
    shown = loading.load_inputs(household, timed=timed, as_shown=True)
    if household.marks_revision > latest.revision:
        # A member who returns to the split may have changed their rate, which is private too.
        shown = replace(shown, people=[replace(person, rate=None) for person in shown.people])
    return replace(recall_inputs(problem).filled_in(shown, timed=timed), left_out=())


def _cause(job: Repair) -> str:
    is_for_days_away = any(violation.cause == Cause.AWAY for violation in job.avoidable)
    return "away" if is_for_days_away else "mended"


def _revision(job: Repair, household: Household, latest: Version) -> int:
    """Return the revision that the new version is up to date with."""
    facts = job.facts
    has_every_chore = facts.chores_planned == facts.chores
    if facts.computed_for is None or not (facts.has_everyone and has_every_chore):
        return latest.revision
    changed_at = max(household.marks_revision, household.chores_revision)
    has_todays_inputs = facts.has_something_new or changed_at <= latest.revision
    return household.revision if has_todays_inputs else latest.revision


def _take_in(round: Round, job: Repair, *, has_shown_marks: bool) -> None:
    facts = job.facts
    taking_in.save_first_days(round, facts)
    if facts.has_something_new and has_shown_marks:
        taking_in.save_members(round, facts)
    if facts.is_taking_in:
        taking_in.save_chores(round, round.household.current_chores().values_list("pk", flat=True))
        round.split_ahead = False
        round.member_ids = facts.members_sharing
        round.save(update_fields=["split_ahead", "member_ids"])


def _find_unmet(job: Repair, planned: Plan | None) -> list[Violation]:
    violations = job.violations
    if planned:
        violations = check_plan(replace(job.facts, slots=planned.slots), planned.slots)
    return [violation for violation in violations if not violation.avoidable]


def _find_changes(stored: list[Slot], planned: list[Slot]) -> Iterator[Change]:
    before = {slot.ref: slot for slot in stored}
    after = {slot.ref: slot for slot in planned}
    for ref in before | after:
        old, new = before.get(ref), after.get(ref)
        if not old or not new or (old.holder_id, old.day) != (new.holder_id, new.day):
            yield Change(old, new)
