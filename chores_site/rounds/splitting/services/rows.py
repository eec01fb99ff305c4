"""Writing a plan's turns to their rows. A turn that stays keeps its row, tick and calendar id."""

from collections.abc import Iterable, Sequence
from operator import attrgetter

from django.utils import timezone
from django.utils.translation import gettext as _

from chores_site.households.errors import OvertakenError
from chores_site.rounds.life import State
from chores_site.rounds.models import HandOver, Round, Turn
from chores_site.rounds.planning.facts import Slot
from chores_site.rounds.planning.plan import Plan
from chores_site.rounds.state.loading import load_turns, to_slot
from chores_site.rounds.state.services import following

_PLANNED = (
    "planned_for_id",
    "holder_id",
    "agreed",
    "own",
    "falls_on",
    "day",
    "first_day",
    "last_day",
    "one_off",
    "lasts",
    "minutes",
)


def write_turns(round: Round, plan: Plan) -> None:
    before = list(load_turns(round))
    _check_not_overtaken(before, plan)
    _write_changed(round, [_as_row(round, slot) for slot in plan.slots], before)
    HandOver.objects.filter(turn__round=round, turn__agreed=False).delete()
    # Those that are dropped go last, so that their favours and offers can end with them.
    planned = {slot.ref for slot in plan.slots}
    dropped = round.turns.filter(pk__in=[turn.pk for turn in before if turn.ref not in planned])
    dropped.update(withdrawn_at=timezone.now())
    following.note_next_days(round.household)
    following.follow(round)
    dropped.delete()


def _check_not_overtaken(before: Sequence[Turn], plan: Plan) -> None:
    facts, holders = plan.draft.facts, {slot.ref: slot.holder_id for slot in plan.slots}
    if any(turn.done_at and holders.get(turn.ref) != turn.holder_id for turn in before):
        raise OvertakenError(_("A turn has just been ticked off, so nothing was saved. Try again."))
    if _relied_on(to_slot(turn, facts.today) for turn in before) != _relied_on(facts.slots):
        raise OvertakenError(_("A turn has just changed, so nothing was saved. Try again."))


def _relied_on(slots: Iterable[Slot]) -> set[tuple[object, ...]]:
    """What can change of a round's turns, ticks aside, without a new version."""
    return {(s.ref, s.agreed, s.holder_id, s.day, s.state == State.SKIPPED) for s in slots}


def _write_changed(round: Round, after: Sequence[Turn], before: Sequence[Turn]) -> None:
    """SQLite has one writer at a time, so a small change should be a short one."""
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
    names = ("ref", "occurrence", "number", "chore_id", *_PLANNED)
    values = {name: getattr(slot, name) for name in names}
    return Turn(round=round, **values)
