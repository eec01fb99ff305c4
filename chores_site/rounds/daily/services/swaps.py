"""Swaps and hand-overs between two members."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.db import transaction
from django.db.models import DateField, Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from allocator.problem import Person
from allocator.split import Split
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Household, Member
from chores_site.rounds.balance.services import entries
from chores_site.rounds.daily.services import announcing
from chores_site.rounds.models import Entry, Round, Swap, Turn
from chores_site.rounds.planning.handing import Moves, cannot_take, find_obstacle
from chores_site.rounds.splitting.loading import load_facts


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


def as_agreed(split: Split, turns: Iterable[Turn]) -> Split:
    """The split with these turns at their holders, for comparing loads. Its verdicts are stale."""
    index_of = {person.ref: index for index, person in enumerate(split.problem.people)}
    holders = {turn.ref: index_of.get(turn.member_id) for turn in turns}
    pairs = zip(split.problem.turns, split.owners, strict=True)
    owners = (
        owner if (holder := holders.get(turn.ref)) is None else holder for turn, owner in pairs
    )
    return replace(split, owners=tuple(owners))


def waiting(household: Household) -> QuerySet[Swap]:
    """Offers whose turns are still open, with the members and on the days that they had."""
    waits = [chore.pk for chore in household.current_chores() if chore.waits]
    still_open = Turn.objects.filter(
        Q(last_day__gte=household.today()) | Q(chore__in=waits),
        round=OuterRef("round"),
        done_at=None,
        skipped_at=None,
    )

    def stands(side: str, member: str) -> Exists:
        day = Coalesce(OuterRef(f"{side}_day"), "day", output_field=DateField())
        return Exists(
            still_open.filter(ref=OuterRef(f"{side}_ref"), member=OuterRef(member), day=day)
        )

    return Swap.objects.filter(
        stands("given", "giver"),
        Q(taken_ref="") | stands("taken", "taker"),
        round__household=household,
        state=Swap.State.OFFERED,
        giver__removed_at=None,
        taker__removed_at=None,
    ).select_related("giver", "taker")


def waiting_for(me: Member) -> list[Swap]:
    """Those that they have made, or can answer."""
    return [swap for swap in waiting(me.household) if me == swap.giver or may_answer(me, swap)]


def may_answer(me: Member, swap: Swap) -> bool:
    return access.may_speak_for(me, swap.taker) if swap.taker else swap.giver != me


class Handovers:
    """Which of a round's turns could go to whom. A turn keeps its day."""

    def __init__(self, round: Round) -> None:
        self._facts = load_facts(round)
        self._slots = {slot.ref: slot for slot in self._facts.slots}

    def obstacle(self, turn: Turn, taker: Member) -> RefusedError | None:
        if (slot := self._slots.get(turn.ref)) is None:
            return RefusedError(Refusal.GONE, _("That turn is no longer part of the round."))
        names = {"chore": turn.chore, "name": taker}
        away = self._facts.is_away(taker.pk, turn.day)
        return find_obstacle(self._facts, slot, taker.pk, names) or (
            cannot_take(names) if away else None
        )

    def check(self, given: Turn, taker: Member, taken: Turn | None) -> None:
        if obstacle := self.obstacle(given, taker) or (
            taken and self.obstacle(taken, given.member)
        ):
            raise obstacle

    def takers(self, turn: Turn, members: Iterable[Member]) -> list[Member]:
        return [m for m in members if m.pk != turn.member_id and not self.obstacle(turn, m)]


@transaction.atomic
def offer(
    given: Turn, taker: Member | None, taken: Turn | None, *, by: Member, message: str = ""
) -> Swap:
    """With no `taker` it is for anyone, and the first to take it has it."""
    access.require(given.member == by and (taker or by).household_id == by.household_id)
    household = by.household
    household.lock()
    handovers = Handovers(given.round)
    takers = [taker] if taker else handovers.takers(given, household.current_members())
    if taker:
        handovers.check(given, taker, taken)
    elif not takers:
        raise RefusedError(Refusal.CANNOT_TAKE, _("Nobody else can take this turn."))
    if waiting(household).filter(round=given.round, given_ref=given.ref).exists():
        raise RefusedError(
            Refusal.ALREADY_OFFERED,
            _("You have offered this turn already. Withdraw that offer first."),
        )
    swap = Swap.objects.create(
        round=given.round,
        giver=given.member,
        taker=taker,
        given_ref=given.ref,
        given_label=given.chore.name,
        given_day=given.day,
        message=message,
        taken_ref=taken.ref if taken else "",
        taken_label=taken.chore.name if taken else "",
        taken_day=taken.day if taken else None,
    )
    if taker == given.member or not waiting(household).filter(pk=swap.pk).exists():
        raise RefusedError(
            Refusal.OVERTAKEN, _("The lists have just changed, so nothing was offered.")
        )
    announcing.offered(swap, given, taken, takers)
    return swap


@transaction.atomic
def accept(swap: Swap, *, by: Member, gift: bool = False) -> None:
    """The turns change hands and keep their days. The split, with its verdicts, stays the plan.

    A trade is even. A turn that is only taken over is a favour, or a `gift`.
    """
    # The first to take an open offer becomes its taker, and a later one is only too late.
    taker = swap.taker if swap.taker and swap.state == Swap.State.OFFERED else by
    access.require(access.may_speak_for(by, taker) and access.are_housemates(taker, swap.giver))
    _close(swap, Swap.State.ACCEPTED)
    turns = {turn.ref: turn for turn in swap.round.turns.filter(ref__in=swap.moves)}
    given, taken = turns[swap.given_ref], turns.get(swap.taken_ref)
    Handovers(swap.round).check(given, taker, taken)
    Swap.objects.filter(pk=swap.pk).update(taker=taker)
    _hand_over(given, taker)
    if taken:
        _hand_over(taken, swap.giver)
    else:
        entries.record(given, Entry.Kind.TAKEN_OVER, taker, swap.giver, gift=gift)
    announcing.accepted(swap, given, taken, by=by)


def _hand_over(turn: Turn, member: Member) -> None:
    planned_for = turn.planned_for_id or turn.member_id
    turn.planned_for_id = None if planned_for == member.pk else planned_for
    turn.member, turn.agreed = member, True
    turn.save(update_fields=["member", "planned_for", "agreed", "changed_at"])


@transaction.atomic
def decline(swap: Swap, *, by: Member) -> None:
    access.require(swap.taker is not None and access.may_speak_for(by, swap.taker))
    _close(swap, Swap.State.DECLINED)
    announcing.declined(swap, by=by)


def withdraw(swap: Swap, *, by: Member) -> None:
    access.require(swap.giver == by)
    _close(swap, Swap.State.WITHDRAWN)


@transaction.atomic
def _close(swap: Swap, state: Swap.State) -> None:
    household = swap.round.household
    household.lock()
    if not waiting(household).filter(pk=swap.pk).update(state=state):
        raise RefusedError(Refusal.OFFER_CLOSED, _("That offer is no longer open."))
    announcing.offer_closed(swap)
