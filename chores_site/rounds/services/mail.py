"""E-mails about new splits and the day's turns, for members who asked for them.

What is due is worked out from the rounds at every run, so a split never waits on a mail server.
"""

import logging
import smtplib
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.core import signing
from django.core.mail import EmailMessage, get_connection
from django.db import IntegrityError
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from allocator.names import tidy
from chores_site.households.models import Member
from chores_site.rounds import queries
from chores_site.rounds.models import SentMail, Turn, Version
from chores_site.web.addresses import absolute

logger = logging.getLogger(__name__)

REMINDER_HOUR = 8
# Longer than the longest round, split a round ahead.
SENT_KEPT = timedelta(days=90)

_signer = signing.Signer(salt="stop-mail", sep=".")


def send_due() -> int:
    if not settings.EMAIL_ENABLED:
        return 0
    SentMail.objects.filter(created_at__lt=timezone.now() - SENT_KEPT).delete()
    members = Member.objects.exclude(email_since=None).exclude(email="")
    sent = 0
    try:
        for member in members.select_related("household"):
            for key, message in [*_news(member), *_reminder(member)]:
                sent += _send_once(member, key, message)
    except OSError as error:
        logger.warning("The mail server is not taking mail, so it waits: %s", error)
    return sent


def stop_path(member: Member) -> str:
    return reverse("stop_mail", args=[_signer.sign(str(member.pk))])


def member_for(token: str) -> Member | None:
    try:
        return Member.objects.filter(pk=int(_signer.unsign(token)), removed_at=None).first()
    except signing.BadSignature:
        return None


def stop(member: Member) -> None:
    """For the holder of the link from `stop_path`."""
    member.email_since = None
    member.save(update_fields=["email_since"])


def _send_once(member: Member, key: str, message: EmailMessage) -> int:
    """If the line drops in mid-send the mail may have gone, so it is not tried again.

    Hence a connection a mail, opened before the claim: a server that hangs up costs no other.
    """
    message.connection = connection = get_connection()
    try:
        connection.open()
        claim = _claim(member, key)
        return _deliver(message, claim) if claim else 0
    finally:
        with suppress(OSError):
            connection.close()


def _claim(member: Member, key: str) -> SentMail | None:
    try:
        claim, mine = SentMail.objects.get_or_create(member=member, key=key)
    except IntegrityError:
        # The household has just been deleted.
        return None
    return claim if mine else None


def _deliver(message: EmailMessage, claim: SentMail) -> int:
    try:
        return message.send()
    except smtplib.SMTPSenderRefused:
        # The site's settings are at fault, and the mail can go once they are mended.
        claim.delete()
        raise
    except smtplib.SMTPRecipientsRefused as refusal:
        code = min(code for code, _text in refusal.recipients.values())
    except smtplib.SMTPResponseException as refusal:
        code = refusal.smtp_code
    except ValueError:
        # An address that cannot be encoded.
        code = 553
    logger.warning("The mail server answered %d to a mail for member %d", code, claim.member_id)
    if 400 <= code < 500:
        claim.delete()
    return 0


def _unsent(member: Member, key: str) -> bool:
    return not SentMail.objects.filter(member=member, key=key).exists()


def _news(member: Member) -> Iterator[tuple[str, EmailMessage]]:
    """A new split is news to everybody; a change to one, to those whose turns it changed."""
    household = member.household
    versions = Version.objects.filter(
        round__household=household,
        round__ends_on__gte=household.today(),
        created_at__gte=member.email_since or timezone.now(),
    ).exclude(cause="swap")
    # Of several versions since the last run, the newest says it all.
    newest = {
        version.round: version
        for version in versions.select_related("round").defer("data").order_by("pk")
        if version.cause in Version.FRESH or member.pk in version.affected
    }
    for round, version in newest.items():
        if _unsent(member, key := f"split {version.pk}"):
            values = {"household": household.name, "round": round}
            subject = _("%(household)s: the split for %(round)s") % values
            turns = _open_turns(member, round=round)
            yield key, _message(member, subject, turns, round.get_absolute_url(), str(version))


def _reminder(member: Member) -> Iterator[tuple[str, EmailMessage]]:
    household = member.household
    now = household.now()
    key = f"day {now.date()}"
    if now.hour < REMINDER_HOUR or not _unsent(member, key):
        return
    listed = queries.my_turns(member, queries.around_today(household))
    turns = [turn for turn in listed.today if not turn.closed_at]
    # A turn with several days is worth a mail on its planned day and on its last.
    if any(now.date() in (turn.day, turn.last_day) for turn in turns):
        turns += [turn for turn in listed.overdue if turn.chore.waits and not turn.closed_at]
        subject = _("%s: your turns today") % household.name
        yield key, _message(member, subject, turns, reverse("my_turns", args=[household.pk]))


def _open_turns(member: Member, **which: object) -> list[Turn]:
    return list(member.turns.filter(done_at=None, skipped_at=None, **which).select_related("chore"))


def _message(
    member: Member, subject: str, turns: list[Turn], path: str, cause: str = ""
) -> EmailMessage:
    stop_url = absolute(stop_path(member))
    context = {
        "member": member,
        "turns": turns,
        "url": absolute(path),
        "stop": stop_url,
        "cause": cause,
        "today": member.household.today(),
    }
    return EmailMessage(
        tidy(subject),
        render_to_string("rounds/mail.txt", context),
        to=[member.email],
        headers={
            "List-Unsubscribe": f"<{stop_url}>",
            "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
            # Keeps out-of-office replies away.
            "Auto-Submitted": "auto-generated",
        },
    )
