"""Writing a file whole or not at all, and clearing up after a writer that was killed.

A draft is written in a private folder beside its target. Its writer holds a lock in that folder,
so a folder whose lock is free has been abandoned.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

PREFIX = ".fairchores-draft-"
DRAFT, LOCK = "draft", "lock"


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a private file to fill, which then takes the target's place.

    Other files may be made beside it, and are deleted afterwards.
    """
    clear_abandoned(target.parent)
    scratch = Path(tempfile.mkdtemp(dir=target.parent, prefix=PREFIX))
    try:
        with FileLock(scratch / LOCK):
            draft = scratch / DRAFT
            draft.touch(mode=0o600)
            yield draft
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            draft.replace(target)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def clear_abandoned(place: Path) -> None:
    """Delete the drafts in that folder which nobody is writing any more."""
    # A writer takes its lock before it makes its draft, so one that is just starting is not found.
    for draft in list(place.glob(f"{PREFIX}*/{DRAFT}")):
        # The lock is taken, or the folder is another user's.
        with suppress(OSError):
            lock = FileLock(draft.with_name(LOCK))
            lock.acquire(blocking=False)
            lock.release()
            shutil.rmtree(draft.parent)
