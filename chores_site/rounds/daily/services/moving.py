"""Moving a turn to another day, just this once or from now on."""

from dataclasses import replace
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from chores_site.households import access
from chores_site.households.days import read_weekdays, write_weekdays
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member
from chores_site.households.rhythm import gap
from chores_site.households.services import chores
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily.services.turns import lock_turn
from chores_site.rounds.models import Turn
from chores_site.rounds.planning.facts import days_from
from chores_site.rounds.splitting.services import mending
from chores_site.rounds.state.loading import load_days_away
from chores_site.rounds.state.services import announcing, following


def move(
    turn: Turn, day: date, *, by: Member, holder_id: int | None = None, from_now_on: bool = False
) -> None:
    """Those who have a part in it move with it, and no later split moves it again."""
    with transaction.atomic():
        lock_turn(turn, by, holder_id)
        access.require(access.may_act_for(by, turn.holder))
        _move(turn, day, by)
        if from_now_on:
            _keep_the_weekday(turn, day, by)
    if from_now_on:
        mending.mend(by.household)


def can_keep_a_weekday(turn: Turn, by: Member) -> bool:
    """Set weekdays are a part of a chore's frequency, which only an admin may change."""
    frequency = turn.chore.frequency
    if frequency.weekdays:
        return access.may_change_chores(by)
    is_tied = frequency.day_of_month or frequency.nth_weekday or frequency.unit == "once"
    has_set_days = frequency.unit == "day" and gap(frequency) < 7
    return not is_tied and not has_set_days and gap(frequency) > 1 and not turn.own


def _keep_the_weekday(before: Turn, day: date, by: Member) -> None:
    """`before` has the turn's days as they were."""
    chore, frequency = before.chore, before.chore.frequency
    if not can_keep_a_weekday(before, by):
        raise RefusedError(Refusal.CANNOT_MOVE, _("This turn can only be moved just this once."))
    if frequency.weekdays:
        old_weekday = (before.falls_on or before.day).weekday()
        weekdays = (set(frequency.weekdays) - {old_weekday}) | {day.weekday()}
        new = replace(frequency, times=len(weekdays), weekdays=tuple(sorted(weekdays)))
        chore.change_frequency(new, by.household.today())
        chores.save(chore, by=by)
        return
    # Twice a week means once in each half, so each half has its own usual day.
    its_part = {d.weekday() for d in days_from(before.first_day, before.last_day)}
    if gap(frequency) >= 7:
        its_part = set(range(7))
    if day.weekday() not in its_part:
        message = _(
            "That day is in another turn’s part of the week, so it can only be just this once."
        )
        raise RefusedError(Refusal.CANNOT_MOVE, message)
    in_other_parts = set(read_weekdays(chore.usual_days)) - its_part
    chore.usual_days = write_weekdays(in_other_parts | {day.weekday()})
    chore.save(update_fields=["usual_days", "changed_at"])
    by.household.ask_for_mending()


def _move(turn: Turn, day: date, by: Member) -> None:
    if turn.agreed and day == turn.day:
        return
    if day not in free_days(turn):
        message = _("It can move to a day of its split that has not passed, when you are home.")
        raise RefusedError(Refusal.CANNOT_MOVE, message)
    moved = list(Turn.objects.of_occurrence(turn))
    for row in moved:
        if day != row.day:
            row.sequence += 1
        row.day, row.agreed = day, True
        if not row.first_day <= day <= row.last_day:
            row.first_day = row.last_day = day
        row.excused = False
        row.save()
    announcing.moved(moved, was_missed=balance.any_is_missed(moved), by=by)
    following.note_next_days(by.household)
    following.follow(turn.round)


def free_days(turn: Turn) -> list[date]:
    """The days of its round that it could be on."""
    today, chore = turn.round.household.today(), turn.chore
    together = list(Turn.objects.of_occurrence(turn).select_related("holder"))
    if turn.withdrawn_at or any(row.closed_at or row.holder.removed_at for row in together):
        return []
    away = load_days_away(turn.round)
    return [
        day
        for day in turn.round.days
        if day >= today
        and chore.is_on(day)
        and chore.kind != "anyone"
        and not any(days.covers(row.holder_id, day) for days in away for row in together)
    ]
