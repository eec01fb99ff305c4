"""The outbox's channel for chats, and what each answer of a service means."""

import json
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone, translation

from chores_site.chat import addresses, posts
from chores_site.chat.addresses import Address, AddressError
from chores_site.chat.models import DAYTIME, Chat
from chores_site.chat.posts import Post
from chores_site.news.kinds import Kind
from chores_site.news.models import News
from chores_site.news.services import telling
from chores_site.outbox import posting
from chores_site.outbox.errors import TryLaterError, UndeliverableError
from chores_site.outbox.posting import Reply

HEADERS = {"Content-Type": "application/json; charset=utf-8", "User-Agent": "FairChores"}


def send(payload: Mapping[str, Any]) -> None:
    """Send what `writing.write_post` has given, and switch off a chat that refuses it."""
    chat = payload["chat"]
    if not chat.is_daytime():
        until_morning = chat.next_time_at(DAYTIME.start) - timezone.now()
        raise TryLaterError("It is night in the household.", wait=until_morning)
    telegram_chat = chat.telegram_chat
    try:
        deliver(chat, payload["post"])
    except UndeliverableError as refusal:
        _switch_off(chat, str(refusal))
        raise
    finally:
        if chat.telegram_chat != telegram_chat:
            Chat.objects.filter(pk=chat.pk).update(telegram_chat=chat.telegram_chat)


def deliver(chat: Chat, post: Post) -> None:
    """Post to the chat, or raise one of the outbox's errors.

    A Telegram group gets a new id when it becomes a supergroup. That is set on `chat`, unsaved.
    """
    try:
        address = addresses.read(chat.secret)
    except AddressError as error:
        # The operator has taken its host off the list.
        raise UndeliverableError(f"{chat.host} is not in FAIRCHORES_CHAT_HOSTS.") from error
    with translation.override(chat.language):
        text = posts.fit(post, address.format.write, address.format.limit)
    reply = _post(address, chat, text)
    new_id = _read_field(reply, "migrate_to_chat_id")
    if address.is_telegram and isinstance(new_id, int):
        chat.telegram_chat = str(new_id)
        reply = _post(address, chat, text)
    _check(reply)


def off_topic(chat: Chat) -> str:
    """Return the topic of the news that the chat is switched off."""
    return f"chat {chat.pk} off"


def _post(address: Address, chat: Chat, text: str) -> Reply:
    fields = {address.format.text_field: text, **address.format.options}
    if address.is_telegram:
        fields["chat_id"] = chat.telegram_chat
    body = json.dumps(fields, ensure_ascii=False).encode()
    return posting.post(address.url, body, HEADERS, secrets=address.secret_parts)


def _check(reply: Reply) -> None:
    if reply.is_ok:
        return
    if reply.status == 429:
        raise TryLaterError(reply.reason, wait=_asked_wait(reply), everyone=True)
    if reply.status == 408 or reply.status >= 500:
        raise TryLaterError(reply.reason, wait=reply.wait)
    # A chat that is gone is a 404 at Discord, but a 400, 403 or 410 elsewhere.
    raise UndeliverableError(reply.reason)


def _asked_wait(reply: Reply) -> timedelta:
    """Return the longer of the waits in the header and in the body."""
    seconds = _read_field(reply, "retry_after")
    if not isinstance(seconds, int | float) or not seconds > 0:
        return reply.wait
    in_body = timedelta(seconds=min(seconds, posting.LONGEST_WAIT.total_seconds()))
    return max(reply.wait, in_body)


def _read_field(reply: Reply, name: str) -> object:
    """Return a field of a JSON answer, or None. Telegram has its fields under `parameters`."""
    try:
        answer = json.loads(reply.body)
        return answer.get("parameters", answer).get(name)
    except (ValueError, AttributeError):
        return None


@transaction.atomic
def _switch_off(chat: Chat, reason: str) -> None:
    if not Chat.objects.filter(pk=chat.pk, refusal="").update(refusal=reason[:400]):
        return
    path = reverse("chat", args=[chat.household_id])
    items = [
        News(member=admin, kind=Kind.CHAT_OFF, path=path, topic=off_topic(chat))
        for admin in chat.household.current_members().filter(is_admin=True)
    ]
    telling.tell(items, by=None)
