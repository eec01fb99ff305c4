"""Storing what each round adds to the tally, and the running sum."""

from datetime import date

from chores_site.households.models import Household
from chores_site.rounds.balance import months
from chores_site.rounds.models import Round, RunningTally
from chores_site.rounds.planning.tally import envy_in


def note_envy(round: Round) -> None:
    """Store what the round adds to the tally, after its plan changed or a turn left it."""
    in_the_plan = round.turns.in_the_plan().values("pk")
    gone = set(round.turns.exclude(pk__in=in_the_plan).values_list("ref", flat=True))
    round.envy = envy_in(round.latest().split, gone).to_json()
    round.save(update_fields=["envy"])


def add_up_tally(household: Household, *, since: date) -> None:
    """Store the running tally of each round that starts on or after that day."""
    joined = dict(household.current_members().values_list("pk", "joined_on"))
    tally = months.running_tally(household, before=since).among(set(joined))
    rounds = household.rounds.filter(starts_on__gte=since, called_even=False).order_by("starts_on")
    for round_id in rounds.values_list("pk", flat=True):
        round = household.rounds.select_related("running_tally").get(pk=round_id)
        tally = tally.with_round(round, joined)
        stored = getattr(round, "running_tally", None)
        if stored and months.Tally.from_json(stored.data) == tally:
            # The later rounds' tallies were built on this same sum, so they are right already.
            return
        RunningTally(round=round, data=tally.to_json()).save()
