"""Settings under which SQLite does not wait for the disk, to measure what the waiting costs."""

from benchmarks.load.settings import *  # noqa: F403
from benchmarks.load.settings import DATABASES

DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=NORMAL"
