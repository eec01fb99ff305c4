"""The weeks of a round. A chat gets a long round's lists a week at a time."""

from datetime import date, timedelta
from typing import NamedTuple

from chores_site.households.models import Household
from chores_site.rounds import queries
from chores_site.rounds.models import Round

# Fewer days than this at the end of a round belong to the week before them.
SHORTEST_WEEK = 4


class Week(NamedTuple):
    round: Round
    first: date
    last: date


def this_week(household: Household) -> Week | None:
    """Return the week that today is in, or None if today is in no round."""
    round = queries.around_today(household).current
    if round is None:
        return None
    last_number = max(len(round.days) - SHORTEST_WEEK, 0) // 7
    number = min((household.today() - round.starts_on).days // 7, last_number)
    first = round.starts_on + timedelta(weeks=number)
    if number == last_number:
        return Week(round, first, round.ends_on)
    return Week(round, first, first + timedelta(days=6))
