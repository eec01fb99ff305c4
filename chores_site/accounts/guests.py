"""Guests: users with no password or provider, who get back in by a personal link or a code."""

import hashlib
import secrets
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import get_random_string, salted_hmac

from chores_site.accounts.models import User

CODE_LASTS = timedelta(minutes=10)
# Characters that are easily confused, such as 0 and O, are left out.
CODE_CHARACTERS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"


def create_guest() -> User:
    return User.objects.create_user(username=f"guest-{secrets.token_hex(10)}")


def issue_link(user: User) -> str | None:
    """Replace the guest's link and end their sessions. Return None if they are no guest."""
    token, before = secrets.token_urlsafe(24), user.password
    if not user.is_guest:
        return None
    # Sessions are tied to the password field, even to an unusable one.
    user.set_unusable_password()
    unchanged = User.objects.filter(pk=user.pk, password=before)
    user.sign_outs += 1
    changes = {"password": user.password, "sign_outs": user.sign_outs}
    if not unchanged.update(link_hash=_hashed(token), code_hash="", **changes):
        return None
    return reverse("personal_link", args=[token])


def guest_with_link(token: str) -> User | None:
    user = User.objects.filter(link_hash=_hashed(token), is_active=True).first()
    return user if user and user.is_guest else None


def issue_code(user: User) -> str:
    """Return a new code that signs the guest in once. Their other sessions stay valid."""
    code = get_random_string(8, CODE_CHARACTERS)
    until = timezone.now() + CODE_LASTS
    User.objects.filter(pk=user.pk).update(code_hash=_hashed_code(code), code_until=until)
    return f"{code[:4]}-{code[4:]}"


def spend_code(typed: str) -> User | None:
    """Use up the code and return its guest, or None if it is not valid.

    Case, spaces and punctuation are ignored.
    """
    code_hash = _hashed_code("".join(c for c in typed.upper() if c.isalnum()))
    owners = User.objects.filter(code_hash=code_hash, code_until__gt=timezone.now(), is_active=True)
    user = owners.first()
    return user if user and user.is_guest and owners.update(code_hash="") else None


def _hashed_code(code: str) -> str:
    """Hash the code with the secret key, as a plain hash of so short a code could be reversed."""
    return salted_hmac("sign-in code", code, algorithm="sha256").hexdigest()


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
