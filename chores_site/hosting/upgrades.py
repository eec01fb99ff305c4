"""Making migrations safe: checking the database, backing it up, and migrating a copy."""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from chores_site.hosting import backups, drafts, folder, sqlite_files
from chores_site.hosting.errors import HostingError


def migrations() -> tuple[int, int]:
    """Return the numbers of applied and of pending migrations.

    Raise `HostingError` if a newer version has upgraded the database.
    """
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


def check_not_lost() -> None:
    """Raise `HostingError` if the data folder shows that this empty database once held a site.

    Starting a new site in its place would sign every guest out for good.
    """
    data: Path = settings.DATA_DIR
    if (data / folder.LAST_DATABASE).exists():
        is_lost = (data / folder.LAST_DATABASE).read_text() == _name_of_database()
    else:
        # Releases before 0.3.0 did not record the database's name, and left only these signs.
        signs = (data / folder.LAST_ADDRESS).exists() or any(data.glob(f"{folder.BACKUPS}/*.zip"))
        is_lost = signs and _name_of_database() == folder.DATABASE
    if not is_lost:
        return
    if connection.vendor == "sqlite":
        way_back = f"`fairchores restore {backups.find_newest() or 'FILE'}`"
    else:
        way_back = "pg_restore"
    raise HostingError(
        f"A site has used the data folder {data}, but its database is missing or empty.",
        f"Bring it back with {way_back}. To begin afresh on purpose, run "
        "`fairchores migrate --afresh`.",
    )


def note_database() -> None:
    file = settings.DATA_DIR / folder.LAST_DATABASE
    if not file.exists() or file.read_text() != _name_of_database():
        with drafts.replacing(file) as draft:
            draft.write_text(_name_of_database())


def _name_of_database() -> str:
    """Return a name for the database that stays the same when the data folder is moved."""
    name, host = connection.settings_dict["NAME"], connection.settings_dict["HOST"]
    if connection.vendor != "sqlite":
        return f"{host}/{name}"
    return Path(name).name if Path(name).parent == settings.DATA_DIR else str(name)


def put_backups_aside() -> Path | None:
    """Move the daily backups to a new folder and return it, or return None if there are none.

    Otherwise a new site's backups would push out the last ones of the old site.
    """
    place = settings.DATA_DIR / folder.BACKUPS
    if not (daily := list(place.glob(backups.DAILY))):
        return None
    aside = Path(tempfile.mkdtemp(dir=place, prefix=f"earlier-site-{datetime.now(UTC):%Y-%m-%d}-"))
    for file in daily:
        file.rename(aside / file.name)
    return aside


def back_up(applied: int) -> Path:
    # With the count in the name, a second upgrade on one day cannot replace the first backup.
    name = f"before-upgrade-{datetime.now(UTC):%Y-%m-%d}-{applied}.zip"
    backup = backups.make_folder() / name
    backups.write(backup)
    return backup


@contextmanager
def on_a_copy() -> Iterator[None]:
    """Point Django at a copy of the SQLite database, and write it back in one transaction.

    A migration and the record of it are two commits, so a kill between them leaves a database
    that cannot be migrated again.
    """
    database = backups.database_file()
    copy = database.with_name(f"{database.name}.upgrading")
    _make_private(database)
    _delete(copy)
    copy.touch(mode=0o600)
    try:
        with closing(sqlite3.connect(database, timeout=20)) as original:
            before = original.execute("PRAGMA data_version").fetchone()
            with closing(sqlite3.connect(copy)) as target:
                original.backup(target)
            with _connected_to(copy):
                yield
            if original.execute("PRAGMA data_version").fetchone() != before:
                raise HostingError(
                    "The site saved something during the upgrade, so nothing was upgraded.",
                    "Stop the site, and try again.",
                )
            with closing(sqlite3.connect(copy)) as upgraded:
                upgraded.backup(original)
    finally:
        _delete(copy)
    connection.ensure_connection()


@contextmanager
def _connected_to(database: Path) -> Iterator[None]:
    usual = connection.settings_dict["NAME"]
    connection.close()
    connection.settings_dict["NAME"] = str(database)
    try:
        yield
    finally:
        connection.close()
        connection.settings_dict["NAME"] = usual


def _delete(database: Path) -> None:
    for file in sqlite_files.files_of(database):
        file.unlink(missing_ok=True)


def _make_private(database: Path) -> None:
    """Make the database's files readable by their owner alone.

    SQLite creates a database readable by everybody, and gives later files the database's mode.
    """
    for file in sqlite_files.files_of(database):
        # Some file systems have no modes.
        with suppress(OSError):
            file.chmod(0o600)
