"""The work that falls due with time. Safe to run twice, or twice at once."""

import logging
from dataclasses import dataclass
from datetime import timedelta

from django.contrib.sessions.backends.db import SessionStore
from django.db.models import Max
from django.utils import timezone

from chores_site.accounts import limits
from chores_site.households.errors import RefusedError
from chores_site.households.models import Household
from chores_site.rounds.services import mail, splitting, versions

logger = logging.getLogger(__name__)


@dataclass
class Outcome:
    rounds: int = 0
    mails: int = 0
    failures: int = 0


def run_periodic() -> Outcome:
    outcome = Outcome()
    # No time zone is more than a day ahead of UTC.
    ended = Household.objects.filter(auto_start=True).alias(last=Max("rounds__ends_on"))
    for household in ended.filter(last__lte=timezone.now().date()):
        try:
            outcome.rounds += _start_round(household)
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
