"""The exchange with the provider, through allauth's OpenID Connect client.

allauth's own views are left out: they would store the provider's whole profile and ID token.
"""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple
from urllib.parse import quote, urlsplit

import requests
from allauth.socialaccount.models import SocialApp
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.openid_connect.provider import OpenIDConnectProvider
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.http import HttpRequest
from django.urls import reverse

from chores_site.accounts.oidc import errors
from chores_site.accounts.oidc.services import Identity
from chores_site.web.http import absolute

ENDPOINTS = ("authorization_endpoint", "token_endpoint", "userinfo_endpoint", "jwks_uri")


class Attempt(NamedTuple):
    """The state that the session holds while the visitor is at the provider."""

    next_url: str
    # The `User.sign_in` of a user who is connecting their account. Empty for signing in.
    connecting: str
    nonce: str
    code_verifier: str


def begin(request: HttpRequest, *, next_url: str = "", connecting: str = "") -> str:
    """Start an attempt, and return the provider's address to send the visitor to."""
    nonce = secrets.token_urlsafe(24)
    data = {"next_url": next_url, "connecting": connecting, "nonce": nonce}
    with _failures_named():
        response = _Provider(request).redirect(
            request, process="login", data=data, auth_params={"nonce": nonce}
        )
    return str(response["Location"])


def take_attempt(request: HttpRequest) -> Attempt | None:
    """Remove the attempt that the provider's answer belongs to from the session, and return it."""
    try:
        state = _Provider(request).unstash_redirect_state(request, request.GET.get("state", ""))
    except PermissionDenied:
        return None
    return Attempt(**state["data"], code_verifier=state["pkce_code_verifier"])


def finish(request: HttpRequest, attempt: Attempt) -> Identity:
    """Exchange the provider's answer for the identity of the visitor."""
    if "error" in request.GET or "code" not in request.GET:
        answer = [request.GET.get(name, "")[:200] for name in ("error", "error_description")]
        raise errors.RejectedError(f"The provider answered with no code: {answer}")
    with _failures_named():
        claims = _fetch_claims(request, attempt)
        id_token, profile = claims["id_token"], claims["userinfo"]
        if id_token.get("nonce") != attempt.nonce:
            raise errors.RejectedError("The ID token does not have this attempt's nonce.")
        if id_token["sub"] != profile["sub"]:
            raise errors.RejectedError("The ID token and the profile are of different users.")
        return Identity(str(id_token["sub"]), str(profile.get("preferred_username") or ""))


def _fetch_claims(request: HttpRequest, attempt: Attempt) -> dict[str, Any]:
    """Trade the code for the profile and the ID token.

    allauth checks the token's issuer, audience and expiry.
    """
    provider = _Provider(request)
    adapter = provider.get_oauth2_adapter(request)
    client = adapter.get_client(request, provider.app)
    if client.basic_auth:
        # OAuth wants both percent-encoded in the header, and allauth sends them as they are.
        client.consumer_key = quote(client.consumer_key, safe="")
        client.consumer_secret = quote(client.consumer_secret, safe="")
    tokens = adapter.get_access_token_data(request, provider.app, client, attempt.code_verifier)
    access_token = adapter.parse_token(tokens)
    login = adapter.complete_login(request, provider.app, access_token, response=tokens)
    return dict(login.account.extra_data)


@contextmanager
def _failures_named() -> Iterator[None]:
    try:
        yield
    except requests.RequestException as error:
        raise errors.UnreachableError(f"{type(error).__name__}: {error}") from error
    except OAuth2Error as error:
        raise errors.RejectedError(str(error.__cause__ or error)[:500]) from error
    except (AttributeError, ImproperlyConfigured, KeyError, TypeError, ValueError) as error:
        # allauth takes the shape of the provider's JSON on trust, and blames the settings for a
        # `sub` that is too long.
        raise errors.RejectedError(f"The provider's answer cannot be read: {error!r}") from error


class _Provider(OpenIDConnectProvider):  # type: ignore[misc]
    """allauth's provider, set up from the site's settings and not from the database."""

    def __init__(self, request: HttpRequest) -> None:
        assert settings.OIDC
        app = SocialApp(
            provider=self.id,
            client_id=settings.OIDC.client_id,
            secret=settings.OIDC.client_secret,
            settings={
                "server_url": settings.OIDC.issuer,
                "scope": ["openid", "profile"],
                "oauth_pkce_enabled": True,
            },
        )
        super().__init__(request, app)

    def get_oauth2_adapter(self, request: HttpRequest) -> "_Adapter":
        return _Adapter(request, self.id)


class _Adapter(OpenIDConnectOAuth2Adapter):  # type: ignore[misc]
    def get_provider(self) -> _Provider:
        return _Provider(self.request)

    def get_callback_url(self, request: HttpRequest, app: SocialApp) -> str:
        return absolute(reverse("oidc_callback"), request)

    @cached_property
    def openid_config(self) -> dict[str, Any]:
        """Fetch the provider's description of itself, and refuse that of another issuer."""
        assert settings.OIDC
        config: dict[str, Any] = super().openid_config
        if config["issuer"].rstrip("/") != settings.OIDC.issuer:
            raise errors.RejectedError(
                f"FAIRCHORES_OIDC_URL must be the provider's issuer, {config['issuer']!r}."
            )
        for name in ENDPOINTS:
            if urlsplit(config[name]).scheme not in ("http", "https"):
                raise errors.RejectedError(f"The provider's {name} is not a web address.")
        return config

    @property
    def basic_auth(self) -> bool:
        """Prefer `client_secret_basic`, which is the standard's default and not allauth's."""
        methods = self.openid_config.get("token_endpoint_auth_methods_supported")
        return not methods or "client_secret_basic" in methods
