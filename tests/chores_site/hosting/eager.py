"""Settings for a site that is quick to retry its daily backup, and says who opens its database."""

import sys

from chores_site.hosting import serving
from chores_site.settings import *  # noqa: F403
from chores_site.settings import DATABASES

serving.BACKUP_CHECK_SECONDS = 0.2


def report_opening(event, arguments):
    database = DATABASES["default"]["NAME"]
    if event == "open" and str(arguments[0]) in (database, f"{database}-wal", f"{database}-shm"):
        print(f"{arguments[0]} was opened outside SQLite", file=sys.stderr, flush=True)


sys.addaudithook(report_opening)
