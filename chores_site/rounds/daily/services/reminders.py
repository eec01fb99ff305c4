"""Queueing the day's reminder, and those of turns with a clock time. `letters.py` writes them."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime, time, timedelta
from typing import Any

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from chores_site.households.models import Member
from chores_site.news.models import Device
from chores_site.news.services import outlets
from chores_site.news.services.outlets import Outlet
from chores_site.rounds.daily import letters, timed
from chores_site.rounds.models import SentReminder

SENT_KEPT = timedelta(days=3)
_KEYS = {Outlet.MAIL: "day", Outlet.PUSH: "push"}


def queue_due() -> None:
    """Queue the reminders that are due.

    Each member is checked at least once an hour, so that a turn which they gain later counts.
    """
    now = timezone.now()
    SentReminder.objects.filter(created_at__lt=now - SENT_KEPT).delete()
    # A `remind_at` more than two hours ahead was set before the clock was put back.
    is_due = Q(remind_at__lte=now) | Q(remind_at__gt=now + timedelta(hours=2))
    members = Member.objects.filter(is_due).annotate(
        has_device=Exists(Device.objects.filter(member=OuterRef("pk")))
    )
    hearers = members.filter(Q(has_device=True) | ~Q(email_since=None)).exclude(user=None)
    for member in hearers.select_related("household", "user"):
        local = member.household.now()
        open_outlets = _open_outlets(member, has_device=member.has_device)
        if local.hour >= member.reminder_hour:
            for outlet in open_outlets:
                _remind_of_the_day(member, outlet)
        next_look = _next_full_hour(local)
        for coming in timed.coming(member):
            if coming.remind_at > now:
                next_look = min(next_look, coming.remind_at)
                continue
            for outlet in open_outlets:
                _remind_of_timed_turn(member, outlet, coming)
        Member.objects.filter(pk=member.pk).update(remind_at=next_look)


def _open_outlets(member: Member, *, has_device: bool) -> list[Outlet]:
    found = []
    if settings.EMAIL_ENABLED and member.gets_mail:
        found.append(Outlet.MAIL)
    if has_device and outlets.is_daytime(member):
        found.append(Outlet.PUSH)
    return found


def _next_full_hour(now: datetime) -> datetime:
    this_hour = now.replace(minute=0, second=0, microsecond=0).astimezone(UTC)
    return this_hour + timedelta(hours=1)


def _remind_of_the_day(member: Member, outlet: Outlet) -> None:
    today = member.household.today()
    key = f"{_KEYS[outlet]} {today}"
    if SentReminder.objects.filter(member=member, key=key).exists():
        return
    if letters.reminder(member, outlet):
        _queue_once(member, outlet, key, "reminder", {}, member.household.end_of(today))


def _remind_of_timed_turn(member: Member, outlet: Outlet, coming: timed.TimedTurn) -> None:
    """Queue a push for a timed turn, and an e-mail only if the daily one would come too late."""
    turn, starts_at = coming
    if outlet == Outlet.PUSH:
        is_wanted = member.push_today
    else:
        is_wanted = coming.remind_at < member.household.moment(turn.day, time(member.reminder_hour))
    key = f"{outlet} {starts_at:%m-%d %H:%M} {turn.pk}"
    if is_wanted and not SentReminder.objects.filter(member=member, key=key).exists():
        _queue_once(member, outlet, key, "timed", {"turn": turn.pk}, starts_at)


def _queue_once(
    member: Member,
    outlet: Outlet,
    key: str,
    writer: str,
    about: Mapping[str, Any],
    expires_at: datetime,
) -> None:
    # Another process may have been first, or the household may have just been deleted.
    with suppress(IntegrityError), transaction.atomic():
        SentReminder.objects.create(member=member, key=key)
        outlets.queue(member, outlet, writer, about, expires_at)
