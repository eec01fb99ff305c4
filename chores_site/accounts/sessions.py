"""Who is signed in, and for how long."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.conf import settings
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.views import redirect_to_login
from django.dispatch import Signal
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone

from chores_site.accounts.models import User

# Sent with the `request`.
stayed_signed_in = Signal()
_AFTER_SIGN_IN = "after_sign_in"


def signed_in_user(request: HttpRequest) -> User:
    """The user, in a view behind `login_required`."""
    return cast(User, request.user)


def invited(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """For a page that is open to all, unless sign-up is closed."""

    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if settings.SIGNUP_OPEN or request.user.is_authenticated:
            return view(request, **kwargs)
        return redirect_to_login(request.get_full_path())

    return guarded


def go_on_after_sign_in(request: HttpRequest, path: str) -> None:
    """Remember where the visitor is going. A `next` parameter is lost by a password reset."""
    request.session[_AFTER_SIGN_IN] = path


def path_after_sign_in(request: HttpRequest) -> str:
    """Return where a visitor who has just signed in was going, and forget it."""
    return str(request.session.pop(_AFTER_SIGN_IN, reverse("home")))


def stay_signed_in(request: HttpRequest) -> None:
    """After a change that has signed the user out everywhere else."""
    update_session_auth_hash(request, signed_in_user(request))
    stayed_signed_in.send(None, request=request)


def renew_sign_in(request: HttpRequest) -> None:
    """Restart the session's year, once a month: a guest may have no other way in."""
    month = f"{timezone.now():%Y-%m}"
    if request.session.get("renewed") != month:
        request.session["renewed"] = month
