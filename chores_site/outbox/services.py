"""Queueing messages, and sending them with retries that back off.

A message goes at least once: if the line drops before the answer has come, it is sent again.
"""

import logging
import threading
from collections import Counter
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.conf import settings
from django.db import connection, transaction
from django.db.models import Count, Q, QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from chores_site.outbox.errors import TryLaterError, UndeliverableError
from chores_site.outbox.models import Message

logger = logging.getLogger(__name__)

FIRST_WAIT, LONGEST_WAIT = timedelta(minutes=1), timedelta(hours=1)
# Nobody else takes a message for this long, after which its sender is taken to have died.
LEASE = timedelta(minutes=10)


class Writer(NamedTuple):
    """A function's name and input, to word or drop a message just before each attempt."""

    name: str
    about: Mapping[str, Any]


def queue(
    channel: str,
    payload: Mapping[str, Any],
    *,
    expires_at: datetime,
    topic: str = "",
    server: str = "",
    writer: Writer | None = None,
) -> None:
    """Store a message in the caller's transaction. The periodic work sends it."""
    name, about = writer or ("", {})
    Message.objects.create(
        channel=channel,
        payload=payload,
        writer=name,
        about=about,
        topic=topic,
        server=server,
        expires_at=expires_at,
    )


def queue_due() -> None:
    """Have each source queue what has fallen due."""
    for source in settings.OUTBOX_SOURCES:
        import_string(source)()


def hurry() -> None:
    """Send what is due in a thread after the commit, for a user who is waiting for a message."""
    if settings.OUTBOX_HURRIES:
        transaction.on_commit(threading.Thread(target=_send_aside, daemon=True).start)


def cancel(*topics: str) -> None:
    Message.objects.filter(topic__in=topics).delete()


def forget_expired() -> None:
    for message in Message.objects.filter(expires_at__lte=timezone.now()):
        if message.failures:
            logger.warning("Gave up on %s, which is out of date: %s", message, message.reason)
        message.delete()


def send_due() -> Counter[str]:
    """Send the due messages, and return how many have gone, by channel.

    Several processes may do this at once.
    """
    sent, down, last = Counter[str](), Q(pk=0), 0
    # One at a time, since sending one can queue another.
    while found := _due().filter(pk__gt=last).exclude(down).order_by("pk").first():
        last = found.pk
        if not _due().filter(pk=found.pk).update(due_at=timezone.now() + LEASE):
            continue
        try:
            if _send(found):
                sent[found.channel] += 1
        except TryLaterError as fault:
            _put_off(found, fault)
            if fault.everyone:
                down |= Q(channel=found.channel, server=found.server)
    return sent


def stuck() -> list[str]:
    """Return a line for each reason why messages are still waiting after a failure."""
    waiting = Message.objects.filter(failures__gt=0, expires_at__gt=timezone.now())
    rows = waiting.values_list("channel", "reason")
    counted = rows.annotate(count=Count("pk")).order_by("-count")
    return [f"{count} × {channel}: {reason}" for channel, reason, count in counted]


def _due() -> QuerySet[Message]:
    return Message.objects.filter(due_at__lte=timezone.now(), expires_at__gt=timezone.now())


def _send(message: Message) -> bool:
    try:
        if payload := complete(message):
            import_string(settings.OUTBOX_CHANNELS[message.channel])(payload)
    except UndeliverableError as fault:
        logger.warning("Gave up on %s: %s", message, fault)
        message.delete()
        return False
    except TryLaterError:
        raise
    except Exception as error:
        # A fault of ours in one message must neither lose it nor hold up the rest.
        logger.exception("Could not send %s", message)
        raise TryLaterError(type(error).__name__) from error
    message.delete()
    return payload is not None


def complete(message: Message) -> dict[str, Any] | None:
    """Return the message's payload as of now, or None if it has nothing left to say."""
    if not message.writer:
        return dict(message.payload)
    words = import_string(settings.OUTBOX_WRITERS[message.writer])(message.about)
    return {**message.payload, **words} if words else None


def _put_off(message: Message, fault: TryLaterError) -> None:
    wait = max(min(FIRST_WAIT * 2 ** min(message.failures, 10), LONGEST_WAIT), fault.wait)
    reason = "".join(c if c.isprintable() else " " for c in str(fault))[:300]
    logger.warning("Could not send %s, so it waits %s: %s", message, wait, reason)
    Message.objects.filter(pk=message.pk).update(
        due_at=timezone.now() + wait, failures=message.failures + 1, reason=reason
    )


def _send_aside() -> None:
    try:
        send_due()
    except Exception:
        logger.exception("Sending failed, and is left to the periodic work")
    finally:
        connection.close()
