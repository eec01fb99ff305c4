from datetime import datetime, time, timedelta
from enum import StrEnum, auto

from django.db import models
from django.utils import timezone

from chores_site.households.models import Household

# The hours, in the household's time zone, in which the site posts.
DAYTIME = range(8, 22)


class Subject(StrEnum):
    """What a post is about. The values are stored."""

    LISTS = auto()
    TODAY = auto()
    SUMMARY = auto()
    # Offers to anyone and needed chores, which share a post.
    REQUESTS = auto()


class Chat(models.Model):
    """The group chat that a household posts to, and what it posts there."""

    household = models.OneToOneField(Household, models.CASCADE, related_name="chat")
    # A webhook's address or a Telegram bot's token. Whoever has it can post to the chat.
    secret = models.CharField(max_length=500)
    # The host that it leads to.
    host = models.CharField(max_length=500)
    # Telegram's id or @name for the chat. Empty for a webhook.
    telegram_chat = models.CharField(max_length=40, blank=True)
    language = models.CharField(max_length=10)
    # The site's address in the admin's browser, for links where FAIRCHORES_URL is not set.
    site_url = models.CharField(max_length=300)
    posts_lists = models.BooleanField(default=True)
    posts_offers = models.BooleanField(default=True)
    posts_needs = models.BooleanField(default=True)
    posts_today = models.BooleanField(default=False)
    posts_summary = models.BooleanField(default=False)
    # Why posting is switched off, mostly in the service's words. Empty while it is on.
    refusal = models.CharField(max_length=400, blank=True)
    # For each `Subject`, the keys of what its last post covered, so that nothing is posted twice.
    posted = models.JSONField(default=dict)
    # When the periodic work next looks for lists, today's turns or a summary to post.
    next_look_at = models.DateTimeField(default=timezone.now, db_index=True)
    requests_posted_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"Chat {self.pk}"

    def is_daytime(self) -> bool:
        return self.household.now().hour in DAYTIME

    def next_time_at(self, hour: int) -> datetime:
        """Return the next moment at which the household's clocks show that full hour."""
        now = self.household.now()
        moment = self.household.moment(now.date(), time(hour))
        if moment <= now:
            moment += timedelta(days=1)
        return moment
