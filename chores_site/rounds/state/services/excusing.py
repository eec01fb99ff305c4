"""Excusing the turns of members who do them without ticking."""

from django.db import transaction

from chores_site.households.models import Household, Member
from chores_site.rounds.models import Turn
from chores_site.rounds.state.services import following


@transaction.atomic
def excuse_turns(household: Household) -> None:
    """Excuse the past turns of members who do not tick.

    The turns stay excused even if the member begins to tick again.
    """
    turns = Turn.objects.filter(
        holder__in=household.current_members().filter(ticking=Member.Ticking.NEVER),
        last_day__lt=household.today(),
        excused=False,
    )
    if rounds := list(household.rounds.filter(pk__in=turns.values("round"))):
        household.lock()
        turns.update(excused=True)
        for round in rounds:
            following.follow(round)
