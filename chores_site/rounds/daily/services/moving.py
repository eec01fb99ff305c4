"""Moving a turn to another day, just this once or from now on.

A turn's day lies within its round. So an overdue rare turn that is put off beyond its round joins
the later one, with its id, its holder and its favours. A withdrawn copy stays in the old round,
whose split still names it. The repair then gives the later round a version that has the turn.
"""

from copy import copy
from dataclasses import replace
from datetime import date
from uuid import uuid4

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from chores_site.households import access, rhythm
from chores_site.households.days import read_weekdays, write_weekdays
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member
from chores_site.households.services import chores
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily import putting_off
from chores_site.rounds.daily.services.turns import lock_turn
from chores_site.rounds.models import Round, Turn
from chores_site.rounds.planning.occurrences import Occurrences
from chores_site.rounds.planning.schedule import Window
from chores_site.rounds.state import loading
from chores_site.rounds.state.offers import HandOverRules
from chores_site.rounds.state.services import announcing, following


@transaction.atomic
def move(
    turn: Turn, day: date, *, by: Member, holder_id: int | None = None, from_now_on: bool = False
) -> None:
    """Move a turn and its team. No later split or repair moves it again without need."""
    lock_turn(turn, by, holder_id)
    access.require(access.may_act_for(by, turn.holder))
    occurrence = _find_occurrence(turn)
    round = turn.round
    if not (turn.agreed and day == turn.day):
        if place := putting_off.later_days(turn).get(day):
            round, occurrence = place
        else:
            _check_day(turn, day)
        _move(turn, day, round, occurrence, by)
    if from_now_on:
        _keep_the_weekday(turn, day, occurrence, by)
    by.household.ask_for_repair(about=turn.chore)


def free_days(turn: Turn) -> list[date]:
    """Return the days that the turn could be moved to, in its round or put off beyond it."""
    return [*_days_in_its_round(turn), *putting_off.later_days(turn)]


def _days_in_its_round(turn: Turn) -> list[date]:
    return HandOverRules(turn.round, [turn.chore_id]).days_for(turn)


def can_keep_a_weekday(turn: Turn, by: Member) -> bool:
    """Return whether `by` may move the turn's weekday from now on.

    Set weekdays are a part of a chore's frequency, which only an admin may change.
    """
    frequency = turn.chore.frequency
    if frequency.weekdays:
        return access.may_change_chores(by)
    has_its_days = rhythm.has_set_days(frequency) or rhythm.comes_every_day(frequency)
    return not (has_its_days or frequency.unit == "once" or turn.own)


def _find_occurrence(turn: Turn) -> Window | None:
    """Return the occurrence that the turn counts for, also if its chore has changed since."""
    facts = loading.load_facts(turn.round, to_plan=False, chore_ids=())
    chore = facts.chore_by_id.get(turn.chore_id)
    if chore is None:
        return None
    return Occurrences(chore, facts).counted_for(loading.to_slot(turn, turn.round.household))


def _check_day(turn: Turn, day: date) -> None:
    if day in _days_in_its_round(turn):
        return
    if rhythm.comes_every_day(turn.chore.frequency):
        message = _("“%s” comes every day, so a turn cannot move. Swap it for another day’s.")
        raise RefusedError(Refusal.CANNOT_MOVE, message % turn.chore)
    if putting_off.can_leave_its_round(turn):
        message = _(
            "It can be put off to a day that has been split and has not passed, when you are home "
            "and before the chore’s next turn."
        )
        raise RefusedError(Refusal.CANNOT_MOVE, message)
    message = _(
        "It can move to a day of its split that has not passed, when you are home and the chore "
        "has no other turn."
    )
    raise RefusedError(Refusal.CANNOT_MOVE, message)


def _move(turn: Turn, day: date, round: Round, occurrence: Window | None, by: Member) -> None:
    moved = list(Turn.objects.of_occurrence(turn))
    left_behind = [_withdrawn_copy(row) for row in moved if row.round_id != round.pk]
    for row in moved:
        row.round = round
        if day != row.day:
            row.sequence += 1
        row.day = day
        row.agreed = True
        row.covered = False
        row.excused = False
        if not row.first_day <= day <= row.last_day:
            row.first_day = row.last_day = day
        if occurrence and not row.one_off:
            row.falls_on = occurrence.falls_on
            row.number = occurrence.number
        row.save()
    Turn.objects.bulk_create(left_behind)
    announcing.moved(moved, was_missed=balance.any_is_missed(moved), by=by)
    following.follow(turn.round)
    if left_behind:
        following.follow(round)


def _withdrawn_copy(turn: Turn) -> Turn:
    """Return an unsaved copy of the turn, which has left the plan."""
    left = copy(turn)
    left.pk = None
    left.uid = uuid4()
    left.withdrawn_at = timezone.now()
    return left


def _keep_the_weekday(before: Turn, day: date, occurrence: Window | None, by: Member) -> None:
    """Put the new weekday in place of the one that the turn had. `before` is the turn as it was."""
    chore = before.chore
    frequency = chore.frequency
    if not can_keep_a_weekday(before, by) or occurrence is None:
        raise RefusedError(Refusal.CANNOT_MOVE, _("This turn can only be moved just this once."))
    if frequency.weekdays:
        weekdays = (set(frequency.weekdays) - {occurrence.falls_on.weekday()}) | {day.weekday()}
        new = replace(frequency, times=len(weekdays), weekdays=tuple(sorted(weekdays)))
        chore.change_frequency(new, by.household.today())
        chore.move_standing_turn(occurrence.falls_on.weekday(), day.weekday())
        chores.save(chore, by=by)
        return
    usual = set(read_weekdays(chore.usual_days))
    if rhythm.gap(frequency) >= 7:
        replaced = usual
    elif before.day.weekday() in usual and len(usual) <= frequency.turns_per_week:
        replaced = {before.day.weekday()}
    else:
        # Each turn of a week has its own usual days, which are those in its window.
        replaced = {d.weekday() for d in before.round.days if occurrence.has(d)}
    chore.usual_days = write_weekdays((usual - replaced) | {day.weekday()})
    chore.save(update_fields=["usual_days", "changed_at"])
