"""Explaining why the database cannot be used, and what the operator should do about it."""

import sqlite3

from django.db import connection

from chores_site.hosting import backups, sqlite_files, upgrades
from chores_site.hosting.errors import HostingError

_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# The rest of an extended error code only adds detail.
_PRIMARY_CODE = 0xFF


def check_not_damaged() -> None:
    """Refuse a damaged SQLite database, which might otherwise take writes for days."""
    if connection.vendor != "sqlite":
        return
    try:
        sqlite_files.check_whole(backups.database_file())
    except sqlite3.Error as error:
        # Any other error, such as that of a new database, is for `migrate` to deal with.
        if _is_damage(error):
            raise explain(error) from error


def explain(error: Exception) -> HostingError:
    """Return a database's error with the hint that fits its cause."""
    reason = str(error).strip().partition("\n")[0]
    if _is_damage(error):
        backup = backups.find_newest() or "FILE"
        return HostingError(
            f"The database {backups.database_file()} is damaged: {reason}",
            f"Stop the site, and run `fairchores restore {backup} --force`. That keeps the damaged "
            "files in the folder backups/.",
        )
    if connection.vendor == "sqlite" and not sqlite_files.has_tables(backups.database_file()):
        try:
            upgrades.check_not_lost()
        except HostingError as loss:
            return loss
    return HostingError(
        f"The database cannot be used: {reason}",
        "Check DATABASE_URL and FAIRCHORES_DATA_DIR. A new database needs `fairchores migrate`.",
    )


def _is_damage(error: Exception) -> bool:
    # Django wraps SQLite's error, and keeps the original as the cause.
    original = error.__cause__ or error
    code: int = getattr(original, "sqlite_errorcode", sqlite3.SQLITE_OK)
    return code & _PRIMARY_CODE in _DAMAGE
