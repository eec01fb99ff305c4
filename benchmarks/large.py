"""Method "best" on large households: does it answer within its budget, and with what?"""

from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import product
from statistics import median
from typing import Any

import numpy as np

from allocator import allocate, audit

from . import instances
from .measuring import established, ms, table, target, timed

SIZES = ((12, 40), (40, 300))
BUDGET = 2.0


def run() -> None:
    rows, slowest = [], 0.0
    for (people, chores), personal in product(SIZES, (False, True)):
        times, verdicts, cut_short = [], Counter[str](), 0
        for seed, shape in enumerate(2 * list(instances.SHAPES)):
            groups = instances.groups(chores, seed)
            costs = instances.costs(shape, people, chores, seed, personal)[:, groups]
            result, seconds = timed(partial(allocate, costs, groups=groups, budget=BUDGET))
            times.append(seconds)
            verdicts[established(audit(costs, result.owners))] += 1
            cut_short += result.cut_short
        found = ", ".join(f"{count} × {name}" for name, count in verdicts.most_common())
        rates = "personal" if personal else "one"
        rows.append(
            (f"{people} × {chores}", rates, ms(median(times)), ms(max(times)), cut_short, found)
        )
        slowest = max(slowest, *times)
    table(["people × chores", "rates", "median", "slowest", "cut short", "established"], rows)
    _fallback()
    target(f"within the budget of {BUDGET:g} s", ms(slowest), slowest <= BUDGET)


def _fallback() -> None:
    """Measure the site's largest round, with no time to search."""
    people, chores, turns = 50, 500, 5000
    rng = np.random.default_rng(0)
    groups = np.arange(turns) % chores
    costs = instances.costs("correlated", people, chores, personal=True)[:, groups]
    banned = rng.random((people, chores))[:, groups] < 0.3
    pinned = {turn: int(rng.choice(np.flatnonzero(~banned[:, turn]))) for turn in range(turns // 2)}
    shares = [Fraction(int(days), 7) for days in rng.integers(1, 8, people)]
    bans = [(person, turn) for person, turn in np.argwhere(banned).tolist()]
    history = rng.multinomial(turns // chores, [1 / people] * people, (4, chores))
    settings: dict[str, dict[str, Any]] = {
        "nothing": {},
        "shares": {"shares": shares},
        "shares, 30% banned, half pinned": {"shares": shares, "forbidden": bans, "pinned": pinned},
    }
    rows = []
    for name, given in settings.items():
        split = partial(allocate, costs, groups=groups, budget=0, **given)
        result, seconds = timed(split)
        _, rotating = timed(partial(split, history=history.transpose(0, 2, 1)))
        report, auditing = timed(partial(audit, costs, result.owners, budget=0, **given))
        if report.broken:
            raise SystemExit("A split broke a constraint.")
        rows.append((name, ms(seconds), ms(rotating), ms(auditing), established(report)))
    table(
        ["50 × 5000 turns, budget 0, with", "split", "with history", "audit", "established"], rows
    )
