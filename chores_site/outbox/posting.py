"""One HTTP POST, for the channels that need it. `http.client` follows no redirect."""

from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from datetime import timedelta
from email.utils import parsedate_to_datetime
from fnmatch import fnmatchcase
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import NamedTuple
from urllib.parse import urlsplit

from django.utils import timezone

from chores_site.outbox.errors import TryLaterError

TIMEOUT_SECONDS = 10
LONGEST_WAIT = timedelta(days=1)
BYTES_READ, CHARACTERS_QUOTED = 4096, 200


class Reply(NamedTuple):
    status: int
    # A line for the log, with the start of the body.
    reason: str
    wait: timedelta
    # The first `BYTES_READ` bytes at most.
    body: bytes

    @property
    def is_ok(self) -> bool:
        return 200 <= self.status < 300


def is_listed(host: str, patterns: Sequence[str]) -> bool:
    """Return whether a host, with its port if it has one, matches a pattern such as `*.a.org`."""
    try:
        # A socket would raise this error for a name with an empty or overlong part.
        host.partition(":")[0].encode("idna")
    except UnicodeError:
        return False
    return any(fnmatchcase(host, pattern) for pattern in patterns)


def post(
    url: str, body: bytes, headers: Mapping[str, str], *, secrets: Sequence[str] = ()
) -> Reply:
    """Send the request. `secrets` are left out of every reason, as a server may repeat them."""
    parts = urlsplit(url)
    host, path = parts.hostname or "", parts.path + (f"?{parts.query}" if parts.query else "")
    connect = HTTPSConnection if parts.scheme == "https" else HTTPConnection
    port = parts.port or (443 if parts.scheme == "https" else 80)
    try:
        with closing(connect(host, port, timeout=TIMEOUT_SECONDS)) as line:
            line.request("POST", path or "/", body, headers)
            reply = line.getresponse()
            answer = reply.read(BYTES_READ)
    except (OSError, HTTPException) as error:
        reason = f"{host} cannot be reached: {_quote(str(error), secrets)}"
        raise TryLaterError(reason, everyone=True) from error
    said = _quote(answer.decode(errors="replace"), secrets)
    reason = f"{host} answered {reply.status} {said}".strip()
    return Reply(reply.status, reason, _read_wait(reply.getheader("Retry-After", "")), answer)


def _quote(text: str, secrets: Sequence[str]) -> str:
    """Return the start of a server's words, as one printable line without the secrets."""
    for secret in secrets:
        text = text.replace(secret, "…")
    line = " ".join(text.split())
    return "".join(filter(str.isprintable, line))[:CHARACTERS_QUOTED]


def _read_wait(header: str) -> timedelta:
    """Return the wait that a Retry-After header asks for, as a number of seconds or a date."""
    with suppress(ValueError, TypeError, OverflowError):
        if header.strip().isdecimal():
            return min(timedelta(seconds=int(header)), LONGEST_WAIT)
        return min(parsedate_to_datetime(header) - timezone.now(), LONGEST_WAIT)
    return timedelta()
