"""What comes before a migration: a look at the database's age, and a backup."""

from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from chores_site.hosting import backups, folder
from chores_site.hosting.errors import HostingError


def migrations() -> tuple[int, int]:
    """How many have been applied, and how many are still to be."""
    loader = MigrationLoader(connection)
    applied = set(loader.applied_migrations)
    known = set(loader.disk_migrations).union(
        *(m.replaces for m in loader.disk_migrations.values())
    )
    if unknown := sorted(key for key in applied - known if key[0] in loader.migrated_apps):
        raise HostingError(
            f"The database was upgraded by a newer version: this one lacks {'.'.join(unknown[0])}.",
            "Install the newer version again, or restore a backup from before the upgrade.",
        )
    return len(applied), len(loader.graph.nodes.keys() - applied)


def prepare() -> Path | None:
    """Gives the backup, if there is data on SQLite that a migration is about to change."""
    applied, pending = migrations()
    if connection.vendor != "sqlite" or not pending:
        return None
    if not applied:
        _make_private(backups.database_file())
        return None
    # With the count in the name, retrying a half-done upgrade cannot replace the first backup.
    name = f"before-upgrade-{datetime.now(UTC):%Y-%m-%d}-{applied}.zip"
    backup: Path = settings.DATA_DIR / folder.BACKUPS / name
    backup.parent.mkdir(exist_ok=True)
    backups.write(backup)
    return backup


def _make_private(database: Path) -> None:
    """SQLite makes its files readable by everybody, and later copies the database's mode."""
    for suffix in ("", "-wal", "-shm"):
        # Some file systems have no modes.
        with suppress(OSError):
            Path(f"{database}{suffix}").chmod(0o600)
