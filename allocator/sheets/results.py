"""What the reader hands back, and the corrections that it takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Literal

from django.utils.translation import gettext_lazy as _

from allocator.details import Details
from allocator.frequency import Frequency
from allocator.marks import Mark

if TYPE_CHECKING:
    from django_stubs_ext import StrPromise

# A "marks" column belongs to a person where the rows are chores, and to a chore where the rows are
# people. So a sheet that was read the wrong way round is put right by changing one role.
Role = Literal[
    "chore",
    "person",
    "frequency",
    "ticks",
    "room",
    "note",
    "marks",
    "easy",
    "difficult",
    "rate",
    "rota",
    "minutes",
    "points",
    "time",
    "details",
    "pin",
    "standing",
    "due",
    "emoji",
    "ignore",
]
Numbers = Literal[
    "per_week", "per_day", "per_month", "per_year", "every_days", "every_weeks", "every_months"
]

MARK_ROLES: tuple[Role, ...] = ("marks", "easy", "difficult")

ROLE_LABELS: Mapping[Role, "StrPromise"] = {
    "chore": _("Chore names"),
    "person": _("People’s names"),
    "frequency": _("How often"),
    "ticks": _("Ticks for this day or frequency"),
    "room": _("Room"),
    "note": _("Note"),
    "marks": _("Easy or difficult"),
    "easy": _("Ticks, scores or names that mean easy"),
    "difficult": _("Ticks, scores or names that mean difficult"),
    "rate": _("Rate (easy chores for one difficult one)"),
    "rota": _("Rota for the chore in the heading"),
    "minutes": _("How long it takes"),
    "points": _("Points or effort, as time in proportion"),
    "time": _("Time of day"),
    "details": _("People needed, season and the like"),
    "pin": _("Always goes to"),
    "standing": _("Standing turns"),
    "due": _("First due"),
    "emoji": _("Emoji"),
    "ignore": _("Leave out"),
}
NUMBERS_LABELS: Mapping[Numbers, "StrPromise"] = {
    "per_week": _("times a week"),
    "per_day": _("times a day"),
    "per_month": _("times a month"),
    "per_year": _("times a year"),
    "every_days": _("days between turns"),
    "every_weeks": _("weeks between turns"),
    "every_months": _("months between turns"),
}


class SheetError(ValueError):
    """The input cannot be read. The message names the cause and the fix."""


@dataclass(frozen=True)
class SheetChore:
    name: str
    frequency: Frequency = field(default_factory=Frequency)
    room: str = ""
    note: str = ""
    line: int = 0
    # None where the sheet does not say.
    minutes: int | None = None
    details: Details = field(default_factory=Details)
    # Why it wants checking, as a sentence.
    doubt: str = field(default="", compare=False)
    # The heading that it stands under.
    section: str = field(default="", compare=False)
    # The name of the member whom it always goes to.
    pinned_to: str = ""
    first_due: date | None = None
    # None where the sheet does not say, and empty where it says that there is none.
    emoji: str | None = None
    # Weekdays, each with the name of the member who always has its turns.
    standing: tuple[tuple[int, str], ...] = ()


@dataclass(frozen=True)
class SheetPerson:
    """A person in a sheet. `marks` goes by chore name and leaves out the unmarked chores."""

    name: str
    marks: dict[str, Mark] = field(default_factory=dict)
    rate: int | None = None


@dataclass(frozen=True)
class Column:
    """A column that holds something. One with no heading is called "Column C"."""

    header: str
    role: Role
    samples: tuple[str, ...] = ()


@dataclass(frozen=True)
class Skipped:
    """A row that was left out. `worksheet` is named only where a workbook has several."""

    line: int
    text: str
    reason: str
    worksheet: str = ""
    # The same for rows whose reasons differ only in a name or a number.
    kind: str = field(default="", compare=False)


@dataclass(frozen=True)
class Sheet:
    """A sheet as read. `chores` is empty only where there are `columns` to be corrected."""

    chores: tuple[SheetChore, ...] = ()
    people: tuple[SheetPerson, ...] = ()
    columns: tuple[Column, ...] = ()
    numbers: Numbers | None = None
    notices: tuple[str, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    # The lines that were taken for titles or headings, any of which may be a chore after all.
    headings: tuple[Skipped, ...] = ()
    # The names of the worksheets that hold something, where there are several.
    worksheets: tuple[str, ...] = ()
