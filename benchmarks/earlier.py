"""The example household's pages and writes, against those of an earlier commit.

Each has a process of its own, running `probe.py`. They take turns, so a busy machine slows both.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from statistics import median

from .load import crowd
from .load.processes import Site
from .measuring import ms, table, timed

ROOT = Path(__file__).parents[1]
# Release 0.3.0.
PREVIOUS_RELEASE = "5584aa3"
REPEATS = 60
# The crowd is ten households of five. It visits each site this often, and writes this much.
VISITS, WRITES_A_CLIENT = 3, 10


class Probe:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdin
        assert process.stdout
        self._questions, self._answers = process.stdin, process.stdout
        self.requests = self._answers.readline().strip().split(",")

    def measure(self, request: str) -> tuple[float, int]:
        """Return the request's processor time and its number of queries."""
        print(request, file=self._questions, flush=True)
        seconds, queries = self._answers.readline().split()
        return float(seconds), int(queries)


@contextmanager
def checked_out(commit: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="fairchores-earlier-") as tree:
        packed = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", tree], input=packed, check=True)
        yield Path(tree)


@contextmanager
def script_in(tree: Path, name: str, **variables: str) -> Iterator["subprocess.Popen[str]"]:
    """Run one of today's scripts on that tree's code."""
    with subprocess.Popen(
        # With -P, the script's own folder does not come before the tree.
        [sys.executable, "-P", ROOT / "benchmarks" / name],
        env=os.environ | variables | {"PYTHONPATH": str(tree)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        yield process


def run(commit: str) -> None:
    with checked_out(commit) as earlier:
        with _probe(earlier) as then, _probe(ROOT) as now:
            rows = [_compare(request, then, now) for request in now.requests]
        rows.append(_compare_crowds(earlier))
    table(["", "now", f"÷ {commit}", "queries, then and now"], rows)


def _compare(request: str, then: Probe, now: Probe) -> tuple[str, ...]:
    old, new = zip(
        *((then.measure(request), now.measure(request)) for _ in range(REPEATS)), strict=True
    )
    before, after = (median(seconds for seconds, _queries in runs) for runs in (old, new))
    return request, ms(after), f"{after / before:.2f}×", f"{old[-1][1]}, {new[-1][1]}"


def _compare_crowds(earlier: Path) -> tuple[str, ...]:
    """Compare writes a second, on SQLite under `fairchores serve`. A higher ratio is better."""
    with ExitStack() as stack:
        visits = []
        for tree in (earlier, ROOT):
            home = Path(
                stack.enter_context(tempfile.TemporaryDirectory(prefix="fairchores-crowd-"))
            )
            site = Site(home, PYTHONPATH=str(tree))
            people = crowd.fill(site, visited=10, stored=10)["people"]
            visits.append(partial(_visit, stack.enter_context(site.serve()).port, people))
        rates = [[visit() for visit in visits] for _ in range(VISITS)]
    then, now = (median(column) for column in zip(*rates, strict=True))
    return "50 clients", f"{now:.0f} writes a second", f"{now / then:.2f}×", ""


def _visit(port: int, people: list[crowd.Person]) -> float:
    def has_more(record: crowd.Record) -> bool:
        return len(record.seconds) < WRITES_A_CLIENT

    records, seconds = timed(partial(crowd.swarm, port, people, has_more))
    if failures := [failure for record in records for failure in record.failures]:
        raise RuntimeError(f"A write failed: {failures[0]}")
    return sum(len(record.seconds) for record in records) / seconds


@contextmanager
def _probe(tree: Path) -> Iterator[Probe]:
    with tempfile.TemporaryDirectory(prefix="fairchores-probe-") as data:
        variables = {"FAIRCHORES_DATA_DIR": data, "DATABASE_URL": "", "FAIRCHORES_URL": ""}
        with script_in(tree, "probe.py", **variables) as process:
            yield Probe(process)
