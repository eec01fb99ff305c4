"""What follows from the facts of turns: entries, the end of offers, and which turn replaces which.

A service that changes a turn calls `follow` before it commits, and patches neither by hand.
"""

from django.db.models import Case, Max, OuterRef, Q, Subquery, When

from chores_site.households.models import Household
from chores_site.rounds.balance import services as entries
from chores_site.rounds.life import Lasts
from chores_site.rounds.models import Round, Swap, Turn
from chores_site.rounds.state import offers
from chores_site.rounds.state.services import announcing


def follow(round: Round) -> None:
    entries.bring_in_line(round)
    end_dead_offers(round.household)


def note_next_days(household: Household) -> None:
    """After turns have been planned or moved. One that has been replaced does not come back."""
    later = Turn.objects.not_withdrawn().filter(
        # A member's own turn is replaced only by their own next one.
        Q(own=False) | Q(holder=OuterRef("holder")),
        ~Q(occurrence=OuterRef("occurrence")),
        chore=OuterRef("chore"),
        day__gt=OuterRef("day"),
        one_off=False,
    )
    today = household.today()
    turns = Turn.objects.filter(round__household=household).exclude(lasts=Lasts.DAY)
    not_replaced = turns.filter(Q(next_day=None) | Q(next_day__gt=today) | Q(last_day__gte=today))
    first_later = Subquery(later.order_by("day").values("day")[:1])
    # Nothing replaces a one-off, even if it was planned while its chore still repeated.
    not_replaced.update(next_day=Case(When(one_off=False, then=first_later)))


def note_last_done(turn: Turn) -> bool:
    """After a tick, a skip or an undo. Gives whether that has moved the chore's next turn."""
    chore = turn.chore
    if turn.lasts != Lasts.UNTIL_DONE or turn.one_off or turn.own:
        return False
    turns = chore.turns.not_withdrawn().filter(one_off=False)
    # A job for several is done when no part of it is left to do.
    unfinished = turns.filter(done_at=None, skipped_at=None).values("occurrence")
    ticked_at = turns.exclude(occurrence__in=unfinished).aggregate(last=Max("done_at"))["last"]
    before = chore.counted_from
    chore.last_done_on = turn.round.household.local(ticked_at).date() if ticked_at else None
    chore.save(update_fields=["last_done_on"])
    return chore.counted_from != before


def end_dead_offers(household: Household) -> None:
    """For good: an offer does not come back if its turn does."""
    for swap in offers.find_dead(household):
        Swap.objects.filter(pk=swap.pk).update(state=Swap.State.LAPSED)
        announcing.offer_closed(swap)
