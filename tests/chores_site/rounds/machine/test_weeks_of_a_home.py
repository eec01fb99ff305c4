"""The state machine: `home.py` takes the steps, and `soundness.py` holds the site to `model.py`."""

from collections import Counter

import pytest

from tests.chores_site.rounds.machine.home import steps


@pytest.mark.parametrize("first_seed", [0, 100])
def test_whatever_a_household_does_its_rota_stays_sound(live, first_seed):
    succeeded = sum((live(first_seed + number, steps=110) for number in range(5)), Counter())
    assert [name for name in steps() if not succeeded[name]] == []
