"""Saving a plan as a round's next version.

Plans are made outside any transaction, as a search takes seconds. Saving therefore checks that
what the plan relied on still stands, and writes everything or nothing.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import ParamSpec, TypeVar

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from allocator import stored
from chores_site.households.errors import OvertakenError
from chores_site.households.models import Household, Member
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.balance.services import recording
from chores_site.rounds.models import Round, Version
from chores_site.rounds.planning.plan import Plan
from chores_site.rounds.splitting.reasons import Reasons
from chores_site.rounds.splitting.services import announcing, rows
from chores_site.rounds.state.loading import load_days_away
from chores_site.rounds.state.services import following

ATTEMPTS = 3

P = ParamSpec("P")
Result = TypeVar("Result")


def retried(change: Callable[P, Result]) -> Callable[P, Result]:
    """Decorate a function so that it is retried when it raises `OvertakenError`.

    Use this only for a change that means the same whatever came just before it.
    """

    @wraps(change)
    def persistent(*args: P.args, **kwargs: P.kwargs) -> Result:
        for _attempt in range(ATTEMPTS - 1):
            with suppress(OvertakenError):
                return change(*args, **kwargs)
        return change(*args, **kwargs)

    return persistent


def newest(household: Household) -> int:
    """Return the id of the household's newest version, or 0 if it has none.

    A form carries this id to say what its user saw.
    """
    return Version.objects.filter(round__household=household).aggregate(pk=Max("pk"))["pk"] or 0


def check_newest(household: Household, seen: int) -> None:
    if newest(household) != seen:
        raise OvertakenError(_("The split has just changed, so nothing more was saved. Try again."))


@transaction.atomic
def save(
    round: Round,
    plan: Plan,
    *,
    cause: str,
    by: Member | None,
    seen: int,
    revision: int,
    reasons: Reasons | None = None,
) -> Version:
    """Store the plan as the round's next version. A repair has `reasons` for what it changes."""
    round.household.lock()
    check_newest(round.household, seen)
    if load_days_away(round) != plan.draft.facts.days_away:
        raise OvertakenError(_("Days away have just changed, so nothing was saved. Try again."))
    if round.pk is None:
        round.split_ahead = round.starts_on > plan.draft.facts.today
        round.save()
    before = announcing.find_places(round)
    dropped = rows.write_turns(round, plan)
    recording.note_carried(round, plan.draft.paybacks)
    if balance.carries_what_is_even(round):
        raise OvertakenError(_("The split has just changed, so nothing more was saved. Try again."))
    version = round.versions.create(
        number=round.versions.count() + 1,
        cause=cause,
        made_by=by.name if by and cause != "mended" else "",
        revision=revision,
        data=stored.to_json(plan.split),
    )
    following.follow(round)
    # Delete the dropped turns only after `follow`, which ends their favours and offers.
    dropped.delete()
    announcing.version_saved(version, before, by=by, reasons=reasons)
    return version
