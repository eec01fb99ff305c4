"""E-mails about new splits and the day's turns, for members who asked for them.

What is due is worked out from the rounds at every run, so a split never waits on a mail server.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import F
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from chores_site.households.models import Member
from chores_site.households.services.addresses import stop_path
from chores_site.outbox import mail
from chores_site.rounds import queries
from chores_site.rounds.models import SentMail, Turn, Version
from chores_site.web.addresses import absolute

REMINDER_HOUR = 8
# Longer than the longest round, split a round ahead.
SENT_KEPT = timedelta(days=90)


class Letter(NamedTuple):
    # A member gets one letter for a key.
    key: str
    subject: str
    turns: list[Turn]
    path: str
    expires_at: datetime
    cause: str = ""


def queue_due() -> None:
    if not settings.EMAIL_ENABLED:
        return
    SentMail.objects.filter(created_at__lt=timezone.now() - SENT_KEPT).delete()
    members = Member.objects.exclude(email_since=None).exclude(email="")
    for member in members.filter(email=F("confirmed_email")).select_related("household"):
        for letter in [*_news(member), *_reminder(member)]:
            # Another process may have been first, or the household may have just been deleted.
            with suppress(IntegrityError), transaction.atomic():
                SentMail.objects.create(member=member, key=letter.key)
                _queue(member, letter)


def _unsent(member: Member, key: str) -> bool:
    return not SentMail.objects.filter(member=member, key=key).exists()


def _news(member: Member) -> Iterator[Letter]:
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
            ends = household.end_of(round.ends_on)
            yield Letter(key, subject, turns, round.get_absolute_url(), ends, str(version))


def _reminder(member: Member) -> Iterator[Letter]:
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
        path = reverse("my_turns", args=[household.pk])
        yield Letter(key, subject, turns, path, household.end_of(now.date()))


def _open_turns(member: Member, **which: object) -> list[Turn]:
    return list(member.turns.filter(done_at=None, skipped_at=None, **which).select_related("chore"))


def _queue(member: Member, letter: Letter) -> None:
    stop_url = absolute(stop_path(member))
    context = {
        "member": member,
        "turns": letter.turns,
        "url": absolute(letter.path),
        "stop": stop_url,
        "cause": letter.cause,
        "today": member.household.today(),
    }
    mail.queue(
        member.email,
        letter.subject,
        render_to_string("rounds/mail.txt", context),
        expires_at=letter.expires_at,
        topic=member.mail_topic,
        headers={
            "List-Unsubscribe": f"<{stop_url}>",
            "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
        },
    )
