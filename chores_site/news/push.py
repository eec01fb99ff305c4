"""The outbox's channel for Web Push (RFC 8030), signed as in RFC 8292.

A subscription's address comes from a user. So it is used only if it is HTTPS at a known push
service, and it is sent to with `http.client`, which follows no redirect.
"""

import json
import re
from collections.abc import Mapping
from contextlib import closing, suppress
from datetime import datetime, timedelta
from email.utils import parsedate_to_datetime
from fnmatch import fnmatchcase
from http.client import HTTPException, HTTPSConnection
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec
from django.conf import settings
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.text import Truncator
from webpush import WebPush
from webpush.types import WebPushSubscription
from webpush.vapid import VAPID

from chores_site.news.models import Device
from chores_site.outbox import services as outbox
from chores_site.outbox.errors import TryLaterError, UndeliverableError

TIMEOUT_SECONDS = 10
# A message can be 3,993 bytes, and a character four.
MOST_CHARACTERS = 600
LONGEST_WAIT = timedelta(days=1)
# Stricter than any URL parser, so that no two of them can disagree on the host.
_ENDPOINT = re.compile(r"https://([a-z0-9][a-z0-9.-]*)(?::([0-9]{1,5}))?(/[!-~]*)")


class Address(NamedTuple):
    host: str
    port: int
    path: str


def known_address(endpoint: str) -> Address | None:
    if not (match := _ENDPOINT.fullmatch(endpoint)):
        return None
    address = Address(match[1], int(match[2] or 443), match[3])
    name = address.host if address.port == 443 else f"{address.host}:{address.port}"
    return address if any(fnmatchcase(name, known) for known in settings.PUSH_HOSTS) else None


def public_key() -> str:
    """As a browser takes it to subscribe."""
    return str(VAPID.get_application_server_key(_key().public_key()))


def queue(device: Device, writer: outbox.Writer, expires_at: datetime) -> None:
    payload = {"device": device.pk, "until": expires_at.timestamp()}
    service = urlsplit(device.endpoint).netloc
    outbox.queue("push", payload, expires_at=expires_at, server=service[-100:], writer=writer)


def words(title: str, text: str, path: str) -> dict[str, Any]:
    body = Truncator(text).chars(MOST_CHARACTERS)
    return {"message": {"title": title, "body": body, "url": path}}


def send(payload: Mapping[str, Any]) -> None:
    device = Device.objects.select_related("member__user").filter(pk=payload["device"]).first()
    if device is None or not device.is_signed_in:
        Device.objects.filter(pk=payload["device"]).delete()
        raise UndeliverableError("The device has been turned off or signed out.")
    if not (address := known_address(device.endpoint)):
        raise UndeliverableError("The push service is not on the list.")
    seconds = max(int(payload["until"] - timezone.now().timestamp()), 0)
    body, headers = _seal(device, payload["message"], seconds)
    try:
        with closing(HTTPSConnection(address.host, address.port, timeout=TIMEOUT_SECONDS)) as line:
            line.request("POST", address.path, body, headers)
            reply = line.getresponse()
    except (OSError, HTTPException) as error:
        raise TryLaterError(f"{address.host} cannot be reached: {error}", everyone=True) from error
    reason = f"{address.host} answered {reply.status}"
    if reply.status in (404, 410):
        device.delete()
        raise UndeliverableError(reason)
    if not 200 <= reply.status < 300:
        raise TryLaterError(reason, wait=_read_wait(reply.getheader("Retry-After", "")))


def _key() -> ec.EllipticCurvePrivateKey:
    """Derived from the secret key, so that every backup and every process has the same one."""
    digest = salted_hmac("push", "VAPID", algorithm="sha256").digest()
    # Halved, it is below the order of the curve.
    return ec.derive_private_key(int.from_bytes(digest) // 2 + 1, ec.SECP256R1())


def _seal(device: Device, message: object, seconds: int) -> tuple[bytes, dict[str, str]]:
    key, pem = _key(), serialization.Encoding.PEM
    sender = WebPush(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()),
        key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo),
        subscriber=f"fairchores@{urlsplit(settings.SITE_URL).hostname or 'localhost'}",
        ttl=seconds,
    )
    subscription = WebPushSubscription.model_validate(
        {"endpoint": device.endpoint, "keys": {"p256dh": device.p256dh, "auth": device.auth}}
    )
    sealed = sender.get(json.dumps(message, ensure_ascii=False), subscription)
    headers = {name: str(value) for name, value in sealed.headers.items()}
    return sealed.encrypted, {**headers, "Content-Type": "application/octet-stream"}


def _read_wait(header: str) -> timedelta:
    """Retry-After is a number of seconds or a date."""
    with suppress(ValueError, TypeError, OverflowError):
        if header.strip().isdecimal():
            return min(timedelta(seconds=int(header)), LONGEST_WAIT)
        return min(parsedate_to_datetime(header) - timezone.now(), LONGEST_WAIT)
    return timedelta()
