"""A member's or a household's data, for JSON.

The lists that grow with the years are iterators, which read a few rows at a time.
`json_stream.py` writes them without ever holding one whole.
"""

from collections.abc import Iterator
from typing import Any

from django.db.models import Exists, Model, OuterRef, Q, QuerySet
from django.utils import translation

from allocator.day_times import only_clocks, only_parts
from allocator.frequency import Frequency
from chores_site.accounts.models import User
from chores_site.households import access
from chores_site.households.models import Chore, Member
from chores_site.households.queries import readable_marks
from chores_site.news.models import WelcomeAnswer
from chores_site.rounds.models import Entry, Swap, Turn, Version
from chores_site.rounds.sharing.leavers import Leavers

FORMAT = 1
# A large household's split takes about a megabyte of memory.
ROWS_AT_ONCE, SPLITS_AT_ONCE = 500, 5


def member_data(me: Member) -> dict[str, Any]:
    ids = me.own_ids()
    turns = Turn.objects.filter(holder__in=ids)
    swaps = Swap.objects.filter(Q(giver__in=ids) | Q(taker__in=ids))
    return {
        "format": FORMAT,
        "household": me.household.name,
        "account": me.user and _account(me.user),
        "member": _member(me) | {"rate": me.shown_rate, "email": me.email},
        "answered_offer_of_reminders": WelcomeAnswer.objects.filter(member=me).exists(),
        "marks": [mark for mark in _marks(me) if mark["member_id"] == me.pk],
        "turns": _turns(turns),
        "absences": [_absence(a) for a in me.household.absences.filter(member=me)],
        "swaps": _swaps(swaps, me),
        "entries": _entries(me.household.entries.filter(Q(member__in=ids) | Q(other__in=ids))),
    }


def household_data(me: Member) -> dict[str, Any]:
    """Return what this admin may see: no links, addresses, private marks or leavers' days away."""
    household = me.household
    members = list(household.members.all())
    leavers = Leavers(household, members)
    settings = ("name", "time_zone", "default_rate", "round_weeks", "auto_start", "repeat")
    about = ("id", "name", "room", "note", "emoji", "first_due", "pinned_to_id", "removed_at")
    details = ("kind", "people", "own_for", "season_first", "season_last", "paused")
    scheduling = ("usual_days", "in_turns", "by_calendar", "needed_since")
    turns = Turn.objects.filter(round__household=household)
    return {
        "format": FORMAT,
        "household": _fields(
            household, *settings, "counts_minutes", "start_weekday", "counts_missed_since"
        ),
        "members": [_member(member) for member in members],
        "chores": [
            _fields(chore, *about, "minutes", "minutes_guessed", *details, *scheduling)
            | {"frequency": _frequency(chore.frequency)}
            | _times_and_standing_turns(chore)
            for chore in household.chores.all()
        ],
        "marks": _marks(me),
        "rounds": [
            _fields(round, "id", "starts_on", "ends_on") for round in household.rounds.all()
        ],
        "splits": _splits(me, leavers),
        "turns": _turns(turns),
        "absences": [_absence(absence) for absence in household.absences.all()],
        "swaps": _swaps(Swap.objects.filter(round__household=household), me),
        "entries": _entries(household.entries.all()),
        "events": (
            _fields(event, "day", "kind", "actor", "subject", "changes")
            for event in household.events.iterator(ROWS_AT_ONCE)
            if not leavers.is_given_away_by(event)
        ),
    }


def _fields(row: Model, *names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}


def _times_and_standing_turns(chore: Chore) -> dict[str, Any]:
    return {
        "times_of_day": only_parts(chore.times_of_day),
        "times": only_clocks(chore.times_of_day),
        "standing": [{"weekday": weekday, "member_id": pk} for weekday, pk in chore.standing],
    }


def _frequency(frequency: Frequency) -> dict[str, Any]:
    return {
        "times": frequency.times,
        "every": frequency.every,
        "unit": frequency.unit,
        "weekdays": frequency.weekdays,
        "day_of_month": frequency.day_of_month,
        "nth_weekday": frequency.nth_weekday,
    }


def _account(user: User) -> dict[str, Any]:
    connections = [
        {"issuer": row.provider, "subject": row.uid, "connected_at": row.date_joined}
        for row in user.socialaccount_set.all()
    ]
    account = _fields(user, "username", "email", "date_joined", "language")
    return account | {"connections": connections}


def _member(member: Member) -> dict[str, Any]:
    return _fields(
        member,
        "id",
        "name",
        "is_admin",
        "is_claimable",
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


def _turns(turns: QuerySet[Turn]) -> Iterator[dict[str, Any]]:
    return map(_turn, turns.select_related("holder", "chore").iterator(ROWS_AT_ONCE))


def _turn(turn: Turn) -> dict[str, Any]:
    plan = _fields(turn, "round_id", "chore_id", "day", "last_day", "minutes")
    outcome = _fields(turn, "done_at", "ticked_at", "done_by_id", "skipped_at", "withdrawn_at")
    was_handed_over = turn.holder_id != turn.planned_for_id
    return {
        **plan,
        **outcome,
        "member_id": turn.holder_id,
        "member": turn.holder.name,
        "planned_for_id": turn.planned_for_id if was_handed_over else None,
        "chore": turn.chore.name,
    }


def _entries(entries: QuerySet[Entry]) -> Iterator[dict[str, Any]]:
    who = ("member_id", "member_name", "other_id", "other_name", "chore_id", "chore_name")
    return (
        _fields(entry, "kind", *who, "minutes", "day", "is_gift", "undone_at", "evened")
        | {"paybacks": [_fields(paid, "round_id", "minutes") for paid in entry.paybacks.all()]}
        for entry in entries.prefetch_related("paybacks").iterator(ROWS_AT_ONCE)
    )


def _absence(absence: Model) -> dict[str, Any]:
    return _fields(absence, "member_id", "first_day", "last_day", "days_each_time", "every_weeks")


def _splits(me: Member, leavers: Leavers) -> Iterator[dict[str, Any]]:
    may_read_marks = access.may_read_marks_in(me, me.household)
    later = Version.objects.filter(round=OuterRef("round"), number__gt=OuterRef("number"))
    versions = (
        Version.objects.filter(round__household=me.household)
        .annotate(precedes_days_away=Exists(later.filter(cause="away")))
        .order_by("pk")
    )
    for version in versions.iterator(SPLITS_AT_ONCE):
        split = _fields(version, "round_id", "number", "cause", "made_by", "created_at")
        member_ids = [person["ref"] for person in version.data["people"]]
        split["data"] = version.data if may_read_marks(member_ids) else None
        yield leavers.hide_in(split, precedes_days_away=version.precedes_days_away)


def _swaps(swaps: QuerySet[Swap], me: Member) -> Iterator[dict[str, Any]]:
    rows = swaps.select_related("giver", "taker").iterator(ROWS_AT_ONCE)
    return (_swap(swap, me) for swap in rows)


def _swap(swap: Swap, me: Member) -> dict[str, Any]:
    parties = ("round_id", "giver_id", "taker_id")
    with translation.override(None):
        labels = {"given_label": swap.given, "taken_label": swap.taken}
    message = swap.message if access.may_read_message(me, swap.giver, swap.taker) else ""
    return _fields(swap, *parties, "state", "created_at") | labels | {"message": message}
