"""As much of a browser as a form needs: cookies, an Origin header and gzip.

It is this thin so that timings are the server's. Whatever address it pretends to have opened, it
connects to loopback.
"""

import gzip
import ssl
import time
from collections.abc import Mapping
from dataclasses import dataclass
from email.message import Message
from http.client import HTTPConnection, HTTPSConnection
from urllib.parse import urlencode, urlsplit

from benchmarks.load.processes import PATIENCE


@dataclass
class Reply:
    status: int
    headers: Message
    # The body as it was sent, perhaps compressed.
    body: bytes
    seconds: float

    @property
    def text(self) -> str:
        packed = self.headers["Content-Encoding"] == "gzip"
        return (gzip.decompress(self.body) if packed else self.body).decode()


class Visitor:
    def __init__(
        self,
        port: int,
        origin: str = "",
        *,
        source: str = "127.0.0.1",
        tls: ssl.SSLContext | None = None,
        cookies: Mapping[str, str] | None = None,
    ) -> None:
        self.origin = origin or f"http://127.0.0.1:{port}"
        self.cookies = dict(cookies or {})
        self.headers = {"Host": urlsplit(self.origin).netloc, "Accept-Encoding": "gzip"}
        self.connection = (
            HTTPSConnection("127.0.0.1", port, context=tls, timeout=PATIENCE)
            if tls
            else HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
        )
        vars(self.connection)["source_address"] = (source, 0)

    def get(self, address: str) -> Reply:
        return self._send("GET", address, None, {})

    def post(self, address: str, fields: Mapping[str, object], *, htmx: bool = False) -> Reply:
        if "csrftoken" not in self.cookies:
            self.get("/accounts/login/")
        body = urlencode({"csrfmiddlewaretoken": self.cookies["csrftoken"], **fields}).encode()
        headers = {"Origin": self.origin, "Content-Type": "application/x-www-form-urlencoded"}
        return self._send("POST", address, body, headers | ({"HX-Request": "true"} if htmx else {}))

    def _send(self, method: str, address: str, body: bytes | None, own: dict[str, str]) -> Reply:
        path = urlsplit(address)._replace(scheme="", netloc="").geturl()
        cookies = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        started = time.perf_counter()
        try:
            self.connection.request(method, path, body, own | self.headers | {"Cookie": cookies})
            response = self.connection.getresponse()
            content = response.read()
        except OSError:
            self.connection.close()
            raise
        seconds = time.perf_counter() - started
        for cookie in response.headers.get_all("Set-Cookie", []):
            name, _, value = cookie.partition(";")[0].partition("=")
            self.cookies[name] = value
        return Reply(response.status, response.headers, content, seconds)
