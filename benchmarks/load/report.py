"""Setting up each kind of site, and printing its figures beside their targets."""

import signal
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from pathlib import Path
from statistics import quantiles

from benchmarks.load import crowd, postgres, timing
from benchmarks.load.processes import ROOT, Server, Site
from benchmarks.load.visitor import Visitor

FEW, MANY = 10, 10_000
REQUESTS_A_CLIENT = 100
# The most that each may cost: against the bare view, and with many households against few.
TARGETS = {"share": 4.0}
GROWTH = 1.2

SETTINGS = "benchmarks.load.settings"
VARIABLES = {"PYTHONPATH": str(ROOT), "DJANGO_SETTINGS_MODULE": SETTINGS}

Start = Callable[[Site], AbstractContextManager[Server]]


def run() -> None:
    # Unwind, so that the servers stop too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    with tempfile.TemporaryDirectory(prefix="fairchores-load-") as scratch:

        def site(name: str, url: str = "") -> Site:
            return Site(Path(scratch, name), python=sys.executable, DATABASE_URL=url, **VARIABLES)

        print("SQLite, under `fairchores serve`", flush=True)
        _measure(site("few"), site("many"), lambda s: s.serve("--settings", SETTINGS))
        _print_cost_of_syncing(site("synced"), site("unsynced"))
        print("\nPostgreSQL, under gunicorn with 2 processes of 4 threads", flush=True)
        if not (programs := postgres.programs()):
            print(f"  Not measured. {postgres.MISSING}")
            return
        with postgres.cluster(programs) as cluster:
            few, many = (site(name, cluster.create(name)) for name in ("pg_few", "pg_many"))
            options = ("--workers=2", "--threads=4", "--keep-alive=60")
            _measure(few, many, lambda s: s.gunicorn(*options))


def _measure(few: Site, many: Site, start: Start) -> None:
    small = crowd.fill(few, visited=FEW, stored=FEW)
    large = crowd.fill(many, visited=FEW, stored=MANY)
    with start(few) as small_server, start(many) as large_server:
        sites = {FEW: (small_server, small), MANY: (large_server, large)}
        requests = {
            (name, size): request
            for size, (server, data) in sites.items()
            for name, request in timing.requests(server.port, data["people"][0]).items()
        }
        stranger, unseen = Visitor(large_server.port), iter(large["shares"])
        requests["first view", MANY] = lambda: stranger.get(next(unseen))
        _print_times(timing.medians(requests))
        _print_crowd(many, large_server, large["people"])


def _print_cost_of_syncing(synced: Site, unsynced: Site) -> None:
    with ExitStack() as stack:
        marks = {}
        for site, settings in ((synced, SETTINGS), (unsynced, "benchmarks.load.unsynced")):
            person = crowd.fill(site, visited=1, stored=1)["people"][0]
            server = stack.enter_context(site.serve("--settings", settings))
            marks[site] = timing.requests(server.port, person)["mark"]
        seconds = timing.medians(marks)
    print(f"  A mark, with synchronous=FULL ÷ NORMAL: {seconds[synced] / seconds[unsynced]:.2f}×")


def _print_times(seconds: dict[tuple[str, int], float]) -> None:
    print(f"  {'median':<11}{f'{FEW} stored':>10}  {'÷ bare':<24}{MANY:,} ÷ {FEW} stored")
    for name in (name for name, size in seconds if size == FEW):
        own = seconds[name, FEW]
        cost = _against(own / seconds["bare", FEW], TARGETS.get(name))
        growth = _against(seconds[name, MANY] / own, GROWTH)
        print(f"  {name:<11}{own * 1000:7.2f} ms  {cost:<24}{growth}")
    cold = seconds["first view", MANY] / seconds["bare", MANY]
    print(f"  A share page that the process has not drawn before: {cold:.2f}× bare")


def _against(ratio: float, most: float | None) -> str:
    verdict = "" if most is None else f" (≤ {most:g}: {'met' if ratio <= most else 'MISSED'})"
    return f"{ratio:.2f}×{verdict}"


def _print_crowd(site: Site, server: Server, people: list[crowd.Person]) -> None:
    before, started = crowd.state(site, people), time.perf_counter()
    records = crowd.swarm(server.port, people, lambda r: len(r.seconds) < REQUESTS_A_CLIENT)
    elapsed = time.perf_counter() - started
    seconds = [each for record in records for each in record.seconds]
    faults = {
        "failed": sum(len(record.failures) for record in records),
        "locked": server.log.count("database is locked"),
        "lost": crowd.lost_writes(records, before, crowd.state(site, people)),
    }
    cuts = quantiles(seconds, n=100)
    print(
        f"  {len(people)} clients at once: {len(seconds):,} writes, {len(seconds) / elapsed:.0f} a "
        f"second, median {cuts[49] * 1000:.0f} ms, 99th percentile {cuts[98] * 1000:.0f} ms\n  "
        + ", ".join(f"{count} {fault}" for fault, count in faults.items())
        + f" (none: {'MISSED' if any(faults.values()) else 'met'})",
        flush=True,
    )
