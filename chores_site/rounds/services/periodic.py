"""The work that falls due with time. Safe to run twice, or twice at once."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from django.contrib.sessions.backends.db import SessionStore
from django.db.models import Max, QuerySet
from django.utils import timezone

from chores_site.accounts import limits
from chores_site.households.errors import RefusedError
from chores_site.households.models import Household
from chores_site.rounds.models import Round
from chores_site.rounds.services import entries, mail, mending, splitting, versions

logger = logging.getLogger(__name__)


@dataclass
class Outcome:
    rounds: int = 0
    mails: int = 0
    failures: int = 0


def run_periodic() -> Outcome:
    outcome = Outcome()
    # No time zone is more than a day ahead of UTC.
    today = timezone.now().date()
    ended = Household.objects.filter(auto_start=True).alias(last=Max("rounds__ends_on"))
    missed = entries.missed_turns(today + timedelta(1))
    beginning = Round.objects.filter(split_ahead=True, starts_on__lte=today + timedelta(1))
    jobs: list[tuple[Callable[[Household], bool | None], QuerySet[Household]]] = [
        (mending.mend, Household.objects.filter(needs_mending=True)),
        (entries.record_missed, Household.objects.filter(pk__in=missed.values("round__household"))),
        (_refresh_round, Household.objects.filter(rounds__in=beginning)),
        (_start_round, ended.filter(last__lte=today)),
    ]
    for job, household in ((job, household) for job, due in jobs for household in due):
        try:
            outcome.rounds += bool(job(household))
        except (RefusedError, Household.DoesNotExist) as refusal:
            # Another process was first, there is nothing to split, or it has just been deleted.
            logger.debug("No round for household %d: %s", household.pk, refusal)
        except Exception:
            # One household's trouble must not hold up the others.
            logger.exception("Could not start a round for household %d", household.pk)
            outcome.failures += 1
    outcome.mails = mail.send_due()
    limits.forget_expired()
    SessionStore.clear_expired()
    return outcome


def _refresh_round(household: Household) -> bool:
    """On its first day, split a round again if things have changed since it was split ahead."""
    seen, today = versions.newest(household), household.today()
    begun = household.rounds.filter(split_ahead=True, starts_on__lte=today)
    round = begun.first()
    if not round or not begun.update(split_ahead=False):
        return False
    if not household.auto_start or round.ends_on < today or not round.latest().outdated:
        return False
    splitting.split(round, by=None, seen=seen)
    return True


def _start_round(household: Household) -> bool:
    seen = versions.newest(household)
    # The households before this one may have taken a while.
    household.refresh_from_db()
    today, last = household.today(), household.rounds.first()
    if not household.auto_start or last is None or last.ends_on >= today:
        return False
    # After downtime, skip the missed rounds but keep their rhythm.
    late = (today - last.ends_on).days - 1
    starts_on = today - timedelta(late % (7 * household.round_weeks))
    splitting.split(splitting.new_round(household, starts_on), by=None, seen=seen)
    return True
