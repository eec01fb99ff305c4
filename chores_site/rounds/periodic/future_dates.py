"""Putting right the dates that were stored while the clock was ahead.

A date that records what has happened cannot be later than now, and is brought back to now: a member
who joined "in May" has joined today. A date that is a plan may well lie ahead, and stays.
"""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import DateTimeField, Exists, Max, Min, Model, OuterRef, Q, QuerySet

from chores_site.households import rhythm
from chores_site.households.models import Chore, Event, Household, Member
from chores_site.news.models import Device, News
from chores_site.rounds.models import (
    Absence,
    CountedDays,
    Entry,
    Pulse,
    Round,
    SentReminder,
    Swap,
    Turn,
    Version,
)
from chores_site.rounds.periodic.jumps import Note

# Each model with the path to its household, and its fields that record when something happened.
RECORDED: list[tuple[type[Model], str, tuple[str, ...]]] = [
    (Household, "pk", ("created_at", "counts_missed_since")),
    (Member, "household", ("joined_on", "removed_at", "email_since")),
    (
        Chore,
        "household",
        ("planned_from", "last_done_on", "needed_since", "changed_at", "removed_at"),
    ),
    (Event, "household", ("day",)),
    (Version, "round__household", ("created_at",)),
    (
        Turn,
        "round__household",
        ("done_at", "ticked_at", "skipped_at", "withdrawn_at", "changed_at"),
    ),
    (Swap, "round__household", ("created_at",)),
    (Entry, "household", ("needed_since", "undone_at")),
    (CountedDays, "household", ("last_day",)),
    (News, "member__household", ("read_at",)),
    (Device, "member__household", ("created_at",)),
]
# The other dates: plans, and those that recovery deals with in a way of their own. A test fails
# for a date that is in neither list.
PLANNED: set[tuple[type[Model], str]] = {
    (model, name)
    for model, names in (
        (Household, ("next_visit_at", "busy_until")),
        (Member, ("remind_at",)),
        (Chore, ("first_due",)),
        (Round, ("starts_on", "ends_on")),
        (Turn, ("falls_on", "day", "first_day", "last_day", "next_day")),
        (Swap, ("given_day", "taken_day")),
        (Absence, ("first_day", "last_day")),
        (Entry, ("day",)),
        (CountedDays, ("first_day",)),
        (News, ("created_at",)),
        (SentReminder, ("created_at",)),
        (Pulse, ("ran_at", "jumped_from", "doubted_until")),
    )
    for name in names
}


def bring_back(households: QuerySet[Household], now: datetime) -> set[int]:
    """Set each record that lies ahead to now. Return the ids of the households that had any."""
    changed: set[int] = set()
    for in_zone, today in _by_time_zone(households, now):
        CountedDays.objects.filter(household__in=in_zone, first_day__gt=today).delete()
        for rows, path, name in _list_records():
            is_instant = isinstance(rows.model._meta.get_field(name), DateTimeField)
            latest = now if is_instant else today
            ahead = rows.filter(**{f"{path}__in": in_zone, f"{name}__gt": latest})
            changed.update(ahead.values_list(path, flat=True))
            ahead.update(**{name: latest})
    return changed


def _list_records() -> Iterator[tuple[QuerySet[Any], str, str]]:
    """Yield rows, the path to their household, and a field of theirs that cannot lie ahead."""
    for model, path, names in RECORDED:
        for name in names:
            yield model._default_manager.all(), path, name
    # Any other entry has the day of its turn.
    yield Entry.objects.filter(kind=Entry.Kind.EXTRA), "household", "day"
    # Sitting out begins on the day on which it is set.
    sitting_out = Absence.objects.filter(last_day=Absence.UNTIL_BACK, every_weeks=0)
    yield sitting_out, "household", "first_day"


def reopen_turns(households: QuerySet[Household], now: datetime) -> set[int]:
    """Undo what the passing of time did to turns too early. Return the ids of their rounds."""
    dealt_again = Turn.objects.not_withdrawn().filter(chore=OuterRef("chore"), ref=OuterRef("ref"))
    withdrawn = Turn.objects.filter(
        ~Exists(dealt_again), round__household__in=households, withdrawn_at__gt=now
    )
    round_ids = set(withdrawn.values_list("round", flat=True))
    withdrawn.update(withdrawn_at=None)
    for in_zone, today in _by_time_zone(households, now):
        not_over = Turn.objects.filter(round__household__in=in_zone, last_day__gte=today)
        not_over.filter(excused=True).update(excused=False)
    return round_ids


def forget_first_days(households: QuerySet[Household], before: Note, now: datetime) -> set[int]:
    """Clear the first days that a wrong clock gave chores, so that planning chooses anew.

    Return the ids of their households.
    """
    is_fresh = Q(rounds__versions__cause__in=Version.FRESH)
    is_past = Q(rounds__versions__created_at__lte=now)
    is_ahead = Q(rounds__versions__created_at__gt=now)
    splits = households.annotate(
        last_true=Max("rounds__versions__created_at", filter=is_fresh & is_past),
        first_wrong=Min("rounds__versions__created_at", filter=is_ahead),
    )
    times = {row.pk: (row.last_true, row.first_wrong) for row in splits}
    chores = Chore.objects.filter(household__in=households, first_due__gt=now.date())
    changed = set()
    for chore in chores.select_related("household"):
        last_true_split, first_wrong_split = times[chore.household_id]
        if before["first_days"].get(str(chore.pk)) == str(chore.first_due):
            continue
        if last_true_split and chore.changed_at < last_true_split:
            # The chore already had its first day at that split, when the clock was right.
            continue
        wrong_time = first_wrong_split or chore.changed_at
        if wrong_time > now and _counts_from(chore, wrong_time):
            Chore.objects.filter(pk=chore.pk).update(first_due=None)
            changed.add(chore.household_id)
    return changed


def _counts_from(chore: Chore, wrong_time: datetime) -> bool:
    """Return whether the chore's first day looks as if it was worked out at that time.

    Planning chooses a day from then on, and a change of frequency one up to a period before. A day
    that is less than a period from today does no harm, and is more likely a member's own choice.
    """
    if chore.first_due is None or not rhythm.needs_anchor(chore.frequency):
        return False
    household = chore.household
    if chore.first_due >= household.local(wrong_time).date():
        return True
    period = timedelta(rhythm.gap(chore.frequency))
    is_a_period_before = chore.first_due + period >= household.local(wrong_time).date()
    return is_a_period_before and chore.first_due > household.today() + period


def _by_time_zone(
    households: QuerySet[Household], now: datetime
) -> Iterator[tuple[QuerySet[Household], date]]:
    """Yield the households of each time zone, with the day that it is there."""
    for zone in set(households.values_list("time_zone", flat=True)):
        yield households.filter(time_zone=zone), now.astimezone(ZoneInfo(zone)).date()
