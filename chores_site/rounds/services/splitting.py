"""Splitting a new round, or what is left of a running one."""

from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from allocator.engine.results import Method
from allocator.splitting import SplitError, nobody_can_do
from chores_site.households import queries
from chores_site.households.errors import RefusedError
from chores_site.households.models import Chore, Household, Member
from chores_site.households.services import members
from chores_site.rounds.models import Round, Version
from chores_site.rounds.planning import inputs, plan, slots, staggering
from chores_site.rounds.planning.draft import draft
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
        raise RefusedError(_("The next round has been split already."))
    follows = last.ends_on + timedelta(1) if last else today
    return new_round(household, follows if today - follows <= GRACE else today)


def split(round: Round, *, by: Member | None, seen: int, method: Method = "best") -> Version:
    """`by` is None when the round starts by itself."""
    household = round.household
    household.refresh_from_db()
    versions.check_newest(household, seen)
    today = household.today()
    if round.ends_on < today:
        raise RefusedError(_("This round is over."))
    chores = list(household.current_chores())
    if not chores:
        raise RefusedError(_("There are no chores to split yet. Add some first."))
    # With nobody there to read an error, such chores are left out and the split says so.
    if by:
        _check_somebody_can(household, chores)
    staggered = staggering.stagger(chores, max(today, round.starts_on))
    undecided = slots.afresh(round, chores, today)
    drafted = draft(round, inputs.current(household), undecided)
    if not drafted.slots:
        raise RefusedError(_("No turn falls in this round on a day when somebody is home."))
    try:
        planned = plan.searched(drafted, method)
    except SplitError as error:
        raise RefusedError(str(error)) from error
    with transaction.atomic():
        cause = "split" if by else "auto"
        version = versions.save(planned, cause=cause, by=by, seen=seen, revision=household.revision)
        household.chores.filter(first_due=None).bulk_update(staggered, ["first_due"])
        members.unseal(household)
        _retire_one_offs(household)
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


def _check_somebody_can(household: Household, chores: list[Chore]) -> None:
    cannot, everyone = queries.cannot_do(household), household.current_members().count()
    if stuck := [str(chore) for chore in chores if len(cannot.get(chore.pk, ())) == everyone]:
        raise RefusedError(str(nobody_can_do(stuck)))
