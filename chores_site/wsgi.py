"""For gunicorn and its kind: `gunicorn chores_site.wsgi`."""

import logging
import os
import sys

from django.core.checks import run_checks
from django.core.signals import request_started
from django.core.wsgi import get_wsgi_application
from django.db import DatabaseError, connection

from chores_site.hosting import diagnosis, logs, running, upgrades, watching
from chores_site.hosting.errors import HostingError

# On this status gunicorn stops, instead of starting worker after worker.
BOOT_ERROR = 3

logger = logging.getLogger(__name__)

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "chores_site.settings")
logs.cover_gunicorn()
try:
    application = get_wsgi_application()
    running.announce()
    for message in run_checks():
        logger.log(message.level, "%s", message)
    if upgrades.migrations()[1]:
        logger.error("The database is not up to date. Run `fairchores migrate`.")
except HostingError as error:
    print(error, file=sys.stderr)
    sys.exit(BOOT_ERROR)
except DatabaseError as error:
    # Not fatal: a worker that restarts during an outage must not take the others with it.
    logger.error("%s", diagnosis.explain(error))
# With --preload, the workers would otherwise share this connection.
connection.close()
# For the same reason, each worker begins at its first request.
request_started.connect(watching.begin)
