"""`make soak`: the state machine and the generated homes, seed after seed, for a given time."""

import os
import sys
from collections import Counter
from time import perf_counter

import pytest

from tests.chores_site.rounds.planning.random_home import live_through

CHANGES_A_HOME = 100


@pytest.fixture
def soak(capfd):
    """Gives a function that lives through homes until the time is up, and returns their results.

    A seed that fails is named at once, and the run goes on, so that it can find several faults.
    """

    def run(name, live_one):
        seed, minutes = int(os.environ["SEED"]), float(os.environ["MINUTES"])
        # The homes move the other clocks.
        ends_at = perf_counter() + 60 * minutes
        results, errors = [], []
        while not (results or errors) or perf_counter() < ends_at:
            try:
                results.append(live_one(seed))
            except Exception as error:
                errors.append(error)
                # pytest-xdist passes on only a worker's standard error.
                with capfd.disabled():
                    print(f"{name}: SEED={seed} failed.", file=sys.stderr, flush=True)
            seed += 1
        if errors:
            raise errors[0]
        return results

    return run


def test_the_state_machine(soak, live):
    homes = soak("State machine", lambda seed: live(seed, steps=200))
    steps = sum(homes, Counter()).total()
    print(f"State machine: {steps} steps in {len(homes)} homes succeeded, and none failed.")


def test_generated_homes(soak, monkeypatch):
    monkeypatch.setattr("allocator.splitting.SEARCH_SECONDS", 0)
    monkeypatch.setattr("allocator.splitting.AUDIT_SECONDS", 0)
    homes = soak("Generated homes", lambda seed: live_through(seed, CHANGES_A_HOME))
    print(f"Generated homes: {len(homes)} had {CHANGES_A_HOME} changes each, and none failed.")
