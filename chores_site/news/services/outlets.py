"""Passing news and reminders on to e-mail and push, through the outbox.

What waits in the outbox only says what it is about. Its writer puts that into words just before
each attempt, so a message never tells of something that has stopped being true.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from enum import StrEnum, auto
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from chores_site.households.models import Member
from chores_site.households.services.addresses import stop_path
from chores_site.news.models import Device, News
from chores_site.outbox import mail
from chores_site.outbox import services as outbox
from chores_site.outbox.services import Writer
from chores_site.web.http import absolute

# The hours, in the household's time zone, in which a phone may ring.
DAYTIME = range(7, 22)
WORTH_SENDING_FOR = timedelta(3)
# A push message can have 3,993 bytes and an ntfy message 4,096. A character takes up to four.
MOST_CHARACTERS = 600


class Outlet(StrEnum):
    MAIL = auto()
    # To a member's devices, by Web Push or by ntfy.
    PUSH = auto()


class Letter(NamedTuple):
    headline: str
    lines: Sequence[str]
    # The page that the letter links to.
    path: str


def pass_on_news() -> None:
    """Queue one letter for each member and outlet, with all their news since the last run."""
    if settings.EMAIL_ENABLED:
        confirmed = Member.objects.filter(email=F("confirmed_email"), news__to_mail=True)
        for member in confirmed.distinct().select_related("household"):
            _pass_on(member, Outlet.MAIL)
    for member in Member.objects.filter(news__to_push=True).distinct().select_related("household"):
        if is_daytime(member):
            _pass_on(member, Outlet.PUSH)


def is_daytime(member: Member) -> bool:
    return member.household.now().hour in DAYTIME


def queue(
    member: Member, outlet: Outlet, writer: str, about: Mapping[str, Any], expires_at: datetime
) -> None:
    """Queue a letter for the member. `writer` is a name in `settings.OUTBOX_WRITERS`."""
    late = Writer(writer, {"member": member.pk, "outlet": outlet, **about})
    if outlet == Outlet.PUSH:
        # A push expires at nightfall, so that neither a retry nor the push service wakes anybody.
        now = member.household.now()
        nightfall = now.replace(hour=DAYTIME.stop, minute=0, second=0, microsecond=0)
        for device in member.devices.all():
            _queue_for_device(device, late, min(expires_at, nightfall))
    elif member.gets_mail:
        headers = {
            "List-Unsubscribe": f"<{absolute(stop_path(member))}>",
            "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
        }
        mail.queue(
            member.email, late, expires_at=expires_at, topic=member.mail_topic, headers=headers
        )


def _queue_for_device(device: Device, writer: Writer, expires_at: datetime) -> None:
    if device.channel == Device.Channel.NTFY and not settings.NTFY_URL:
        return
    payload = {"device": device.pk, "until": expires_at.timestamp()}
    server = urlsplit(device.endpoint).netloc[-100:]
    outbox.queue(device.channel, payload, expires_at=expires_at, server=server, writer=writer)


def put_into_words(member: Member, outlet: Outlet, letter: Letter) -> dict[str, Any]:
    """Return the letter as the part of an outbox payload that a writer supplies."""
    if outlet == Outlet.PUSH:
        text = "\n".join([letter.headline, *letter.lines])
        body = Truncator(text).chars(MOST_CHARACTERS)
        return {"message": {"title": member.household.name, "body": body, "url": letter.path}}
    links = {"url": absolute(letter.path), "stop": absolute(stop_path(member))}
    names = {"household": member.household.name, "headline": letter.headline}
    return mail.words(
        _("%(household)s: %(headline)s") % names,
        render_to_string("news/mail.txt", {"member": member, "letter": letter, **links}),
    )


@transaction.atomic
def _pass_on(member: Member, outlet: Outlet) -> None:
    flag, now = f"to_{outlet}", timezone.now()
    # Lock the rows, so that another process finds them already passed on.
    items = list(member.news.filter(**{flag: True}).select_for_update())
    News.objects.filter(pk__in=[item.pk for item in items]).update(**{flag: False})
    if fresh := [item.pk for item in items if now < item.created_at + WORTH_SENDING_FOR]:
        queue(member, outlet, "news", {"news": fresh}, now + WORTH_SENDING_FOR)
