"""What the engine is measured against."""

import json
import subprocess
from pathlib import Path

import numpy as np

from .instances import Costs

# Runs in fairpyx's own environment, because it pins a NumPy that ours cannot use.
_FAIRPYX = """
import json, sys, time
import fairpyx

times = []
for costs in json.load(sys.stdin):
    # It gives out goods, so the cheapest chore becomes the most valued good.
    top = max(map(max, costs)) + 1
    values = {i: {c: top - cost for c, cost in enumerate(row)} for i, row in enumerate(costs)}
    runs = []
    while len(runs) < 3 and sum(runs) < 1:
        start = time.perf_counter()
        instance = fairpyx.Instance(valuations=values)
        lists = fairpyx.divide(fairpyx.algorithms.round_robin, instance=instance)
        runs.append(time.perf_counter() - start)
    assert sum(map(len, lists.values())) == len(costs[0])
    times.append(min(runs))
print(json.dumps(times))
"""


def picking(costs: Costs) -> list[int]:
    """Let people take turns to take their cheapest remaining chore, and return the owners."""
    people, items = costs.shape
    left, owners, taken = costs.copy(), [0] * items, np.iinfo(costs.dtype).max
    for turn in range(items):
        item = left[turn % people].argmin()
        owners[item] = turn % people
        left[:, item] = taken
    return owners


def fairpyx_times(python: Path, tables: list[Costs]) -> list[float]:
    """Return the seconds that fairpyx's round_robin takes on each table."""
    data = json.dumps([table.tolist() for table in tables])
    done = subprocess.run([python, "-c", _FAIRPYX], input=data, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"fairpyx did not run under {python}:\n{done.stderr}")
    return list(json.loads(done.stdout.splitlines()[-1]))
