"""How long the chores take, and whether the household counts that."""

from collections.abc import Iterable, Mapping

from django.db import transaction

from chores_site.households import access
from chores_site.households.models import Chore, Event, Member


@transaction.atomic
def save(minutes: Mapping[int, int | None], *, by: Member) -> None:
    """Turn on counting minutes, and save them by chore id. None confirms the stored value."""
    household = by.household
    access.require_admin(by, household)
    was_counting = not set_counting(True, by=by)
    chores = list(household.current_chores().filter(pk__in=minutes))
    before = {chore.pk: chore.minutes for chore in chores}
    for chore in chores:
        chore.set_minutes(minutes[chore.pk] or chore.minutes)
    Chore.objects.bulk_update(chores, ["minutes", "minutes_guessed"])
    if was_counting and announce(chores, before, by=by):
        household.touch("chores")


@transaction.atomic
def set_counting(counting: bool, *, by: Member) -> bool:
    """Count minutes, or count every turn the same. Return whether that is a change."""
    household = by.household
    access.require_admin(by, household)
    household.lock()
    household.refresh_from_db(fields=["counts_minutes"])
    changed = counting != household.counts_minutes
    household.counts_minutes = counting
    household.ask_for_times = False
    household.save(update_fields=["counts_minutes", "ask_for_times"])
    if changed:
        household.touch("chores")
        Event.record("minutes_on" if counting else "minutes_off", by)
    if changed and counting:
        guessed = estimate_guesses(household.chores.filter(minutes_guessed=True))
        Chore.objects.bulk_update(guessed, ["minutes", "minutes_guessed"])
    return changed


def estimate_guesses(chores: Iterable[Chore]) -> list[Chore]:
    """Replace guessed minutes with those of a starter with a similar name, without saving."""
    chores = list(chores)
    for chore in chores:
        if chore.minutes_guessed:
            chore.set_minutes(None)
    return chores


def announce(chores: Iterable[Chore], before: Mapping[int, int], *, by: Member) -> bool:
    """Tell the household of changed times, which shift work. Return whether there were any."""
    changes = [(c.name, before[c.pk], c.minutes) for c in chores if before[c.pk] != c.minutes]
    if changes and by.household.counts_minutes and by.household.current_members().count() > 1:
        Event.record("times", by, changes=changes)
    return bool(changes)
