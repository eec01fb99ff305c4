"""Serving the whole site from one process, with waitress and with threads in place of cron."""

import errno
import logging
import signal
import socket
import sys
import threading
from collections.abc import Callable

import waitress
from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.db import connection
from waitress.channel import HTTPChannel
from waitress.task import ErrorTask
from waitress.utilities import RequestEntityTooLarge

from chores_site.hosting import backups, gate, hosts, watching
from chores_site.hosting.errors import HostingError

logger = logging.getLogger(__name__)

# A search for a split keeps a thread for seconds, and others must be left for everybody else.
THREADS = 8
TICK_SECONDS = 60
BACKUP_CHECK_SECONDS = 3600
# A streamed download is buffered on disk up to this size, so that a slow reader holds no thread.
MOST_BYTES_UNSENT = 1024**3


class _ErrorTask(ErrorTask):  # type: ignore[misc]
    """waitress's error response, adapted for requests that it refuses as too large.

    Django never sees such a request.
    """

    def execute(self) -> None:
        if not isinstance(self.request.error, RequestEntityTooLarge):
            super().execute()
            return
        page = gate.too_large()
        self.status = f"{page.status_code} {page.reason_phrase}"
        self.response_headers.extend(page.items())
        self.set_close_on_finish()
        self.content_length = len(page.content)
        self.write(page.content)


class _Channel(HTTPChannel):  # type: ignore[misc]
    error_task_class = _ErrorTask


def listen(host: str, port: int) -> socket.socket:
    host = host.strip("[]")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, dualstack_ipv6=host == "::")
    except (OSError, OverflowError, TypeError, ValueError) as error:
        code = getattr(error, "errno", None)
        another = "Choose another with --port, or with PORT= if you use make."
        if code == errno.EADDRINUSE:
            problem, hint = "is in use", f"Is the site running already? {another}"
        elif code == errno.EACCES:
            problem, hint = "needs privileges", another
        elif not 0 <= port <= 65535:
            problem, hint = "is not between 0 and 65535", another
        else:
            problem = "cannot be opened"
            hint = "Use --host 127.0.0.1 for this machine alone, or --host 0.0.0.0 for its network."
        raise HostingError(f"Port {port} on {host} {problem}.", hint) from error


def addresses(listener: socket.socket) -> list[str]:
    """Return the listener's URLs, with the best one to give to other people first."""
    host, port = listener.getsockname()[:2]
    names = [f"[{host}]" if ":" in host else host]
    if host in ("0.0.0.0", "::"):
        names = [*hosts.network_addresses(), "127.0.0.1"]
    return [f"http://{name}:{port}" for name in names]


def repeat(job: Callable[[], object], seconds: float, stop: threading.Event) -> None:
    while True:
        try:
            if not watching.is_database_lost():
                job()
        except Exception:
            logger.exception("The periodic work failed, and will be tried again")
        finally:
            connection.close()
        if stop.wait(seconds):
            return


def run(application: WSGIHandler, listener: socket.socket, tick: Callable[[], object]) -> None:
    """Serve until Ctrl-C or SIGTERM. Requests under way then get five seconds to finish."""
    server = waitress.create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        connection_limit=200,
        channel_timeout=60,
        max_request_body_size=settings.MAX_REQUEST_BYTES,
        outbuf_high_watermark=MOST_BYTES_UNSENT,
        # gate.py decides which proxies' headers to trust.
        clear_untrusted_proxy_headers=False,
    )
    server.channel_class = _Channel
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    stop = threading.Event()
    jobs = ((tick, TICK_SECONDS), (backups.keep_daily, BACKUP_CHECK_SECONDS))
    threads = [threading.Thread(target=repeat, args=(*job, stop), daemon=True) for job in jobs]
    for thread in threads:
        thread.start()
    try:
        server.run()
    finally:
        stop.set()
        for thread in threads:
            thread.join(5)
