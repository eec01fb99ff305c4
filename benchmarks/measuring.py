"""Timing, and printing what was measured."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import median
from time import perf_counter, thread_time
from typing import TypeVar

from allocator import Report

Result = TypeVar("Result")


def timed(
    call: Callable[[], Result], clock: Callable[[], float] = perf_counter
) -> tuple[Result, float]:
    start = clock()
    return call(), clock() - start


def side_by_side(calls: Sequence[Callable[[], object]], seconds: float = 0.3) -> list[float]:
    """Return each call's median processor time.

    They take turns, so a busy machine slows all alike.
    """
    rounds: list[list[float]] = []
    end = perf_counter() + seconds
    while len(rounds) < 5 or perf_counter() < end:
        rounds.append([timed(call, thread_time)[1] for call in calls])
    return [median(times) for times in zip(*rounds, strict=True)]


def ms(seconds: float) -> str:
    return f"{seconds * 1000:,.0f} ms" if seconds >= 0.1 else f"{seconds * 1000:.3g} ms"


def established(report: Report) -> str:
    """Return the strongest kind of envy-freeness that holds, and whatever else does."""
    envy = {"EF": report.ef, "EFX": report.efx, "EF1": report.ef1}
    others = {"MMS": report.mms.holds, "PO": report.pareto.holds}
    names = [name for name, verdict in envy.items() if verdict.holds][:1]
    return " + ".join(names + [name for name, holds in others.items() if holds]) or "none"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, ready for the docs."""
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        print(f"| {' | '.join(map(str.ljust, line, widths))} |")
    print(flush=True)


def run_with_the_site(module: str) -> None:
    """Run a module in a process of its own, with an empty site in a scratch folder."""
    with tempfile.TemporaryDirectory(prefix="fairchores-bench-") as folder:
        subprocess.run(
            [sys.executable, "-m", module],
            cwd=Path(__file__).parents[1],
            env=os.environ | {"FAIRCHORES_DATA_DIR": folder, "DATABASE_URL": ""},
            check=True,
        )


def target(name: str, measured: object, met: bool) -> None:
    print(f"{'met' if met else 'MISSED'}: {name} ({measured})", flush=True)
