"""Splitting a new round, or what is left of a running one."""

from dataclasses import replace
from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from allocator.engine.results import Method
from allocator.splitting import SplitError, check_somebody_can
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Chore, Household, Member
from chores_site.households.services import households, members
from chores_site.rounds import loading
from chores_site.rounds.models import Round, Version
from chores_site.rounds.planning import plan, slots, staggering
from chores_site.rounds.planning.draft import build_draft
from chores_site.rounds.services import versions

# A split that is this late still keeps the household's weekday.
GRACE = timedelta(3)


def new_round(household: Household, starts_on: date) -> Round:
    """Not saved: a round comes into being with its first split."""
    ends_on = starts_on + timedelta(weeks=household.round_weeks, days=-1)
    return Round(household=household, starts_on=starts_on, ends_on=ends_on)


def next_round(household: Household) -> Round:
    """The one after the last round, or one from today if that ended a while ago."""
    today, last = household.today(), household.rounds.first()
    if last and last.starts_on > today:
        raise RefusedError(Refusal.ALREADY_SPLIT, _("The next round has been split already."))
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
    """`by` is None when the round starts by itself. `auto_start` has later rounds do that."""
    household = round.household
    if by:
        access.require_admin(by, household)
    household.refresh_from_db()
    versions.check_newest(household, seen)
    facts, inputs = loading.load_facts(round), loading.load_inputs(household)
    if round.ends_on < facts.today:
        raise RefusedError(Refusal.ROUND_OVER, _("This round is over."))
    if not facts.chores:
        message = _("There are no chores to split yet. Add some first.")
        raise RefusedError(Refusal.NOTHING_TO_DO, message)
    past = loading.load_past(round, facts)
    first_days = staggering.choose_first_days(facts.chores, max(facts.today, round.starts_on))
    chores = [replace(c, first_due=first_days.get(c.id, c.first_due)) for c in facts.chores]
    facts = replace(facts, chores=chores)
    try:
        # With nobody there to read an error, such chores are left out and the split says so.
        if by:
            check_somebody_can(inputs.with_one_turn_each(chore.id for chore in chores))
        draft = build_draft(facts, inputs, slots.build_slots(facts, past))
        if not draft.slots:
            message = _("No turn falls in this round on a day when somebody is home.")
            raise RefusedError(Refusal.NOTHING_TO_DO, message)
        planned = plan.search_plan(draft, past, method)
    except SplitError as error:
        raise RefusedError(Refusal.CANNOT_SPLIT, str(error)) from error
    with transaction.atomic():
        cause, revision = "split" if by else "auto", household.revision
        version = versions.save(round, planned, cause=cause, by=by, seen=seen, revision=revision)
        staggered = [Chore(pk=pk, first_due=day) for pk, day in first_days.items()]
        household.chores.filter(first_due=None).bulk_update(staggered, ["first_due"])
        members.unseal(household)
        _retire_one_offs(household)
        if by and auto_start:
            households.change({"auto_start": True}, by=by)
    return version


def _retire_one_offs(household: Household) -> None:
    """Take them off the list once their round is over, but not while the tick can be undone."""
    now = household.now()
    household.current_chores().filter(
        unit="once",
        turns__one_off=True,
        turns__round__ends_on__lt=now.date(),
        turns__done_at__lt=now.replace(hour=0, minute=0, second=0, microsecond=0),
    ).update(removed_at=now, pinned_to=None)
