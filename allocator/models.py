"""The one thing that the allocator stores: a quick split that somebody chose to keep."""

from hashlib import sha256

from django.db import models


class KeptSplit(models.Model):
    """A kept quick split. Only a digest of its token is stored, so the table gives no link away."""

    digest = models.CharField(max_length=64, primary_key=True)
    # In the form of allocator.stored.
    data = models.JSONField()
    # The list of chores, with the frequencies that the split has rounded to one week. Empty for
    # goods, and for a split that was kept without it.
    items = models.TextField(blank=True, default="")
    created_at = models.DateTimeField(auto_now_add=True)
    # None for a split from before kept splits had a lifetime, which is kept for good.
    visited_on = models.DateField(null=True, blank=True, db_index=True)

    def __str__(self) -> str:
        return self.digest

    @staticmethod
    def digest_of(token: str) -> str:
        return sha256(token.encode()).hexdigest()
