"""The day's reminder, by e-mail and by push: when it is queued. `letters.py` writes it."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from chores_site.households.models import Member
from chores_site.news.models import Device
from chores_site.news.services import outlets
from chores_site.news.services.outlets import Outlet
from chores_site.rounds.daily import letters
from chores_site.rounds.models import SentReminder

SENT_KEPT = timedelta(days=3)
_KEYS = {Outlet.MAIL: "day", Outlet.PUSH: "push"}


def queue_due() -> None:
    """Each member is looked at once an hour, so a turn that they gain later in the day counts."""
    now = timezone.now()
    SentReminder.objects.filter(created_at__lt=now - SENT_KEPT).delete()
    # A time that is further ahead is one from before the clock was put back.
    is_due = Q(remind_at__lte=now) | Q(remind_at__gt=now + timedelta(hours=2))
    members = Member.objects.filter(is_due).annotate(
        has_device=Exists(Device.objects.filter(member=OuterRef("pk")))
    )
    hearers = members.filter(Q(has_device=True) | ~Q(email_since=None)).exclude(user=None)
    for member in hearers.select_related("household", "user"):
        local = member.household.now()
        if local.hour >= member.reminder_hour:
            if settings.EMAIL_ENABLED and member.gets_mail:
                _remind(member, Outlet.MAIL)
            if member.has_device and outlets.is_daytime(member):
                _remind(member, Outlet.PUSH)
        Member.objects.filter(pk=member.pk).update(remind_at=_next_look(local))


def _next_look(now: datetime) -> datetime:
    """Return when a member may next be due a reminder: at their next full hour."""
    this_hour = now.replace(minute=0, second=0, microsecond=0).astimezone(UTC)
    return this_hour + timedelta(hours=1)


def _remind(member: Member, outlet: Outlet) -> None:
    today = member.household.today()
    key = f"{_KEYS[outlet]} {today}"
    if SentReminder.objects.filter(member=member, key=key).exists():
        return
    if letters.reminder(member, outlet):
        # Another process may have been first, or the household may have just been deleted.
        with suppress(IntegrityError), transaction.atomic():
            SentReminder.objects.create(member=member, key=key)
            outlets.queue(member, outlet, "reminder", {}, member.household.end_of(today))
