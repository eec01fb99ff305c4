"""Withdrawing overdue turns that would otherwise stay on a list for ever.

Planning leaves a turn alone once its last day has passed. It deals a withdrawn one again if its
chore is still due and somebody can take it; see `planning/slots.py`.
"""

from collections.abc import Sequence
from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone

from chores_site.households.models import Household
from chores_site.households.queries import cannot_do
from chores_site.rounds import life
from chores_site.rounds.balance import services as entries
from chores_site.rounds.daily import lists
from chores_site.rounds.models import Absence, Turn
from chores_site.rounds.planning.facts import days_from
from chores_site.rounds.state.services import announcing, following

# A turn waits for a holder who is back within this many days.
DAYS_WAITED = 7


@transaction.atomic
def withdraw_stuck(household: Household) -> None:
    """It asks for mending if it has withdrawn any, and ends the offers that are dead."""
    household.lock()
    stuck, now = _find_stuck(household), timezone.now()
    if stuck:
        rows = Turn.objects.filter(pk__in=[turn.pk for turn in stuck])
        rows.update(withdrawn_at=now, changed_at=now)
        for round in household.rounds.filter(pk__in={turn.round_id for turn in stuck}):
            following.follow(round)
            entries.note_envy(round)
        announcing.withdrawn(stuck)
        household.ask_for_mending()
    else:
        following.end_dead_offers(household)


def _find_stuck(household: Household) -> list[Turn]:
    if not (overdue := lists.overdue(household)):
        return []
    today, cannot = household.today(), cannot_do(household)
    absences = list(household.absences.filter(last_day__gte=today))

    def is_abandoned(turn: Turn) -> bool:
        # One that does not wait lapses soon enough, and somebody's own is nobody else's to do.
        if turn.lasts != life.Lasts.UNTIL_DONE or turn.own:
            return False
        if turn.holder.removed_at or turn.holder in cannot.get(turn.chore_id, ()):
            return True
        return _is_away_for_long(turn.holder_id, absences, today)

    # A team is dealt again as a whole, so that it is on one day again.
    teams = {turn.occurrence for turn in overdue if is_abandoned(turn)}
    return [
        turn
        for turn in overdue
        if _is_called_off(turn, today) or (turn.occurrence in teams and not turn.own)
    ]


def _is_called_off(turn: Turn, today: date) -> bool:
    chore = turn.chore
    if not chore.is_on(today) or chore.kind == "anyone":
        return True
    is_for_others = chore.own_for and turn.holder_id not in chore.own_for
    if turn.own and (turn.holder.removed_at or is_for_others):
        return True
    if chore.unit == "once":
        # A new date makes it another job.
        return not turn.one_off or turn.falls_on != chore.first_due
    return turn.one_off


def _is_away_for_long(member_id: int, absences: Sequence[Absence], today: date) -> bool:
    """When the whole household is away, nobody else could do it either."""
    own = [absence.days_away for absence in absences if absence.member_id == member_id]
    days = days_from(today, today + timedelta(DAYS_WAITED - 1))
    return all(any(away.covers(member_id, day) for away in own) for day in days)
