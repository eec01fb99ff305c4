"""Splitting a new round, or what is left of a running one."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from allocator.engine.results import Method
from allocator.problem import Problem
from allocator.splitting import SplitError, check_somebody_can
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Household, Member
from chores_site.households.services import chores, households, members
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.balance import services as entries
from chores_site.rounds.models import Round, Turn, Version
from chores_site.rounds.planning import holding, paying_back, plan, slots
from chores_site.rounds.planning.draft import Draft, build_draft
from chores_site.rounds.planning.facts import Habits, Owed
from chores_site.rounds.planning.inputs import Inputs
from chores_site.rounds.planning.tally import Envy
from chores_site.rounds.splitting.services import first_days, versions
from chores_site.rounds.state import loading
from chores_site.rounds.state.services import excusing, withdrawing

# A split that is this late still keeps the household's weekday.
GRACE = timedelta(3)


def new_round(household: Household, starts_on: date) -> Round:
    """Not saved: a round comes into being with its first split."""
    ends_on = starts_on + timedelta(weeks=household.round_weeks, days=-1)
    if household.start_weekday is not None:
        # Up to three days shorter or longer, so that the next begins on that weekday.
        ends_on += timedelta((household.start_weekday - starts_on.weekday() + 3) % 7 - 3)
    return Round(household=household, starts_on=starts_on, ends_on=ends_on)


def round_for_today(household: Household, last: Round) -> Round:
    """After downtime: skip the rounds that were missed, but keep their rhythm."""
    round = new_round(household, last.ends_on + timedelta(1))
    while round.ends_on < household.today():
        round = new_round(household, round.ends_on + timedelta(1))
    return round


def next_round(household: Household) -> Round:
    """The one after the last round, or one from today if that ended a while ago."""
    today, last = household.today(), household.rounds.first()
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
    """`by` is None when the round starts by itself. `auto_start` has later rounds do that.

    A round that was split ahead of this one is brought up to date.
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
    entries.count_today(household)
    withdrawing.withdraw_stuck(household)
    version = _split(round, by=by, seen=seen, method=method)
    if by and auto_start:
        households.change({"auto_start": True}, by=by)
    for later in household.rounds.filter(starts_on__gt=round.starts_on):
        # A refusal leaves it showing as outdated, and splitting it again names the cause.
        with suppress(RefusedError):
            bring_up_to_date(later)
    return version


@versions.retried
def bring_up_to_date(round: Round) -> bool:
    """For a round that was split ahead, which people have planned by. Gives whether it changed.

    It takes in new members and chores, and passes on what has been left twice since. Then as few
    turns move as fairness allows. Changed marks and times alone wait for the next round.
    """
    household = round.household
    household.refresh_from_db()
    seen, before = versions.newest(household), round.latest().split.problem
    facts, inputs = first_days.fill_in(loading.load_facts(round)), loading.load_inputs(household)
    past = replace(loading.load_past(round, facts, keep=True), tally=Envy())
    wanted, carried = slots.build_slots(facts, past), balance.carried_by(round)
    try:
        draft = build_draft(facts, inputs, wanted)
        if not _must_be_shared_anew(draft, before, carried):
            if all(chore.was_split for chore in facts.chores):
                return False
            draft = build_draft(facts, inputs, holding.hold_decided(wanted, facts))
        planned = plan.search_plan(paying_back.carry(draft, inputs, carried), past)
    except SplitError as error:
        raise RefusedError(Refusal.CANNOT_SPLIT, str(error)) from error
    _save(round, planned, by=None, seen=seen, listed=inputs.listed)
    return True


def _must_be_shared_anew(draft: Draft, before: Problem, carried: Sequence[Owed]) -> bool:
    if {p.ref: p.share for p in draft.problem.people} != {p.ref: p.share for p in before.people}:
        return True
    if any(entry.debtor in draft.facts.habits.neglecting for entry in carried):
        return True
    has_it = {slot.ref: draft.index_of.get(slot.planned_for_id or 0) for slot in draft.facts.slots}
    return any(
        has_it.get(turn.ref) in turn.barred
        or (turn.pin == "admin" and has_it.get(turn.ref, turn.pinned_to) != turn.pinned_to)
        for turn in draft.problem.turns
    )


def _split(round: Round, *, by: Member | None, seen: int, method: Method) -> Version:
    household = round.household
    facts, inputs = first_days.fill_in(loading.load_facts(round)), loading.load_inputs(household)
    if method != "best":
        # The paper's methods can bar nobody from a turn.
        facts = replace(facts, habits=Habits())
    if round.ends_on < facts.today:
        raise RefusedError(Refusal.ROUND_OVER, _("These days are over."))
    if not inputs.listed:
        message = _("There are no chores to split yet. Add some first.")
        raise RefusedError(Refusal.NOTHING_TO_DO, message)
    past = loading.load_past(round, facts)
    try:
        # With nobody there to read an error, such chores are left out and the split says so.
        if by:
            check_somebody_can(
                inputs.with_one_turn_each(c.id for c in facts.chores if c.kind != "own")
            )
        draft = build_draft(facts, inputs, slots.build_slots(facts, past))
        if not draft.slots and not draft.unjudged:
            message = _("No turn falls on a day when somebody is home.")
            raise RefusedError(Refusal.NOTHING_TO_DO, message)
        planned = plan.search_plan(_with_balance(draft, inputs, round, method), past, method)
    except SplitError as error:
        raise RefusedError(Refusal.CANNOT_SPLIT, str(error)) from error
    return _save(round, planned, by=by, seen=seen, listed=inputs.listed)


@transaction.atomic
def _save(
    round: Round, planned: plan.Plan, *, by: Member | None, seen: int, listed: Sequence[int]
) -> Version:
    """The split shows the marks of the `listed` chores, which were private until now."""
    household = round.household
    cause, revision = "split" if by else "auto", household.revision
    version = versions.save(round, planned, cause=cause, by=by, seen=seen, revision=revision)
    first_days.save(household, planned.draft.facts)
    household.chores.filter(pk__in=listed, was_split=False).update(was_split=True)
    members.unseal(household)
    finish_one_offs(household)
    return version


def _with_balance(draft: Draft, inputs: Inputs, round: Round, method: Method) -> Draft:
    if method != "best":
        # The paper's methods take no carried work, so the balance waits.
        return draft
    if round.pk and round.has_begun:
        # It has too little left to move, so it carries no more than it did.
        return paying_back.carry_on(
            draft, inputs, balance.carried_by(round), round.latest().split.problem
        )
    return paying_back.carry(draft, inputs, balance.owed_to_carry(round))


def finish_one_offs(household: Household) -> None:
    """Take those that are done or skipped off the list, once their round and that day are over."""
    turns = Turn.objects.not_withdrawn().filter(
        chore__in=household.current_chores().filter(unit="once"), one_off=True
    )
    today, is_over = household.today(), defaultdict(list)
    for turn in turns.select_related("chore", "round"):
        if turn.falls_on == turn.chore.first_due:
            closed_on = household.local(turn.closed_at).date() if turn.closed_at else today
            is_over[turn.chore].append(max(closed_on, turn.round.ends_on) < today)
    withdrawn = Turn.objects.exclude(withdrawn_at=None).filter(chore__in=is_over)
    to_deal_again = set(
        withdrawn.exclude(ref__in=turns.values("ref")).values_list("chore", "falls_on")
    )
    chores.finish(
        chore
        for chore, parts in is_over.items()
        if all(parts) and (chore.pk, chore.first_due) not in to_deal_again
    )
