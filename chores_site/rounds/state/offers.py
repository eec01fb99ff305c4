"""Which offers stand, and which turns could go to whom."""

from collections.abc import Iterable
from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Household, Member
from chores_site.rounds import life
from chores_site.rounds.models import Round, Swap, Turn
from chores_site.rounds.planning.handing import cannot_take, find_obstacle
from chores_site.rounds.state.loading import load_facts


def unanswered(household: Household) -> QuerySet[Swap]:
    offered = Swap.objects.filter(round__household=household, state=Swap.State.OFFERED)
    # Mostly there are none, and then a join costs more to write than the query does to run.
    return offered.prefetch_related("giver", "taker")


def waiting(household: Household) -> list[Swap]:
    """Offers whose turns can still change hands, with the holders and days that they had.

    Time alone can end an offer. Whatever else does, `following.py` has stored at once.
    """
    if not (swaps := list(unanswered(household))):
        return []
    turns, today = _turns_of(swaps), household.today()
    return [swap for swap in swaps if _is_as_offered(swap, turns, today)]


def find_dead(household: Household) -> list[Swap]:
    """The unanswered offers that nobody could take now, for whatever reason."""
    if not (swaps := list(unanswered(household))):
        return []
    turns, today = _turns_of(swaps), household.today()
    rounds = household.rounds.filter(pk__in={swap.round_id for swap in swaps})
    rules = {round.pk: HandOverRules(round) for round in rounds}
    everyone = list(household.current_members())

    def can_be_taken(swap: Swap) -> bool:
        given, taken = (turns.get((swap.round_id, ref)) for ref in (swap.given_ref, swap.taken_ref))
        if given is None or not _is_as_offered(swap, turns, today):
            return False
        in_round = rules[swap.round_id]
        if taken and in_round.obstacle(taken, swap.giver):
            return False
        return bool(in_round.takers(given, [swap.taker] if swap.taker else everyone))

    return [swap for swap in swaps if not can_be_taken(swap)]


def _turns_of(swaps: list[Swap]) -> dict[tuple[int, str], Turn]:
    turns = Turn.objects.with_life().filter(
        round__in={swap.round_id for swap in swaps},
        ref__in={ref for swap in swaps for ref in swap.moves},
    )
    return {(turn.round_id, turn.ref): turn for turn in turns.select_related("chore")}


def _is_as_offered(swap: Swap, turns: dict[tuple[int, str], Turn], today: date) -> bool:
    def stands(ref: str, holder: Member | None, day: date | None) -> bool:
        turn = turns.get((swap.round_id, ref))
        if turn is None or holder is None or holder.removed_at or turn.holder_id != holder.pk:
            return False
        return day in (None, turn.day) and life.can_change_hands(turn.state_on(today), turn.lasts)

    if not stands(swap.given_ref, swap.giver, swap.given_day):
        return False
    return not swap.taken_ref or stands(swap.taken_ref, swap.taker, swap.taken_day)


def waiting_for(me: Member) -> list[Swap]:
    """Those that they have made, or can answer."""
    return [swap for swap in waiting(me.household) if me == swap.giver or may_answer(me, swap)]


def may_answer(me: Member, swap: Swap) -> bool:
    return access.may_answer_offer(me, swap.giver, swap.taker)


class HandOverRules:
    """Which of a round's turns could go to whom. A turn keeps its day."""

    def __init__(self, round: Round) -> None:
        self._facts = load_facts(round, to_plan=False)
        self._slots = {slot.ref: slot for slot in self._facts.slots}

    def obstacle(self, turn: Turn, taker: Member) -> RefusedError | None:
        if (slot := self._slots.get(turn.ref)) is None:
            return RefusedError(Refusal.GONE, _("That turn is no longer part of the plan."))
        names = {"chore": turn.chore, "name": taker}
        if obstacle := find_obstacle(self._facts, slot, taker.pk, names):
            return obstacle
        return cannot_take(names) if self._facts.is_away(taker.pk, turn.day) else None

    def check(self, given: Turn, taker: Member, taken: Turn | None) -> None:
        if obstacle := self.obstacle(given, taker):
            raise obstacle
        if taken and (obstacle := self.obstacle(taken, given.holder)):
            raise obstacle

    def takers(self, turn: Turn, members: Iterable[Member]) -> list[Member]:
        return [m for m in members if m.pk != turn.holder_id and not self.obstacle(turn, m)]
