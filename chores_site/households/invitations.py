"""The invitation link.

It signs people in, so the database must not be enough to make it; and admins need to see it again,
so a hash alone will not do. It is a stored key followed by that key's HMAC under the site's secret.
"""

import secrets

from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from chores_site.households.models import Household

KEY_LENGTH = 12


def new_key() -> str:
    return secrets.token_hex(KEY_LENGTH // 2)


def path(household: Household) -> str:
    """Return the path of the invitation link, or "" while the link is revoked."""
    key = household.invitation_key
    return reverse("join", args=[_token(key)]) if key else ""


def household_for(token: str) -> Household | None:
    key = token[:KEY_LENGTH]
    if not constant_time_compare(token, _token(key)):
        return None
    return Household.objects.filter(invitation_key=key).first()


def _token(key: str) -> str:
    return key + salted_hmac("invitation", key, algorithm="sha256").hexdigest()[:24]
