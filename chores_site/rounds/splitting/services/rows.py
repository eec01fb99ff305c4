"""Writing a plan's turns to their rows. A turn that stays keeps its row, tick and calendar id."""

from collections.abc import Iterable, Sequence
from operator import attrgetter

from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from chores_site.households.errors import OvertakenError
from chores_site.rounds.models import HandOver, Round, Turn
from chores_site.rounds.planning.plan import Plan
from chores_site.rounds.planning.slot import Slot
from chores_site.rounds.state.loading import load_turns, to_slot

_PLANNED = (
    "planned_for_id",
    "holder_id",
    "agreed",
    "adjusted",
    "covered",
    "number",
    "own",
    "falls_on",
    "day",
    "first_day",
    "last_day",
    "one_off",
    "lasts",
    "minutes",
)


def write_turns(round: Round, plan: Plan) -> QuerySet[Turn]:
    """Write the plan's turns. Return those that it drops, which are withdrawn but not deleted."""
    before = list(load_turns(round))
    _check_not_overtaken(round, before, plan)
    _write_changed(round, [_as_row(round, slot) for slot in plan.slots], before)
    _write_hand_overs(round, plan.slots)
    planned = {slot.ref for slot in plan.slots}
    dropped = round.turns.filter(pk__in=[turn.pk for turn in before if turn.ref not in planned])
    dropped.update(withdrawn_at=timezone.now())
    return dropped


def _write_hand_overs(round: Round, slots: Sequence[Slot]) -> None:
    """Leave a covered turn with one hand-over, to its stand-in, and a dealt one with none."""
    to_stand_in = Q(turn__covered=True, giver=F("turn__planned_for"), taker=F("turn__holder"))
    HandOver.objects.filter(turn__round=round, turn__agreed=False).exclude(to_stand_in).delete()
    if any(slot.covered for slot in slots):
        HandOver.objects.bulk_create(
            HandOver(turn=turn, giver_id=turn.planned_for_id, taker_id=turn.holder_id)
            for turn in round.turns.filter(covered=True, hand_overs=None)
        )


def _check_not_overtaken(round: Round, before: Sequence[Turn], plan: Plan) -> None:
    facts = plan.draft.facts
    holders = {slot.ref: slot.holder_id for slot in plan.slots}
    if any(turn.done_at and holders.get(turn.ref) != turn.holder_id for turn in before):
        raise OvertakenError(_("A turn has just been ticked off, so nothing was saved. Try again."))
    if _relied_on(to_slot(turn, round.household) for turn in before) != _relied_on(facts.slots):
        raise OvertakenError(_("A turn has just changed, so nothing was saved. Try again."))


def _relied_on(slots: Iterable[Slot]) -> set[tuple[object, ...]]:
    """Return the values of the turns that can change without a new version, except ticks."""
    return {(s.ref, s.agreed, s.holder_id, s.day, s.skipped) for s in slots}


def _write_changed(round: Round, after: Sequence[Turn], before: Sequence[Turn]) -> None:
    """Write only the turns that have changed.

    SQLite has one writer at a time, so a small change should be a short one.
    """
    planned = attrgetter("ref", *_PLANNED)
    unchanged = set(map(planned, before))
    changed = [turn for turn in after if planned(turn) not in unchanged]
    # A withdrawn turn that is dealt again in its own round has its row too.
    earlier = {turn.ref: turn for turn in (*before, *round.turns.exclude(withdrawn_at=None))}
    for turn in changed:
        if was := earlier.get(turn.ref):
            turn.sequence = was.sequence if turn.day == was.day else was.sequence + 1
    Turn.objects.bulk_create(
        changed,
        update_conflicts=True,
        unique_fields=["round", "ref"],
        update_fields=[*_PLANNED, "withdrawn_at", "sequence", "changed_at"],
    )


def _as_row(round: Round, slot: Slot) -> Turn:
    names = ("ref", "occurrence", "chore_id", *_PLANNED)
    values = {name: getattr(slot, name) for name in names}
    return Turn(round=round, **values)
