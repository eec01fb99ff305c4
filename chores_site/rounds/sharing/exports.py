"""A round as rows for a spreadsheet, or as text for a chat."""

from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from allocator.explanation.words import duration
from allocator.names import isolated, tidy
from chores_site.rounds import queries
from chores_site.rounds.models import Round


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
            t.member.name,
            t.chore.name,
            t.chore.room,
            t.last_day,
            _("yes") if t.done_at else _("skipped") if t.skipped_at else "",
            t.minutes or "",
        ]
        for t in round.turns.select_related("member", "chore")
    ]
    width = len(header) if any(row[-1] for row in rows) else len(header) - 1
    return [[*header[:width]], *(row[:width] for row in rows)]


def round_text(round: Round) -> str:
    lines = [f"{_line(round.household.name)}: {round}"]
    for own in queries.lists_with_days(round):
        lines += [
            "",
            _line(own.member.name) + (f" ({duration(own.minutes)})" if own.minutes else ""),
        ]
        lines += [f"• {_line(name)}: {days}" for name, days in own.chores]
    return "\n".join(lines) + "\n"


def _line(name: str) -> str:
    return isolated(tidy(name))
