"""Living with a clock that may be wrong, as on a Raspberry Pi, which has no battery for it.

A jump ahead looks just like a site that was off, so rounds catch up at once. But the jump is in
doubt for a few days, and nothing is purged. Say that the clock goes from 1 March to 1 May:

- If it next shows 2 March, it was ahead. After a backup, what was done "in May" is taken back.
- If it next shows 1970, it is behind. That is before the jump, and changes nothing.
- If it runs on to 4 May, it is believed.

The clock that shows 2 March may be the wrong one, though, and May real. So a household that has
used a round from "May" is left as it is, until the operator says that the clock was ahead.
"""

import logging
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from django.db import transaction
from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from chores_site.hosting import backups
from chores_site.hosting.errors import HostingError
from chores_site.households.models import Household, Member
from chores_site.news.models import News
from chores_site.outbox.models import Message
from chores_site.rounds.models import Entry, Pulse, Round, SentReminder, Turn, Version
from chores_site.rounds.periodic import future_dates, jumps
from chores_site.rounds.state.services import following

logger = logging.getLogger(__name__)

# A shorter jump can only split the next round a little early.
LARGE_JUMP = DOUBTED_FOR = timedelta(days=3)
NOTED_EVERY = timedelta(hours=1)
FAR_BACK = timedelta(days=1)


@dataclass
class Recovery:
    backup: Path
    rounds: int
    ticks: int
    households_left: int

    def __str__(self) -> str:
        text = f"Rounds deleted: {self.rounds}, with {self.ticks} ticks."
        if self.households_left:
            text += f" Households left as they are, having used theirs: {self.households_left}."
        return f"{text} The backup from before is {self.backup}"


def look() -> bool:
    """Note the time, and recover if the clock has come back. Return whether it is believed."""
    now = timezone.now()
    pulse = _load_pulse()
    row = Pulse.objects.filter(pk=pulse.pk)
    if pulse.jumped_from and pulse.jumped_from <= now < pulse.ran_at - FAR_BACK:
        return _recover_unasked()
    if now > pulse.ran_at + LARGE_JUMP:
        _note_jump(pulse, now)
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


def _note_jump(pulse: Pulse, now: datetime) -> None:
    logger.warning(
        "The last run was on %s. Unless the site was off, check the clock.", pulse.ran_at.date()
    )
    jumped_from = pulse.ran_at
    # An earlier jump stays in doubt, unless members have lived by it. On a site that is switched
    # on once a week, every start is a jump.
    if pulse.jumped_from and not _has_ticks_after(pulse.jumped_from + FAR_BACK):
        jumped_from = pulse.jumped_from
    Pulse.objects.filter(pk=pulse.pk).update(
        ran_at=now,
        jumped_from=jumped_from,
        doubted_until=now + DOUBTED_FOR,
        before_jumps=jumps.add_note(pulse, jumped_by=pulse.ran_at + LARGE_JUMP),
    )


def _has_ticks_after(moment: datetime) -> bool:
    return Turn.objects.filter(Q(done_at__gt=moment) | Q(ticked_at__gt=moment)).exists()


def _recover_unasked() -> bool:
    """Recover as far as that costs no tick, and return whether the clock is believed."""
    try:
        recovery = recover()
    except HostingError as error:
        logger.error("The clock seems to have been ahead, but nothing was changed. %s", error)
        return False
    logger.warning("The clock seems to have been ahead. %s", recovery)
    return not recovery.households_left


def recover(*, delete_ticks: bool = False) -> Recovery:
    """Write a backup, and then take back what was done at times that have not come yet.

    Without `delete_ticks`, a household that has used a round which would go is left as it is.
    """
    backup = backups.write_before("clock")
    with transaction.atomic():
        now = timezone.now()
        too_early = _lock_early_rounds(now)
        left = set() if delete_ticks else _find_households_using(too_early)
        households = Household.objects.exclude(pk__in=left)
        before = jumps.find_note(_load_pulse(), now)

        # Chores' first days are cleared first, as that needs the rounds that are deleted next.
        changed = future_dates.forget_first_days(households, before, now)
        doomed = too_early.exclude(household__in=left)
        changed.update(doomed.values_list("household", flat=True))
        rounds, ticks = _delete_rounds(doomed)
        changed |= jumps.reopen_offers(households, before)
        _take_back_news(households, now)
        reopened = future_dates.reopen_turns(households, now)
        changed |= future_dates.bring_back(households, now)
        for household in households.filter(pk__in=changed):
            _bring_in_line(household, reopened)
        # The rounds that are left are repaired on their real first day.
        coming = Round.objects.filter(household__in=households, starts_on__gt=now.date())
        coming.update(split_ahead=True)
        households.update(next_visit_at=now)

        if left:
            # The last run stays where it is, so that the log goes on asking for the operator.
            Pulse.objects.update(jumped_from=None)
        else:
            Message.objects.filter(created_at__gt=now).delete()
            Pulse.objects.update(ran_at=now, jumped_from=None, doubted_until=None, before_jumps=[])
    return Recovery(backup, rounds, ticks, households_left=len(left))


def _lock_early_rounds(now: datetime) -> QuerySet[Round]:
    """Return the rounds that were split in the future and have not begun, and lock their homes."""
    split_later = Round.objects.filter(versions__number=1, versions__created_at__gt=now + FAR_BACK)
    ids: list[int] = []
    for household in Household.objects.filter(pk__in=split_later.values("household")):
        household.lock()
        not_begun = split_later.filter(household=household, starts_on__gt=household.today())
        ids.extend(not_begun.values_list("pk", flat=True))
    return Round.objects.filter(pk__in=ids)


def _find_households_using(rounds: QuerySet[Round]) -> set[int]:
    """Return the households that have ticked, skipped, swapped or moved a turn of those rounds."""
    is_used = Q(done_at__isnull=False) | Q(skipped_at__isnull=False) | Q(agreed=True)
    used = Turn.objects.filter(is_used, round__in=rounds)
    return set(used.values_list("round__household", flat=True))


def _delete_rounds(rounds: QuerySet[Round]) -> tuple[int, int]:
    """Delete the rounds with their favours and misses. Return the numbers of rounds and ticks."""
    count = rounds.count()
    ticks = Turn.objects.filter(round__in=rounds, done_at__isnull=False).count()
    Entry.objects.filter(turn__round__in=rounds).delete()
    rounds.delete()
    return count, ticks


def _take_back_news(households: QuerySet[Household], now: datetime) -> None:
    members = Member.objects.filter(household__in=households)
    early_news = News.objects.filter(member__in=members, created_at__gt=now)
    asking = early_news.filter(asks=True).values("member__household")
    asked = members.filter(ticking=Member.Ticking.ASKED, household__in=asking)
    asked.update(ticking=Member.Ticking.AS_USUAL)
    early_news.delete()
    SentReminder.objects.filter(member__in=members, created_at__gt=now).delete()
    members.update(remind_at=now)


def _bring_in_line(household: Household, reopened_round_ids: set[int]) -> None:
    """Work out again what follows from the facts that have been put right."""
    today = household.today()
    rounds = list(household.rounds.all())
    for round in rounds:
        # The last round is followed in any case, as its turns have lost those that came next.
        if round == rounds[0] or round.ends_on >= today or round.pk in reopened_round_ids:
            following.follow(round)
    household.ask_for_repair()


def _load_pulse() -> Pulse:
    if pulse := Pulse.objects.defer("before_jumps").first():
        return pulse
    last_split = Version.objects.aggregate(last=Max("created_at"))["last"]
    return Pulse.objects.get_or_create(pk=1, defaults={"ran_at": last_split or timezone.now()})[0]
