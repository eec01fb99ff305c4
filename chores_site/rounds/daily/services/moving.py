"""Moving a turn to another day, just this once or from now on."""

from dataclasses import replace
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from chores_site.households import access, rhythm
from chores_site.households.days import read_weekdays, write_weekdays
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member
from chores_site.households.services import chores
from chores_site.rounds.balance import queries as balance
from chores_site.rounds.daily.services.turns import lock_turn
from chores_site.rounds.models import Turn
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
    if not (turn.agreed and day == turn.day):
        _check_day(turn, day)
        _move(turn, day, occurrence, by)
    if from_now_on:
        _keep_the_weekday(turn, day, occurrence, by)
    by.household.ask_for_repair(about=turn.chore)


def free_days(turn: Turn) -> list[date]:
    """Return the days of its round that the turn could be moved to."""
    return HandOverRules(turn.round, [turn.chore_id]).days_for(turn)


def can_keep_a_weekday(turn: Turn, by: Member) -> bool:
    """Set weekdays are a part of a chore's frequency, which only an admin may change."""
    frequency = turn.chore.frequency
    if frequency.weekdays:
        return access.may_change_chores(by)
    has_its_days = rhythm.has_set_days(frequency) or rhythm.comes_every_day(frequency)
    return not (has_its_days or frequency.unit == "once" or turn.own)


def _find_occurrence(turn: Turn) -> Window | None:
    """Return the occurrence that the turn counts for, also if its chore has changed since."""
    facts = loading.load_facts(turn.round, to_plan=False, chore_ids=())
    if (chore := facts.chore_by_id.get(turn.chore_id)) is None:
        return None
    return Occurrences(chore, facts).counted_for(loading.to_slot(turn, turn.round.household))


def _check_day(turn: Turn, day: date) -> None:
    if day in free_days(turn):
        return
    if rhythm.comes_every_day(turn.chore.frequency):
        message = _("“%s” comes every day, so a turn cannot move. Swap it for another day’s.")
        raise RefusedError(Refusal.CANNOT_MOVE, message % turn.chore)
    message = _(
        "It can move to a day of its split that has not passed, when you are home and the chore "
        "has no other turn."
    )
    raise RefusedError(Refusal.CANNOT_MOVE, message)


def _move(turn: Turn, day: date, occurrence: Window | None, by: Member) -> None:
    moved = list(Turn.objects.of_occurrence(turn))
    for row in moved:
        if day != row.day:
            row.sequence += 1
        row.day, row.agreed, row.covered, row.excused = day, True, False, False
        if not row.first_day <= day <= row.last_day:
            row.first_day = row.last_day = day
        if occurrence and not row.one_off:
            row.falls_on, row.number = occurrence.falls_on, occurrence.number
        row.save()
    announcing.moved(moved, was_missed=balance.any_is_missed(moved), by=by)
    following.follow(turn.round)


def _keep_the_weekday(before: Turn, day: date, occurrence: Window | None, by: Member) -> None:
    """Put the new weekday in place of the one that the turn had. `before` is the turn as it was."""
    chore, frequency = before.chore, before.chore.frequency
    if not can_keep_a_weekday(before, by) or occurrence is None:
        raise RefusedError(Refusal.CANNOT_MOVE, _("This turn can only be moved just this once."))
    if frequency.weekdays:
        weekdays = (set(frequency.weekdays) - {occurrence.falls_on.weekday()}) | {day.weekday()}
        new = replace(frequency, times=len(weekdays), weekdays=tuple(sorted(weekdays)))
        chore.change_frequency(new, by.household.today())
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
