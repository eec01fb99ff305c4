"""Compressing replies, and letting browsers keep static files, with no build step."""

import hashlib
from functools import lru_cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from whitenoise.middleware import WhiteNoiseMiddleware

_TEXT = ("text/", "image/svg", "application/json", "application/manifest", "application/javascript")


@lru_cache(maxsize=500)
def fingerprint(name: str) -> str:
    """Return a short hash of the static file's content, or an empty string if it is missing."""
    found = finders.find(name) if name else None
    if not found or not Path(found).is_file():
        return ""
    return hashlib.sha256(Path(found).read_bytes()).hexdigest()[:10]


class FingerprintedStorage(StaticFilesStorage):
    """A storage that puts each static file's fingerprint in its URL.

    After an upgrade, browsers therefore never use a cached style sheet of the old version.
    """

    def url(self, name: str | None) -> str:
        version = fingerprint(name or "")
        return super().url(name) + (f"?v={version}" if version else "")


class StaticFiles(WhiteNoiseMiddleware):  # type: ignore[misc]
    def serve(self, static_file: Any, request: HttpRequest) -> HttpResponseBase:
        response: HttpResponseBase = super().serve(static_file, request)
        name = request.path_info.removeprefix(self.static_prefix)
        if request.GET.get("v") == fingerprint(name):
            response["Cache-Control"] = f"max-age={self.FOREVER}, public, immutable"
        return response


class Compression(GZipMiddleware):
    def process_response(self, request: HttpRequest, response: Any) -> Any:
        kind = response.get("Content-Type", "")
        # BREACH reads a secret off the size of a page that also repeats an outsider's text. Without
        # a CSRF token, the query is an outsider's only way into a signed-in page.
        exposed = (
            kind.startswith("text/html")
            and request.META.get("QUERY_STRING")
            and settings.SESSION_COOKIE_NAME in request.COOKIES
        )
        if exposed or response.status_code == 206 or not kind.startswith(_TEXT):
            return response
        return super().process_response(request, response)
