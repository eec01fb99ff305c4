"""Making and revoking tokens."""

import secrets
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from chores_site.api.models import Token
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member

MOST_A_MEMBER = 20


@transaction.atomic
def make_token(name: str, *, by: Member, read_only: bool = False) -> str:
    """Create a token, and return its secret."""
    by.household.lock()
    assert by.user
    by.tokens.exclude(sign_in=by.user.sign_in).delete()
    if by.tokens.count() >= MOST_A_MEMBER:
        message = _("You can have at most %d tokens. Revoke one first.") % MOST_A_MEMBER
        raise RefusedError(Refusal.TOO_MANY, message)
    secret = f"fc_{secrets.token_urlsafe(30)}"
    by.tokens.create(
        name=name, digest=Token.digest_of(secret), read_only=read_only, sign_in=by.user.sign_in
    )
    return secret


def revoke(token: Token, *, by: Member) -> None:
    by.tokens.filter(pk=token.pk).delete()


def revoke_all(member: Member, **signal: Any) -> None:
    """Delete a leaver's tokens, which would otherwise work again if the member came back."""
    member.tokens.all().delete()
