"""Run the benchmarks. docs/performance.md says what each measures."""

import argparse
import importlib
import os
import platform
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from . import (
    ageing,
    days,
    earlier,
    everyday,
    homes,
    households,
    houses,
    large,
    memory,
    months,
    pages,
    preflib,
    rounds,
    speed,
    tactics,
    threads,
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    sections: dict[str, Callable[[], None]] = {
        "speed": lambda: speed.run(options.fairpyx),
        "memory": memory.run,
        "homes": homes.run,
        "rounds": lambda: rounds.run(options.commit),
        "tiebreaks": rounds.run_without_each,
        "months": months.run,
        "days": days.run,
        "everyday": everyday.run,
        "houses": houses.run,
        "tactics": tactics.run,
        "households": households.run,
        "pages": pages.run,
        "ageing": ageing.run,
        "earlier": lambda: earlier.run(options.commit),
        "large": large.run,
        "threads": threads.run,
        "preflib": lambda: preflib.run(options.preflib),
        # Imported late: they need the site, which the others do not.
        "load": lambda: importlib.import_module("benchmarks.load").run(),
        "midnight": lambda: importlib.import_module("benchmarks.load.midnight").run(options.due),
    }
    parser.add_argument("section", nargs="*", help=f"any of {', '.join(sections)}; all by default")
    parser.add_argument("--preflib", type=Path, metavar="FOLDER", help="of .cat and .toc files")
    parser.add_argument(
        "--fairpyx", type=Path, metavar="PYTHON", help="of an environment that has fairpyx"
    )
    parser.add_argument("--due", type=int, default=2000, metavar="N", help="households at midnight")
    parser.add_argument(
        "--commit",
        default=earlier.PREVIOUS_RELEASE,
        help="for `earlier` and `rounds` to compare with; the previous release by default",
    )
    options = parser.parse_args()
    for name in options.section:
        if name not in sections:
            parser.error(f"there is no section {name!r}; choose from {', '.join(sections)}")
    if options.preflib and not preflib.files(options.preflib):
        parser.error(f"{options.preflib} is not a folder with .cat or .toc files")
    if options.fairpyx and not options.fairpyx.is_file():
        parser.error(f"{options.fairpyx} is not a Python interpreter")
    if not options.preflib:
        if "preflib" in options.section:
            parser.error("the preflib section needs --preflib FOLDER")
        del sections["preflib"]

    print(
        f"Python {platform.python_version()}, NumPy {version('numpy')}, "
        f"highspy {version('highspy')}, {platform.machine()}, {os.cpu_count()} cores"
    )
    for name in options.section or sections:
        print(f"\n## {name}\n", flush=True)
        sections[name]()


if __name__ == "__main__":
    main()
