"""Saving a plan as a round's next version.

Plans are made outside any transaction, as a search takes seconds. Saving therefore checks that
what the plan relied on still stands, and writes everything or nothing.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import wraps
from operator import attrgetter
from typing import ParamSpec, TypeVar

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from allocator import stored
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Household, Member
from chores_site.rounds.balance.services import entries
from chores_site.rounds.daily.services import announcing
from chores_site.rounds.models import Absence, Entry, Round, Turn, Version
from chores_site.rounds.planning.facts import Slot
from chores_site.rounds.planning.plan import Plan
from chores_site.rounds.splitting.loading import load_days_away, to_slot

ATTEMPTS = 3
_PLANNED = (
    "member_id",
    "planned_for_id",
    "agreed",
    "own",
    "falls_on",
    "day",
    "first_day",
    "last_day",
    "one_off",
    "minutes",
)

P = ParamSpec("P")
Result = TypeVar("Result")


class OvertakenError(RefusedError):
    """Somebody else changed the round first."""

    def __init__(self, message: str) -> None:
        super().__init__(Refusal.OVERTAKEN, message)


def retried(change: Callable[P, Result]) -> Callable[P, Result]:
    """Plan again when overtaken. For a change that means the same whatever came just before it."""

    @wraps(change)
    def persistent(*args: P.args, **kwargs: P.kwargs) -> Result:
        for _attempt in range(ATTEMPTS - 1):
            with suppress(OvertakenError):
                return change(*args, **kwargs)
        return change(*args, **kwargs)

    return persistent


def newest(household: Household) -> int:
    """The id of the household's newest version. A form carries it to say what its user saw."""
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
    absence: Absence | None = None,
) -> Version:
    """`absence` is one that the plan counts on, as the last of its days away, but is not stored."""
    round.household.lock()
    check_newest(round.household, seen)
    if load_days_away(round) != plan.draft.facts.days_away[: -1 if absence else None]:
        raise OvertakenError(_("Days away have just changed, so nothing was saved. Try again."))
    if round.pk is None:
        round.split_ahead = round.starts_on > plan.draft.facts.today
        round.save()
    before = announcing.find_places(round)
    _write_turns(round, plan)
    version = round.versions.create(
        number=round.versions.count() + 1,
        cause=cause,
        made_by=by.name if by else "",
        revision=revision,
        data=stored.to_json(plan.split),
    )
    announcing.version_saved(version, before, by=by, absence=absence)
    return version


def _write_turns(round: Round, plan: Plan) -> None:
    """Turns that stay keep their rows, and so their ticks and calendar ids."""
    slots, facts = plan.slots, plan.draft.facts
    member_of = {slot.ref: slot.holder_id for slot in slots}
    before = list(round.turns.select_for_update())
    if any(turn.done_at and member_of.get(turn.ref) != turn.member_id for turn in before):
        raise OvertakenError(_("A turn has just been ticked off, so nothing was saved. Try again."))
    if _agreements(to_slot(turn, facts.today) for turn in before) != _agreements(facts.slots):
        raise OvertakenError(_("A turn has just changed, so nothing was saved. Try again."))
    # A hand-over that no longer stands is no favour.
    standing = {slot.ref for slot in slots if slot.agreed}
    entries.take_back(
        [t for t in before if t.agreed and t.ref not in standing], Entry.Kind.TAKEN_OVER
    )
    round.turns.filter(pk__in=[turn.pk for turn in before if turn.ref not in member_of]).delete()
    after, planned = [_turn(round, slot) for slot in slots], attrgetter("ref", *_PLANNED)
    earlier = {turn.ref: turn for turn in before}
    for turn in after:
        if was := earlier.get(turn.ref):
            turn.sequence = was.sequence + (turn.day != was.day)
    # SQLite has one writer at a time, so a small change should be a short one.
    unchanged = set(map(planned, before))
    Turn.objects.bulk_create(
        [turn for turn in after if planned(turn) not in unchanged],
        update_conflicts=True,
        unique_fields=["round", "ref"],
        update_fields=[*_PLANNED, "sequence", "changed_at"],
    )


def _agreements(slots: Iterable[Slot]) -> set[tuple[object, ...]]:
    """What members can change of a turn without making a version."""
    return {
        (slot.ref, slot.taken_by, slot.day, slot.settled == "skipped")
        for slot in slots
        if slot.agreed or slot.settled == "skipped"
    }


def _turn(round: Round, slot: Slot) -> Turn:
    assert slot.holder_id is not None
    assert slot.day is not None
    return Turn(
        round=round,
        ref=slot.ref,
        chore_id=slot.chore_id,
        member_id=slot.holder_id,
        planned_for_id=slot.member_id if slot.taken_by else None,
        agreed=slot.agreed,
        own=slot.own,
        falls_on=slot.falls_on,
        day=slot.day,
        first_day=slot.first_day,
        last_day=slot.last_day,
        one_off=slot.one_off,
        minutes=slot.minutes,
    )
