"""Quality and speed of each method on 400 generated households.

Each line of households.jsonl has `marks` (a string a person: e is easy, D difficult), `p` (a rate
a person), `turns` (a count a chore) and `best`: the strongest of ef, efx and ef1 that some split
reaches together with MMS and PO, found by a separate exact search.
"""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from allocator import allocate, audit

from .baselines import picking
from .instances import Costs
from .measuring import ms, table, target, timed


@dataclass(frozen=True)
class Household:
    costs: Costs
    groups: list[int]
    one_rate: bool
    best: str


@dataclass(frozen=True)
class Score:
    envy_free: int
    complete: int
    reaches_best: int
    median: float
    slow: float
    slowest: float


def read() -> list[Household]:
    households = []
    for line in map(json.loads, Path(__file__).with_suffix(".jsonl").read_text().splitlines()):
        easy = np.array([list(marks) for marks in line["marks"]]) == "e"
        groups = np.repeat(np.arange(len(line["turns"])), line["turns"]).tolist()
        costs = np.where(easy, 1, np.array(line["p"])[:, None])[:, groups]
        households.append(Household(costs, groups, len(set(line["p"])) == 1, line["best"]))
    return households


METHODS: dict[str, Callable[[Household], Sequence[int]]] = {
    "rotation": lambda h: [turn % len(h.costs) for turn in range(len(h.groups))],
    "picking": lambda h: picking(h.costs),
    "market or mms": lambda h: allocate(h.costs, "market" if h.one_rate else "mms").owners,
    "best, budget 0": lambda h: allocate(h.costs, groups=h.groups, budget=0).owners,
    "best": lambda h: allocate(h.costs, groups=h.groups).owners,
}


def run() -> None:
    households = read()
    scores = {name: _score(method, households) for name, method in METHODS.items()}
    table(
        ["method", "EF", "EF1 + MMS + PO", "best possible", "median", "95th", "slowest"],
        [
            (name, s.envy_free, s.complete, s.reaches_best, *map(ms, (s.median, s.slow, s.slowest)))
            for name, s in scores.items()
        ],
    )
    best = scores["best"]
    target("all are EF1 + MMS + PO", best.complete, best.complete == len(households))
    target("398 reach the best possible", best.reaches_best, best.reaches_best >= 398)
    target("median under 50 ms", ms(best.median), best.median < 0.05)
    target("95th percentile under 500 ms", ms(best.slow), best.slow < 0.5)


def _score(method: Callable[[Household], Sequence[int]], households: list[Household]) -> Score:
    times, envy_free, complete, reaches_best = [], 0, 0, 0
    for household in households:
        owners, seconds = timed(partial(method, household))
        report = audit(household.costs, owners)
        efficient = bool(report.mms.holds and report.pareto.holds)
        times.append(seconds)
        envy_free += bool(report.ef.holds)
        complete += efficient and bool(report.ef1.holds)
        reaches_best += efficient and getattr(report, household.best).holds
    return Score(envy_free, complete, reaches_best, *np.percentile(times, [50, 95, 100]))
