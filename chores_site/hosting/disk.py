"""Whether the site's disks can be written to. Asking writes nothing."""

import os
import shutil
from pathlib import Path

from django.conf import settings
from django.db import connection

from chores_site.hosting.errors import HostingError

# With less room than this, in bytes, SQLite's next write to its log may fail.
LEAST_FREE = 256 * 1024


def trouble() -> HostingError | None:
    """With the data folder, or with an SQLite database that is elsewhere."""
    places = [settings.DATA_DIR]
    if connection.vendor == "sqlite":
        places.append(Path(connection.settings_dict["NAME"]))
    return next(filter(None, map(trouble_at, places)), None)


def check() -> None:
    if found := trouble():
        raise found


def trouble_at(place: Path) -> HostingError | None:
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
