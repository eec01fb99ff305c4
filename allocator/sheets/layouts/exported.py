"""The columns that only an exported list has. They are known by their exact headings."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, timedelta
from typing import Any

from django.utils.translation import gettext as _

from allocator.names import is_emoji
from allocator.sheets.grid import Row
from allocator.sheets.layouts.findings import Findings
from allocator.sheets.notices import quoted
from allocator.sheets.results import Role
from allocator.sheets.words.details import month_number
from allocator.sheets.words.frequencies import read_frequency
from allocator.sheets.words.vocabulary import MONTH, is_blank

HEADINGS: dict[Role, str] = {
    "pin": "Always goes to",
    "standing": "Standing turns",
    "due": "First due",
    "emoji": "Emoji",
}
_YEARS = range(2000, 2100)
# A cell that has lost its format shows a date as the days since this one.
_SERIAL_ZERO = date(1899, 12, 30)


def exported_role(header: str) -> Role | None:
    return next((role for role, own in HEADINGS.items() if own.lower() == header.lower()), None)


def read_exported(row: Row, roles: Mapping[int, Role], findings: Findings) -> dict[str, Any]:
    """Return values for the fields of a `SheetChore`."""
    values: dict[str, Any] = {}
    for column, role in roles.items():
        text = row.at(column)
        if role == "pin":
            values["pinned_to"] = text
        elif role == "standing" and not is_blank(text):
            values["standing"] = _read_standing(row.lines_at(column), row.line, findings)
        elif role == "emoji" and (not text or is_emoji(text)):
            values["emoji"] = text
        elif role == "emoji":
            findings.notice(_("Left out: %(texts)s."), row.line, quoted(text))
        elif role == "due" and (day := _read_day(text)):
            values["first_due"] = day
        elif role == "due" and text:
            message = _("These are no clear date such as 2027-03-04, and were left out: %(texts)s.")
            findings.notice(message, row.line, quoted(text))
    return values


def _read_standing(lines: list[str], line: int, findings: Findings) -> tuple[tuple[int, str], ...]:
    """Read "Mon, Wed: Ada; Fri: Ben". A name may itself have a colon or a semicolon."""
    standing: dict[int, str] = {}
    for entry in re.split(r" ?; ?(?=[^:;]+:)", "; ".join(filter(None, lines))):
        days, _colon, name = (part.strip() for part in entry.partition(":"))
        reading = read_frequency(days, expected=True)
        weekdays = reading.frequency.weekdays if reading else ()
        if name and weekdays and standing.keys().isdisjoint(weekdays):
            standing |= dict.fromkeys(weekdays, name)
        else:
            message = _(
                "A standing turn is written as “Tue: Ada”, once a day. Left out: %(texts)s."
            )
            findings.notice(message, line, quoted(entry))
    return tuple(sorted(standing.items()))


def _read_day(text: str) -> date | None:
    """Return a date in any form that a spreadsheet saves, or None if ambiguous, like 3/4/27."""
    if re.fullmatch(r"[4-6][0-9]{4}", text):
        return _SERIAL_ZERO + timedelta(int(text))
    text = re.sub(r"\d+:[\d:]+", "", text[:40])
    text = re.sub(rf"\b{MONTH}\b", lambda name: f" m{month_number(name[0])} ", text, flags=re.I)
    parts = re.findall(r"m?\d{1,4}", text)
    if len(parts) != 3:
        return None
    first, second, third = parts
    orders = [(third, first, second), (third, second, first)]
    days = set()
    for year, month, day in [(first, second, third)] if len(first) == 4 else orders:
        # A month's name can only be the month, and `int` refuses it anywhere else.
        with suppress(ValueError):
            days.add(
                date(int(year if len(year) != 2 else f"20{year}"), int(month.lstrip("m")), int(day))
            )
    return days.pop() if len(days) == 1 and min(days).year in _YEARS else None
