"""Swaps and hand-overs between two members."""

from dataclasses import dataclass, replace

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from allocator.problem import Person
from allocator.split import Split
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Household, Member
from chores_site.rounds.models import Swap, Turn, Version
from chores_site.rounds.services import versions
from chores_site.rounds.services.adjusting import Adjustment, Moves


@dataclass(frozen=True)
class LoadChange:
    person: Person
    # In the person's own points.
    before: int
    after: int
    # The list's real minutes before and after, if the split counts them.
    minutes: tuple[int, int] | None


def load_changes(split: Split, moves: Moves) -> list[LoadChange]:
    """For everybody who gives or takes a turn."""
    problem = split.problem
    index_of = {person.ref: index for index, person in enumerate(problem.people)}
    pairs = list(zip(problem.turns, split.owners, strict=True))
    owners = tuple(index_of.get(moves.get(turn.ref, 0), owner) for turn, owner in pairs)
    after = replace(split, owners=owners)
    involved = {
        i for old, new in zip(split.owners, owners, strict=True) if old != new for i in (old, new)
    }
    return [
        LoadChange(
            problem.people[i],
            split.load(i),
            after.load(i),
            (split.minutes(i), after.minutes(i)) if problem.timed else None,
        )
        for i in sorted(involved)
    ]


def waiting(household: Household) -> QuerySet[Swap]:
    """Offers whose turns are still open and still with the members who had them."""
    still_open = Turn.objects.filter(
        round=OuterRef("round"), done_at=None, last_day__gte=household.today()
    )
    return Swap.objects.filter(
        Exists(still_open.filter(ref=OuterRef("given_ref"), member=OuterRef("giver"))),
        Q(taken_ref="")
        | Exists(still_open.filter(ref=OuterRef("taken_ref"), member=OuterRef("taker"))),
        round__household=household,
        state=Swap.State.OFFERED,
        giver__removed_at=None,
        taker__removed_at=None,
    ).select_related("giver", "taker")


def offer(given: Turn, taker: Member, taken: Turn | None, *, by: Member) -> Swap:
    access.require(given.member == by)
    swap = Swap(
        round=given.round,
        giver=given.member,
        taker=taker,
        given_ref=given.ref,
        given_label=str(given),
        taken_ref=taken.ref if taken else "",
        taken_label=str(taken or ""),
    )
    Adjustment(given.round).check(swap.moves)
    with transaction.atomic():
        taker.household.lock()
        if waiting(taker.household).filter(round=given.round, given_ref=given.ref).exists():
            raise RefusedError(
                Refusal.ALREADY_OFFERED,
                _("You have offered this turn already. Withdraw that offer first."),
            )
        swap.save()
        if taker == given.member or not waiting(taker.household).filter(pk=swap.pk).exists():
            raise RefusedError(
                Refusal.OVERTAKEN, _("The lists have just changed, so nothing was offered.")
            )
    return swap


@versions.retried
def accept(swap: Swap, *, by: Member) -> Version:
    access.require(access.may_speak_for(by, swap.taker))
    adjustment = Adjustment(swap.round)
    planned = adjustment.make_plan(swap.moves)
    with transaction.atomic():
        _close(swap, Swap.State.ACCEPTED)
        return adjustment.save(planned, cause="swap", by=by)


def decline(swap: Swap, *, by: Member) -> None:
    access.require(access.may_speak_for(by, swap.taker))
    _close(swap, Swap.State.DECLINED)


def withdraw(swap: Swap, *, by: Member) -> None:
    access.require(swap.giver == by)
    _close(swap, Swap.State.WITHDRAWN)


@transaction.atomic
def _close(swap: Swap, state: Swap.State) -> None:
    household = swap.round.household
    household.lock()
    if not waiting(household).filter(pk=swap.pk).update(state=state):
        raise RefusedError(Refusal.OFFER_CLOSED, _("That offer is no longer open."))
