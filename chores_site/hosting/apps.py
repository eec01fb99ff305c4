from django.apps import AppConfig
from django.core.checks import register

from chores_site.hosting import checks


class SiteConfig(AppConfig):
    name = "chores_site"

    def ready(self) -> None:
        register(checks.mail_has_an_address)
