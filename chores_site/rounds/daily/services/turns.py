"""What a member does with one turn: tick it, skip it, or move it to another day."""

from datetime import date

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member
from chores_site.households.services.changes import then_mend
from chores_site.rounds.balance.services import entries
from chores_site.rounds.daily.services import announcing
from chores_site.rounds.models import Entry, Turn
from chores_site.rounds.planning.facts import occurrence_of
from chores_site.rounds.splitting.loading import load_days_away


@then_mend
@transaction.atomic
def set_done(
    turn: Turn,
    done: bool,
    *,
    by: Member,
    holder_id: int | None = None,
    doer: Member | None = None,
    gift: bool = False,
) -> None:
    """It takes the state that is wanted, so a repeated request changes nothing more.

    `holder_id` says whose turn the caller took it for. `doer` did the work, by default the turn's
    member; for anybody else it is a favour, or a `gift`. Undoing also undoes a skip.
    """
    _lock(turn, by, holder_id)
    if not done and not turn.closed_at:
        # Whoever has just undone a favour is no longer involved, and may yet ask again.
        return
    access.require(access.may_undo(by, turn.member, doer if done else turn.done_by))
    if not done:
        if turn.done_by:
            announcing.favour_undone(turn, by=by)
        _reopen(turn)
    elif not turn.done_at:
        _reopen(turn)
        turn.done_at, turn.done_by = timezone.now(), None if doer == turn.member else doer
        entries.take_back([turn], Entry.Kind.MISSED)
        if doer := turn.done_by:
            access.require(doer.household_id == by.household_id and not doer.removed_at)
            gift = gift and access.may_speak_for(by, doer)
            entries.record(turn, Entry.Kind.DONE_FOR, doer, turn.member, gift=gift)
            announcing.favour_done(turn, doer, by=by)
    elif doer and doer != (did := turn.done_by or turn.member):
        message = _("%(name)s has done %(turn)s already.") % {"name": did, "turn": turn}
        raise RefusedError(Refusal.OVERTAKEN, message)
    turn.save(update_fields=["done_at", "done_by", "skipped_at", "changed_at"])


@transaction.atomic
def skip(turn: Turn, *, by: Member, holder_id: int | None = None) -> None:
    """It is not needed this time, for anybody who has a part in it."""
    _lock(turn, by, holder_id)
    access.require(access.may_act_for(by, turn.member))
    skipped, now = list(_with_partners(turn).filter(done_at=None, skipped_at=None)), timezone.now()
    Turn.objects.filter(pk__in=[row.pk for row in skipped]).update(skipped_at=now)
    Entry.objects.filter(turn__in=skipped, undone_at=None).update(undone_at=now)
    announcing.skipped(skipped, by=by)
    turn.refresh_from_db(fields=["skipped_at"])


@transaction.atomic
def move(turn: Turn, day: date, *, by: Member, holder_id: int | None = None) -> None:
    """Those who have a part in it move with it, and no later split moves it again."""
    _lock(turn, by, holder_id)
    access.require(access.may_act_for(by, turn.member))
    if turn.agreed and day == turn.day:
        return
    if day not in free_days(turn):
        message = _("It can move to a day of its round that has not passed, when you are home.")
        raise RefusedError(Refusal.CANNOT_MOVE, message)
    for row in _with_partners(turn):
        row.day, row.agreed, row.sequence = day, True, row.sequence + (day != row.day)
        if not row.first_day <= day <= row.last_day:
            row.first_day = row.last_day = day
        row.save(update_fields=["day", "first_day", "last_day", "agreed", "sequence", "changed_at"])
        entries.take_back([row], Entry.Kind.MISSED)
        announcing.moved(row, by=by)


def free_days(turn: Turn) -> list[date]:
    """The days of its round that it could be on."""
    today, together = turn.round.household.today(), list(_with_partners(turn))
    if any(row.closed_at for row in together):
        return []
    away = load_days_away(turn.round)
    return [
        day
        for day in turn.round.days
        if day >= today and not any(a.covers(row.member_id, day) for a in away for row in together)
    ]


def _with_partners(turn: Turn) -> QuerySet[Turn]:
    turns, occurrence = Turn.objects.filter(round=turn.round_id), occurrence_of(turn.ref)
    if turn.own:
        return turns.filter(pk=turn.pk)
    return turns.filter(Q(ref=occurrence) | Q(ref__startswith=f"{occurrence}-"), own=False)


def _reopen(turn: Turn) -> None:
    if turn.done_by:
        entries.take_back([turn], Entry.Kind.DONE_FOR)
    if turn.skipped_at:
        together = _with_partners(turn)
        handed_over = Entry.objects.filter(turn__in=together, kind=Entry.Kind.TAKEN_OVER)
        handed_over.filter(undone_at=turn.skipped_at).update(undone_at=None)
        together.update(skipped_at=None)
        announcing.unskipped(together)
    if turn.closed_at:
        # While it was closed, its member may have left or gone away, or its chore may have changed.
        turn.round.household.ask_for_mending()
    turn.done_at = turn.done_by = turn.skipped_at = None


def _lock(turn: Turn, by: Member, holder_id: int | None) -> None:
    """Read the turn afresh, and refuse if it is no longer the one that the caller saw."""
    access.require(turn.member.household_id == by.household_id)
    by.household.lock()
    now = Turn.objects.filter(pk=turn.pk).select_related("member", "done_by").first()
    if now is None:
        raise RefusedError(Refusal.GONE, _("That turn is no longer part of the round."))
    if now.member_id != (holder_id or turn.member_id):
        message = _("%(turn)s has moved to %(name)s, so nothing was changed.")
        raise RefusedError(Refusal.OVERTAKEN, message % {"turn": turn, "name": now.member})
    turn.member, turn.day, turn.done_by = now.member, now.day, now.done_by
    turn.done_at, turn.skipped_at = now.done_at, now.skipped_at
