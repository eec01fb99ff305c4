from random import Random

import pytest
from django.db import transaction

from chores_site.rounds.planning import plan
from tests.chores_site.rounds.machine import post
from tests.chores_site.rounds.machine.steps import Steps


@pytest.fixture
def live(db, clock, settings, monkeypatch):
    """Gives a function that lives through one home, and counts the steps that succeeded."""
    # With no search, the result does not depend on the clock.
    monkeypatch.setattr("allocator.splitting.SEARCH_SECONDS", 0)
    settings.EMAIL_ENABLED, settings.SITE_URL = True, "https://chores.example.org"
    # Its mail server is often down on purpose.
    monkeypatch.setattr("chores_site.outbox.services.logger.disabled", True)
    settings.OUTBOX_CHANNELS = post.CHANNELS

    def live_one(seed, steps):
        draws, home = Random(seed), Steps(clock, seed)
        monkeypatch.setattr(plan, "new_seed", lambda: draws.randrange(10**9))
        with transaction.atomic():
            try:
                home.found()
                home.live(steps)
            except Exception as error:
                error.add_note("\n".join([*home.log, f"Again: make soak SEED={seed} MINUTES=0"]))
                raise
            finally:
                transaction.set_rollback(True)
        return home.succeeded

    return live_one
