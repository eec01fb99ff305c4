"""The split's page and Progress read no more of an old household than of a young one."""

import pytest
from django.db import connection

from benchmarks.ageing import add_a_past
from chores_site.rounds.daily.services import turns
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import day

pytestmark = pytest.mark.skipif(connection.vendor != "sqlite", reason="It counts SQLite's steps.")

# A few queries pass over each round's entry in an index. Reading its ten turns would take far more.
STEPS_A_ROUND = 20


def live_five_weeks(clock):
    """Return the admin of a home that ticks its turns, except those of Saturdays."""
    ada, *_others = make_household(minutes=[20, 30, 5])
    for week in range(5):
        clock.set(day(7 * week))
        split_round(ada)
        for turn in ada.household.rounds.first().turns.all():
            clock.set(turn.day)
            if turn.day.weekday() != 5:
                turns.set_done(turn, True, by=turn.holder)
    return ada


def cost_of(client, path):
    """Return how many rows the page fetches, and how many steps the database takes for it."""
    counts = {"rows": 0, "steps": 0}

    def count_row(_cursor, row):
        counts["rows"] += 1
        return row

    def count_step():
        counts["steps"] += 1

    sqlite = connection.connection
    sqlite.row_factory = count_row
    sqlite.set_progress_handler(count_step, 1)
    try:
        assert client.get(path).status_code == 200
    finally:
        sqlite.row_factory = None
        sqlite.set_progress_handler(None, 1)
    return counts


def test_45_more_rounds_add_next_to_nothing_to_read(db, clock, as_member):
    ada = live_five_weeks(clock)
    client = as_member(ada)
    paths = [ada.household.rounds.first().get_absolute_url(), at(ada, "progress")]
    young = [cost_of(client, path) for path in paths]
    add_a_past(ada.household, weeks=50)
    for path, at_first in zip(paths, young, strict=True):
        later = cost_of(client, path)
        assert later["rows"] == at_first["rows"], path
        assert later["steps"] - at_first["steps"] <= 45 * STEPS_A_ROUND, path
