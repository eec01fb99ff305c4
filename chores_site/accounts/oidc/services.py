"""Creating and removing the connections between users and their accounts at the provider."""

from typing import NamedTuple

from allauth.account.adapter import get_adapter
from allauth.socialaccount.models import SocialAccount
from django.conf import settings
from django.db import IntegrityError, transaction

from chores_site.accounts.models import User
from chores_site.accounts.oidc.errors import TakenError


class Identity(NamedTuple):
    """An account at the site's provider."""

    subject: str
    # Only a suggestion for a username here. It may be empty, invalid or taken.
    username: str


def user_with(identity: Identity) -> User | None:
    return User.objects.filter(
        socialaccount__provider=_issuer(), socialaccount__uid=identity.subject
    ).first()


@transaction.atomic
def sign_up(identity: Identity, username: str) -> User | None:
    """Create a connected user with no password. Return None if the username has just been taken."""
    try:
        with transaction.atomic():
            user = User.objects.create_user(username, has_connected=True)
    except IntegrityError:
        return None
    _store_connection(user, identity)
    return user


@transaction.atomic
def connect(user: User, identity: Identity) -> None:
    """Connect the user to `identity`, replacing any earlier connection.

    A guest becomes a full user.
    """
    user.socialaccount_set.all().delete()
    _store_connection(user, identity)
    changed = ["has_connected"]
    if user.is_guest:
        # An admin may hold the guest's link, or a session or a token that came from it.
        user.set_password(None)
        user.username = get_adapter().generate_unique_username([identity.username, "user"])
        changed += ["username", "password", "link_hash", "code_hash", "sign_outs"]
    user.has_connected = True
    user.save(update_fields=changed)


def disconnect(user: User) -> None:
    if not user.has_usable_password():
        raise ValueError("A user with no password would have no way to sign in.")
    user.socialaccount_set.all().delete()


def _store_connection(user: User, identity: Identity) -> None:
    try:
        SocialAccount.objects.create(user=user, provider=_issuer(), uid=identity.subject)
    except IntegrityError as error:
        raise TakenError from error


def _issuer() -> str:
    assert settings.OIDC
    return settings.OIDC.issuer
