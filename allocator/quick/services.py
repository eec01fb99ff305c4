"""Keeping a quick split, and deleting it. Only the browser that kept it may delete it."""

import secrets

from django.contrib.sessions.backends.base import SessionBase
from django.core.exceptions import PermissionDenied

from allocator.models import KeptSplit
from allocator.split import Split
from allocator.stored import to_json

# The session lists the digests of the splits that its browser kept.
_OWN = "kept_splits"


def keep(split: Split, session: SessionBase) -> str:
    """Gives the token for its link."""
    token = secrets.token_urlsafe(18)
    digest = KeptSplit.digest_of(token)
    KeptSplit.objects.create(digest=digest, data=to_json(split))
    session[_OWN] = [*session.get(_OWN, []), digest]
    return token


def is_own(kept: KeptSplit, session: SessionBase) -> bool:
    return kept.digest in session.get(_OWN, [])


def delete(kept: KeptSplit, session: SessionBase) -> None:
    if not is_own(kept, session):
        raise PermissionDenied
    kept.delete()
