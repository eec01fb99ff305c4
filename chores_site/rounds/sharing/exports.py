"""A round as rows for a spreadsheet, or as text for a chat."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from allocator.explanation.dates import write_day
from allocator.explanation.words import duration
from allocator.names import isolated, tidy
from chores_site.households.models import Member
from chores_site.households.queries import listed_members
from chores_site.rounds.models import Round, Turn


@dataclass(frozen=True)
class DayList:
    member: Member
    minutes: int
    chores: list[tuple[str, str]]


def lists_with_days(round: Round) -> list[DayList]:
    """Return each member's chores, each with its days in words, as in "Mon, Thu × 2"."""
    style = "in_week" if len(round.days) <= 7 else "in_month"
    words = {day: write_day(day, style) for day in round.days}
    members = listed_members(round.household)
    days: dict[int, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    minutes = Counter[int]()
    rows = round.turns.in_the_plan().order_by("chore", "day")
    for holder_id, name, day, time in rows.values_list("holder", "chore__name", "day", "minutes"):
        member_id = members[holder_id].pk
        days[member_id][name][words[day]] += 1
        if time:
            minutes[member_id] += time
    lists = []
    for member_id, days_by_chore in sorted(days.items()):
        chores = [(name, _in_words(on)) for name, on in days_by_chore.items()]
        lists.append(DayList(members[member_id], minutes[member_id], chores))
    return lists


def _in_words(days: Counter[str]) -> str:
    return ", ".join(day if count == 1 else f"{day} × {count}" for day, count in days.items())


def round_rows(round: Round) -> list[list[str | int | date]]:
    header = [
        _("Day"),
        _("Member"),
        _("Chore"),
        _("Room"),
        _("Due by"),
        pgettext("heading of a column", "Done"),
        _("Minutes"),
    ]
    rows: list[list[str | int | date]] = [[*header]]
    has_minutes = False
    for turn in round.turns.not_withdrawn().select_related("holder", "chore"):
        rows.append(_turn_row(turn))
        if turn.minutes:
            has_minutes = True
    if has_minutes:
        return rows
    return [row[:-1] for row in rows]


def _turn_row(turn: Turn) -> list[str | int | date]:
    return [
        turn.day,
        turn.holder.name,
        turn.chore.name,
        turn.chore.room,
        turn.last_day,
        _outcome(turn),
        turn.minutes or "",
    ]


def _outcome(turn: Turn) -> str:
    if turn.done_at:
        return _("yes")
    return _("skipped") if turn.skipped_at else ""


def round_text(round: Round) -> str:
    lines = [f"{_line(round.household.name)}: {round}"]
    for own in lists_with_days(round):
        heading = _line(own.member.name)
        if own.minutes:
            heading += f" ({duration(own.minutes)})"
        lines += ["", heading]
        lines += [f"• {_line(name)}: {days}" for name, days in own.chores]
    return "\n".join(lines) + "\n"


def _line(name: str) -> str:
    return isolated(tidy(name))
