"""The days of later rounds to which an overdue rare turn or one-off can be put off."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from chores_site.rounds.life import Lasts, State
from chores_site.rounds.models import Round, Turn
from chores_site.rounds.planning.availability import Availability
from chores_site.rounds.planning.occurrences import Occurrences
from chores_site.rounds.planning.schedule import Window
from chores_site.rounds.state import loading


class Place(NamedTuple):
    """A later round, with the occurrence that the turn would count for in it."""

    round: Round
    occurrence: Window


def can_leave_its_round(turn: Turn) -> bool:
    is_overdue = turn.state_on(turn.round.household.today()) == State.OVERDUE
    return is_overdue and turn.lasts == Lasts.UNTIL_DONE


def later_days(turn: Turn) -> dict[date, Place]:
    """Return the days in later rounds that are open to the turn, in order."""
    if not can_leave_its_round(turn):
        return {}
    household = turn.round.household
    today = household.today()
    team = list(Turn.objects.of_occurrence(turn).with_life())
    later = household.rounds.filter(starts_on__gt=turn.round.ends_on, ends_on__gte=today)
    found = {}
    for round in later.order_by("starts_on"):
        found.update(_days_in(round, team))
    return found


def _days_in(round: Round, team: list[Turn]) -> dict[date, Place]:
    facts = loading.load_facts(round)
    slots = [loading.to_slot(turn, round.household) for turn in team]
    slot = slots[0]
    chore = facts.chore_by_id.get(team[0].chore_id)
    if chore is None or chore.lasts != Lasts.UNTIL_DONE:
        return {}
    # Since it was planned, the chore may have changed so that it no longer calls for this turn.
    if slot.series not in facts.series_of(chore) or len(team) > chore.people:
        return {}
    occurrences = Occurrences(chore, facts)
    occurrence = occurrences.counted_for(slot)
    if occurrence is None:
        return {}
    for other in (*facts.slots, *facts.elsewhere):
        is_another_turn = other.series == slot.series and other not in slots
        if is_another_turn and occurrences.counted_for(other) == occurrence:
            return {}
    availability = Availability(replace(facts, slots=[*facts.slots, *slots]))
    # The chore's next turn takes the place of this one.
    replaced_on = team[0].next_day or date.max
    days = [day for day in availability.days_to_move_to(slot) if day < replaced_on]
    return dict.fromkeys(days, Place(round, occurrence))
