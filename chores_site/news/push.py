"""The outbox's channel for Web Push (RFC 8030).

A subscription's address comes from a user. So it is used only if it is HTTPS at a known push
service.
"""

import json
import re
from collections.abc import Mapping
from typing import Any

from cryptography.hazmat.primitives import serialization
from django.conf import settings
from django.utils import timezone
from webpush import WebPush
from webpush.types import WebPushSubscription

from chores_site.news import vapid
from chores_site.news.models import Device
from chores_site.news.services import devices
from chores_site.outbox import posting
from chores_site.outbox.errors import TryLaterError, UndeliverableError
from chores_site.outbox.posting import is_listed

# Stricter than any URL parser, so that no two of them can disagree on the host.
_ENDPOINT = re.compile(r"https://([a-z0-9][a-z0-9.-]*)(?::([0-9]{1,5}))?/[!-~]*")


def known_origin(endpoint: str) -> str | None:
    if not (match := _ENDPOINT.fullmatch(endpoint)):
        return None
    host, port = match[1], int(match[2] or 443)
    name = host if port == 443 else f"{host}:{port}"
    return f"https://{name}" if is_listed(name, settings.PUSH_HOSTS) else None


def send(payload: Mapping[str, Any]) -> None:
    device = devices.working(payload["device"])
    if not (origin := known_origin(device.endpoint)):
        raise UndeliverableError("The push service is not on the list.")
    headers = {
        "Authorization": vapid.authorization(origin),
        "Content-Encoding": "aes128gcm",
        "Content-Type": "application/octet-stream",
        "TTL": str(max(int(payload["until"] - timezone.now().timestamp()), 0)),
        # Otherwise the message waits while an Android phone dozes.
        "Urgency": "high",
    }
    reply = posting.post(device.endpoint, _seal(device, payload["message"]), headers)
    if reply.status in (404, 410):
        devices.drop(device)
        raise UndeliverableError(reply.reason)
    if not reply.is_ok:
        raise TryLaterError(reply.reason, wait=reply.wait)


def _seal(device: Device, message: object) -> bytes:
    """Encrypt the message for the device.

    The library's own VAPID token is not used: it is new each time, and leaves out the port.
    """
    key, pem = vapid.private_key(), serialization.Encoding.PEM
    sender = WebPush(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()),
        key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo),
        subscriber=vapid.contact(),
    )
    subscription = WebPushSubscription.model_validate(
        {"endpoint": device.endpoint, "keys": {"p256dh": device.p256dh, "auth": device.auth}}
    )
    return bytes(sender.get(json.dumps(message, ensure_ascii=False), subscription).encrypted)
