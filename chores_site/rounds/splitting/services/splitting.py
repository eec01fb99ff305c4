"""Splitting a new round, or what is left of a running one."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from allocator.engine.results import Method
from allocator.explanation.obstacles import find_obstacles
from allocator.splitting import SplitError, check_somebody_can
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Chore, Household, Member
from chores_site.households.services import chores, households
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.balance.services import recording
from chores_site.rounds.models import Round, Turn, Version
from chores_site.rounds.planning import paying_back, plan, slot_building
from chores_site.rounds.planning.draft import Draft, build_draft
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.inputs import Inputs
from chores_site.rounds.planning.staggering import fill_in_first_days
from chores_site.rounds.splitting.services import repairing, taking_in, versions
from chores_site.rounds.state import loading
from chores_site.rounds.state.services import excusing, withdrawing

# A split that is this late still keeps the household's weekday.
GRACE = timedelta(3)


def new_round(household: Household, starts_on: date) -> Round:
    """Return an unsaved round that starts on that day. Its first split saves it."""
    ends_on = starts_on + timedelta(weeks=household.round_weeks, days=-1)
    if household.start_weekday is not None:
        # Up to three days shorter or longer, so that the next begins on that weekday.
        ends_on += timedelta((household.start_weekday - starts_on.weekday() + 3) % 7 - 3)
    return Round(household=household, starts_on=starts_on, ends_on=ends_on)


def round_for_today(household: Household, last: Round) -> Round:
    """Return the unsaved round that follows `last` and is not over yet.

    After downtime, this skips the rounds that were missed but keeps their rhythm.
    """
    round = new_round(household, last.ends_on + timedelta(1))
    while round.ends_on < household.today():
        round = new_round(household, round.ends_on + timedelta(1))
    return round


def next_round(household: Household) -> Round:
    """Return the unsaved round after the last, or one from today if that ended a while ago."""
    today = household.today()
    last = household.rounds.first()
    if last and last.starts_on > today:
        raise RefusedError(Refusal.ALREADY_SPLIT, _("The next split has been made already."))
    follows = last.ends_on + timedelta(1) if last else today
    return new_round(household, follows if today - follows <= GRACE else today)


def split(
    round: Round,
    *,
    by: Member | None,
    seen: int,
    method: Method = "best",
    auto_start: bool = False,
) -> Version:
    """Split a round, and then repair all rounds for whatever has changed meanwhile.

    `by` is None when the round starts by itself. `auto_start` has later rounds do that.
    """
    household = round.household
    if by and (round.pk or auto_start or method != "best"):
        access.require_admin(by, household)
    elif by:
        last = household.rounds.first()
        is_over = bool(last and last.ends_on < household.today())
        access.require(access.may_start_round(by, household, last_is_over=is_over))
    household.refresh_from_db()
    versions.check_newest(household, seen)
    excusing.excuse_turns(household)
    recording.count_today(household)
    withdrawing.withdraw_overdue(household)
    facts = _load_facts(round, method)
    inputs = loading.load_inputs(household)
    planned = _plan(round, facts, inputs, method, is_by_hand=by is not None)
    with transaction.atomic():
        cause = "split" if by else "auto"
        revision = household.revision
        taking_in.save_helpers(round, facts)
        version = versions.save(round, planned, cause=cause, by=by, seen=seen, revision=revision)
        taking_in.save_first_days(round, facts)
        taking_in.save_chores(round, inputs.listed)
        taking_in.save_members(round, facts)
        finish_one_offs(household)
        household.ask_for_repair()
    if by and auto_start:
        households.change({"auto_start": True}, by=by)
    repairing.repair(household.pk)
    return version


def obstacles_to_other_methods(round: Round) -> list[str]:
    """Return why the paper's methods would refuse the round. Nothing is searched or saved."""
    facts = _load_facts(round, "market")
    inputs = loading.load_inputs(round.household)
    try:
        draft = build_draft(facts, inputs, slot_building.build_slots(facts))
    except RefusedError:
        # No method can split it, and the attempt says why.
        return []
    return find_obstacles(draft.problem)


def _load_facts(round: Round, method: Method) -> RoundFacts:
    facts = fill_in_first_days(loading.load_facts(round).with_all_taken_in())
    # An admin who splits a round again is told that this undoes its adjustments.
    facts = replace(facts, slots=[replace(slot, adjusted=False) for slot in facts.slots])
    # The paper's methods can bar nobody from a turn.
    return loading.with_habits(facts, round) if method == "best" else facts


def _plan(
    round: Round, facts: RoundFacts, inputs: Inputs, method: Method, *, is_by_hand: bool
) -> plan.Plan:
    if round.ends_on < facts.today:
        raise RefusedError(Refusal.ROUND_OVER, _("These days are over."))
    if not inputs.listed:
        message = _("There are no chores to split yet. Add some first.")
        raise RefusedError(Refusal.NOTHING_TO_DO, message)
    try:
        # With nobody there to read an error, such chores are left out and the split says so.
        if is_by_hand:
            shared = [c for c in facts.chores if c.kind != "own"]
            needed = [c.id for c in shared if not any(map(c.has_a_pin_for, facts.helpers))]
            check_somebody_can(inputs.with_one_turn_each(needed))
        draft = build_draft(facts, inputs, slot_building.build_slots(facts))
        if not draft.slots and not draft.unjudged:
            message = _("No turn falls on a day when somebody is home.")
            raise RefusedError(Refusal.NOTHING_TO_DO, message)
        draft = _with_balance(draft, inputs, round, method)
        return plan.search_plan(draft, loading.load_past(round, facts), method)
    except SplitError as error:
        raise RefusedError(Refusal.CANNOT_SPLIT, str(error)) from error


def _with_balance(draft: Draft, inputs: Inputs, round: Round, method: Method) -> Draft:
    if method != "best":
        # The paper's methods take no carried work, so the balance waits.
        return draft
    if round.pk and round.has_begun:
        # A running round has too little left to move, so it carries no more than it did.
        return paying_back.carry_on(
            draft, inputs, balance.carried_by(round), round.latest().split.problem
        )
    return paying_back.carry(draft, inputs, balance.owed_to_carry(round))


def finish_one_offs(household: Household) -> None:
    """Take done or skipped one-offs off the list, once their round and closing day are over."""
    turns = Turn.objects.not_withdrawn().filter(
        chore__in=household.current_chores().filter(unit="once"), one_off=True
    )
    today = household.today()
    is_over = defaultdict(list)
    for turn in turns.select_related("chore", "round"):
        if turn.falls_on != turn.chore.first_due:
            continue
        if turn.closed_at:
            closed_on = household.local(turn.closed_at).date()
        else:
            closed_on = turn.last_day if turn.excused else today
        is_over[turn.chore].append(max(closed_on, turn.round.ends_on) < today)
    withdrawn = Turn.objects.exclude(withdrawn_at=None).filter(chore__in=is_over)
    withdrawn_jobs = set(withdrawn.values_list("chore", "falls_on"))

    def has_a_part_to_deal_again(chore: Chore) -> bool:
        return len(is_over[chore]) < chore.people and (chore.pk, chore.first_due) in withdrawn_jobs

    all_over = [chore for chore in is_over if all(is_over[chore])]
    chores.finish(chore for chore in all_over if not has_a_part_to_deal_again(chore))
