"""Deciding what is due to be posted. `writing.py` has the words.

Each thing to post has a key, and a chat remembers the keys of its last post on each subject. Take a
round that was split on Friday and begins on Monday. On Monday at 08:00 the key of its lists names
that day and that split, so they are posted. On Tuesday the key is the same. If an admin splits the
round again, the key changes, and the new lists are posted. A swap or a repair changes no key.
"""

import logging
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from chores_site.chat import queries
from chores_site.chat.models import DAYTIME, Chat, Subject
from chores_site.chat.weeks import Week, this_week
from chores_site.outbox import services as outbox
from chores_site.rounds.models import Version

logger = logging.getLogger(__name__)

SUMMARY_HOUR = 20
# An admin often splits several times in a row, and only the last is posted.
AFTER_A_SPLIT = timedelta(minutes=10)
# Requests that come sooner after a post of them wait, and then share one.
BETWEEN_REQUESTS = timedelta(hours=1)
REQUESTS_WORTH_SENDING_FOR = timedelta(days=2)
# A look that is further off was planned before the clock was put back.
LONGEST_WAIT = timedelta(days=1)


def queue_due() -> None:
    """Queue the posts that are due. Safe to run twice, or twice at once."""
    now, working = timezone.now(), Chat.objects.filter(refusal="")
    is_due = Q(next_look_at__lte=now) | Q(next_look_at__gt=now + LONGEST_WAIT)
    for chat in working.filter(is_due):
        _attend_to(chat, _look)
    requests = queries.open_requests()
    for chat in working.filter(household__in=requests).select_related("household"):
        keys = requests[chat.household_id]
        if _are_requests_due(chat, keys):
            _attend_to(chat, partial(_queue_requests, keys=keys))


def look_after_split(instance: Version, **signal: Any) -> None:
    """Have a split posted soon. A round that has not begun waits for its first morning."""
    if instance.cause in Version.FRESH and not signal["raw"] and instance.round.has_begun:
        chat = Chat.objects.filter(household=instance.round.household_id)
        chat.update(next_look_at=timezone.now() + AFTER_A_SPLIT)


def _attend_to(chat: Chat, step: Callable[[Chat], None]) -> None:
    """Run the step on the chat as it is once locked. A failure holds up no other chat."""
    try:
        with transaction.atomic():
            if locked := Chat.objects.select_for_update().filter(pk=chat.pk).first():
                step(locked)
    except Exception:
        logger.exception("Could not queue the posts of %s", chat)


def _look(chat: Chat) -> None:
    if chat.is_daytime() and (week := this_week(chat.household)):
        _queue_for_week(chat, week)
    chat.next_look_at = min(chat.next_time_at(DAYTIME.start), chat.next_time_at(SUMMARY_HOUR))
    chat.save(update_fields=["posted", "next_look_at"])


def _queue_for_week(chat: Chat, week: Week) -> None:
    household = chat.household
    today, nightfall = household.today(), chat.next_time_at(DAYTIME.stop)
    if chat.posts_lists:
        splits = week.round.versions.filter(cause__in=Version.FRESH)
        split_id = splits.values_list("pk", flat=True).first()
        _queue_once(chat, Subject.LISTS, f"{week.first} {split_id}", household.end_of(week.last))
    if chat.posts_today:
        _queue_once(chat, Subject.TODAY, str(today), nightfall)
    if chat.posts_summary and today == week.last and household.now().hour >= SUMMARY_HOUR:
        _queue_once(chat, Subject.SUMMARY, str(today), nightfall)


def _queue_once(chat: Chat, subject: Subject, key: str, expires_at: datetime) -> None:
    if chat.posted.get(subject) == [key]:
        return
    chat.posted[subject] = [key]
    # An earlier post that is still waiting would have the same words.
    outbox.cancel(_topic(chat, subject))
    _queue(chat, subject, [key], expires_at)


def _are_requests_due(chat: Chat, keys: list[str]) -> bool:
    if not chat.is_daytime() or not _new_requests(chat, keys):
        return False
    last = chat.requests_posted_at
    return last is None or not last <= timezone.now() < last + BETWEEN_REQUESTS


def _new_requests(chat: Chat, keys: list[str]) -> list[str]:
    posted = chat.posted.get(Subject.REQUESTS, [])
    return [key for key in keys if key not in posted]


def _queue_requests(chat: Chat, keys: list[str]) -> None:
    # Another process may have been first.
    if not _are_requests_due(chat, keys):
        return
    now = timezone.now()
    _queue(chat, Subject.REQUESTS, _new_requests(chat, keys), now + REQUESTS_WORTH_SENDING_FOR)
    chat.posted[Subject.REQUESTS] = keys
    chat.requests_posted_at = now
    chat.save(update_fields=["posted", "requests_posted_at"])


def _queue(chat: Chat, subject: Subject, keys: list[str], expires_at: datetime) -> None:
    """Queue only ids and keys, so that the outbox holds neither the secret nor any name."""
    writer = outbox.Writer("chat", {"chat": chat.pk, "subject": subject, "keys": keys})
    outbox.queue(
        "chat",
        {},
        expires_at=expires_at,
        topic=_topic(chat, subject),
        server=chat.host[-100:],
        writer=writer,
    )


def _topic(chat: Chat, subject: Subject) -> str:
    return f"chat {chat.pk} {subject}"
