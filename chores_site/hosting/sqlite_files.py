"""Looking at an SQLite database's files, and copying them.

A serving process must open the database's files only through SQLite. Closing any other handle on
one of them drops all of the process's locks on it, and the next command to finish then deletes the
log that the site is writing to. See section 2.2 of sqlite.org/howtocorrupt.html.
"""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path


def files_of(database: Path) -> list[Path]:
    """Return the database's file, its write-ahead log and the log's index."""
    return [Path(f"{database}{suffix}") for suffix in ("", "-wal", "-shm")]


def connect(database: Path, timeout: float = 20) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(database, timeout=timeout))


def has_content(file: Path) -> bool:
    return file.is_file() and file.stat().st_size > 0


def has_tables(database: Path) -> bool:
    """Return whether the database has tables. Merely connecting creates one that has none."""
    if not has_content(database):
        return False
    try:
        with connect(database) as probe:
            return bool(probe.execute("SELECT 1 FROM sqlite_master").fetchall())
    except sqlite3.Error:
        # A damaged file still counts as somebody's data.
        return True


def can_be_read(database: Path) -> bool:
    """Return whether SQLite can open the database. Even a read has to write the log's index."""
    try:
        with connect(database) as probe:
            probe.execute("SELECT count(*) FROM sqlite_master").fetchall()
    except sqlite3.OperationalError:
        return False
    return True


def is_in_use(database: Path) -> bool:
    """Return whether any process has the database open.

    In WAL mode, each connection holds a shared lock.
    """
    if not has_content(database):
        return False
    try:
        with connect(database, timeout=0) as probe:
            probe.execute("PRAGMA locking_mode=EXCLUSIVE")
            probe.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
    return False


def check_whole(database: Path) -> None:
    """Raise `sqlite3.Error` unless the file is a site's database and SQLite finds no damage."""
    with connect(database) as probe:
        probe.execute("SELECT 1 FROM django_migrations").fetchall()
        (verdict,) = probe.execute("PRAGMA quick_check(1)").fetchone()
    if verdict != "ok":
        error = sqlite3.DatabaseError(verdict.splitlines()[-1])
        error.sqlite_errorcode = sqlite3.SQLITE_CORRUPT
        raise error


def copy_pages(source: sqlite3.Connection, snapshot: Path) -> None:
    # Outside a transaction, `backup` would wait for a locked database for ever.
    source.execute("BEGIN")
    try:
        source.execute("SELECT count(*) FROM sqlite_master").fetchall()
        with connect(snapshot) as copy:
            source.backup(copy)
    finally:
        source.rollback()


def copy_files(database: Path, snapshot: Path) -> None:
    """Copy the database and its log. If SQLite cannot read them, nobody is writing to them."""
    for original, copied in zip(files_of(database)[:2], files_of(snapshot), strict=False):
        if original.exists():
            shutil.copyfile(original, copied)
    with connect(snapshot) as copy:
        copy.execute("PRAGMA wal_checkpoint(TRUNCATE)")
