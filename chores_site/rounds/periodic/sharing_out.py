"""Sharing households out among the processes that do the periodic work.

A process claims one household at a time with a lease. It holds the row's lock only for the claim,
since members' own writes would otherwise wait for a whole search.
"""

import threading
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import TypeVar

from django.db import connection, transaction
from django.utils import timezone

from chores_site.households.models import Household

Result = TypeVar("Result")

# After this long, the process that has a household is taken to have died.
LEASE = timedelta(minutes=5)
# A household that takes longer, in seconds, is left to itself while another thread goes on.
PATIENCE = 5.0
MOST_THREADS = 4


def share_out(ids: Iterable[int], job: Callable[[Household], Result]) -> list[Result]:
    """Do the job for each household that no other process has, or has had since this began."""
    waiting, began = deque(ids), timezone.now()
    results: list[Result] = []

    def work(threads: int) -> None:
        while household := _claim_next(waiting, began):
            relief = threading.Timer(PATIENCE, work_aside, [threads + 1])
            relief.daemon = True
            if threads < MOST_THREADS:
                relief.start()
            try:
                results.append(job(household))
            finally:
                relief.cancel()
                Household.objects.filter(pk=household.pk).update(busy_until=timezone.now())
            if threads < MOST_THREADS:
                relief.join()

    def work_aside(threads: int) -> None:
        try:
            work(threads)
        finally:
            connection.close()

    work(1)
    return results


def _claim_next(waiting: deque[int], began: datetime) -> Household | None:
    with suppress(IndexError):
        while True:
            row, now = Household.objects.filter(pk=waiting.popleft()), timezone.now()
            # A lease from further ahead is one from before the clock was put back.
            free = row.exclude(busy_until__gt=began, busy_until__lte=now + 2 * LEASE)
            with transaction.atomic():
                if household := free.select_for_update(
                    skip_locked=True, no_key=connection.features.has_select_for_no_key_update
                ).first():
                    row.update(busy_until=now + LEASE)
                    return household
    return None
