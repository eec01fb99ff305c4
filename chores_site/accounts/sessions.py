"""Who is signed in, and for how long."""

from typing import cast

from django.http import HttpRequest
from django.utils import timezone

from chores_site.accounts.models import User


def signed_in_user(request: HttpRequest) -> User:
    """The user, in a view behind `login_required`."""
    return cast(User, request.user)


def renew_sign_in(request: HttpRequest) -> None:
    """Restart the session's year, once a month: a guest may have no other way in."""
    month = f"{timezone.now():%Y-%m}"
    if request.session.get("renewed") != month:
        request.session["renewed"] = month
