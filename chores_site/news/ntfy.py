"""The outbox's channel for ntfy. It sends only to the server that the operator has named."""

import json
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode, urlsplit

from django.conf import settings

from chores_site.news.models import Device
from chores_site.news.services import devices
from chores_site.outbox import posting
from chores_site.outbox.errors import TryLaterError, UndeliverableError
from chores_site.web.http import absolute


def links(device: Device) -> dict[str, str]:
    """To subscribe. Only the Android app takes the second."""
    server = urlsplit(settings.NTFY_URL)
    options = {"display": "Fair Chores"} | ({"secure": "false"} if server.scheme == "http" else {})
    return {
        "web": f"{settings.NTFY_URL}/{device.endpoint}",
        "app": f"ntfy://{server.netloc}/{device.endpoint}?{urlencode(options)}",
    }


def send(payload: Mapping[str, Any]) -> None:
    if not settings.NTFY_URL:
        raise UndeliverableError("FAIRCHORES_NTFY_URL is not set.")
    device, message = devices.working(payload["device"]), payload["message"]
    # As JSON, since a name in a header would not stay text.
    body = {
        "topic": device.endpoint,
        "title": message["title"],
        "message": message["body"],
        "click": absolute(message["url"]),
    }
    headers = {"Content-Type": "application/json"}
    if settings.NTFY_TOKEN:
        headers["Authorization"] = f"Bearer {settings.NTFY_TOKEN}"
    reply = posting.post(settings.NTFY_URL, json.dumps(body, ensure_ascii=False).encode(), headers)
    if not reply.is_ok:
        # ntfy counts its limits for the sender, and may ban one that goes on after a refusal.
        raise TryLaterError(reply.reason, wait=reply.wait, everyone=reply.status in (401, 403, 429))
