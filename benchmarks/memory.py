"""The peak memory of a whole process that makes one split of the largest size."""

import re
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from allocator import allocate
from allocator.engine.results import Method

from . import instances
from .measuring import table, target
from .speed import SIZES

METHODS: tuple[Method, ...] = ("market", "mms", "best")
MOST_MEGABYTES = 300


def run() -> None:
    if sys.platform != "linux":
        print("Memory is measured on Linux only.")
        return
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        peaks = list(pool.map(_peak, METHODS))
    table(["method", "peak"], [(m, f"{p:.0f} MB") for m, p in zip(METHODS, peaks, strict=True)])
    target(f"under {MOST_MEGABYTES} MB", f"{max(peaks):.0f} MB", max(peaks) < MOST_MEGABYTES)


def _peak(method: Method) -> float:
    for shape in instances.SHAPES:
        allocate(instances.costs(shape, *SIZES[-1]), method)
    # Unlike getrusage's figure, this one does not carry over from the parent process.
    (kibibytes,) = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(kibibytes) * 1024 / 1e6
