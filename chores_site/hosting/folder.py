"""The data folder: where it is, and the files in it that only the site's user may read."""

import secrets
import sys
from contextlib import suppress
from pathlib import Path

from filelock import FileLock
from platformdirs import user_data_path

from chores_site.hosting import drafts
from chores_site.hosting.errors import HostingError

DATABASE = "db.sqlite3"
SECRET_KEY = "secret_key"
BACKUPS = "backups"
LAST_ADDRESS = "last_address"
# Names the database that was last migrated, so that its loss is not taken for a new site.
LAST_DATABASE = "last_database"


def locate(value: str, package: Path) -> Path:
    if value:
        return Path(value).expanduser().resolve()
    if all((package.parent / name).is_file() for name in ("manage.py", "pyproject.toml")):
        return package.parent / "data"
    return user_data_path("fairchores", appauthor=False)


def lock(folder: Path) -> FileLock:
    """Return the lock that a process holds while it makes the key, migrates or restores."""
    return FileLock(folder / "lock")


def secret_key(folder: Path) -> str:
    """Return the secret key, creating it and the folder if they are missing.

    Processes that start together get the same key.
    """
    file = folder / SECRET_KEY
    try:
        if not file.exists():
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with lock(folder):
                if not file.exists():
                    with drafts.replacing(file) as draft:
                        draft.write_text(secrets.token_urlsafe(50))
                    _warn_if_key_was_lost(folder)
        key = file.read_text("ascii", errors="replace").strip()
    except OSError as error:
        raise HostingError(
            f"The data folder {folder} cannot be used: {error.strerror}.",
            "Set FAIRCHORES_DATA_DIR to a folder that this user may read and write.",
        ) from error
    if len(key) < 50:
        raise HostingError(
            f"The secret key in {file} is shorter than 50 characters.",
            "Put it back from a backup. Or delete it to get a new one, which signs everybody out "
            "and ends every invitation link.",
        )
    return key


def _warn_if_key_was_lost(folder: Path) -> None:
    if any((folder / name).is_file() for name in (DATABASE, LAST_DATABASE)):
        # The log is not set up until the settings have been read.
        print(
            f"Warning: {folder / SECRET_KEY} was missing, so a new one has been made. That signs "
            "everybody out, and ends every invitation link and push subscription. To undo it, "
            f"stop the site and put back the file {SECRET_KEY} from a backup.",
            file=sys.stderr,
        )


def last_address(folder: Path) -> str:
    """Return the address at which `serve` last ran.

    Commands use it for the links that they print if the site has no set address.
    """
    with suppress(OSError):
        return (folder / LAST_ADDRESS).read_text().strip()
    return "http://127.0.0.1:8000"
