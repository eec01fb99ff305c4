"""A round as rows for a spreadsheet, or as text for a chat."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from operator import itemgetter

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from allocator.explanation.dates import write_day
from allocator.explanation.words import duration
from allocator.names import isolated, tidy
from chores_site.households.models import Member
from chores_site.households.queries import listed_members
from chores_site.rounds.models import Round


@dataclass(frozen=True)
class DayList:
    member: Member
    minutes: int
    chores: list[tuple[str, str]]


def lists_with_days(round: Round) -> list[DayList]:
    """Each member's chores, each with its days in words, as in "Mon, Thu × 2"."""
    style = "in_week" if len(round.days) <= 7 else "in_month"
    words = {day: write_day(day, style) for day in round.days}
    turns_in_order = round.turns.in_the_plan().order_by("chore", "day")
    members, found = listed_members(round.household), []
    rows = [
        (members[holder].pk, name, day, minutes)
        for holder, name, day, minutes in turns_in_order.values_list(
            "holder", "chore__name", "day", "minutes"
        )
    ]
    for member_id, group in groupby(sorted(rows, key=itemgetter(0)), itemgetter(0)):
        own, chores = list(group), []
        for name, turns in groupby(own, itemgetter(1)):
            days = Counter(words[turn[2]] for turn in turns)
            chores.append((name, ", ".join(d if n == 1 else f"{d} × {n}" for d, n in days.items())))
        found.append(DayList(members[member_id], sum(turn[3] or 0 for turn in own), chores))
    return found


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
    rows: list[list[str | int | date]] = [
        [
            t.day,
            t.holder.name,
            t.chore.name,
            t.chore.room,
            t.last_day,
            _("yes") if t.done_at else _("skipped") if t.skipped_at else "",
            t.minutes or "",
        ]
        for t in round.turns.not_withdrawn().select_related("holder", "chore")
    ]
    width = len(header) if any(row[-1] for row in rows) else len(header) - 1
    return [[*header[:width]], *(row[:width] for row in rows)]


def round_text(round: Round) -> str:
    lines = [f"{_line(round.household.name)}: {round}"]
    for own in lists_with_days(round):
        lines += [
            "",
            _line(own.member.name) + (f" ({duration(own.minutes)})" if own.minutes else ""),
        ]
        lines += [f"• {_line(name)}: {days}" for name, days in own.chores]
    return "\n".join(lines) + "\n"


def _line(name: str) -> str:
    return isolated(tidy(name))
