"""The paper's two methods beside plain picking."""

from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

from allocator import allocate, audit
from allocator.engine.results import Method

from . import instances
from .baselines import fairpyx_times, picking
from .instances import Costs
from .measuring import ms, side_by_side, table, target

SIZES = ((8, 60), (50, 500), (200, 5000))
SEEDS = range(3)
MOST_RATIO: dict[Method, int] = {"market": 2, "mms": 5}


def run(fairpyx: Path | None) -> None:
    cases = list(product(SIZES, instances.SHAPES))
    header = ["size", "marks", "picking", *MOST_RATIO]
    rows, ratios = [], []
    for (people, items), shape in cases:
        tables = [instances.costs(shape, people, items, seed) for seed in SEEDS]
        baseline, *times = np.mean([times_of(costs) for costs in tables], axis=0)
        ratios.append([time / baseline for time in times])
        rows.append([f"{people} × {items}", shape, ms(baseline)])
        rows[-1] += [f"{ratio:.1f}×" for ratio in ratios[-1]]
    if fairpyx:
        header.append("fairpyx")
        tables = [instances.costs(shape, *size) for size, shape in cases]
        for row, time in zip(rows, fairpyx_times(fairpyx, tables), strict=True):
            row.append(ms(time))
    table(header, rows)
    for (method, most), worst in zip(MOST_RATIO.items(), np.max(ratios, axis=0), strict=True):
        target(f"{method} within {most}× picking everywhere", f"worst {worst:.2f}×", worst <= most)


def times_of(costs: Costs) -> list[float]:
    """Return the times of picking, the market and mms, after checking the last two's guarantees."""
    market, mms = partial(allocate, costs, "market"), partial(allocate, costs, "mms")
    first, second = audit(costs, market().owners), audit(costs, mms().owners)
    if not (first.ef1.holds and first.pareto.holds and second.mms.holds and second.pareto.holds):
        raise SystemExit("A method broke its guarantee, so its time means nothing.")
    return side_by_side([partial(picking, costs), market, mms])
