"""Noticing that the SQLite database has been deleted or replaced under a serving process.

SQLite goes on writing to a deleted file, and all of that is lost when the process ends. So the
process notes which files it has opened. Once their names lead elsewhere, it answers 503 until it is
restarted, and writes a backup from the files that it still has open.
"""

import atexit
import logging
import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils import translation

from chores_site.hosting import backups, running, sqlite_files
from chores_site.hosting.errors import HostingError

logger = logging.getLogger(__name__)

Handler = Callable[[HttpRequest], HttpResponse]

# An idle site checks too, before another process can replay its log into a different database.
SECONDS_BETWEEN_LOOKS = 1


class _Watch:
    """A watch on the database's files.

    The watch holds a connection open, so that SQLite itself never deletes the log or its index.
    """

    def __init__(self, database: Path, held: sqlite3.Connection) -> None:
        self._database = database
        self._held = held
        self._identities = {file: _identify(file) for file in sqlite_files.files_of(database)}
        self._is_lost = False
        self._lock = threading.Lock()

    def is_lost(self) -> bool:
        if not self._is_lost and self._are_files_in_place():
            return False
        with self._lock:
            if not self._is_lost:
                self._is_lost = True
                self._give_up()
        return True

    def keep_looking(self) -> None:
        while not self.is_lost():
            time.sleep(SECONDS_BETWEEN_LOOKS)

    def _are_files_in_place(self) -> bool:
        if not all(map(self._is_in_place, self._identities)):
            return False
        try:
            return self._database.stat().st_size > 0
        except OSError:
            return False

    def _is_in_place(self, file: Path) -> bool:
        return _identify(file) == self._identities[file]

    def _give_up(self) -> None:
        hint = self._rescue()
        with suppress(OSError, sqlite3.Error):
            self._put_log_away()
        # The data folder may be a new one now.
        running.announce()
        problem = f"The database {self._database} was deleted or replaced while the site ran."
        logger.error("%s", HostingError(problem, hint))

    def _rescue(self) -> str:
        """Back up the files that are still open, and return a hint for the operator."""
        name = f"rescued-{datetime.now(UTC):%Y-%m-%d-%H%M%S}.zip"
        try:
            backup = backups.make_folder() / name
            backups.write_from(self._held, backup)
        except (HostingError, OSError) as error:
            reason = str(error).partition("\n")[0]
            return f"Stop the site, and restore a backup. Its data could not be rescued. {reason}"
        return (
            "Stop the site. To go on with all that it had saved, run "
            f"`fairchores restore {backup} --force`."
        )

    def _put_log_away(self) -> None:
        """Move the log into its own database, or SQLite would replay it into the next one."""
        self._held.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        if self._is_in_place(self._database):
            return
        for file in sqlite_files.files_of(self._database)[1:]:
            if self._is_in_place(file):
                file.unlink(missing_ok=True)


_watch: _Watch | None = None
_beginning = threading.Lock()


def begin(**signal: object) -> None:
    """Watch the database for as long as this process lives. It must not fork afterwards."""
    global _watch
    if _watch or connection.vendor != "sqlite":
        return
    database = backups.database_file()
    with _beginning:
        if _watch or not (held := _hold_open(database)):
            return
        _watch = _Watch(database, held)
    threading.Thread(target=_watch.keep_looking, daemon=True).start()
    atexit.register(_watch.is_lost)


def is_database_lost() -> bool:
    return _watch is not None and _watch.is_lost()


def refuse_once_lost(handle: Handler) -> Handler:
    """Middleware that answers 503 once the database is lost, also to a write that was under way."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if is_database_lost():
            return _refuse(request)
        response = handle(request)
        if request.method not in ("GET", "HEAD") and is_database_lost():
            return _refuse(request)
        return response

    return middleware


def _refuse(request: HttpRequest) -> HttpResponse:
    with translation.override(translation.get_language_from_request(request)):
        page = render_to_string("503.html")
    return HttpResponse(page, status=503, headers={"Cache-Control": "no-store"})


def _hold_open(database: Path) -> sqlite3.Connection | None:
    """Return a connection that has opened the log, or None if there is no site's data to read."""
    try:
        held = sqlite3.connect(database, timeout=20, check_same_thread=False)
    except sqlite3.Error:
        return None
    try:
        held.execute("PRAGMA journal_mode=WAL")
        held.execute("SELECT count(*) FROM django_migrations").fetchall()
    except sqlite3.Error:
        held.close()
        return None
    return held


def _identify(file: Path) -> tuple[int, int] | None:
    """Return the device and inode of the file with that name, without opening it."""
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino
