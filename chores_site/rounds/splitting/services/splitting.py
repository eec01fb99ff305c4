"""Splitting a new round, or what is left of a running one."""

from contextlib import suppress
from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from allocator.engine.results import Method
from allocator.splitting import SplitError, check_somebody_can
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Household, Member
from chores_site.households.services import households, members
from chores_site.rounds.balance.services import entries
from chores_site.rounds.models import Round, Turn, Version
from chores_site.rounds.planning import paying_back, plan, slots
from chores_site.rounds.planning.draft import build_draft
from chores_site.rounds.splitting import loading
from chores_site.rounds.splitting.services import first_days, versions

# A split that is this late still keeps the household's weekday.
GRACE = timedelta(3)


def new_round(household: Household, starts_on: date) -> Round:
    """Not saved: a round comes into being with its first split."""
    ends_on = starts_on + timedelta(weeks=household.round_weeks, days=-1)
    if household.start_weekday is not None:
        # Up to three days shorter or longer, so that the next begins on that weekday.
        ends_on += timedelta((household.start_weekday - starts_on.weekday() + 3) % 7 - 3)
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
    """`by` is None when the round starts by itself. `auto_start` has later rounds do that.

    A round that was split ahead of this one is split again too, if it is out of date.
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
    entries.record_missed(household)
    version = _split(round, by=by, seen=seen, method=method)
    if by and auto_start:
        households.change({"auto_start": True}, by=by)
    for later in household.rounds.filter(starts_on__gt=round.starts_on):
        # A refusal leaves it showing as outdated, and splitting it again names the cause.
        with suppress(RefusedError):
            if later.latest().outdated:
                _split(later, by=by, seen=version.pk, method=method)
    return version


def _split(round: Round, *, by: Member | None, seen: int, method: Method) -> Version:
    household = round.household
    facts, inputs = first_days.fill_in(loading.load_facts(round)), loading.load_inputs(household)
    if round.ends_on < facts.today:
        raise RefusedError(Refusal.ROUND_OVER, _("This round is over."))
    listed = list(household.current_chores().values_list("pk", flat=True))
    if not listed:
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
            message = _("No turn falls in this round on a day when somebody is home.")
            raise RefusedError(Refusal.NOTHING_TO_DO, message)
        # The paper's methods take no carried work, so the balance waits.
        owed = paying_back.choose_amounts(
            draft, inputs, loading.load_owed(round) if method == "best" else []
        )
        planned = plan.search_plan(paying_back.carry(draft, inputs, owed), past, method)
    except SplitError as error:
        raise RefusedError(Refusal.CANNOT_SPLIT, str(error)) from error
    with transaction.atomic():
        cause, revision = "split" if by else "auto", household.revision
        version = versions.save(round, planned, cause=cause, by=by, seen=seen, revision=revision)
        entries.pay_back(round, owed)
        if past.remainders is not None:
            left = paying_back.add_remainders(planned.split, past.remainders)
            round.remainders = [[*pair, envy] for pair, envy in left.items()]
            round.save(update_fields=["remainders"])
        first_days.save(household, facts)
        household.chores.filter(pk__in=listed, was_split=False).update(was_split=True)
        members.unseal(household)
        _retire_one_offs(household)
    return version


def _retire_one_offs(household: Household) -> None:
    """Take them off the list once their round is over, but not while the tick can be undone."""
    now = household.now()
    midnight = now.replace(hour=0, minute=0, second=0, microsecond=0)
    turns = Turn.objects.filter(
        chore__in=household.current_chores().filter(unit="once"), one_off=True
    )
    # A turn that was dealt again stands for its earlier self.
    latest = {
        turn.ref: turn
        for turn in turns.select_related("chore", "round").order_by("round__starts_on")
        if turn.falls_on == turn.chore.first_due
    }
    still_there = {
        turn.chore_id
        for turn in latest.values()
        if turn.round.ends_on >= now.date() or not turn.closed_at or turn.closed_at >= midnight
    }
    over = {turn.chore_id for turn in latest.values()} - still_there
    household.chores.filter(pk__in=over).update(removed_at=now, pinned_to=None)
