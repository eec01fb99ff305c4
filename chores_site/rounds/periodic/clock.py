"""Living with a clock that may be wrong, as on a Raspberry Pi, which has no battery for it.

A jump ahead looks just like a site that was off, so rounds catch up at once. But the jump is in
doubt for a few days, and nothing is purged. Say that the clock goes from 1 March to 1 May:

- If it next shows 2 March, it was ahead. The rounds that were split "in May" are deleted.
- If it next shows 1970, it is behind. That is before the jump, and changes nothing.
- If it runs on to 4 May, it is believed.
"""

import logging
from datetime import timedelta

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from chores_site.households.models import Household, Member
from chores_site.news.models import News
from chores_site.outbox.models import Message
from chores_site.rounds.models import CountedDays, Pulse, Round, SentReminder, Version
from chores_site.rounds.state.services import following

logger = logging.getLogger(__name__)

# A shorter jump can only split the next round a little early.
LARGE_JUMP = DOUBTED_FOR = timedelta(days=3)
NOTED_EVERY = timedelta(hours=1)
FAR_BACK = timedelta(days=1)


def look() -> bool:
    """Note the time, and recover if the clock has come back. Gives whether it is believed."""
    now, pulse = timezone.now(), _load_pulse()
    row = Pulse.objects.filter(pk=pulse.pk)
    if pulse.jumped_from and pulse.jumped_from <= now < pulse.ran_at - FAR_BACK:
        recover()
        return True
    if now > pulse.ran_at + LARGE_JUMP:
        logger.warning(
            "The last run was on %s. Unless the site was off, check the clock.", pulse.ran_at.date()
        )
        jumped_from = pulse.jumped_from or pulse.ran_at
        row.update(ran_at=now, jumped_from=jumped_from, doubted_until=now + DOUBTED_FOR)
        return False
    if pulse.doubted_until and pulse.doubted_until <= now:
        row.update(ran_at=now, jumped_from=None, doubted_until=None)
        return True
    if now > pulse.ran_at + NOTED_EVERY:
        row.update(ran_at=now)
    elif now < pulse.ran_at - FAR_BACK:
        logger.warning(
            "The clock is behind the last run, on %s. If it is right now, run "
            "`fairchores tick --clock-was-ahead`.",
            pulse.ran_at.date(),
        )
    return pulse.doubted_until is None


@transaction.atomic
def recover() -> None:
    """Take back what was done at times that have not come yet."""
    now = timezone.now()
    too_early = Round.objects.filter(versions__number=1, versions__created_at__gt=now + FAR_BACK)
    deleted = 0
    for household in Household.objects.filter(pk__in=too_early.values("household")):
        household.lock()
        rounds = too_early.filter(household=household, starts_on__gt=household.today())
        deleted += rounds.delete()[1].get(Round._meta.label, 0)
        if last := household.rounds.first():
            following.follow(last)
    logger.warning("The clock was ahead. Rounds that were split too early: %d deleted.", deleted)
    # Those that are left are brought up to date on their real first day.
    Round.objects.filter(starts_on__gt=now.date()).update(split_ahead=True)
    CountedDays.objects.filter(first_day__gt=now.date() + FAR_BACK).delete()
    early_news = News.objects.filter(created_at__gt=now)
    asked = Member.objects.filter(ticking=Member.Ticking.ASKED)
    asked.filter(household__in=early_news.filter(asks=True).values("member__household")).update(
        ticking=Member.Ticking.AS_USUAL
    )
    for model in (News, SentReminder, Message):
        model.objects.filter(created_at__gt=now).delete()
    Household.objects.update(next_visit_at=now)
    Member.objects.update(remind_at=now)
    Pulse.objects.update(ran_at=now, jumped_from=None, doubted_until=None)


def _load_pulse() -> Pulse:
    if pulse := Pulse.objects.first():
        return pulse
    last_split = Version.objects.aggregate(last=Max("created_at"))["last"]
    return Pulse.objects.get_or_create(pk=1, defaults={"ran_at": last_split or timezone.now()})[0]
