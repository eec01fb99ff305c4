"""Rate limits, counted in the database so that all processes share the counts.

Sign-in, sign-up and password reset use allauth's limits, which are in the settings.
"""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import wraps
from ipaddress import IPv6Address, ip_address, ip_network
from typing import Concatenate, ParamSpec

from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.crypto import salted_hmac

from chores_site.accounts.models import Usage

P = ParamSpec("P")
View = Callable[Concatenate[HttpRequest, P], HttpResponse]

# Action: (how many, in how many seconds). Counted for a user, or else for an address, with room
# for a full household behind one router.
LIMITS = {
    "api": (600, 60),
    "join": (100, 3600),
    "link": (100, 3600),
    "code": (20, 600),
    # Steps of signing in with the OpenID Connect provider.
    "provider": (120, 600),
    "found": (20, 3600),
    "split": (30, 600),
    "recheck": (300, 600),
    "import": (60, 600),
    "password": (20, 600),
    "quick": (300, 600),
    "keep": (30, 3600),
    # Test messages to a household's chat.
    "chat": (10, 600),
    "kept": (120, 600),
    # Mails that ask to confirm an address: counted for the user, and for the address.
    "confirm": (3, 24 * 3600),
}


def limited(action: str, *, count_visits: bool = False) -> Callable[[View[P]], View[P]]:
    """Answer 429 to POSTs past the action's limit, or with `count_visits` to any request."""

    def decorate(view: View[P]) -> View[P]:
        @wraps(view)
        def guarded(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponse:
            is_counted = count_visits or request.method == "POST"
            if is_counted and (refusal := refuse(request, action)):
                return refusal
            return view(request, *args, **kwargs)

        return guarded

    return decorate


def refuse(request: HttpRequest, action: str) -> HttpResponse | None:
    """Count this request, and return the 429 page if it exceeds the action's limit."""
    if not (wait := count(action, _who(request))):
        return None
    response = render(request, "429.html", status=429)
    response["Retry-After"] = wait
    return response


def count(action: str, who: str) -> int:
    """Count one use of the action. Return the seconds to wait, or 0 if it is within the limit."""
    most, seconds = LIMITS[action]
    now = int(timezone.now().timestamp())
    end = (now // seconds + 1) * seconds
    key = salted_hmac("usage", f"{action} {who} {end}", algorithm="sha256").hexdigest()
    Usage.objects.bulk_create(
        [Usage(key=key, expires_at=datetime.fromtimestamp(end, UTC))], ignore_conflicts=True
    )
    within = Usage.objects.filter(key=key, count__lt=most).update(count=F("count") + 1)
    return 0 if within else end - now


def forget_expired() -> None:
    Usage.objects.filter(expires_at__lt=timezone.now()).delete()


def _who(request: HttpRequest) -> str:
    if request.user.is_authenticated:
        return f"user {request.user.pk}"
    try:
        address = ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "unknown"
    if isinstance(address, IPv6Address):
        # An IPv6 subscriber has a whole /64 network, so count it as one address.
        return str(address.ipv4_mapped or ip_network(f"{address}/64", strict=False))
    return str(address)
