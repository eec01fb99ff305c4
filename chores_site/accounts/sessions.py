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

# Sent by `stay_signed_in`, with the `request` as an argument.
stayed_signed_in = Signal()
_AFTER_SIGN_IN = "after_sign_in"


def signed_in_user(request: HttpRequest) -> User:
    """Return the request's user. Only for a view behind `login_required`."""
    return cast(User, request.user)


def invited(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Make the view require a sign-in if sign-up is closed. Otherwise it is open to all."""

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


def forget_path_after_sign_in(request: HttpRequest) -> None:
    request.session.pop(_AFTER_SIGN_IN, None)


def stay_signed_in(request: HttpRequest) -> None:
    """Keep this session valid after a change that has ended all of the user's sessions."""
    update_session_auth_hash(request, signed_in_user(request))
    stayed_signed_in.send(None, request=request)


def renew_sign_in(request: HttpRequest) -> None:
    """Extend the session to a full year, once a month. A guest may have no other way in."""
    month = f"{timezone.now():%Y-%m}"
    if request.session.get("renewed") != month:
        request.session["renewed"] = month
