"""What one member gains by marking tactically, while the others mark honestly."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from allocator.marks import DEFAULT_RATE

from .homes import HOMES, Home, generate, split_by_minutes
from .instances import Costs
from .measuring import table

# A tactic maps what a member truly makes of each turn's minutes to what they say.
Tactic = Callable[[Costs], Costs]


def overstate_the_rate(factors: Costs) -> Costs:
    return np.where(factors > 1, factors + 2, 1)


def call_everything_difficult(factors: Costs) -> Costs:
    """Mark every chore difficult.

    Somebody who finds nothing difficult has no rate of their own, and gets the default.
    """
    rate = factors.max() if factors.max() > 1 else DEFAULT_RATE
    return np.full_like(factors, rate)


TACTICS: dict[str, Tactic] = {
    "overstating a rate by 2": overstate_the_rate,
    "calling everything difficult": call_everything_difficult,
}


def run() -> None:
    homes = [generate(number) for number in range(HOMES)]
    honest = np.array([true_cost(home, home.factors[0]) for home in homes])
    rows = []
    for name, tactic in TACTICS.items():
        tactical = np.array([true_cost(home, tactic(home.factors[0])) for home in homes])
        counts = (tactical < honest).sum(), (tactical == honest).sum(), (tactical > honest).sum()
        rows.append((name, *counts, f"{tactical.sum() / honest.sum() - 1:+.1%}"))
    table(["tactic", "lighter list", "the same", "heavier list", "true cost, all homes"], rows)


def true_cost(home: Home, said: Costs) -> int:
    """Return what the first member's list truly costs them, given what they `said`."""
    factors = np.vstack([said, home.factors[1:]])
    owners = np.array(split_by_minutes(replace(home, factors=factors)))
    return int(home.costs[0, owners == 0].sum())
