"""Sharing households out among the processes that do the periodic work.

A process claims one household at a time with a lease. It holds the row's lock only for the claim,
since members' own writes would otherwise wait for a whole search.
"""

import threading
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime, timedelta
from time import monotonic
from typing import Generic, TypeVar

from django.db import connection, transaction
from django.utils import timezone

from chores_site.households.models import Household

Result = TypeVar("Result")

# After this long, the process that has a household is taken to have died.
LEASE = timedelta(minutes=5)
# If one household takes more seconds than this, a spare thread goes on with the others.
PATIENCE = 5.0
SPARE_THREADS = 3


def share_out(ids: Iterable[int], job: Callable[[Household], Result]) -> list[Result]:
    """Do the job for each household that no other process has, or has had since this began.

    The calling thread does them all, unless one is slow. Searches that run side by side would
    only take time from each other's budgets.
    """
    queue = _Queue(ids, job)
    if not queue.waiting:
        return []
    with ThreadPoolExecutor(SPARE_THREADS) as pool:
        spares = [pool.submit(queue.stand_by) for _ in range(SPARE_THREADS)]
        try:
            queue.work()
        finally:
            queue.is_over.set()
    for spare in spares:
        spare.result()
    return queue.results


class _Queue(Generic[Result]):
    def __init__(self, ids: Iterable[int], job: Callable[[Household], Result]) -> None:
        self.waiting = deque(ids)
        self.job = job
        self.began = timezone.now()
        self.results: list[Result] = []
        self.is_over = threading.Event()
        self._lock = threading.Lock()
        self._last_start = monotonic()

    def work(self) -> None:
        while household := _claim_next(self.waiting, self.began):
            self._last_start = monotonic()
            try:
                self.results.append(self.job(household))
            finally:
                Household.objects.filter(pk=household.pk).update(busy_until=timezone.now())

    def stand_by(self) -> None:
        """Join in once no household has been started for a while."""
        while not self.is_over.wait(PATIENCE / 5):
            if self._is_needed():
                try:
                    return self.work()
                finally:
                    connection.close()
        return None

    def _is_needed(self) -> bool:
        """Return whether the work has stalled. Only one spare thread at a time gets True."""
        with self._lock:
            if not self.waiting or monotonic() < self._last_start + PATIENCE:
                return False
            self._last_start = monotonic()
            return True


def _claim_next(waiting: deque[int], began: datetime) -> Household | None:
    with suppress(IndexError):
        while True:
            row = Household.objects.filter(pk=waiting.popleft())
            now = timezone.now()
            # A lease that ends further ahead was taken before the clock was put back.
            free = row.exclude(busy_until__gt=began, busy_until__lte=now + 2 * LEASE)
            with transaction.atomic():
                no_key = connection.features.has_select_for_no_key_update
                household = free.select_for_update(skip_locked=True, no_key=no_key).first()
                if household:
                    row.update(busy_until=now + LEASE)
                    return household
    return None
