"""The site under load, on loopback, on SQLite and on PostgreSQL. Figures: docs/hosting.md."""

from benchmarks.load.report import run

__all__ = ["run"]
