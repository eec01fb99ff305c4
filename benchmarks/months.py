"""Is the work fair over the months? Homes live through the site's services, in `living.py`.

That runs in processes of its own, since it needs the site's settings and a clock that it can move.
"""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from .measuring import target

FLATS, FLATS_FOR_TWO_YEARS, HOMES_WITH_FAVOURS = 20, 6, 40


class Outcome(NamedTuple):
    # The largest envy over all the work done, in the envious member's heaviest turns.
    turns_behind: float
    rounds: int
    # The rounds that were EF1 + MMS + PO. With carried work there is no MMS, and the other two
    # count.
    fair_rounds: int


def run() -> None:
    flats = _report("Flat-shares, 26 weeks", [f"flat:{n}:26" for n in range(FLATS)])
    later = _report("Flat-shares, 104 weeks", [f"flat:{n}:104" for n in range(FLATS_FOR_TWO_YEARS)])
    helped = _report(
        "With favours, 26 weeks", [f"favours:{n}:26" for n in range(HOMES_WITH_FAVOURS)]
    )
    within, worst = _count_within(flats), max(home.turns_behind for home in flats + later)
    target("95% of flat-shares end within one turn", f"{within} of {FLATS}", within >= 0.95 * FLATS)
    target("none ends above 1.5 turns", f"{worst:.2f}", worst <= 1.5)
    within = _count_within(helped)
    target("38 of 40 with favours end within one turn", str(within), within >= 38)


def _count_within(homes: list[Outcome]) -> int:
    return sum(home.turns_behind <= 1 for home in homes)


def _report(title: str, jobs: list[str]) -> list[Outcome]:
    homes = _live(jobs)
    print(
        f"{title}: {_count_within(homes)} of {len(homes)} within one turn, "
        f"the worst at {max(home.turns_behind for home in homes):.2f}; "
        f"{sum(h.fair_rounds for h in homes)} of {sum(h.rounds for h in homes)} rounds were fair.",
        flush=True,
    )
    return homes


def _live(jobs: list[str]) -> list[Outcome]:
    workers = os.cpu_count() or 1

    def some(first: int) -> list[str]:
        with tempfile.TemporaryDirectory(prefix="fairchores-months-") as folder:
            return subprocess.run(
                [sys.executable, "-m", "benchmarks.living", *jobs[first::workers]],
                cwd=Path(__file__).parents[1],
                env=os.environ | {"FAIRCHORES_DATA_DIR": folder, "DATABASE_URL": ""},
                check=True,
                stdout=subprocess.PIPE,
                text=True,
            ).stdout.splitlines()

    with ThreadPoolExecutor(workers) as pool:
        parts = list(pool.map(some, range(workers)))
    return [Outcome(*json.loads(line)) for part in parts for line in part]
