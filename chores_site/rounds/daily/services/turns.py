"""What a member does with one turn: tick it, skip it, or undo either."""

from collections.abc import Sequence
from copy import copy
from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member
from chores_site.households.services import chores
from chores_site.rounds import done_days
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily.services import quiet
from chores_site.rounds.life import Lasts
from chores_site.rounds.models import Turn
from chores_site.rounds.state.services import announcing, following

_OUTCOME = ("done_at", "ticked_at", "done_by_id", "is_gift", "skipped_at")
_PLAN = ("round", "chore", "holder", "agreed", "covered", "lasts")
_DAYS = ("falls_on", "day", "first_day", "last_day", "next_day", "round_ends_on")


@transaction.atomic
def set_done(
    turn: Turn,
    done: bool,
    *,
    by: Member,
    holder_id: int | None = None,
    doer: Member | None = None,
    gift: bool = False,
    on: date | None = None,
    on_screen: bool = False,
) -> None:
    """Tick or untick a turn. `done` is the wanted state, so a repeated request changes nothing.

    `holder_id` says whose turn the caller took it for. `doer` did the work, by default the turn's
    holder; for anybody else it is a favour, or a `gift`. Undoing also undoes a skip. A tap
    `on_screen`, in the kitchen, has the rights of `by` but may have been anybody's.

    `on` is the day on which it was done, by default today. It corrects the day of a done turn.
    """
    lock_turn(turn, by, holder_id)
    was_ordinary = _is_ordinary(turn)
    reopened = _tick(turn, by, doer, gift, on) if done else _untick(turn, by, on_screen)
    if was_ordinary and _is_ordinary(turn):
        following.end_dead_offers(by.household)
    else:
        following.follow(turn.round)
    # A repair ignores a closed turn, so it may have missed a change of its chore or holder. A turn
    # that waits until it is done counts on the day of its tick, which other rounds may depend on.
    if reopened or (done and turn.lasts == Lasts.UNTIL_DONE):
        by.household.ask_for_repair()


def _is_ordinary(turn: Turn) -> bool:
    """Return whether ticking the turn affects nothing but its offers, as is true of most."""
    is_in_time = turn.last_day >= turn.round.household.today()
    is_as_planned = not (turn.may_have_changed_hands or turn.done_by_id or turn.skipped_at)
    return is_in_time and is_as_planned and turn.lasts != Lasts.UNTIL_DONE


def _tick(turn: Turn, by: Member, doer: Member | None, gift: bool, on: date | None) -> list[Turn]:
    """Tick the turn, and return the partners' turns that were skipped with it and reopen."""
    access.require(access.may_undo(by, turn.holder, doer, turn.done_by))
    household = by.household
    if on:
        done_days.check(on, household, turn)
    if turn.done_at:
        if doer:
            _refuse_if_done_by_another(turn, doer)
        if on and on != turn.done_on:
            turn.ticked_at = turn.closed_at
            turn.done_at = done_days.as_instant(on, household)
            turn.save(update_fields=[*_OUTCOME, "changed_at"])
        return []
    reopened = [row for row in _unskip(turn) if row != turn]
    announcing.reopened(reopened, by=by)
    turn.done_at = done_days.as_instant(on or household.today(), household)
    turn.ticked_at = timezone.now()
    turn.skipped_at = None
    if doer and doer != turn.holder:
        access.require(access.may_credit(by, doer))
        turn.done_by = doer
        turn.is_gift = gift and access.may_speak_for(by, doer)
        announcing.favour_done(turn, doer, by=by)
    turn.save(update_fields=[*_OUTCOME, "changed_at"])
    quiet.note_tick(turn.done_by or turn.holder)
    return reopened


def _refuse_if_done_by_another(turn: Turn, doer: Member) -> None:
    credited = turn.done_by or turn.holder
    if doer != credited:
        message = _("%(name)s has done %(turn)s already.") % {"name": credited, "turn": turn}
        raise RefusedError(Refusal.OVERTAKEN, message)


def _untick(turn: Turn, by: Member, on_screen: bool) -> list[Turn]:
    """Undo the turn's tick or skip, and return the reopened turns as they were before."""
    if not turn.closed_at:
        # Return before the access check: whoever has just undone a favour is no longer involved in
        # the turn, but may repeat the request.
        return []
    access.require(access.may_undo(by, turn.holder, turn.done_by))
    reopened = _unskip(turn)
    if not reopened:
        reopened = [copy(turn)]
    if turn.done_by:
        announcing.favour_undone(turn, by=None if on_screen else by)
    else:
        announcing.reopened(reopened, by=by)
    if turn.one_off:
        chores.unfinish(turn.chore)
    turn.done_at = turn.ticked_at = turn.skipped_at = None
    turn.done_by = None
    turn.is_gift = False
    turn.save(update_fields=[*_OUTCOME, "changed_at"])
    return reopened


def _unskip(turn: Turn) -> list[Turn]:
    if not turn.skipped_at:
        return []
    skipped = list(Turn.objects.of_occurrence(turn).exclude(skipped_at=None))
    _update(skipped, skipped_at=None)
    return skipped


@transaction.atomic
def skip(turn: Turn, *, by: Member, holder_id: int | None = None) -> None:
    """Skip the turn as not needed this time, for everybody who has a part in it."""
    lock_turn(turn, by, holder_id)
    access.require(access.may_act_for(by, turn.holder))
    skipped = list(Turn.objects.of_occurrence(turn).filter(done_at=None, skipped_at=None))
    announcing.skipped(skipped, was_missed=balance.any_is_missed(skipped), by=by)
    _update(skipped, skipped_at=timezone.now())
    following.follow(turn.round)
    turn.refresh_from_db(fields=["skipped_at"])


def _update(turns: Sequence[Turn], **values: object) -> None:
    rows = Turn.objects.filter(pk__in=[turn.pk for turn in turns])
    rows.update(changed_at=timezone.now(), **values)


def lock_turn(turn: Turn, by: Member, holder_id: int | None) -> None:
    """Lock the household and reload the turn. Refuse if it is gone or has another holder."""
    access.require(access.may_reach(by, turn.holder.household_id))
    by.household.lock()
    rows = Turn.objects.not_withdrawn().select_related("holder", "chore", "round")
    now = rows.filter(pk=turn.pk).first()
    if now is None:
        raise RefusedError(Refusal.GONE, _("That turn is no longer part of the plan."))
    if now.holder_id != (holder_id or turn.holder_id):
        message = _("%(turn)s has moved to %(name)s, so nothing was changed.")
        raise RefusedError(Refusal.OVERTAKEN, message % {"turn": turn, "name": now.holder})
    now.round.household = now.holder.household = by.household
    for name in (*_PLAN, *_DAYS, "done_by", *_OUTCOME):
        setattr(turn, name, getattr(now, name))
