"""Passing news and reminders on to e-mail and push, through the outbox."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from chores_site.households.models import Member
from chores_site.households.services.addresses import stop_path
from chores_site.news import push
from chores_site.news.models import News
from chores_site.outbox import mail
from chores_site.web.addresses import absolute

# The hours, in the household's time zone, in which a phone may ring.
DAYTIME = range(7, 22)
WORTH_SENDING_FOR = timedelta(3)


class Letter(NamedTuple):
    headline: str
    lines: Sequence[str]
    # The page that it leads to.
    path: str
    expires_at: datetime


def pass_on_news() -> None:
    """All that has happened since the last run makes one letter for each member and outlet."""
    if settings.EMAIL_ENABLED:
        confirmed = Member.objects.filter(email=F("confirmed_email"), news__to_mail=True)
        for member in confirmed.distinct().select_related("household", "user"):
            _pass_on(member, "to_mail", by_mail)
    for member in (
        Member.objects.filter(news__to_push=True).distinct().select_related("household", "user")
    ):
        if is_daytime(member):
            _pass_on(member, "to_push", by_push)


def is_daytime(member: Member) -> bool:
    return member.household.now().hour in DAYTIME


def by_mail(member: Member, letter: Letter) -> None:
    if not member.gets_mail:
        return
    stop_url = absolute(stop_path(member))
    context = {"member": member, "letter": letter, "url": absolute(letter.path), "stop": stop_url}
    names = {"household": member.household.name, "headline": letter.headline}
    mail.queue(
        member.email,
        _("%(household)s: %(headline)s") % names,
        render_to_string("news/mail.txt", context),
        expires_at=letter.expires_at,
        topic=member.mail_topic,
        headers={
            "List-Unsubscribe": f"<{stop_url}>",
            "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
        },
    )


def by_push(member: Member, letter: Letter) -> None:
    """It expires at nightfall, so that neither a retry nor the push service wakes anybody."""
    nightfall = member.household.now().replace(hour=DAYTIME.stop, minute=0, second=0, microsecond=0)
    text = "\n".join([letter.headline, *letter.lines])
    for device in member.devices.all():
        push.queue(
            device, member.household.name, text, letter.path, min(letter.expires_at, nightfall)
        )


@transaction.atomic
def _pass_on(member: Member, flag: str, outlet: Callable[[Member, Letter], None]) -> None:
    waiting = member.news.filter(**{flag: True}).order_by("pk")
    # Locked, so that another process finds them gone.
    items = list(waiting.select_for_update(of=["self"]).select_related("event"))
    News.objects.filter(pk__in=[item.pk for item in items]).update(**{flag: False})
    now = timezone.now()
    items = [item for item in items if now < item.created_at + WORTH_SENDING_FOR]
    if items := [item for item in items if flag == "to_mail" or not item.read_at]:
        path = items[0].path if len(items) == 1 else reverse("my_turns", args=[member.household_id])
        with translation.override(member.language):
            headline, *lines = (
                line for item in items for line in (str(item), *item.details(in_full=True))
            )
            outlet(member, Letter(headline, lines, path, now + WORTH_SENDING_FOR))
