"""How long another thread has to wait while searches run."""

from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from time import perf_counter, sleep

import numpy as np

from allocator import allocate

from .measuring import ms, table, target, timed

NAP = 0.001
MOST_WAIT = 0.1


def run() -> None:
    # Values this varied keep the solver busy for most of the budget.
    costs = np.random.default_rng(0).integers(1, 100, (10, 40))
    rows, longest = [], 0.0
    for searches in (1, 2):
        waits, start = [], perf_counter()
        with ThreadPoolExecutor(searches) as pool:
            futures = [pool.submit(allocate, costs, seed=seed) for seed in range(searches)]
            while wait(futures, timeout=0).not_done:
                waits.append(timed(partial(sleep, NAP))[1] - NAP)
        for future in futures:
            future.result()
        rows.append(
            (searches, ms(perf_counter() - start), *map(ms, np.percentile(waits, [50, 100])))
        )
        longest = max(longest, *waits)
    table(["searches at once", "took", "median wait", "longest wait"], rows)
    target(f"no other thread waits {ms(MOST_WAIT)}", ms(longest), longest < MOST_WAIT)
