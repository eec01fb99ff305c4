from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from chores_site.households.models import Event, Member
from chores_site.news import sentences, vapid
from chores_site.news.kinds import Facts, Kind


class Items(models.QuerySet["News"]):
    def readable(self) -> Self:
        """Leave out news of unknown kinds, such as a later release may have left."""
        return self.filter(Q(kind__in=list(Kind)) | Q(event__kind__in=list(Event.SENTENCES)))


class News(models.Model):
    """One thing that has happened, for one member. It is put into words when it is read."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="news")
    # A `Kind` with its `Facts`, or else the household's event.
    kind = models.CharField(max_length=16, blank=True)
    facts = models.JSONField(default=dict)
    event = models.ForeignKey(Event, models.CASCADE, null=True, blank=True, related_name="+")
    # The page that says more.
    path = models.CharField(max_length=100)
    # What the news is about, so that it can be taken back.
    topic = models.CharField(max_length=40, blank=True, db_index=True)
    # The news asks for an answer, and so the site shows it as a form, not as unread news.
    asks = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    read_at = models.DateTimeField(null=True, blank=True)
    # The outlets that have yet to get it.
    to_mail = models.BooleanField(default=False)
    to_push = models.BooleanField(default=False)

    objects = Items.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "news"
        indexes = [
            models.Index(fields=["member"], condition=Q(to_mail=True), name="news_to_mail"),
            models.Index(fields=["member"], condition=Q(to_push=True), name="news_to_push"),
        ]

    def __str__(self) -> str:
        return str(self.event) if self.event else sentences.headline(Kind(self.kind), self.told)

    @property
    def told(self) -> Facts:
        return Facts.from_json(self.facts)

    def details(self, *, in_full: bool = False) -> list[str]:
        if self.event_id:
            return []
        return sentences.details(Kind(self.kind), self.told, in_full=in_full)


class Device(models.Model):
    """A browser's push subscription, as in RFC 8291, or a member's topic on the ntfy server."""

    class Channel(models.TextChoices):
        PUSH = "push"
        NTFY = "ntfy"

    member = models.ForeignKey(Member, models.CASCADE, related_name="devices")
    channel = models.CharField(max_length=4, choices=Channel, default=Channel.PUSH)
    # The subscription's address, or the topic.
    endpoint = models.CharField(max_length=2000)
    # The site's public key or ntfy server at set-up. If that has changed, nothing arrives.
    made_for = models.CharField(max_length=300, default=vapid.public_key)
    p256dh = models.CharField(max_length=100)
    auth = models.CharField(max_length=30)
    # `User.sign_in` at set-up. Signing out everywhere changes that, and so ends this device too.
    sign_in = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["member", "endpoint"], name="one_device_an_endpoint")
        ]

    def __str__(self) -> str:
        # Never the endpoint, which is a secret.
        return f"Device {self.pk}"

    @property
    def works(self) -> bool:
        now = settings.NTFY_URL if self.channel == self.Channel.NTFY else vapid.public_key()
        return self.made_for == now and self.member.is_signed_in(self.sign_in)


class WelcomeAnswer(models.Model):
    """A record that a member has answered the card that offers reminders, in whatever way."""

    member = models.OneToOneField(Member, models.CASCADE, related_name="welcome_answer")

    def __str__(self) -> str:
        return f"Answer of member {self.member_id}"
