from typing import Any

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    # The hash of a guest's personal link. The link itself is shown once and kept nowhere.
    link_hash = models.CharField(max_length=64, blank=True, db_index=True, editable=False)
    # The hash of a guest's single-use sign-in code, and when the code expires.
    code_hash = models.CharField(max_length=64, blank=True, db_index=True, editable=False)
    code_until = models.DateTimeField(null=True, blank=True, editable=False)
    # The user's language. It is empty until they first submit a form.
    language = models.CharField(max_length=10, blank=True, editable=False)
    # How often they have been signed out everywhere, by a new password or link, or by connecting
    # as a guest.
    sign_outs = models.PositiveIntegerField(default=0, editable=False)
    # Whether they have ever been connected to an OpenID Connect provider.
    has_connected = models.BooleanField(default=False, editable=False)
    # Their connection to a provider, if any. The relation is allauth's, which has no types.
    socialaccount_set: Any

    @property
    def sign_in(self) -> str:
        """Return a value that changes whenever the user is signed out everywhere.

        Anything that must end with the user's sessions stores this value. Django's session hash
        would not do, as it also changes when Django merely rehashes a password.
        """
        return f"{self.pk}:{self.sign_outs}"

    @property
    def is_guest(self) -> bool:
        """Return whether the user has no password and has never connected to a provider.

        A connection counts even if the site has stopped using that provider. Otherwise a change of
        the settings would let admins into the account, and have it deleted when its user leaves.
        """
        return not self.has_usable_password() and not self.has_connected

    @property
    def is_connected(self) -> bool:
        """Return whether the user can sign in with the site's OpenID Connect provider."""
        if settings.OIDC is None:
            return False
        return bool(self.socialaccount_set.filter(provider=settings.OIDC.issuer).exists())

    def set_password(self, raw_password: str | None) -> None:
        super().set_password(raw_password)
        self.link_hash = self.code_hash = ""
        self.sign_outs += 1


class Usage(models.Model):
    """The count of one user's or address's rate-limited actions in one period."""

    key = models.CharField(max_length=64, primary_key=True)
    count = models.PositiveIntegerField(default=0)
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key
