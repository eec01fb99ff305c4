"""A seed gives one split, however slow the machine, or else `cut_short` says so."""

from itertools import count

import numpy as np

from allocator import allocate


def test_a_split_that_depends_on_the_clock_says_so(monkeypatch):
    differed = 0
    for seed in range(6):
        rng = np.random.default_rng(seed)
        sizes = rng.choice([5, 10, 20, 30, 45], 10)
        costs = sizes * rng.choice([1, 3], (3, 10))
        options = {"method": "best", "sizes": sizes.tolist(), "seed": seed, "budget": 600}
        unhurried = allocate(costs.tolist(), **options)
        assert not unhurried.cut_short
        # Each look at the clock takes this many seconds.
        for step in (10, 30, 100):
            with monkeypatch.context() as patch:
                patch.setattr(
                    "allocator.engine.support.deadline.monotonic", count(0, step).__next__
                )
                hurried = allocate(costs.tolist(), **options)
            differed += hurried.owners != unhurried.owners
            assert hurried.owners == unhurried.owners or hurried.cut_short
    assert differed
