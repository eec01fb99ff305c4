"""The pages that lead to the provider and back.

`protocol` is imported where it is used, so that a site with no provider never loads its libraries.
"""

import logging
import time
from collections.abc import Callable
from functools import wraps

from allauth.account.utils import perform_login
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from chores_site.accounts.forms import ConfirmPasswordForm, UsernameForm
from chores_site.accounts.limits import limited
from chores_site.accounts.models import User
from chores_site.accounts.oidc import errors, services
from chores_site.accounts.oidc.services import Identity
from chores_site.accounts.sessions import signed_in_user, stay_signed_in
from chores_site.accounts.templatetags.oidc import provider_name
from chores_site.web.http import is_local_path, page, posted

logger = logging.getLogger(__name__)

View = Callable[[HttpRequest], HttpResponse]

# The session's key for a visitor whom the provider has vouched for, and who has no account yet.
NEWCOMER = "oidc_newcomer"
NEWCOMER_SECONDS = 10 * 60


def needs_provider(view: View) -> View:
    """Answer 404 on a site with no provider, and turn a `SignInError` into its page."""

    @wraps(view)
    def guarded(request: HttpRequest) -> HttpResponse:
        if settings.OIDC is None:
            raise Http404
        try:
            return view(request)
        except errors.SignInError as error:
            return _failed(request, error, _next_url(request))

    return never_cache(guarded)


@needs_provider
@require_POST
@limited("provider")
def sign_in(request: HttpRequest) -> HttpResponse:
    from chores_site.accounts.oidc import protocol

    if request.user.is_authenticated:
        return redirect(_next_url(request) or "home")
    return _leave_for(request, protocol.begin(request, next_url=_next_url(request)))


@needs_provider
@page
@login_required
@limited("password")
def connect(request: HttpRequest) -> HttpResponse:
    from chores_site.accounts.oidc import protocol

    user = signed_in_user(request)
    if user.is_connected:
        return redirect("account")
    form = ConfirmPasswordForm(user, posted(request))
    if form.is_valid():
        url = protocol.begin(request, next_url=_next_url(request), connecting=user.sign_in)
        return _leave_for(request, url)
    return render(request, "account/oidc/connect.html", {"form": form})


@needs_provider
@require_GET
def callback(request: HttpRequest) -> HttpResponse:
    """Handle the provider's answer. This GET acts once, and only in the browser that began it."""
    from chores_site.accounts.oidc import protocol

    attempt = protocol.take_attempt(request)
    # Some providers send a cancellation without the state that names the attempt.
    if request.GET.get("error") == "access_denied":
        return _failed(request, errors.CancelledError(), attempt.next_url if attempt else "")
    if attempt is None:
        raise errors.ExpiredError
    try:
        # Somebody who has signed in meanwhile must be neither connected nor signed out.
        if attempt.connecting != getattr(request.user, "sign_in", ""):
            raise errors.ExpiredError
        identity = protocol.finish(request, attempt)
        if attempt.connecting:
            return _connect_to(request, identity, attempt.next_url)
        return _sign_in_as(request, identity, attempt.next_url)
    except errors.SignInError as error:
        return _failed(request, error, attempt.next_url)


@needs_provider
@page
@limited("provider")
def sign_up(request: HttpRequest) -> HttpResponse:
    """Ask before creating an account, as the visitor may have one that is not connected yet."""
    if not settings.SIGNUP_OPEN:
        raise errors.ClosedError
    identity = _newcomer(request)
    form = UsernameForm(posted(request), initial={"username": identity.username})
    if form.is_valid():
        if user := services.sign_up(identity, form.cleaned_data["username"]):
            del request.session[NEWCOMER]
            return _log_in(request, user, _next_url(request))
        form.add_error("username", _("Somebody has just taken that username."))

    return render(request, "account/oidc/sign_up.html", {"form": form})


@needs_provider
@page
@login_required
@limited("password")
def disconnect(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    if not user.is_connected:
        return redirect("account")
    if not user.has_usable_password():
        messages.info(request, _("Choose a password first, or you would have no way to sign in."))
        return redirect_to_login(request.path, "account_set_password")
    form = ConfirmPasswordForm(user, posted(request))
    if form.is_valid():
        services.disconnect(user)
        messages.success(request, _named(_("%(provider)s is disconnected.")))
        return redirect("account")
    return render(request, "account/oidc/disconnect.html", {"form": form})


def _leave_for(request: HttpRequest, url: str) -> HttpResponse:
    """Send the browser on with a page that refreshes to `url`.

    Browsers hold a form's redirects to the `form-action` policy, which allows only this site.
    Adding the provider to it would not do, as a provider may redirect to further hosts.
    """
    response = render(request, "account/oidc/leaving.html", {"url": url})
    response["Refresh"] = f"0; url={url}"
    return response


def _connect_to(request: HttpRequest, identity: Identity, next_url: str) -> HttpResponse:
    services.connect(signed_in_user(request), identity)
    stay_signed_in(request)
    messages.success(request, _named(_("From now on you can sign in with %(provider)s.")))
    return redirect(next_url or "account")


def _sign_in_as(request: HttpRequest, identity: Identity, next_url: str) -> HttpResponse:
    if user := services.user_with(identity):
        return _log_in(request, user, next_url)
    if not settings.SIGNUP_OPEN:
        raise errors.ClosedError
    assert settings.OIDC
    request.session[NEWCOMER] = {
        "identity": identity,
        "issuer": settings.OIDC.issuer,
        "until": time.time() + NEWCOMER_SECONDS,
    }
    if next_url:
        return redirect_to_login(next_url, "oidc_sign_up")
    return redirect("oidc_sign_up")


def _newcomer(request: HttpRequest) -> Identity:
    """Return the identity that the provider has just confirmed in this browser."""
    assert settings.OIDC
    kept = request.session.get(NEWCOMER)
    if kept is None or request.user.is_authenticated:
        raise errors.ExpiredError
    if kept["until"] < time.time() or kept["issuer"] != settings.OIDC.issuer:
        raise errors.ExpiredError
    return Identity(*kept["identity"])


def _log_in(request: HttpRequest, user: User, next_url: str) -> HttpResponse:
    """Sign the user in as the password page does, which refuses an inactive account."""
    response: HttpResponse = perform_login(request, user, redirect_url=next_url)
    return response


def _failed(request: HttpRequest, error: errors.SignInError, next_url: str) -> HttpResponse:
    if error.args:
        logger.warning("Signing in with %s failed. %s", provider_name(), error)
    context = {"sentence": _named(str(error.sentence)), "next_url": next_url}
    return render(request, "account/oidc/failed.html", context, status=error.status)


def _next_url(request: HttpRequest) -> str:
    """Return the request's `next` if it is a path on this site, or else an empty string."""
    url = request.POST.get("next") or request.GET.get("next", "")
    if is_local_path(url):
        return url
    return ""


def _named(sentence: str) -> str:
    return sentence % {"provider": provider_name()}
