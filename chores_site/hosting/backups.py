"""Backups of a site on SQLite: a ZIP file of the database and the secret key.

Sessions and invitation links are signed with the key, so the database alone would not do.
"""

import gzip
import secrets
import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection

from chores_site.hosting import disk, drafts, folder, running, sqlite_files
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


def make_folder() -> Path:
    """Return the folder for automatic backups, which is created if it is missing."""
    settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
    place: Path = settings.DATA_DIR / folder.BACKUPS
    place.mkdir(exist_ok=True)
    return place


def find_newest() -> Path | None:
    data: Path = settings.DATA_DIR
    kept = data.glob(f"{folder.BACKUPS}/*.zip")
    return max(kept, key=lambda file: file.stat().st_mtime, default=None)


def write(target: Path, *, may_copy_files: bool = False) -> None:
    """Back up the database. SQLite copies one snapshot, and a running site does not wait for it.

    With `may_copy_files`, fall back on copying its files where a bad disk keeps SQLite from reading
    them. That is only for a process that has no other connection to the database.
    """
    database = database_file()
    if not sqlite_files.has_tables(database):
        raise HostingError(
            f"There is nothing to back up: {database} holds no data.",
            "Run this with the same FAIRCHORES_DATA_DIR, and as the same user, as the site.",
        )
    if target.is_dir() or (sqlite_files.has_content(target) and not _is_backup(target)):
        raise HostingError(f"{target} exists and is not a backup.", "Choose another file name.")
    with _packing(target) as snapshot:
        if may_copy_files and disk.trouble() and not sqlite_files.can_be_read(database):
            sqlite_files.copy_files(database, snapshot)
        else:
            with sqlite_files.connect(database) as source:
                sqlite_files.copy_pages(source, snapshot)


def write_before(occasion: str) -> Path:
    """Write a backup under a new name, before the site deletes or rewrites members' data.

    On PostgreSQL it is a file for `loaddata`, with the households and their history.
    """
    # The number keeps apart those of one day, and of processes that run at once.
    name = f"before-{occasion}-{datetime.now(UTC):%Y-%m-%d}-{secrets.randbelow(10**6)}"
    try:
        if connection.vendor == "sqlite":
            backup = make_folder() / f"{name}.zip"
            write(backup)
        else:
            backup = make_folder() / f"{name}.jsonl.gz"
            _dump_households(backup)
    except OSError as error:
        raise HostingError(
            f"The backup {name} could not be made: {error.strerror}.",
            f"Check that {settings.DATA_DIR / folder.BACKUPS} may be written to and has room.",
        ) from error
    return backup


def _dump_households(target: Path) -> None:
    with drafts.replacing(target) as draft, gzip.open(draft, "wt", encoding="utf-8") as file:
        call_command("dumpdata", "households", "rounds", "news", format="jsonl", stdout=file)


def write_from(source: sqlite3.Connection, target: Path) -> None:
    """Back up what an open connection can read, even if its files have been deleted."""
    with _packing(target) as snapshot:
        sqlite_files.copy_pages(source, snapshot)


@contextmanager
def _packing(target: Path) -> Iterator[Path]:
    """Yield a file to copy the database into. Then check the copy, and pack it with the key."""
    try:
        with drafts.replacing(target) as draft:
            # Beside the target, since the site's own disk may be full.
            snapshot = draft.with_name(folder.DATABASE)
            snapshot.touch(mode=0o600)
            yield snapshot
            sqlite_files.check_whole(snapshot)
            with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.comment = FORMAT
                archive.write(snapshot, folder.DATABASE)
                archive.writestr(folder.SECRET_KEY, settings.SECRET_KEY)
    except (OSError, sqlite3.Error) as error:
        if isinstance(error, OSError) or error.sqlite_errorcode == sqlite3.SQLITE_FULL:
            hint = "Check that its folder exists, may be written to and has room."
        else:
            database = database_file()
            hint = f"The database {database} may be damaged. Keep its files, and an earlier backup."
        problem = f"The backup {target} could not be made: {getattr(error, 'strerror', error)}."
        raise HostingError(problem, hint) from error


def keep_daily() -> None:
    """Write today's backup if there is none, and drop all but the newest few. Only on SQLite."""
    place = settings.DATA_DIR / folder.BACKUPS
    target = place / f"daily-{datetime.now(UTC):%Y-%m-%d}.zip"
    drafts.clear_abandoned(place)
    _clear_drafts_of_old_releases(place)
    if connection.vendor != "sqlite" or target.exists():
        return
    # An empty site's backups are useless, and would push out the last useful one.
    # The models are looked up by name, since wsgi.py imports this before the apps are loaded.
    models = map(apps.get_model, (settings.AUTH_USER_MODEL, "allocator.KeptSplit"))
    if not any(model.objects.exists() for model in models):
        return
    make_folder()
    write(target)
    # Backups that are dated in the future, by a clock that was ahead, are deleted first.
    daily = sorted(place.glob(DAILY), key=lambda file: (file <= target, file), reverse=True)
    for old in daily[DAILY_KEPT:]:
        old.unlink()


def _clear_drafts_of_old_releases(place: Path) -> None:
    """Delete what a kill during a backup left behind, up to 0.3.0."""
    for scratch in place.glob(".backup-*"):
        shutil.rmtree(scratch, ignore_errors=True)
    for draft in place.glob(".*.zip.????????"):
        draft.unlink(missing_ok=True)


def restore(backup: Path, *, force: bool) -> Path | None:
    """Restore the backup. Return the folder to which existing data was moved, if there was any."""
    database, key = database_file(), settings.DATA_DIR / folder.SECRET_KEY
    if not _is_backup(backup):
        raise HostingError(
            f"{backup} is not a whole Fair Chores backup, or cannot be read.",
            "Give a file that `fairchores backup` wrote.",
        )
    with folder.lock(settings.DATA_DIR), running.keeping_sites_out() as is_stopped:
        if not is_stopped or sqlite_files.is_in_use(database):
            raise HostingError("The site is running, so nothing was restored.", "Stop it first.")
        occupied = sqlite_files.has_tables(database)
        if occupied and not force:
            raise HostingError(
                f"There is already data in {database}, so nothing was restored.",
                "Restore into an empty data folder, or add --force.",
            )
        # The key is written first, so that the folder still counts as empty after a crash here.
        with drafts.replacing(database) as new_database, drafts.replacing(key) as new_key:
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
        sqlite_files.check_whole(database)
    except (KeyError, EOFError, zipfile.BadZipFile, zlib.error, sqlite3.Error) as error:
        raise HostingError(
            f"{backup} is damaged, so nothing was restored: {error}.", "Try an earlier backup."
        ) from error


def _set_aside(database: Path, key: Path) -> Path:
    """Move the database and a copy of the key to a new folder, and return that folder.

    The files are moved rather than backed up, because the database may be unreadable.
    """
    prefix = f"replaced-{datetime.now(UTC):%Y-%m-%d}-"
    aside = Path(tempfile.mkdtemp(dir=make_folder(), prefix=prefix))
    shutil.copy(key, aside)
    for file, target in zip(
        sqlite_files.files_of(database), sqlite_files.files_of(aside / folder.DATABASE), strict=True
    ):
        if file.exists():
            shutil.move(file, target)
    return aside


def _is_backup(file: Path) -> bool:
    try:
        with zipfile.ZipFile(file) as archive:
            return archive.comment == FORMAT
    except (OSError, zipfile.BadZipFile):
        return False
