"""Keeping a quick split, and deleting it. Only the browser that kept it may delete it."""

import secrets
from datetime import timedelta

from django.contrib.sessions.backends.base import SessionBase
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from allocator.models import KeptSplit
from allocator.split import Split
from allocator.stored import to_json

# The session lists the digests of the splits that its browser kept.
_OWN = "kept_splits"
# How long a split is kept after its last visit.
LIFETIME = timedelta(days=366)


def keep(split: Split, items: str, session: SessionBase) -> str:
    """Store the split, and return the token for its link."""
    token = secrets.token_urlsafe(18)
    digest = KeptSplit.digest_of(token)
    KeptSplit.objects.create(
        digest=digest, data=to_json(split), items=items, visited_on=timezone.localdate()
    )
    session[_OWN] = [*session.get(_OWN, []), digest]
    return token


def note_visit(kept: KeptSplit) -> None:
    today = timezone.localdate()
    if kept.visited_on and kept.visited_on < today:
        KeptSplit.objects.filter(pk=kept.pk).update(visited_on=today)


def forget_unvisited() -> None:
    KeptSplit.objects.filter(visited_on__lt=timezone.localdate() - LIFETIME).delete()


def is_own(kept: KeptSplit, session: SessionBase) -> bool:
    return kept.digest in session.get(_OWN, [])


def delete(kept: KeptSplit, session: SessionBase) -> None:
    if not is_own(kept, session):
        raise PermissionDenied
    kept.delete()
