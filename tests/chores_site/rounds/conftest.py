from random import Random

import pytest
import time_machine

from chores_site.rounds.planning import plan
from tests.chores_site.rounds.living import MONDAY, Clock


@pytest.fixture
def clock(monkeypatch):
    """Noon UTC on MONDAY, standing still, with the same draws for splits in every run."""
    draws = Random(0)
    monkeypatch.setattr(plan, "new_seed", lambda: draws.randrange(10**9))
    with time_machine.travel(0, tick=False) as traveller:
        clock = Clock(traveller)
        clock.set(MONDAY)
        yield clock
