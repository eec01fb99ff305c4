from django.db import models
from django.utils import timezone


class Message(models.Model):
    """A queued message. It is deleted once it has gone, is refused for good, or has expired."""

    # Names its sender in `settings.OUTBOX_CHANNELS`.
    channel = models.CharField(max_length=8)
    # Which of the channel's servers it goes to, if it has several.
    server = models.CharField(max_length=100, blank=True)
    payload = models.JSONField()
    # Names the function in `settings.OUTBOX_WRITERS` that completes the payload from `about`.
    writer = models.CharField(max_length=8, blank=True)
    about = models.JSONField(default=dict)
    # What the message belongs to, so that it can be cancelled with that.
    topic = models.CharField(max_length=40, blank=True, db_index=True)
    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now, db_index=True)
    expires_at = models.DateTimeField()
    failures = models.PositiveIntegerField(default=0)
    # Why the last attempt failed.
    reason = models.CharField(max_length=300, blank=True)

    def __str__(self) -> str:
        return f"{self.channel} {self.pk}"
