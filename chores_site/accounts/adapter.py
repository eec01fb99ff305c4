"""The site's changes to allauth's default behaviour."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.urls import reverse

from chores_site.accounts.sessions import path_after_sign_in


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: Any) -> bool:
        return bool(settings.SIGNUP_OPEN)

    def add_message(
        self, request: Any, level: int, message_template: str, *a: Any, **k: Any
    ) -> None:
        # The next page already shows that signing in worked.
        if not message_template.endswith("logged_in.txt"):
            super().add_message(request, level, message_template, *a, **k)

    def _get_login_attempts_cache_key(self, request: Any, **credentials: Any) -> str:
        """Return the cache key that counts failed sign-ins.

        allauth's key includes the Host header, so each spelling of the host would get fresh tries.
        """
        return str(credentials.get("username", "")).lower()

    def set_password(self, user: Any, password: str) -> None:
        """Set the password, and reset the count of failed sign-ins.

        allauth resets that count by e-mail address, but not by username.
        """
        super().set_password(user, password)
        self._delete_login_attempts_cached_email(self.request, username=user.username)

    def is_safe_url(self, url: str) -> bool:
        try:
            return bool(super().is_safe_url(url))
        except ValueError:
            return False

    def get_login_redirect_url(self, request: Any) -> str:
        return path_after_sign_in(request)

    def get_signup_redirect_url(self, request: Any) -> str:
        return path_after_sign_in(request)

    def get_password_change_redirect_url(self, request: Any) -> str:
        return reverse("account")
