"""Storing what a plan has taken in: its members, its chores and their first due days."""

from collections.abc import Iterable

from django.db.models import Q

from chores_site.households.models import Chore
from chores_site.households.services import members
from chores_site.rounds.models import Round
from chores_site.rounds.planning.facts import RoundFacts
from chores_site.rounds.planning.staggering import needs_a_first_day
from chores_site.rounds.state.loading import to_chore_facts
from chores_site.rounds.state.services import following


def save_first_days(round: Round, facts: RoundFacts) -> None:
    """Store the first due days that planning chose. One that somebody has given meanwhile stays."""
    household = round.household
    today = max(facts.today, facts.starts_on)
    chosen = []
    for chore in household.current_chores():
        planned = facts.chore_by_id.get(chore.pk)
        if not planned or planned.first_due == chore.first_due:
            continue
        if needs_a_first_day(to_chore_facts(chore, household), today):
            chosen.append(Chore(pk=chore.pk, first_due=planned.first_due, first_due_given=False))
    household.chores.bulk_update(chosen, ["first_due", "first_due_given"])


def save_chores(round: Round, chore_ids: Iterable[int]) -> None:
    is_new = Q(planned_from=None) | Q(planned_from__gt=round.starts_on)
    round.household.chores.filter(is_new, pk__in=chore_ids).update(planned_from=round.starts_on)


def save_members(round: Round, facts: RoundFacts) -> None:
    """Store the members of a split from today's marks, and unseal the marks that it shows."""
    round.member_ids = facts.members_sharing
    round.save(update_fields=["member_ids"])
    members.unseal(round.household)


def save_helpers(round: Round, facts: RoundFacts) -> None:
    """Store who the round's helpers are. One who leaves stays outside its balance.

    Call this before saving a plan, as an entry that is made for a helper's turn would stand.
    """
    leavers = [pk for pk in round.helper_ids if facts.members[pk].has_left]
    helper_ids = sorted([*facts.helpers, *leavers])
    if helper_ids != round.helper_ids:
        round.helper_ids = helper_ids
        if round.pk is None:
            return
        round.household.lock()
        round.save(update_fields=["helper_ids"])
        following.follow(round)
