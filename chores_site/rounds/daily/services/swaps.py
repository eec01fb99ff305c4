"""Swaps and hand-overs between two members."""

from django.db import transaction
from django.utils.translation import gettext as _

from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member
from chores_site.rounds.models import HandOver, Swap, Turn
from chores_site.rounds.naming import translate_when
from chores_site.rounds.state.offers import HandOverRules, waiting
from chores_site.rounds.state.services import announcing, following


@transaction.atomic
def offer(
    given: Turn, taker: Member | None, taken: Turn | None, *, by: Member, message: str = ""
) -> Swap:
    """Offer a turn, in return for `taken` if that is given.

    With no `taker` the offer is for anyone, and the first to accept gets the turn.
    """
    access.require(access.may_offer(by, given.holder, taker))
    household = by.household
    household.lock()
    rules = HandOverRules(given.round)
    if taker:
        takers = [taker]
        rules.check(given, taker, taken)
    else:
        takers = rules.takers(given, household.current_members())
        if not takers:
            raise RefusedError(Refusal.CANNOT_TAKE, _("Nobody else can take this turn."))
    if any((s.round_id, s.given_ref) == (given.round_id, given.ref) for s in waiting(household)):
        raise RefusedError(
            Refusal.ALREADY_OFFERED,
            _("You have offered this turn already. Withdraw that offer first."),
        )
    swap = Swap.objects.create(
        round=given.round,
        giver=given.holder,
        taker=taker,
        given_ref=given.ref,
        given_label=given.chore.name,
        given_day=given.day,
        given_when=translate_when(given),
        message=message,
        taken_ref=taken.ref if taken else "",
        taken_label=taken.chore.name if taken else "",
        taken_day=taken.day if taken else None,
        taken_when=translate_when(taken),
    )
    if taker == given.holder or swap not in waiting(household):
        raise RefusedError(
            Refusal.OVERTAKEN, _("The lists have just changed, so nothing was offered.")
        )
    announcing.offered(swap, given, taken, takers)
    return swap


@transaction.atomic
def accept(swap: Swap, *, by: Member, gift: bool = False) -> None:
    """Accept an offer: the turns change hands and keep their days.

    The split, with its verdicts, stays the plan.

    A trade is even. A turn that is only taken over is a favour, or a `gift`.
    """
    # The first to accept an open offer becomes its taker. A later one is too late, not forbidden.
    taker = by
    if swap.taker and swap.state == Swap.State.OFFERED:
        taker = swap.taker
    access.require(access.may_answer_offer(by, swap.giver, taker))
    _close(swap, Swap.State.ACCEPTED)
    turns = {turn.ref: turn for turn in swap.round.turns.filter(ref__in=swap.moves)}
    given = turns[swap.given_ref]
    taken = turns.get(swap.taken_ref)
    HandOverRules(swap.round).check(given, taker, taken)
    Swap.objects.filter(pk=swap.pk).update(taker=taker)
    if taken:
        _hand_over(given, taker, trade=swap)
        _hand_over(taken, swap.giver, trade=swap)
    else:
        _hand_over(given, taker, gift=gift)
    following.follow(swap.round)
    # A pinned member or a rota may now be better served by another turn.
    by.household.ask_for_repair()
    announcing.accepted(swap, given, taken, by=by)


def _hand_over(turn: Turn, taker: Member, *, trade: Swap | None = None, gift: bool = False) -> None:
    HandOver.objects.create(
        turn=turn, giver_id=turn.holder_id, taker=taker, trade=trade, is_gift=gift
    )
    turn.holder = taker
    turn.agreed = True
    turn.covered = False
    turn.save(update_fields=["holder", "agreed", "covered", "changed_at"])


@transaction.atomic
def decline(swap: Swap, *, by: Member) -> None:
    access.require(access.may_speak_for(by, swap.taker))
    _close(swap, Swap.State.DECLINED)
    announcing.declined(swap, by=by)


def withdraw(swap: Swap, *, by: Member) -> None:
    access.require(access.may_offer(by, swap.giver))
    _close(swap, Swap.State.WITHDRAWN)


@transaction.atomic
def _close(swap: Swap, state: Swap.State) -> None:
    household = swap.round.household
    household.lock()
    if swap not in waiting(household):
        raise RefusedError(Refusal.OFFER_CLOSED, _("That offer is no longer open."))
    Swap.objects.filter(pk=swap.pk).update(state=state)
    announcing.offer_closed(swap)
