"""Real preferences, from a folder of PrefLib files (N. Mattei and T. Walsh, ADT 2013).

A data line is `count: group,group,...`, the best group first. In a .cat file the first two groups
are read as easy and the others as difficult; an item that a line leaves out is one that the person
may not take. A .toc file ranks every item, and is read as tiers of goods.
"""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from allocator import Allocation, Report, allocate, audit, costs_from_tiers

from .instances import RATE, Costs
from .measuring import established, ms, table, timed
from .speed import MOST_RATIO, times_of


def files(folder: Path) -> list[Path]:
    return sorted([*folder.glob("*.cat"), *folder.glob("*.toc")])


def read_ranks(text: str) -> Costs:
    """Return, by person and item, the number of its group from 1, or 0 where it is left out."""
    (items,) = re.findall(r"^# NUMBER ALTERNATIVES: *(\d+)", text, re.MULTILINE)
    rows = []
    for count, groups in re.findall(r"^(\d+):(.*)", text, re.MULTILINE):
        row = np.zeros(int(items), dtype=np.int64)
        for rank, group in enumerate(re.findall(r"\{[^}]*\}|\d+", groups), start=1):
            row[[int(item) - 1 for item in re.findall(r"\d+", group)]] = rank
        rows += [row] * int(count)
    return np.array(rows)


def run(folder: Path) -> None:
    rows = []
    for path in files(folder):
        ranks = read_ranks(path.read_text(encoding="utf-8"))
        results = _rankings(ranks) if path.suffix == ".toc" else _bids(ranks)
        rows += [(path.stem, "{} × {}".format(*ranks.shape), *result) for result in results]
    table(["file", "size", "method", "time", "established"], rows)


def _rankings(ranks: Costs) -> Iterator[tuple[str, str, str]]:
    values = costs_from_tiers(ranks)
    for method in ("mms", "best"):
        result, seconds = timed(partial(allocate, values, method, "goods"))
        yield method, ms(seconds), _found(result, audit(values, result.owners, "goods"))


def _bids(ranks: Costs) -> Iterator[tuple[str, str, str]]:
    # The paper's methods take no bans, so for them such an item is only difficult.
    costs = np.where(np.isin(ranks, (1, 2)), 1, RATE)
    baseline, *times = times_of(costs)
    for method, seconds in zip(MOST_RATIO, times, strict=True):
        result = allocate(costs, method)
        time = f"{ms(seconds)}, {seconds / baseline:.1f}× picking"
        yield method, time, _found(result, audit(costs, result.owners))
    bans = np.argwhere(ranks == 0).tolist()
    result, seconds = timed(partial(allocate, costs, forbidden=bans))
    yield (
        "best, with bans",
        ms(seconds),
        _found(result, audit(costs, result.owners, forbidden=bans)),
    )


def _found(result: Allocation, report: Report) -> str:
    return established(report) + (", cut short" if result.cut_short else "")
