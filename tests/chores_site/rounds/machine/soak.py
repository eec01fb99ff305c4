"""`make soak`: the state machine and the generated homes, seed after seed, for a given time."""

import os
from collections import Counter
from itertools import count
from time import perf_counter

from tests.chores_site.rounds.planning.random_home import live_through

CHANGES_A_HOME = 100


def seeds():
    """Yield one seed after another until the time is up, and the first in any case."""
    first, minutes = int(os.environ["SEED"]), float(os.environ["MINUTES"])
    # The homes move the other clocks.
    ends_at = perf_counter() + 60 * minutes
    for seed in count(first):
        yield seed
        if perf_counter() >= ends_at:
            return


def test_the_state_machine(live):
    succeeded = sum((live(seed, steps=200) for seed in seeds()), Counter())
    print(f"State machine: {succeeded.total()} steps succeeded, and none failed.")


def test_generated_homes(monkeypatch):
    monkeypatch.setattr("allocator.splitting.SEARCH_SECONDS", 0)
    monkeypatch.setattr("allocator.splitting.AUDIT_SECONDS", 0)
    homes = 0
    for seed in seeds():
        live_through(seed, CHANGES_A_HOME)
        homes += 1
    print(f"Generated homes: {homes} went through {CHANGES_A_HOME} changes each, and none failed.")
