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
from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.handing import cannot_take, find_obstacle
from chores_site.rounds.state.loading import load_facts


def unanswered(household: Household) -> QuerySet[Swap]:
    offered = Swap.objects.filter(round__household=household, state=Swap.State.OFFERED)
    # There are usually no offers, and then building a join costs more than running the query.
    return offered.prefetch_related("giver", "taker")


def waiting(household: Household) -> list[Swap]:
    """Return the offers whose turns can still change hands, and have the same holders and days.

    Time alone can end an offer. Whatever else does, `following.py` has stored at once.
    """
    swaps = list(unanswered(household))
    if not swaps:
        return []
    turns = _turns_of(swaps)
    today = household.today()
    return [swap for swap in swaps if _is_as_offered(swap, turns, today)]


def find_takers(household: Household) -> dict[Swap, list[Member]]:
    """Return who could take each unanswered offer now. One with nobody is dead."""
    swaps = list(unanswered(household))
    if not swaps:
        return {}
    turns = _turns_of(swaps)
    today = household.today()
    rounds = household.rounds.filter(pk__in={swap.round_id for swap in swaps})
    chore_ids = {turn.chore_id for turn in turns.values()}
    rules = {round.pk: HandOverRules(round, chore_ids) for round in rounds}
    everyone = list(household.current_members())

    def takers_of(swap: Swap) -> list[Member]:
        given = turns.get((swap.round_id, swap.given_ref))
        taken = turns.get((swap.round_id, swap.taken_ref))
        if given is None or not _is_as_offered(swap, turns, today):
            return []
        in_round = rules[swap.round_id]
        if taken and in_round.obstacle(taken, swap.giver):
            return []
        return in_round.takers(given, [swap.taker] if swap.taker else everyone)

    return {swap: takers_of(swap) for swap in swaps}


def _turns_of(swaps: list[Swap]) -> dict[tuple[int, str], Turn]:
    round_ids = {swap.round_id for swap in swaps}
    refs: set[str] = set()
    for swap in swaps:
        refs.update(swap.moves)
    turns = Turn.objects.with_life().filter(round__in=round_ids, ref__in=refs)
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
    """Return the offers that the member has made, or can take."""
    swaps = [swap for swap in waiting(me.household) if me == swap.giver or may_answer(me, swap)]
    to_anyone = {swap for swap in swaps if swap.taker is None and swap.giver != me}
    if not to_anyone:
        return swaps
    takers = find_takers(me.household)
    return [swap for swap in swaps if swap not in to_anyone or me in takers.get(swap, ())]


def may_answer(me: Member, swap: Swap) -> bool:
    return access.may_answer_offer(me, swap.giver, swap.taker)


class HandOverRules:
    """Which of a round's turns could go to whom, or to which days. A hand-over keeps its day."""

    def __init__(self, round: Round, chore_ids: Iterable[int] | None = None) -> None:
        """Load the round's turns, or with `chore_ids` only the turns of those chores."""
        self._availability = Availability(load_facts(round, to_plan=False, chore_ids=chore_ids))
        self._slots = {slot.ref: slot for slot in self._availability.facts.slots}

    def obstacle(self, turn: Turn, taker: Member) -> RefusedError | None:
        slot = self._slots.get(turn.ref)
        if slot is None:
            return RefusedError(Refusal.GONE, _("That turn is no longer part of the plan."))
        names = {"chore": turn.chore, "name": taker}
        if obstacle := find_obstacle(self._availability, slot, taker.pk, names):
            return obstacle
        can_do_it = self._availability.can_do_on(taker.pk, slot, turn.day)
        return None if can_do_it else cannot_take(names)

    def days_for(self, turn: Turn) -> list[date]:
        """Return the days of its round that the turn could be moved to."""
        slot = self._slots.get(turn.ref)
        return self._availability.days_to_move_to(slot) if slot else []

    def check(self, given: Turn, taker: Member, taken: Turn | None) -> None:
        obstacle = self.obstacle(given, taker)
        if taken and not obstacle:
            obstacle = self.obstacle(taken, given.holder)
        if obstacle:
            raise obstacle

    def takers(self, turn: Turn, members: Iterable[Member]) -> list[Member]:
        return [m for m in members if m.pk != turn.holder_id and not self.obstacle(turn, m)]
