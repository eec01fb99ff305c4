"""Checking whether the site's disks can be written to, without writing anything."""

import os
import shutil
from pathlib import Path

from django.conf import settings
from django.db import connection

from chores_site.hosting.errors import HostingError

# With less room than this, in bytes, SQLite's next write to its log may fail.
LEAST_FREE = 256 * 1024


def trouble() -> HostingError | None:
    """Return an error if the data folder or the SQLite database is full or read-only.

    On PostgreSQL return None, as pages write to neither.
    """
    if connection.vendor != "sqlite":
        return None
    return _trouble_at(settings.DATA_DIR) or _trouble_at(Path(connection.settings_dict["NAME"]))


def check() -> None:
    if found := trouble():
        raise found


def _trouble_at(place: Path) -> HostingError | None:
    if not place.exists():
        return None
    if not os.access(place, os.W_OK):
        return HostingError(
            f"{place} is read-only.",
            "Check its owner and its mode. A disk that has had errors may have been mounted "
            "read-only: then make a backup to another disk first.",
        )
    if shutil.disk_usage(place).free < LEAST_FREE:
        return HostingError(
            f"The disk that holds {place} is full.",
            "Make room on it. Old files in the folder backups/ can go to another disk.",
        )
    return None
