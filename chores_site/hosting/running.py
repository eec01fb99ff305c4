"""Telling whether a site is running on the data folder.

Each serving process holds a shared lock on the folder itself, which outlasts the deletion of any
file in it. Windows has no such lock and needs none: there an open database cannot be deleted, so
SQLite's own locks tell.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.conf import settings

if sys.platform != "win32":
    import fcntl


def announce() -> None:
    """Take the lock until this process ends, after waiting for any restore that is under way."""
    if sys.platform == "win32":
        return
    # Some file systems cannot lock a folder.
    with suppress(OSError):
        fcntl.flock(os.open(settings.DATA_DIR, os.O_RDONLY), fcntl.LOCK_SH)


@contextmanager
def keeping_sites_out() -> Iterator[bool]:
    """Yield whether no site holds the lock. If so, none can start until the block ends."""
    if sys.platform == "win32":
        yield True
        return
    handle = os.open(settings.DATA_DIR, os.O_RDONLY)
    try:
        is_free = True
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            is_free = not isinstance(error, BlockingIOError)
        yield is_free
    finally:
        os.close(handle)
