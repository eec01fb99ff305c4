"""A member's or a household's data, for JSON."""

from typing import Any

from django.db.models import Model, Q, QuerySet
from django.utils import translation

from allocator.frequency import Frequency
from chores_site.households import access
from chores_site.households.models import Member
from chores_site.households.queries import readable_marks
from chores_site.rounds.models import Entry, Swap, Turn, Version

FORMAT = 1


def member_data(me: Member) -> dict[str, Any]:
    ids = me.own_ids()
    turns = Turn.objects.filter(holder__in=ids).select_related("holder", "chore")
    swaps = Swap.objects.filter(Q(giver__in=ids) | Q(taker__in=ids))
    return {
        "format": FORMAT,
        "household": me.household.name,
        "account": me.user and _fields(me.user, "username", "email", "date_joined", "language"),
        "member": _member(me) | {"rate": me.shown_rate, "email": me.email},
        "marks": [mark for mark in _marks(me) if mark["member_id"] == me.pk],
        "turns": [_turn(turn) for turn in turns],
        "absences": [_absence(a) for a in me.household.absences.filter(member=me)],
        "swaps": _swaps(swaps, me),
        "entries": _entries(me.household.entries.filter(Q(member__in=ids) | Q(other__in=ids))),
    }


def household_data(me: Member) -> dict[str, Any]:
    """Only what this admin may see on the site: no links, addresses or marks still private."""
    household = me.household
    may_read_marks = access.may_read_marks_in(me, household)
    settings = ("name", "time_zone", "default_rate", "round_weeks", "auto_start", "repeat")
    about = ("id", "name", "room", "note", "emoji", "first_due", "pinned_to_id", "removed_at")
    details = ("kind", "people", "own_for", "season_first", "season_last", "paused")
    habits = ("times_of_day", "usual_days", "in_turns", "by_calendar")
    turns = Turn.objects.filter(round__household=household).select_related("holder", "chore")
    return {
        "format": FORMAT,
        "household": _fields(
            household, *settings, "counts_minutes", "start_weekday", "counts_missed_since"
        ),
        "members": [_member(member) for member in household.members.all()],
        "chores": [
            _fields(chore, *about, "minutes", "minutes_guessed", *details, *habits)
            | {"frequency": _frequency(chore.frequency)}
            for chore in household.chores.all()
        ],
        "marks": _marks(me),
        "rounds": [
            _fields(round, "id", "starts_on", "ends_on") for round in household.rounds.all()
        ],
        "splits": [
            _split(version, with_data=may_read_marks(version.member_ids))
            for version in Version.objects.filter(round__household=household).order_by("pk")
        ],
        "turns": [_turn(turn) for turn in turns],
        "absences": [_absence(absence) for absence in household.absences.all()],
        "swaps": _swaps(Swap.objects.filter(round__household=household), me),
        "entries": _entries(household.entries.all()),
        "events": [
            _fields(e, "day", "kind", "actor", "subject", "changes") for e in household.events.all()
        ],
    }


def _fields(row: Model, *names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}


def _frequency(frequency: Frequency) -> dict[str, Any]:
    return {
        "times": frequency.times,
        "every": frequency.every,
        "unit": frequency.unit,
        "weekdays": frequency.weekdays,
        "day_of_month": frequency.day_of_month,
        "nth_weekday": frequency.nth_weekday,
    }


def _member(member: Member) -> dict[str, Any]:
    return _fields(
        member,
        "id",
        "name",
        "is_admin",
        "share_percent",
        "ticking",
        "busy_days",
        "joined_on",
        "removed_at",
    )


def _marks(me: Member) -> list[dict[str, Any]]:
    return [
        _fields(mark, "member_id", "chore_id", "value") | {"chore": mark.chore.name}
        for mark in readable_marks(me, me.household.chores.all())
    ]


def _turn(turn: Turn) -> dict[str, Any]:
    plan = _fields(turn, "round_id", "chore_id", "day", "last_day", "minutes")
    outcome = _fields(turn, "done_at", "done_by_id", "skipped_at", "withdrawn_at")
    was_handed_over = turn.holder_id != turn.planned_for_id
    return {
        **plan,
        **outcome,
        "member_id": turn.holder_id,
        "member": turn.holder.name,
        "planned_for_id": turn.planned_for_id if was_handed_over else None,
        "chore": turn.chore.name,
    }


def _entries(entries: QuerySet[Entry]) -> list[dict[str, Any]]:
    who = ("member_id", "member_name", "other_id", "other_name", "chore_id", "chore_name")
    return [
        _fields(entry, "kind", *who, "minutes", "day", "is_gift", "undone_at", "evened")
        | {"paybacks": [_fields(paid, "round_id", "minutes") for paid in entry.paybacks.all()]}
        for entry in entries.prefetch_related("paybacks")
    ]


def _absence(absence: Model) -> dict[str, Any]:
    return _fields(absence, "member_id", "first_day", "last_day", "days_each_time", "every_weeks")


def _split(version: Version, *, with_data: bool) -> dict[str, Any]:
    about = _fields(version, "round_id", "number", "cause", "made_by", "created_at")
    return about | {"data": version.data if with_data else None}


def _swaps(swaps: QuerySet[Swap], me: Member) -> list[dict[str, Any]]:
    return [_swap(swap, me) for swap in swaps.select_related("giver", "taker")]


def _swap(swap: Swap, me: Member) -> dict[str, Any]:
    parties = ("round_id", "giver_id", "taker_id")
    with translation.override(None):
        labels = {"given_label": swap.given, "taken_label": swap.taken}
    message = swap.message if access.may_read_message(me, swap.giver, swap.taker) else ""
    return _fields(swap, *parties, "state", "created_at") | labels | {"message": message}
