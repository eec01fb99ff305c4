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
from chores_site.news.services import outlets, telling
from chores_site.outbox import services as outbox
from chores_site.rounds.balance import services as entries
from chores_site.rounds.daily.services import quiet, reminders, withdrawing
from chores_site.rounds.models import Round
from chores_site.rounds.periodic.sharing_out import share_out
from chores_site.rounds.splitting.services import mending, splitting, versions

logger = logging.getLogger(__name__)


@dataclass
class Outcome:
    rounds: int = 0
    mails: int = 0
    pushes: int = 0
    failures: int = 0


def run_periodic() -> Outcome:
    done = share_out(_find_due(), _attend_to)
    outlets.pass_on_news()
    reminders.queue_due()
    sent = outbox.send_due()
    telling.forget_old()
    limits.forget_expired()
    SessionStore.clear_expired()
    return Outcome(
        rounds=done.count(True), mails=sent["mail"], pushes=sent["push"], failures=done.count(None)
    )


def _find_due() -> list[int]:
    """The households that may have something due. No time zone is over a day ahead of UTC."""
    today = timezone.now().date()
    ended = Household.objects.filter(auto_start=True).alias(last=Max("rounds__ends_on"))
    beginning = Round.objects.filter(split_ahead=True, starts_on__lte=today + timedelta(1))
    return sorted(
        {
            *Household.objects.filter(needs_mending=True).values_list("pk", flat=True),
            *Household.objects.filter(visited_until__lte=timezone.now()).values_list(
                "pk", flat=True
            ),
            *beginning.values_list("household", flat=True),
            *ended.filter(last__lte=today).values_list("pk", flat=True),
        }
    )


def _attend_to(household: Household) -> bool | None:
    """Gives whether a round was split, or None after a failure."""
    try:
        _begin_day(household)
        mending.mend(household)
        return _refresh_round(household) or _start_round(household)
    except (RefusedError, Household.DoesNotExist) as refusal:
        # An admin was first, there is nothing to split, or it has just been deleted.
        logger.debug("No round for household %d: %s", household.pk, refusal)
        return False
    except Exception:
        # One household's trouble must not hold up the others.
        logger.exception("Could not start a round for household %d", household.pk)
        return None


def _begin_day(household: Household) -> None:
    """Once a day: store what has followed from the passing of time alone."""
    if household.visited_until > timezone.now():
        return
    until = household.end_of(household.today())
    quiet.excuse_turns(household)
    entries.count_today(household)
    quiet.ask(household)
    withdrawing.withdraw_stuck(household)
    Household.objects.filter(pk=household.pk).update(visited_until=until)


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
    today, last = household.today(), household.rounds.first()
    if not household.auto_start or last is None or last.ends_on >= today:
        return False
    splitting.split(splitting.round_for_today(household, last), by=None, seen=seen)
    return True
