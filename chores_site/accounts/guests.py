"""Guests: users with no password, who get back in by a personal link."""

import hashlib
import secrets

from django.urls import reverse

from chores_site.accounts.models import User


def create_guest() -> User:
    return User.objects.create_user(username=f"guest-{secrets.token_hex(10)}")


def issue_link(user: User) -> str | None:
    """Replace the guest's link and end their sessions. Gives None if they have a password."""
    token, before = secrets.token_urlsafe(24), user.password
    if not user.is_guest:
        return None
    # Sessions are tied to the password field, even to an unusable one.
    user.set_unusable_password()
    unchanged = User.objects.filter(pk=user.pk, password=before)
    if not unchanged.update(link_hash=_hashed(token), password=user.password):
        return None
    return reverse("personal_link", args=[token])


def guest_with_link(token: str) -> User | None:
    user = User.objects.filter(link_hash=_hashed(token), is_active=True).first()
    return user if user and user.is_guest else None


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
