"""Authenticating and rate-limiting the API's callers."""

from django.http import HttpRequest
from ninja.security import HttpBearer

from chores_site.accounts import limits
from chores_site.api.errors import ApiError
from chores_site.api.models import Token
from chores_site.households.models import Member


class Request(HttpRequest):
    """A request as a route gets it, with the token's member in `auth`."""

    auth: Member


class Bearer(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Member | None:
        tokens = Token.objects.select_related("member__household", "member__user")
        found = tokens.filter(digest=Token.digest_of(token.strip())).first()
        if not found or not found.member.is_signed_in(found.sign_in):
            return None
        count("api", found.member)
        if found.read_only and request.method != "GET":
            raise ApiError(403, "This token is read-only.", code="read_only")
        return found.member


def count(action: str, me: Member) -> None:
    """Count an action against the same rate limits as on the pages, and raise 429 past them."""
    if wait := limits.count(action, f"user {me.user_id}"):
        raise ApiError(429, headers={"Retry-After": str(wait)})
