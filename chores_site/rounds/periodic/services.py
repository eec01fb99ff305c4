"""The work that falls due with time. Safe to run twice, or twice at once."""

import logging
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.contrib.sessions.backends.db import SessionStore
from django.db.models import Q
from django.utils import timezone

from allocator.quick import services as quick
from chores_site.accounts import limits
from chores_site.households.errors import Refusal, RefusedError
from chores_site.households.models import Household
from chores_site.news.services import telling
from chores_site.outbox import services as outbox
from chores_site.rounds.balance.services import recording
from chores_site.rounds.daily.services import quiet
from chores_site.rounds.periodic import clock
from chores_site.rounds.periodic.sharing_out import share_out
from chores_site.rounds.splitting.services import announcing, repairing, splitting, versions
from chores_site.rounds.state.services import excusing

logger = logging.getLogger(__name__)

# With automatic rounds, the next is split this many days before it begins, within these hours.
DAYS_AHEAD, HOURS_TO_SPLIT_AHEAD = 3, range(3, 21)
# The wait before another try, as a household that has nothing to split may soon have.
AFTER_A_REFUSAL = timedelta(minutes=15)
# A visit that is further off than any midnight was planned before the clock was put back.
LONGEST_WAIT = timedelta(hours=26)


@dataclass
class Outcome:
    rounds: int = 0
    mails: int = 0
    pushes: int = 0
    posts: int = 0
    failures: int = 0


def run_periodic() -> Outcome:
    is_clock_believed = clock.look()
    done = share_out(_find_due(), _attend_to)
    outbox.queue_due()
    sent = outbox.send_due()
    if is_clock_believed:
        _purge()
    return Outcome(
        rounds=done.count(True),
        mails=sent["mail"],
        pushes=sent["push"] + sent["ntfy"],
        posts=sent["chat"],
        failures=done.count(None),
    )


def _purge() -> None:
    outbox.forget_expired()
    telling.forget_old()
    limits.forget_expired()
    quick.forget_unvisited()
    SessionStore.clear_expired()


def _find_due() -> list[int]:
    """Return the ids of the households that are due a repair or a visit.

    Whatever time alone brings waits for a household's next visit, so two indexes find them all.
    """
    to_repair = Household.objects.filter(repairs_asked__gt=0)
    now = timezone.now()
    to_visit = Household.objects.filter(
        Q(next_visit_at__lte=now) | Q(next_visit_at__gt=now + LONGEST_WAIT)
    )
    due = set(to_repair.values_list("pk", flat=True))
    due.update(to_visit.values_list("pk", flat=True))
    return sorted(due)


def _attend_to(household: Household) -> bool | None:
    """Visit the household. Return whether a round was split, or None after a failure."""
    try:
        return _visit(household)
    except (RefusedError, Household.DoesNotExist) as refusal:
        # An admin was first, there is nothing to split, or it has just been deleted.
        logger.debug("No round for household %d: %s", household.pk, refusal)
        return False
    except Exception:
        # One household's trouble must not hold up the others.
        logger.exception("Could not start a round for household %d", household.pk)
        return None


def _visit(household: Household) -> bool:
    """Do the household's due work, and return whether a round was split.

    After a failure the visit stays due, and so it is tried again at the next run.
    """
    if timedelta() < household.next_visit_at - timezone.now() <= LONGEST_WAIT:
        repairing.repair_if_asked(household.pk)
        return False
    _begin_day(household)
    try:
        has_started = _start_round(household)
        has_split_ahead = _split_ahead(household)
    except RefusedError as refusal:
        if refusal.code == Refusal.TOO_MANY:
            announcing.too_many_turns(household)
        _put_off(household, min(timezone.now() + AFTER_A_REFUSAL, _next_visit(household)))
        raise
    _put_off(household, _next_visit(household))
    return has_started or has_split_ahead


def _put_off(household: Household, until: datetime) -> None:
    # A change of settings during the visit may have asked for another.
    unchanged = Household.objects.filter(pk=household.pk, next_visit_at=household.next_visit_at)
    unchanged.update(next_visit_at=until)


def _begin_day(household: Household) -> None:
    """Store what has followed from the passing of time alone."""
    excusing.excuse_turns(household)
    recording.count_today(household)
    quiet.ask(household)
    repairing.repair(household.pk)
    splitting.finish_one_offs(household)


def _next_visit(household: Household) -> datetime:
    midnight = household.end_of(household.today())
    ahead = _time_to_split_ahead(household)
    if ahead and timezone.now() < ahead < midnight:
        return ahead
    return midnight


def _time_to_split_ahead(household: Household) -> datetime | None:
    """Return when to split the next round ahead, or None if it is not to be split ahead.

    Each household has its own time of day, so that the splits do not all come at once.
    """
    today = household.today()
    last = household.rounds.first()
    if not household.auto_start or last is None or not last.starts_on <= today <= last.ends_on:
        return None
    # A step that has no factor in common with the minutes spreads any run of ids evenly.
    minutes = household.pk * 667 % (60 * len(HOURS_TO_SPLIT_AHEAD))
    midnight = household.end_of(last.ends_on - timedelta(DAYS_AHEAD))
    return midnight + timedelta(hours=HOURS_TO_SPLIT_AHEAD.start, minutes=minutes)


def _split_ahead(household: Household) -> bool:
    seen = versions.newest(household)
    moment = _time_to_split_ahead(household)
    if moment is None or timezone.now() < moment:
        return False
    splitting.split(splitting.next_round(household), by=None, seen=seen)
    return True


def _start_round(household: Household) -> bool:
    seen = versions.newest(household)
    today = household.today()
    last = household.rounds.first()
    if not household.auto_start or last is None or last.ends_on >= today:
        return False
    splitting.split(splitting.round_for_today(household, last), by=None, seen=seen)
    return True
