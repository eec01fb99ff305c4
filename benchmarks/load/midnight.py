"""Monday at midnight: many households are due a round at once, while pages are being served."""

import re
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from benchmarks.load import crowd, postgres
from benchmarks.load.processes import Site, running
from benchmarks.load.visitor import Visitor
from benchmarks.measuring import ms, table, target

# The run stops by itself after this long, whatever is left.
LONGEST_SECONDS = 3600


def run(households: int) -> None:
    if not (programs := postgres.programs()):
        print(f"Not measured. {postgres.MISSING}")
        return
    rows, seconds = [], []
    with (
        tempfile.TemporaryDirectory(prefix="fairchores-midnight-") as scratch,
        postgres.cluster(programs) as cluster,
    ):
        for ticks in (1, 2):
            site = Site(
                Path(scratch, str(ticks)),
                python=sys.executable,
                DATABASE_URL=cluster.create(f"ticks{ticks}"),
            )
            took, started, before, during = _measure(site, ticks, households)
            seconds.append(took)
            rows.append(
                (
                    ticks,
                    " + ".join(map(str, started)),
                    f"{took:.0f} s",
                    ms(before),
                    f"{during / before:.1f}×",
                )
            )
    table(
        ["`tick` processes", "rounds started", "took", "a page before", "meanwhile ÷ before"], rows
    )
    faster = seconds[0] / seconds[1]
    target("two are at least 1.6 times as fast as one", f"{faster:.2f}×", faster >= 1.6)


def _measure(site: Site, ticks: int, households: int) -> tuple[float, list[int], float, float]:
    """Return the total seconds, each process's rounds, and a page's median before and during."""
    person = crowd.fall_due(site, households)[0]
    with (
        site.gunicorn("--workers=1", "--threads=4", "--keep-alive=60") as server,
        ExitStack() as stack,
    ):
        visitor = Visitor(server.port, cookies=person["cookies"])

        def page() -> float:
            reply = visitor.get(person["pages"]["my_turns"])
            if reply.status != 200:
                raise RuntimeError(f"A page answered {reply.status}.")
            return reply.seconds

        before, during = [page() for _ in range(30)], []
        command, began = [site.python.with_name("fairchores"), "tick"], time.perf_counter()
        processes = [
            stack.enter_context(
                running(command, site.home / f"tick{n}.log", cwd=site.home, env=site.env)
            )
            for n in range(ticks)
        ]
        while any(tick.process.poll() is None for tick in processes):
            if time.perf_counter() - began > LONGEST_SECONDS:
                raise subprocess.TimeoutExpired("tick", LONGEST_SECONDS)
            during.append(page())
            time.sleep(0.5)
        took = time.perf_counter() - began
        started = [int(re.findall(r"Rounds started: (\d+)", tick.log)[0]) for tick in processes]
    return took, started, median(before), median(during)
