"""The example household's pages and writes, against those of an earlier commit.

Each has a process of its own, running `probe.py`. They take turns, so a busy machine slows both.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from .measuring import ms, table

ROOT = Path(__file__).parents[1]
FIRST_RELEASE = "aad6a54"
REPEATS = 30


class Probe:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdin
        assert process.stdout
        self._questions, self._answers = process.stdin, process.stdout
        self.requests = self._answers.readline().strip().split(",")

    def measure(self, request: str) -> tuple[float, int]:
        """Its processor time and its number of queries."""
        print(request, file=self._questions, flush=True)
        seconds, queries = self._answers.readline().split()
        return float(seconds), int(queries)


def run(commit: str) -> None:
    with tempfile.TemporaryDirectory(prefix="fairchores-earlier-") as earlier:
        packed = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", earlier], input=packed, check=True)
        with _probe(Path(earlier)) as then, _probe(ROOT) as now:
            rows = [_compare(request, then, now) for request in now.requests]
    table(["", "now", f"÷ {commit}", "queries, then and now"], rows)


def _compare(request: str, then: Probe, now: Probe) -> tuple[str, ...]:
    old, new = zip(
        *((then.measure(request), now.measure(request)) for _ in range(REPEATS)), strict=True
    )
    before, after = (median(seconds for seconds, _queries in runs) for runs in (old, new))
    return request, ms(after), f"{after / before:.1f}×", f"{old[-1][1]}, {new[-1][1]}"


@contextmanager
def _probe(tree: Path) -> Iterator[Probe]:
    with tempfile.TemporaryDirectory(prefix="fairchores-probe-") as data:
        variables = {"FAIRCHORES_DATA_DIR": data, "DATABASE_URL": "", "FAIRCHORES_URL": ""}
        with subprocess.Popen(
            # With -P, the script's own folder does not come before the tree.
            [sys.executable, "-P", ROOT / "benchmarks" / "probe.py"],
            env=os.environ | variables | {"PYTHONPATH": str(tree)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as process:
            yield Probe(process)
