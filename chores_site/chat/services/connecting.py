"""An admin's changes to the household's chat."""

from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from chores_site.chat import addresses, writing
from chores_site.chat.models import Chat
from chores_site.chat.services import sending
from chores_site.households import access
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Member
from chores_site.news.services import telling
from chores_site.outbox.errors import TryLaterError, UndeliverableError


def connect(fields: Mapping[str, object], *, by: Member) -> None:
    """Send a test message to a new chat. Only if that is taken, store it in place of any other."""
    household = by.household
    access.require_admin(by, household)
    chat = Chat(household=household, **fields)
    chat.host = addresses.read(chat.secret).host
    _greet(chat)
    with transaction.atomic():
        household.lock()
        disconnect(by=by)
        chat.save()


def change(chat: Chat, fields: Mapping[str, object], *, by: Member) -> None:
    access.require_admin(by, chat.household)
    Chat.objects.filter(pk=chat.pk).update(**fields, next_look_at=timezone.now())


def send_test(chat: Chat, *, by: Member) -> None:
    """Send a test message. If a chat that is switched off takes it, switch that on again."""
    access.require_admin(by, chat.household)
    _greet(chat)
    row = Chat.objects.filter(pk=chat.pk)
    with transaction.atomic():
        row.update(telegram_chat=chat.telegram_chat)
        # The post that was refused has counted as posted.
        row.exclude(refusal="").update(refusal="", posted={}, next_look_at=timezone.now())
        telling.take_back(sending.off_topic(chat))


@transaction.atomic
def disconnect(*, by: Member) -> None:
    """Forget the chat and its secret. A post that is still waiting is dropped by its writer."""
    access.require_admin(by, by.household)
    for chat in Chat.objects.filter(household=by.household):
        telling.take_back(sending.off_topic(chat))
        chat.delete()


def _greet(chat: Chat) -> None:
    """Send at once, and not through the outbox, so that the admin sees the service's answer."""
    try:
        sending.deliver(chat, writing.greeting(chat))
    except UndeliverableError as refusal:
        message = _("The test message was refused: %(reason)s")
        raise RefusedError(Refusal.GONE, message % {"reason": refusal}) from refusal
    except TryLaterError as fault:
        message = _("The test message did not get through, so try again later: %(reason)s")
        raise RefusedError(Refusal.GONE, message % {"reason": fault}) from fault
