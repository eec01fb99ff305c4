"""Later rounds, which have a history and a tally, and what each tie-break gives a household."""

import json
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np

from allocator import Tally, allocate, audit
from allocator.engine.best import ranking
from allocator.engine.best.ranking import Measure
from allocator.engine.rotation.history import History

from .earlier import ROOT, checked_out, script_in
from .homes import draw
from .instances import Costs
from .measuring import ms, table, timed

HOMES, WEEKS = 24, 7
KINDS = {False: "every turn counts the same", True: "in minutes"}
# Section `homes` shows what the even sizes themselves give.
WITH_SIZES = (Measure.EXCESS_SPREAD, Measure.REPEATS, Measure.TOTAL_BURDEN, Measure.UNEVEN_DISLIKED)
FIGURES = [
    "minutes",
    "turns",
    "loads",
    "loads, all weeks",
    "burden",
    "repeats",
    "hoarding",
    "hoarding, all weeks",
]


@dataclass
class Record:
    """What the homes got from their second week on. docs/performance.md defines the figures."""

    seconds: list[float] = field(default_factory=list)
    # The arguments of `allocate` in every week, less the tally.
    calls: list[dict[str, Any]] = field(default_factory=list)
    envy_free: int = 0
    # EF1, MMS and Pareto optimal.
    complete: int = 0
    figures: dict[str, list[float]] = field(default_factory=lambda: {name: [] for name in FIGURES})

    def row(self) -> list[object]:
        means = [f"{np.mean(values):.0%}" for values in self.figures.values()]
        times = map(ms, np.percentile(self.seconds, [50, 95]))
        return [self.envy_free, self.complete, *means, *times]

    def add_week(self, turns: Costs, history: list[Costs], factors: Costs, minutes: Costs) -> None:
        sizes, loads = turns @ minutes, (turns * factors) @ minutes
        self.figures["minutes"].append(_spread(sizes))
        self.figures["turns"].append(_spread(turns.sum(axis=1)))
        self.figures["loads"].append(_spread(loads))
        self.figures["burden"].append(loads.sum() / sizes.sum())
        self.figures["repeats"] += _find_repeats(turns, history, factors)
        self.figures["hoarding"] += _find_largest_parts(turns, factors)

    def add_all_weeks(self, turns: Costs, factors: Costs, minutes: Costs) -> None:
        self.figures["loads, all weeks"].append(_spread((turns * factors) @ minutes))
        self.figures["hoarding, all weeks"] += _find_largest_parts(turns, factors)


def live(number: int, in_minutes: bool, record: Record) -> None:
    rng = np.random.default_rng(number)
    starters, factors = draw(rng, number)
    minutes = np.array([chore.minutes if in_minutes else 1 for chore in starters])
    members, costs = len(factors), factors * minutes
    history: list[Costs] = []
    envy, heaviest = np.zeros((members, members), dtype=int), np.zeros(members, dtype=int)
    for week in range(WEEKS):
        counts = [int(chore.frequency.turns_per_week + rng.random()) for chore in starters]
        groups = np.repeat(np.arange(len(starters)), counts)
        call: dict[str, Any] = {
            "costs": costs[:, groups].tolist(),
            "seed": week,
            "groups": groups.tolist(),
            "history": [turns.tolist() for turns in history],
            "sizes": minutes[groups].tolist() if in_minutes else None,
        }
        record.calls.append(call)
        result, seconds = timed(partial(allocate, **call, tally=Tally(envy, heaviest)))
        turns = np.zeros_like(factors)
        for owner, chore in zip(result.owners, groups, strict=True):
            turns[owner, chore] += 1
        if history:
            report = audit(costs[:, groups], result.owners)
            record.seconds.append(seconds)
            record.envy_free += bool(report.ef.holds)
            record.complete += bool(report.ef1.holds and report.mms.holds and report.pareto.holds)
            record.add_week(turns, history, factors, minutes)
        lists = costs @ turns.T
        envy = envy + lists.diagonal()[:, None] - lists
        heaviest = np.maximum(heaviest, (costs * (turns > 0)).max(axis=1))
        history.insert(0, turns)
    record.add_all_weeks(np.sum(history, axis=0), factors, minutes)


def _find_largest_parts(turns: Costs, factors: Costs) -> list[float]:
    """Return, for each chore that all find difficult, the largest part that one member has."""
    disliked = turns[:, (factors > 1).all(axis=0) & (turns.sum(axis=0) > 1)]
    return [column.max() / column.sum() for column in disliked.T]


def _spread(sizes: Costs) -> float:
    return float(np.ptp(sizes) / sizes.mean())


def _find_repeats(turns: Costs, history: list[Costs], factors: Costs) -> list[float]:
    """Return, for each single turn that its holder minds, 1 if they also had it last time."""
    repeats = []
    for chore in np.flatnonzero(turns.sum(axis=0) == 1):
        holder = turns[:, chore].argmax()
        last = next((week[:, chore] for week in history if week[:, chore].any()), None)
        if factors[holder, chore] > 1 and last is not None:
            repeats.append(float(last[holder] > 0))
    return repeats


def record_homes(in_minutes: bool) -> Record:
    record = Record()
    for number in range(HOMES):
        live(number, in_minutes, record)
    return record


@contextmanager
def without(*measures: Measure) -> Iterator[None]:
    """Make the search neither seek these tie-breaks nor rank by them."""
    order = ranking.order_tie_breaks

    def shortened(history: History) -> tuple[Measure, ...]:
        return tuple(measure for measure in order(history) if measure not in measures)

    with patch.object(ranking, order.__name__, shortened):
        yield


def run(commit: str) -> None:
    records = {name: record_homes(in_minutes) for in_minutes, name in KINDS.items()}
    _print([[name, *record.row()] for name, record in records.items()])
    calls = records[KINDS[True]].calls
    with (
        checked_out(commit) as tree,
        script_in(tree, "replay.py") as then,
        script_in(ROOT, "replay.py") as now,
    ):
        rows = [
            [name, *_compare([c for c in calls if bool(c["history"]) == is_later], then, now)]
            for is_later, name in enumerate(["first rounds", "later rounds"])
        ]
    table(["in minutes, with no tally", f"time ÷ {commit}", "same verdicts"], rows)


def _compare(calls: list[dict[str, Any]], *processes: "subprocess.Popen[str]") -> list[str]:
    """Compare two processes' times and verdicts. They take turns, so a busy machine slows both."""
    seconds, same = np.zeros(2), 0
    for call in calls:
        times, (old, new) = zip(*(_replay(call, process) for process in processes), strict=True)
        seconds, same = seconds + times, same + (old == new)
    return [f"{seconds[1] / seconds[0]:.2f}×", f"{same} of {len(calls)}"]


def _replay(call: dict[str, Any], process: "subprocess.Popen[str]") -> Any:
    assert process.stdin
    assert process.stdout
    print(json.dumps(call), file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())


def run_without_each() -> None:
    for in_minutes, name in KINDS.items():
        rows = [[name, *record_homes(in_minutes).row()]]
        for measure in WITH_SIZES if in_minutes else ranking.WITHOUT_SIZES:
            with without(measure):
                rows.append([f"without {measure.name}", *record_homes(in_minutes).row()])
        _print(rows)


def _print(rows: list[list[object]]) -> None:
    table(["split", "EF", "EF1 + MMS + PO", *FIGURES, "median", "95th"], rows)
