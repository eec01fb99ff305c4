"""Backups of a site on SQLite: a ZIP file of the database and the secret key.

Sessions and invitation links are signed with the key, so the database alone would not do.
"""

import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.db import connection

from chores_site.hosting import disk, folder
from chores_site.hosting.errors import HostingError

# The ZIP file's comment. Every later version must go on reading this format.
FORMAT = b"Fair Chores backup, format 1"
DAILY, DAILY_KEPT = "daily-????-??-??.zip", 7


def database_file() -> Path:
    if connection.vendor != "sqlite":
        raise HostingError(
            "The data is in PostgreSQL, which has its own tools for this.",
            'Back up with pg_dump --format=custom --file=FILE "$DATABASE_URL", restore with '
            f"pg_restore, and keep a copy of {settings.DATA_DIR / folder.SECRET_KEY} too.",
        )
    return Path(connection.settings_dict["NAME"])


def files_of(database: Path) -> list[Path]:
    """With its write-ahead log, and the index to that."""
    return [Path(f"{database}{suffix}") for suffix in ("", "-wal", "-shm")]


def write(target: Path) -> None:
    """Safe while the site runs: SQLite copies one snapshot, and writers do not wait for it."""
    database = database_file()
    if not _has_tables(database):
        raise HostingError(
            f"There is nothing to back up: {database} holds no data.",
            "Run this with the same FAIRCHORES_DATA_DIR, and as the same user, as the site.",
        )
    if target.is_dir() or (_has_content(target) and not _is_backup(target)):
        raise HostingError(f"{target} exists and is not a backup.", "Choose another file name.")
    try:
        with (
            # Beside the target, since the site's own disk may be full.
            tempfile.TemporaryDirectory(dir=target.parent, prefix=".backup-") as scratch,
            folder.replacing(target) as draft,
            zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive,
        ):
            snapshot = Path(scratch, folder.DATABASE)
            _take_snapshot(database, snapshot)
            archive.comment = FORMAT
            archive.write(snapshot, folder.DATABASE)
            archive.writestr(folder.SECRET_KEY, settings.SECRET_KEY)
    except (OSError, sqlite3.Error) as error:
        if isinstance(error, sqlite3.Error) and error.sqlite_errorcode != sqlite3.SQLITE_FULL:
            hint = f"The database {database} may be damaged. Keep its files, and an earlier backup."
        else:
            hint = "Check that its folder exists, may be written to and has room."
        problem = f"The backup {target} could not be made: {getattr(error, 'strerror', error)}."
        raise HostingError(problem, hint) from error


def _take_snapshot(database: Path, snapshot: Path) -> None:
    snapshot.touch(mode=0o600)
    try:
        with _open(database) as source, _open(snapshot) as copy:
            source.backup(copy)
    except sqlite3.OperationalError:
        if not disk.trouble():
            raise
        # Even to read, SQLite has to write its index. So nobody else has the files open either.
        for original, copied in zip(files_of(database)[:2], files_of(snapshot), strict=False):
            if original.exists():
                shutil.copyfile(original, copied)
        with _open(snapshot) as copy:
            copy.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def keep_daily() -> None:
    """Write today's backup if there is none, and drop all but the newest few. Only on SQLite."""
    place = settings.DATA_DIR / folder.BACKUPS
    target = place / f"daily-{datetime.now(UTC):%Y-%m-%d}.zip"
    if connection.vendor != "sqlite" or target.exists():
        return
    # Those of an empty site are of no use, and would push out the last that is.
    # The models go by name, since wsgi.py imports this before the apps are loaded.
    models = map(apps.get_model, (settings.AUTH_USER_MODEL, "allocator.KeptSplit"))
    if not any(model.objects.exists() for model in models):
        return
    place.mkdir(exist_ok=True)
    write(target)
    # Any from a clock that was ahead go first.
    daily = sorted(place.glob(DAILY), key=lambda file: (file <= target, file), reverse=True)
    for old in daily[DAILY_KEPT:]:
        old.unlink()


def restore(backup: Path, *, force: bool) -> Path | None:
    """Gives the folder to which any data that was there has been moved."""
    database, key = database_file(), settings.DATA_DIR / folder.SECRET_KEY
    if not _is_backup(backup):
        raise HostingError(
            f"{backup} is not a whole Fair Chores backup, or cannot be read.",
            "Give a file that `fairchores backup` wrote.",
        )
    with folder.lock(settings.DATA_DIR):
        occupied = _has_tables(database)
        if occupied and not force:
            raise HostingError(
                f"There is already data in {database}, so nothing was restored.",
                "Restore into an empty data folder, or stop the site and add --force.",
            )
        if occupied and _in_use(database):
            raise HostingError("The site is running, so nothing was restored.", "Stop it first.")
        # The key lands first: cut short in between, the folder still counts as empty.
        with folder.replacing(database) as new_database, folder.replacing(key) as new_key:
            _unpack(backup, new_database, new_key)
            if occupied:
                return _set_aside(database, key)
            # SQLite would replay a deleted database's log into the restored one.
            Path(f"{database}-wal").unlink(missing_ok=True)
            return None


def _unpack(backup: Path, database: Path, key: Path) -> None:
    try:
        with zipfile.ZipFile(backup) as archive:
            for name, file in ((folder.DATABASE, database), (folder.SECRET_KEY, key)):
                with archive.open(name) as packed, file.open("wb") as unpacked:
                    shutil.copyfileobj(packed, unpacked)
        with _open(database) as restored:
            restored.execute("SELECT 1 FROM django_migrations")
            (verdict,) = restored.execute("PRAGMA quick_check(1)").fetchone()
            if verdict != "ok":
                raise sqlite3.DatabaseError(verdict)
    except (KeyError, EOFError, zipfile.BadZipFile, zlib.error, sqlite3.Error) as error:
        raise HostingError(
            f"{backup} is damaged, so nothing was restored: {error}.", "Try an earlier backup."
        ) from error


def _set_aside(database: Path, key: Path) -> Path:
    """Moved, not backed up: the reason for restoring may be that it cannot be read."""
    backups = settings.DATA_DIR / folder.BACKUPS
    backups.mkdir(exist_ok=True)
    aside = Path(tempfile.mkdtemp(dir=backups, prefix=f"replaced-{datetime.now(UTC):%Y-%m-%d}-"))
    shutil.copy(key, aside)
    for file, target in zip(files_of(database), files_of(aside / folder.DATABASE), strict=True):
        if file.exists():
            shutil.move(file, target)
    return aside


def _in_use(database: Path) -> bool:
    """In WAL mode every open connection holds a shared lock, and the site keeps one open."""
    try:
        with _open(database, timeout=0) as probe:
            probe.execute("PRAGMA locking_mode=EXCLUSIVE")
            probe.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
    return False


def _open(database: Path, timeout: float = 20) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(database, timeout=timeout))


def _has_tables(database: Path) -> bool:
    """Any command that connects, such as a `tick` from cron, leaves a database with none."""
    if not _has_content(database):
        return False
    try:
        with _open(database) as probe:
            return bool(probe.execute("SELECT 1 FROM sqlite_master").fetchall())
    except sqlite3.Error:
        # Damaged, but somebody's data all the same.
        return True


def _has_content(file: Path) -> bool:
    return file.is_file() and file.stat().st_size > 0


def _is_backup(file: Path) -> bool:
    try:
        with zipfile.ZipFile(file) as archive:
            return archive.comment == FORMAT
    except (OSError, zipfile.BadZipFile):
        return False
