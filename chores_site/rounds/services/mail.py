"""E-mails about new splits and the day's turns, for members who asked for them.

What is due is worked out from the rounds at every tick, so a split never waits on a mail server.
"""

import logging
import smtplib
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.core import signing
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from allocator.names import tidy
from chores_site.addresses import absolute
from chores_site.households.models import Member
from chores_site.rounds.models import SentMail, Turn, Version

logger = logging.getLogger(__name__)

REMINDER_HOUR = 8
# Longer than the longest round, split a round ahead.
SENT_KEPT = timedelta(days=90)

_signer = signing.Signer(salt="stop-mail", sep=".")


def send_due() -> int:
    if not settings.EMAIL_ENABLED:
        return 0
    SentMail.objects.filter(created_at__lt=timezone.now() - SENT_KEPT).delete()
    members = Member.objects.exclude(email_since=None).select_related("household")
    due = [(member, key, message) for member in members for key, message in _due(member)]
    if not due:
        return 0
    sent, connection = 0, get_connection()
    try:
        connection.open()
        for member, key, message in due:
            sent += _send_once(connection, member, key, message)
    except OSError as error:
        logger.warning("The mail server is not answering, so mail waits: %s", error)
    finally:
        with suppress(OSError):
            connection.close()
    return sent


def stop_path(member: Member) -> str:
    return reverse("stop_mail", args=[_signer.sign(str(member.pk))])


def member_for(token: str) -> Member | None:
    try:
        return Member.objects.filter(pk=int(_signer.unsign(token)), removed_at=None).first()
    except signing.BadSignature:
        return None


def _send_once(
    connection: BaseEmailBackend, member: Member, key: str, message: EmailMessage
) -> int:
    """If the line drops in mid-send the mail may have gone, so it is not tried again."""
    claim, mine = SentMail.objects.get_or_create(member=member, key=key)
    if not mine:
        return 0
    try:
        return connection.send_messages([message])
    except smtplib.SMTPRecipientsRefused as refusal:
        code = min(code for code, _text in refusal.recipients.values())
    except smtplib.SMTPResponseException as refusal:
        code = refusal.smtp_code
    except ValueError:
        # An address that cannot be encoded.
        code = 553
    logger.warning("The mail server answered %d to a mail for member %d", code, member.pk)
    if code < 500:
        claim.delete()
    return 0


def _due(member: Member) -> Iterator[tuple[str, EmailMessage]]:
    household = member.household
    now = household.now()
    sent = set(SentMail.objects.filter(member=member).values_list("key", flat=True))
    turns = member.turns.filter(done_at=None).select_related("chore")
    news = Version.objects.filter(
        round__household=household,
        round__ends_on__gte=now.date(),
        created_at__gte=member.email_since or now,
    ).exclude(cause="swap")
    # Of several versions since the last tick, the newest says it all.
    newest = {v.round_id: v for v in news.select_related("round").defer("data").order_by("pk")}
    for version in newest.values():
        if (key := f"split {version.pk}") not in sent:
            subject = _("%(household)s: the split for %(round)s") % {
                "household": household.name,
                "round": version.round,
            }
            own = list(turns.filter(round=version.round))
            yield (
                key,
                _message(member, subject, own, version.round.get_absolute_url(), str(version)),
            )
    key = f"day {now.date()}"
    if (
        now.hour >= REMINDER_HOUR
        and key not in sent
        and (own := list(turns.filter(day=now.date())))
    ):
        subject = _("%s: your turns today") % household.name
        yield key, _message(member, subject, own, reverse("my_turns", args=[household.pk]))


def _message(
    member: Member, subject: str, turns: list[Turn], path: str, cause: str = ""
) -> EmailMessage:
    stop = absolute(stop_path(member))
    context = {
        "member": member,
        "turns": turns,
        "url": absolute(path),
        "stop": stop,
        "cause": cause,
    }
    return EmailMessage(
        tidy(subject),
        render_to_string("rounds/mail.txt", context),
        to=[member.email],
        headers={
            "List-Unsubscribe": f"<{stop}>",
            "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
        },
    )
