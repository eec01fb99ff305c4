"""The first middleware, which establishes a request's real address, scheme and host.

This is middleware rather than server options so that waitress and gunicorn behave alike.
"""

import logging
from collections.abc import Callable
from functools import lru_cache
from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.template.loader import render_to_string
from django.utils import translation

from chores_site.hosting import hosts

logger = logging.getLogger(__name__)

Handler = Callable[[HttpRequest], HttpResponse]


def gate(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        refusal = _read_proxy(request) or _check_host(request) or _check_size(request)
        return refusal or handle(request)

    return middleware


def _read_proxy(request: HttpRequest) -> HttpResponse | None:
    """Put the visitor's address and scheme where Django looks, if a trusted proxy gave them."""
    meta = request.META
    peer, https = meta.get("REMOTE_ADDR", ""), settings.SITE_URL.startswith("https:")
    scheme = meta.get("HTTP_X_FORWARDED_PROTO", "").rpartition(",")[2].strip().lower()
    # A Unix socket has no address, and only this machine can open one.
    trusted = _is_proxy(_address(peer)) if peer else bool(settings.TRUSTED_PROXIES)
    if trusted:
        secure = scheme == "https" if scheme else https
        meta["wsgi.url_scheme"] = "https" if secure else "http"
        if visitor := _visitor(meta.get("HTTP_X_FORWARDED_FOR", "")):
            meta["REMOTE_ADDR"] = visitor
        elif request.method == "POST":
            _warn_once("The proxy sends no X-Forwarded-For, so all visitors share one rate limit.")
    elif scheme:
        # gunicorn believes this header unasked when it comes from this machine.
        meta["wsgi.url_scheme"] = "http"
        if scheme == "https" and https:
            # Redirecting to HTTPS would loop.
            return _refuse(
                "This request came through a proxy that the site does not trust. If it is "
                f"yours, set FAIRCHORES_PROXY={peer} and restart."
            )
        if scheme == "https":
            _warn_once("Behind an HTTPS proxy, forms fail until FAIRCHORES_URL begins with https.")
    return None


def _visitor(forwarded_for: str) -> str:
    """Return the visitor's address: the last one in `X-Forwarded-For` that is no trusted proxy.

    Each proxy appends its peer, so anything to the left of that address may be forged.
    """
    visitor = ""
    for entry in reversed(forwarded_for.split(",")):
        address = _address(entry.strip())
        if address is None:
            break
        visitor = str(address)
        if not _is_proxy(address):
            break
    return visitor


def _address(text: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _is_proxy(address: IPv4Address | IPv6Address | None) -> bool:
    return address is not None and any(address in network for network in settings.TRUSTED_PROXIES)


def _check_host(request: HttpRequest) -> HttpResponse | None:
    try:
        if hosts.answers_to(split_domain_port(request.get_host())[0], settings.ALLOWED_HOSTS):
            return None
    except DisallowedHost:
        pass
    name = request.META.get("HTTP_HOST", "")[:100]
    return _refuse(
        f"This site does not answer to the name {name!a}. If it is your site, set FAIRCHORES_URL "
        "to the address that people type, have any proxy pass the Host header on, and restart."
    )


def _check_size(request: HttpRequest) -> HttpResponse | None:
    length = str(request.META.get("CONTENT_LENGTH", ""))
    if length.isdecimal() and int(length) > settings.MAX_REQUEST_BYTES:
        return too_large(request)
    return None


def too_large(request: HttpRequest | None = None) -> HttpResponse:
    """Return the 413 page, without reading the request's body.

    A server or a proxy that refuses the request itself also shows this page.
    """
    language = translation.get_language_from_request(request) if request else settings.LANGUAGE_CODE
    with translation.override(language):
        return HttpResponse(render_to_string("413.html"), status=413)


def _refuse(reason: str) -> HttpResponse:
    """Return a refusal in plain text, as a page's style sheets would be refused too.

    The text is for the operator, so it is in English, like the log.
    """
    _warn_once(reason)
    return HttpResponse(
        f"{reason}\n",
        status=400,
        content_type="text/plain; charset=utf-8",
        headers={"X-Content-Type-Options": "nosniff"},
    )


@lru_cache(maxsize=100)
def _warn_once(message: str) -> None:
    logger.warning("%s", message)
