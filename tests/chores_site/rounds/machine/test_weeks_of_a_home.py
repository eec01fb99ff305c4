"""The state machine: `steps.py` acts, and `soundness.py` holds the site to `model.py`."""

from collections import Counter

from tests.chores_site.rounds.machine.steps import steps

FEWEST_HOMES, MOST_HOMES = 10, 40


def test_the_rota_of_one_home_stays_sound(live):
    """The quick tier's part, with a seed that the next test does not reach."""
    succeeded = live(MOST_HOMES, steps=110)
    assert succeeded["next_day"] > 0


def test_whatever_a_household_does_its_rota_stays_sound(live):
    succeeded = Counter()
    for seed in range(MOST_HOMES):
        succeeded += live(seed, steps=110)
        # Some steps are seldom possible, so it goes on until each has been taken.
        if seed + 1 >= FEWEST_HOMES and all(succeeded[name] for name in steps()):
            break
    assert [name for name in steps() if not succeeded[name]] == []
