"""`make soak`: the state machine with one seed after another, for as long as it is told."""

import os
from collections import Counter
from itertools import count

from time_machine import escape_hatch


def test_soak(live, capsys):
    first, minutes = int(os.environ["SEED"]), float(os.environ["MINUTES"])
    ends_at, succeeded = escape_hatch.time.time() + 60 * minutes, Counter()
    for seed in count(first):
        succeeded += live(seed, steps=200)
        if escape_hatch.time.time() >= ends_at:
            break
    with capsys.disabled():
        print(f"\nSeeds {first} to {seed}: {succeeded.total()} steps succeeded, and none failed.")
