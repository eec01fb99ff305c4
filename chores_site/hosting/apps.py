from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.core import checks


class SiteConfig(AppConfig):
    name = "chores_site"

    def ready(self) -> None:
        checks.register(mail_has_an_address)


def mail_has_an_address(**kwargs: Any) -> list[checks.CheckMessage]:
    if settings.SITE_URL or not settings.EMAIL_ENABLED:
        return []
    warning = checks.Warning(
        "EMAIL_URL is set and FAIRCHORES_URL is not, so the site answers only on this machine.",
        hint="Links in e-mails need one fixed address. Set FAIRCHORES_URL to it.",
        id="fairchores.W001",
    )
    return [warning]
