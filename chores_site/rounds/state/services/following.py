"""Data that is derived from turns, and stored because it must not change back.

That is each turn's next day, a rare chore's last tick, the entries of the balance, the round's part
of the tally and its running sum, the news of who is next for a needed chore, the end of offers, and
when a member's reminders are next checked.

A service that changes a turn calls `follow` before it commits, and patches none of these by hand.
"""

from collections import defaultdict
from datetime import date

from django.db.models import Case, OuterRef, Q, QuerySet, Subquery, When
from django.utils import timezone

from chores_site.households.models import Chore, Household
from chores_site.households.rhythm import DAY
from chores_site.rounds.balance.announcing import who_is_next
from chores_site.rounds.balance.services import recording, tallying
from chores_site.rounds.life import Lasts
from chores_site.rounds.models import HandOver, Round, Swap, Turn
from chores_site.rounds.state import offers
from chores_site.rounds.state.services import announcing


def follow(round: Round) -> None:
    """Update all data that is derived from the round's turns. This is idempotent."""
    _note_next_days(round.household)
    _note_last_ticks(round)
    recording.bring_in_line(round)
    for other in _rounds_traded_with(round):
        recording.bring_in_line(other)
    tallying.note_envy(round)
    tallying.add_up_tally(round.household, since=round.starts_on)
    who_is_next(round.household)
    end_dead_offers(round.household)
    recheck_timed_turns(round.household)


def recheck_timed_turns(household: Household) -> None:
    """Have the periodic work look at once at the members who have a timed turn today or tomorrow.

    It would otherwise wait for the next full hour, by when the turn may have begun.
    """
    today = household.today()
    rounds = household.rounds.filter(ends_on__gte=today)
    turns = Turn.objects.filter(round__in=rounds, day__range=(today, today + DAY))
    timed = turns.exclude(chore__times_of_day=[])
    household.members.filter(pk__in=timed.values("holder")).update(remind_at=timezone.now())


def _rounds_traded_with(round: Round) -> QuerySet[Round]:
    """Return the rounds with the other half of a trade, once one half has been put off."""
    household, refs = round.household, round.turns.values("ref")
    trades = Swap.objects.filter(
        Q(given_ref__in=refs) | Q(taken_ref__in=refs), round__household=household
    ).exclude(taken_ref="")
    halves = HandOver.objects.filter(trade__in=trades)
    return household.rounds.filter(pk__in=halves.values("turn__round")).exclude(pk=round.pk)


def _note_next_days(household: Household) -> None:
    """Note when each turn's chore comes next. A turn that has been replaced does not come back."""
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


def _note_last_ticks(round: Round) -> None:
    """Note when each of the round's rare chores was last done, which may move its next turn.

    A chore may have become rare only after this round, and a late tick here counts all the same.
    """
    of_its_chores = Turn.objects.filter(chore__in=round.turns.values("chore"))
    rare = of_its_chores.filter(lasts=Lasts.UNTIL_DONE, one_off=False, own=False)
    turns = Turn.objects.not_withdrawn().filter(chore__in=rare.values("chore"), one_off=False)
    by_chore = defaultdict(list)
    for turn in turns.only("chore", "occurrence", "falls_on", "done_at", "ticked_at", "skipped_at"):
        by_chore[turn.chore_id].append(turn)
    for chore in round.household.chores.filter(pk__in=by_chore):
        counted_from = chore.counted_from
        last_tick = _last_tick(chore, by_chore[chore.pk])
        if last_tick == chore.last_done_on:
            continue
        chore.last_done_on = last_tick
        chore.save(update_fields=["last_done_on"])
        if chore.counted_from != counted_from:
            round.household.ask_for_repair()


def _last_tick(chore: Chore, turns: list[Turn]) -> date | None:
    """Return the day on which the chore was last done, or None.

    A job for several is done when no part is left. A given first due day outranks earlier ticks.
    """
    unfinished = {turn.occurrence for turn in turns if not turn.closed_at}
    given_day = chore.first_due if chore.first_due_given else None
    days = []
    for turn in turns:
        if not turn.done_at or turn.occurrence in unfinished:
            continue
        day = chore.household.local(turn.done_at).date()
        falls_on = turn.falls_on or day
        if given_day is None or day > given_day or falls_on >= given_day:
            days.append(day)
    return max(days, default=None)


def end_dead_offers(household: Household) -> None:
    """End for good the offers that nobody can take, and stop asking those who cannot."""
    takers = offers.find_takers(household)
    if not takers:
        return
    for swap in takers:
        if not takers[swap]:
            Swap.objects.filter(pk=swap.pk).update(state=Swap.State.LAPSED)
            announcing.offer_lapsed(swap)
    announcing.offers_narrowed(takers)
