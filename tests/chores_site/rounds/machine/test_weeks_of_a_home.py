"""The state machine: `home.py` takes the steps, and `soundness.py` holds the site to `model.py`."""

from collections import Counter

from tests.chores_site.rounds.machine.home import steps


def test_whatever_a_household_does_its_rota_stays_sound(live):
    succeeded = sum((live(seed, steps=110) for seed in (*range(5), *range(100, 105))), Counter())
    assert [name for name in steps() if not succeeded[name]] == []
