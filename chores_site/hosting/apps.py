from pathlib import Path
from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.core import checks

from chores_site.hosting import hosts

# Docker and Podman each put one of these in a container.
CONTAINER_FILES = [Path("/.dockerenv"), Path("/run/.containerenv")]


class SiteConfig(AppConfig):
    name = "chores_site"

    def ready(self) -> None:
        checks.register(mail_has_an_address)
        checks.register(phones_can_reach_ntfy)
        checks.register(taps_can_leave_the_container)


def mail_has_an_address(**kwargs: Any) -> list[checks.CheckMessage]:
    if settings.SITE_URL or not settings.EMAIL_ENABLED:
        return []
    warning = checks.Warning(
        "EMAIL_URL is set and FAIRCHORES_URL is not, so the site answers only on this machine.",
        hint="Links in e-mails need one fixed address. Set FAIRCHORES_URL to it.",
        id="fairchores.W001",
    )
    return [warning]


def phones_can_reach_ntfy(**kwargs: Any) -> list[checks.CheckMessage]:
    if not hosts.is_only_local(settings.NTFY_URL):
        return []
    warning = checks.Warning(
        f"Phones are told to subscribe to ntfy at {settings.NTFY_URL}, which they cannot reach.",
        hint="Set FAIRCHORES_NTFY_PUBLIC_URL to the address that the ntfy server has for phones.",
        id="fairchores.W002",
    )
    return [warning]


def taps_can_leave_the_container(**kwargs: Any) -> list[checks.CheckMessage]:
    is_in_a_container = any(file.exists() for file in CONTAINER_FILES)
    if settings.SITE_URL or not settings.NTFY_URL or not is_in_a_container:
        return []
    warning = checks.Warning(
        "FAIRCHORES_URL is not set, so a tap on an ntfy message leads to the container's own "
        "address.",
        hint="Set FAIRCHORES_URL to the address at which phones open the site.",
        id="fairchores.W003",
    )
    return [warning]
