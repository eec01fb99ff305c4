"""The outbox's channel for ntfy. It sends only to the server that the operator has named."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode, urlsplit

from django.conf import settings

from chores_site.hosting import hosts
from chores_site.news.models import Device
from chores_site.news.services import devices
from chores_site.outbox import posting
from chores_site.outbox.errors import TryLaterError, UndeliverableError
from chores_site.web.http import absolute


class Links(NamedTuple):
    """The addresses at which a topic is subscribed to."""

    web: str
    # Only the Android app takes this one.
    app: str
    # The links name a host such as localhost, which no phone can reach.
    is_only_local: bool


def links(device: Device) -> Links:
    server = urlsplit(settings.NTFY_URL)
    options = {"display": "Fair Chores"}
    if server.scheme == "http":
        options["secure"] = "false"
    return Links(
        web=f"{settings.NTFY_URL}/{device.endpoint}",
        app=f"ntfy://{server.netloc}/{device.endpoint}?{urlencode(options)}",
        is_only_local=hosts.is_only_local(settings.NTFY_URL),
    )


def send(payload: Mapping[str, Any]) -> None:
    if not settings.NTFY_URL:
        raise UndeliverableError("FAIRCHORES_NTFY_URL is not set.")
    device, message = devices.working(payload["device"]), payload["message"]
    # Send JSON, since a name in a header would not stay text.
    body = {
        "topic": device.endpoint,
        "title": message["title"],
        "message": message["body"],
        "click": absolute(message["url"]),
    }
    headers = {"Content-Type": "application/json"}
    if settings.NTFY_TOKEN:
        headers["Authorization"] = f"Bearer {settings.NTFY_TOKEN}"
    server = settings.NTFY_INNER_URL or settings.NTFY_URL
    reply = posting.post(server, json.dumps(body, ensure_ascii=False).encode(), headers)
    if not reply.is_ok:
        # ntfy counts its limits for the sender, and may ban one that goes on after a refusal.
        raise TryLaterError(reply.reason, wait=reply.wait, everyone=reply.status in (401, 403, 429))
