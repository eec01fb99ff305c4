from hashlib import sha256

from django.db import models
from django.utils import timezone

from allocator.names import isolated
from chores_site.households.models import Member

MAX_TOKEN_NAME = 60


class Token(models.Model):
    """A token that lets a program act as one member. Its secret is shown once and not stored."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=MAX_TOKEN_NAME)
    digest = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField(default=False)
    # `User.sign_in` at creation. Signing out everywhere changes that, and so ends this token too.
    sign_in = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return isolated(self.name)

    @staticmethod
    def digest_of(secret: str) -> str:
        """Return the secret's hash. A plain hash will do, as the secret is long and random."""
        return sha256(secret.encode()).hexdigest()
