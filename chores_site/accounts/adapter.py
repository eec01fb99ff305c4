"""Where allauth's behaviour differs from its defaults."""

import logging
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.urls import reverse

from chores_site.web.addresses import absolute

logger = logging.getLogger(__name__)


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def add_message(
        self, request: Any, level: int, message_template: str, *a: Any, **k: Any
    ) -> None:
        # The next page already shows that signing in worked.
        if not message_template.endswith("logged_in.txt"):
            super().add_message(request, level, message_template, *a, **k)

    def send_mail(self, *args: Any, **kwargs: Any) -> None:
        try:
            super().send_mail(*args, **kwargs)
        except OSError as error:
            # An error page would tell the visitor that the address belongs to somebody.
            logger.error("A password reset could not be sent: %s", error)

    def is_safe_url(self, url: str) -> bool:
        try:
            return bool(super().is_safe_url(url))
        except ValueError:
            return False

    def get_password_change_redirect_url(self, request: Any) -> str:
        return reverse("account")

    def get_reset_password_from_key_url(self, key: str) -> str:
        uid, _, token = key.partition("-")
        return absolute(reverse("account_reset_password_from_key", args=[uid, token]), self.request)
