"""Half a year in homes where others do a fifth of one member's turns, through the site's services.

It runs in a process of its own, since it needs the site's settings and a clock that it can move.
"""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .measuring import target

HOMES = 40


def run() -> None:
    homes = _live()
    fair = sum(homes)
    print(f"All the work done is EF1 in {fair} of {len(homes)} homes.")
    target("95% of homes end within one turn", f"{fair} of {HOMES}", fair >= 0.95 * HOMES)


def _live() -> list[bool]:
    workers = os.cpu_count() or 1

    def some(first: int) -> list[str]:
        with tempfile.TemporaryDirectory(prefix="fairchores-favours-") as folder:
            numbers = map(str, range(first, HOMES, workers))
            return subprocess.run(
                [sys.executable, "-m", "benchmarks.half_year", *numbers],
                cwd=Path(__file__).parents[1],
                env=os.environ | {"FAIRCHORES_DATA_DIR": folder, "DATABASE_URL": ""},
                check=True,
                stdout=subprocess.PIPE,
                text=True,
            ).stdout.splitlines()

    with ThreadPoolExecutor(workers) as pool:
        lines = [line.split() for part in pool.map(some, range(workers)) for line in part]
    return [fair == "True" for _number, fair in lines]
