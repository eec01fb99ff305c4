"""Notes of the state before the clock jumped ahead, which the rows would not show afterwards.

An offer that has lapsed does not say when, and a chore's first day does not say who chose it. So at
each jump, the pulse notes the offers that were open and the first days that were still to come.
"""

from datetime import datetime
from typing import TypedDict

from django.db.models import QuerySet

from chores_site.households.models import Chore, Household
from chores_site.rounds.models import Pulse, Swap, Version

# A site that is switched on once a week jumps at every start.
NOTES_KEPT = 12


class Note(TypedDict):
    # The last run before the jump, as a timestamp.
    ran_at: float
    open_offers: list[int]
    # ISO dates, by the chore's id.
    first_days: dict[str, str]


def add_note(pulse: Pulse, *, jumped_by: datetime) -> list[Note]:
    """Return the pulse's notes, with one for the jump that has just been noticed.

    A page may have been quicker than the periodic work, so changes after `jumped_by` are left out.
    """
    split_since = Version.objects.filter(created_at__gt=jumped_by).values("round__household")
    chores = Chore.objects.filter(first_due__gt=pulse.ran_at.date(), changed_at__lte=jumped_by)
    first_days = chores.exclude(household__in=split_since).values_list("pk", "first_due")
    offers = Swap.objects.filter(state=Swap.State.OFFERED)
    note = Note(
        ran_at=pulse.ran_at.timestamp(),
        open_offers=list(offers.values_list("pk", flat=True)),
        first_days={str(pk): str(day) for pk, day in first_days},
    )
    return [*pulse.before_jumps, note][-NOTES_KEPT:]


def find_note(pulse: Pulse, now: datetime) -> Note:
    """Return the note of the last jump that began before now, or else an empty one."""
    notes: list[Note] = pulse.before_jumps
    for note in reversed(notes):
        if note["ran_at"] <= now.timestamp():
            return note
    return Note(ran_at=now.timestamp(), open_offers=[], first_days={})


def reopen_offers(households: QuerySet[Household], before: Note) -> set[int]:
    """Reopen the offers that have lapsed since the note, and return their households' ids.

    The caller then ends those that are dead by the right clock too.
    """
    lapsed = Swap.objects.filter(
        pk__in=before["open_offers"], state=Swap.State.LAPSED, round__household__in=households
    )
    changed = set(lapsed.values_list("round__household", flat=True))
    lapsed.update(state=Swap.State.OFFERED)
    return changed
