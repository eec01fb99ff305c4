"""The day's reminder, by e-mail and by push. What is due is worked out afresh at every run."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from allocator.explanation.dates import write_day
from allocator.explanation.words import duration
from chores_site.households.models import Member
from chores_site.news.models import Device
from chores_site.news.services import outlets
from chores_site.rounds import queries
from chores_site.rounds.models import SentMail, Turn

SENT_KEPT = timedelta(days=3)


def queue_due() -> None:
    SentMail.objects.filter(created_at__lt=timezone.now() - SENT_KEPT).delete()
    members = Member.objects.annotate(
        has_device=Exists(Device.objects.filter(member=OuterRef("pk")))
    )
    hearers = members.filter(Q(has_device=True) | ~Q(email_since=None)).exclude(user=None)
    for member in hearers.select_related("household", "user"):
        if member.household.now().hour < member.reminder_hour:
            continue
        with translation.override(member.language):
            if settings.EMAIL_ENABLED and member.gets_mail:
                _remind(member, "day", outlets.by_mail, of_today=True, of_overdue=False)
            if member.has_device and outlets.is_daytime(member):
                wishes = {"of_today": member.push_today, "of_overdue": member.push_overdue}
                _remind(member, "push", outlets.by_push, **wishes)


def _remind(
    member: Member,
    name: str,
    outlet: Callable[[Member, outlets.Letter], None],
    *,
    of_today: bool,
    of_overdue: bool,
) -> None:
    household, today = member.household, member.household.today()
    key = f"{name} {today}"
    if not (of_today or of_overdue) or SentMail.objects.filter(member=member, key=key).exists():
        return
    listed = queries.my_turns(member, queries.around_today(household))
    due = [turn for turn in listed.today if not turn.closed_at]
    # A turn with several days is worth a reminder on its planned day and on its last.
    if not of_today or not any(today in (turn.day, turn.last_day) for turn in due):
        due = []
    # A rare chore stays due, so it is named whenever a reminder goes anyway.
    late = [
        t for t in listed.overdue if not t.closed_at and (of_overdue or (due and t.chore.waits))
    ]
    if due or late:
        letter = outlets.Letter(
            _("Your turns today") if due else _("Your overdue turns"),
            [f"- {_describe(turn, today)}" for turn in due + late],
            reverse("my_turns", args=[household.pk]),
            household.end_of(today),
        )
        # Another process may have been first, or the household may have just been deleted.
        with suppress(IntegrityError), transaction.atomic():
            SentMail.objects.create(member=member, key=key)
            outlet(member, letter)


def _describe(turn: Turn, today: date) -> str:
    text = f"{turn.chore}, {duration(turn.minutes)}" if turn.minutes else str(turn.chore)
    if turn.last_day == turn.day == today:
        return text
    return _("%(turn)s (due by %(day)s)") % {
        "turn": text,
        "day": write_day(turn.last_day, "short"),
    }
