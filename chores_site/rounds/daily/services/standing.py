"""Making a turn its holder's every week, and undoing that.

The turn's weekday becomes a standing turn. A weekly chore with no set day has only the one turn,
so it is pinned to the holder and gets that weekday as its usual day.
"""

from django.db import transaction
from django.utils.translation import gettext as _

from allocator.frequency import Frequency
from chores_site.households import access, conflicts
from chores_site.households.days import write_weekdays
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Chore, Member
from chores_site.households.services import chores
from chores_site.rounds.models import Turn


def is_standing(turn: Turn) -> bool:
    """Return whether the turn is its holder's every week, in a way that `set_standing` can undo."""
    chore = turn.chore
    if _is_weekly(chore):
        return chore.pinned_to_id == turn.holder_id
    return chore.standing_turns.get(weekday_of(turn)) == turn.holder_id


def can_stand(turn: Turn, by: Member) -> bool:
    """Return whether that member may set or undo a standing turn from this turn."""
    chore = turn.chore
    if not access.may_change_chores(by) or chore.kind != "shared" or chore.removed_at:
        return False
    if turn.own or turn.one_off or turn.withdrawn_at or turn.holder.removed_at:
        return False
    pinned_id = chore.standing_turns.get(weekday_of(turn), chore.pinned_to_id)
    if chore.people > 1 and pinned_id not in (None, turn.holder_id):
        # Only one place in a team can be pinned, so this would end the partner's.
        return False
    if _is_weekly(chore):
        return not chore.in_turns
    weekdays = chore.frequency.weekdays
    if weekdays and weekday_of(turn) not in weekdays:
        return False
    is_theirs_anyway = chore.pinned_to_id == turn.holder_id and not is_standing(turn)
    return conflicts.has_weekly_days(chore.frequency) and not is_theirs_anyway


def weekday_of(turn: Turn) -> int:
    """Return the weekday that the turn stands for. A set day stays the same if a turn is moved."""
    if turn.falls_on and conflicts.has_weekly_days(turn.chore.frequency):
        return turn.falls_on.weekday()
    return turn.day.weekday()


@transaction.atomic
def set_standing(turn: Turn, standing: bool, *, by: Member, holder_id: int | None = None) -> None:
    """Make the turn its holder's every week, or end that. Ending it moves only a helper's.

    `holder_id` is the holder whom the page showed.
    """
    access.require_admin(by, turn.round.household)
    by.household.lock()
    shown_holder_id = holder_id or turn.holder_id
    turn.refresh_from_db()
    turn.chore.refresh_from_db()
    if turn.holder_id != shown_holder_id:
        message = _("%(turn)s has moved to %(name)s, so nothing was changed.")
        raise RefusedError(Refusal.OVERTAKEN, message % {"turn": turn, "name": turn.holder})
    if standing == is_standing(turn):
        return
    if not can_stand(turn, by):
        message = _("This turn cannot be made a standing turn. Change the chore instead.")
        raise RefusedError(Refusal.CANNOT_MOVE, message)
    if standing:
        _pin(turn)
    else:
        _unpin(turn)
    chores.save(turn.chore, by=by)


def _is_weekly(chore: Chore) -> bool:
    return chore.frequency == Frequency()


def _pin(turn: Turn) -> None:
    chore = turn.chore
    if _is_weekly(chore):
        chore.pinned_to = turn.holder
        chore.usual_days = write_weekdays([weekday_of(turn)])
    else:
        chore.standing_turns = chore.standing_turns | {weekday_of(turn): turn.holder_id}


def _unpin(turn: Turn) -> None:
    chore = turn.chore
    if _is_weekly(chore):
        chore.pinned_to = None
    else:
        standing = chore.standing_turns
        del standing[weekday_of(turn)]
        chore.standing_turns = standing
