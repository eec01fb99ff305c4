"""A table whose rows are chores, with any marks in a column for each person."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from django.utils.translation import gettext as _

from allocator.details import Details
from allocator.names import name_key
from allocator.sheets.grid import Row, mostly
from allocator.sheets.layouts import doubts
from allocator.sheets.layouts.exported import read_exported
from allocator.sheets.layouts.extras import Extras
from allocator.sheets.layouts.findings import FoundPerson, Said, within
from allocator.sheets.layouts.marking import (
    Cell,
    listed,
    lists_names,
    mark_the_rest,
    record_marks,
    record_rate,
)
from allocator.sheets.layouts.repeats import days_of, look_like_dates
from allocator.sheets.layouts.roles import row_kind
from allocator.sheets.layouts.schedules import Schedule, column_frequency
from allocator.sheets.layouts.sections import Sections, heading_frequency, heading_room
from allocator.sheets.layouts.tables import Table
from allocator.sheets.layouts.things import find_things
from allocator.sheets.layouts.times import TimeCells
from allocator.sheets.notices import quoted
from allocator.sheets.results import MARK_ROLES, Numbers, Role
from allocator.sheets.words.frequencies import read_frequency
from allocator.sheets.words.marks import names_in
from allocator.sheets.words.typed import Typed, read_typed
from allocator.sheets.words.vocabulary import (
    header_kind,
    is_blank,
    is_total,
    says,
    sounds_like_chore,
)
from allocator.sheets.words.weekdays import heading_days


@dataclass(frozen=True)
class Group:
    """One column of chore names, with the columns that belong to it."""

    name: int
    roles: dict[int, Role]
    alone: bool

    def columns(self, *roles: Role) -> list[int]:
        return [column for column, role in self.roles.items() if role in roles]


def read_chore_table(
    table: Table, roles: Sequence[Role], numbers: Numbers | None, sections: Sections
) -> None:
    """Read the chores of a table, which may hold several lists side by side.

    Each list has the columns up to the next, and shares those before the first.
    """
    names = [column for column, role in enumerate(roles) if role == "chore"]
    for name, stop in zip(names, [*names[1:], len(roles)], strict=True):
        own = {column: roles[column] for column in (*range(names[0]), *range(name, stop))}
        _Reader(table, Group(name, own, len(names) == 1), numbers, sections).read()


class _Reader:
    def __init__(
        self, table: Table, group: Group, numbers: Numbers | None, outer: Sections
    ) -> None:
        findings = outer.findings
        self.table, self.group, self.findings = table, group, findings
        self.sections = Sections(findings, outer)
        self.often = group.columns("frequency")
        self.rows = [row for row in table.rows if group.alone or row.at(group.name)]
        self.extras = Extras(table, group.roles)
        self.rows = [self.extras.take(row) for row in self.rows]
        data = [row for row in self.rows if row.at(group.name) and not self._aside(row)]
        self.schedule = Schedule(table, self.often, group.columns("ticks"), data, numbers, findings)
        sizes = group.columns("minutes") or group.columns("points")
        self.times = {
            i: TimeCells(
                table.label(i),
                [row.at(i) for row in data],
                findings,
                points=group.roles[i] == "points",
            )
            for i in sizes[:1]
        }
        marks = group.columns(*MARK_ROLES)
        self.who = group.columns("person")[:1] if len(marks) == 1 else []
        self.lists = [i for i in marks if lists_names(data, i, group.roles[i])]
        self.marks = [i for i in marks if i not in self.lists]
        self.people = {} if self.who else self._people()
        self.cells: list[Cell] = []
        self.dates = {} if marks else _dates(table, group)
        self.has_unread_dates = not self.dates and _has_dates(table, group)
        self.things = find_things(table, group.roles, group.name) if group.alone else {}
        # "Day | Tasks": a row is a day, not a chore, and its cell may hold a few.
        by_day = header_kind(table.headers[0]) == "day" and not marks and group.name > 0
        self.is_planner = not group.alone or by_day
        # A list that was pasted twice repeats most of its rows, and means nothing by that.
        copies = Counter(row.text for row in data)
        self.is_doubled = mostly(list(copies), lambda text: copies[text] > 1)
        self.seen: set[tuple[str, ...]] = set()
        self.rota_doubt = ""
        if not (self.often or marks):
            self.rota_doubt = doubts.about_rota(data, group.name, group.columns("ignore"))
        # What the heading of the names' own column says.
        header = table.headers[group.name]
        self.said = column_frequency(table, group.name, heading_days(table.headers))
        self.room = heading_room(header) if header_kind(header) != "room" else ""
        # A room or frequency before the name is often written once for a whole group of rows.
        self.above = {
            i: ""
            for i in group.columns("room", "frequency", "person")
            if _is_grouped(table.rows, i, group.name)
        }

    def read(self) -> None:
        for row in self.table.above[-1:]:
            if heading_room(row.text) or heading_frequency(row.text):
                self.sections.enter(row.text, row.line)
        for at, row in enumerate(self.rows):
            below = self.rows[at + 1] if at + 1 < len(self.rows) else None
            if row_kind(row) == "rate" and self.people and not self._is_exact(row):
                for column, person in self.people.items():
                    record_rate(person, row.at(column), row.line, self.findings)
            elif reason := self._aside(row):
                self.findings.skip(row.line, row.text, reason)
            elif self._enter_section(row, below):
                self.said, self.room = None, ""
            else:
                self.sections.reach(0)
                self._read_row(self._filled_down(row))
        record_marks(self.cells, self.findings)
        if self.lists:
            roles = [self.group.roles[i] for i in self.group.columns(*MARK_ROLES)]
            mark_the_rest(self.findings.people.values(), roles, self.findings)

    def _people(self) -> dict[int, FoundPerson]:
        people: dict[int, FoundPerson] = {}
        line, seen = self.table.header_line or 1, set()
        names = names_in([self.table.label(column) for column in self.marks])
        for column, name in zip(self.marks, names, strict=True):
            rated = re.fullmatch(r"(.+) \((?:rate:? ?|p ?= ?|[x×])(\d+)\)", name, re.I)
            name = rated[1] if rated else name
            if name_key(name) in seen:
                message = _("Columns with one name were read as different people: %(texts)s.")
                self.findings.notice(message, line, quoted(name))
                name = next(n for k in range(2, 999) if name_key(n := f"{name} {k}") not in seen)
            seen.add(name_key(name))
            people[column] = self.findings.person(name, line)
            if rated:
                record_rate(people[column], rated[2], line, self.findings)
        return people

    def _is_exact(self, row: Row) -> bool:
        """Return whether the row has a name and a frequency in words.

        Such a name is taken as it stands, even "Total".
        """
        return bool(row.at(self.group.name)) and any(read_frequency(row.at(i)) for i in self.often)

    def _aside(self, row: Row) -> str:
        """Return why a row is about the table and not one of its chores, or ""."""
        if self._is_exact(row):
            return ""
        if self.table.repeats_header(row):
            return _("It repeats the headings.")
        if is_total(row.cells[row.start]) or is_total(row.at(self.group.name)):
            return _("It looks like a total.")
        if len(row.filled) == 1 and re.match(
            r"(notes?|key|legend|nb|source)\s?:|# |(last updated|exported|generated|printed)\b"
            r"|page \d|\(?\d+ (rows|records)\b|end of (report|list)",
            row.text,
            re.I,
        ):
            return _("It looks like a remark, not a chore.")
        return ""

    def _enter_section(self, row: Row, below: Row | None) -> bool:
        text, role = row.filled[0], self.group.roles.get(row.start)
        # A section's row may repeat the other headings: "Monthly chores | Who".
        own = {
            cell
            for cell, header in zip(row.cells, self.table.headers, strict=False)
            if cell != header
        }
        if own - {text, ""} or (row.start > self.group.name and not self.group.alone):
            return False
        if self._is_exact(row):
            return False
        known = heading_room(text) or heading_frequency(text)
        if row.start != self.group.name:
            if role == "room" or (known and role != "note"):
                self.sections.enter(text, row.line, is_a_room=role == "room")
                self.above = {i: "" if i == row.start else self.above[i] for i in self.above}
                return True
            return False
        if below is None or (not below.at(self.group.name) and not heading_frequency(text)):
            return False
        fuller = len(below.filled) > 1 or heading_frequency(below.text)
        capitals = text.isupper() and not below.at(self.group.name).isupper()
        marked = text.endswith(":") or (fuller and capitals and len(text) > 3)
        # Among "Bathroom" and "Hall" with marks, a bare "Kitchen" is a chore that has none yet.
        over_chores = not heading_room(below.at(self.group.name)) and (
            fuller or sounds_like_chore(below.text)
        )
        is_doubtful = doubts.names_some_weeks(text) or says("<no_chores>", text)
        if marked or is_doubtful or heading_frequency(text) or (known and over_chores):
            self.sections.enter(text, row.line)
            return True
        return False

    def _filled_down(self, row: Row) -> Row:
        cells = list(row.raw) + [""] * (self.group.name - len(row.raw))
        for column, above in self.above.items():
            if row.at(column):
                self.above[column] = row.at(column)
            elif above and row.at(self.group.name):
                cells[column] = above
                message = _("An empty cell was taken to repeat the one above it, under %(texts)s.")
                self.findings.notice(message, None, quoted(self.table.label(column)))
        return Row.of(row.line, cells) if self.above else row

    def _read_row(self, row: Row) -> None:
        findings, group = self.findings, self.group
        name = row.at(group.name)
        if self._is_exact(row) and not self.is_planner:
            entries = [Typed(name)]
        else:
            texts = _several(row, group.name) if self.is_planner else [name]
            entries = [
                typed for text in texts if not is_blank(text) and (typed := read_typed(text)).name
            ]
        if not entries:
            if group.alone:
                findings.skip(row.line, row.text, _("It has no chore name."))
        elif self.schedule.is_never(row):
            findings.skip(row.line, row.text, _("Its frequency says that it is never done."))
        else:
            said, day = self.schedule.read(row), self._day(row)
            for typed in entries:
                chore = self._add(row, typed, said, day)
                self._read_marks(row, chore)
                if values := read_exported(row, group.roles, findings):
                    findings.amend(chore, **values)

    def _day(self, row: Row) -> int | None:
        """Return the row's day, if a chore's frequency is to be counted from its rows."""
        is_new = row.cells not in self.seen or not self.is_doubled
        self.seen.add(row.cells)
        if self.dates:
            return self.dates.get(row.line)
        if self.has_unread_dates:
            # The rows may span any number of weeks, so counting them would multiply the frequency.
            return None
        return 0 if is_new and self.group.alone and not (self.often or self.marks) else None

    def _add(self, row: Row, typed: Typed, said: Sequence[Said], day: int | None) -> str:
        group = self.group
        rooms = [row.at(i) for i in group.columns("room") if row.at(i)]
        room = rooms[0] if rooms else self.room or self.sections.room
        notes = ["\n".join(row.lines_at(i)).strip() for i in group.columns("note")]
        times = [cells.read(row.at(i), row.line) for i, cells in self.times.items()]
        times.append(self.extras.minutes.get(row.line))
        typed = typed._replace(
            note="\n".join(filter(None, [typed.note, *notes, *self.extras.unread[row.line]])),
            minutes=next((time for time in times if time is not None), typed.minutes),
            details=self._details(row, typed),
        )
        return self.findings.add_chore(
            row.line,
            typed,
            said,
            within(self.sections.said, self.said),
            room=room,
            place=self.sections.place,
            thing=self.things.get(row.line, ""),
            section=self.said.words if self.said else room or self.sections.title,
            day=day,
            may_repeat=bool(self.who) or self.is_planner or self.findings.supplement,
            layout_doubt=self._doubt(row, typed, said),
        )

    def _details(self, row: Row, typed: Typed) -> Details:
        """Return the details from the row's cells, with any others from beside its name."""
        plain = vars(Details())
        in_cells = vars(self.extras.details.get(row.line, typed.details))
        given = {name: value for name, value in in_cells.items() if value != plain[name]}
        return replace(typed.details, **given)

    def _doubt(self, row: Row, typed: Typed, said: Sequence[Said]) -> str:
        says_how_often = any([*said, typed.reading, self.said])
        if doubt := self.rota_doubt or self.sections.doubt(says_how_often=says_how_often):
            return doubt
        if self.is_planner and doubts.is_one_sentence(typed.name.split(",")):
            return doubts.about_commas(typed.name.split(","))
        return "" if self._is_exact(row) else doubts.about_name(typed.name)

    def _read_marks(self, row: Row, chore: str) -> None:
        people, roles = self.people, self.group.roles
        if self.who and (name := row.at(self.who[0])):
            person = self.findings.person(name, row.line)
            people = dict.fromkeys(self.marks, person)
            for column in self.group.columns("rate"):
                record_rate(person, row.at(column), row.line, self.findings)
        elif self.who:
            self.findings.notice(_("It does not say whose marks these are."), row.line)
        self.cells += [Cell(row.line, p, chore, row.at(i), roles[i]) for i, p in people.items()]
        for column in self.lists:
            for name in listed(row, column):
                person = self.findings.person(name, row.line)
                person.marks[chore] = "easy" if roles[column] == "easy" else "difficult"


def _dates(table: Table, group: Group) -> dict[int, int]:
    """Return each line's day, from the names' own heading or else the first dated column."""
    if day := days_of("", table.headers).get(table.headers[group.name]):
        return {row.line: day for row in table.rows}
    for column in group.columns("ignore"):
        if days := days_of(table.headers[column], [row.at(column) for row in table.rows]):
            return _date_rows(table.rows, column, days)
    return {}


def _date_rows(rows: Sequence[Row], column: int, days: dict[str, int]) -> dict[int, int]:
    """Return each line's day. A date in the first column holds for the undated rows under it."""
    dated, text = {}, ""
    for row in rows:
        if row.at(column) or column > 0:
            text = row.at(column)
        if text in days:
            dated[row.line] = days[text]
    return dated


def _has_dates(table: Table, group: Group) -> bool:
    return any(
        look_like_dates(table.headers[column], [row.at(column) for row in table.rows])
        for column in group.columns("ignore")
    )


def _is_grouped(rows: Sequence[Row], column: int, name: int) -> bool:
    """Return whether each value is written once and followed by blanks, like merged cells."""
    if column > name or not rows or not rows[0].at(column):
        return False
    cells = [row.at(column) for row in rows]
    return "" in cells and not any(a and a == b for a, b in pairwise(cells))


def _several(row: Row, column: int) -> list[str]:
    """Split a planner's cell into the chores that it holds."""
    parts = [part for line in row.lines_at(column) for part in line.split(";")]
    commas = parts[0].split(",") if len(parts) == 1 else []
    if commas and all(map(sounds_like_chore, commas)) and not doubts.is_one_sentence(commas):
        return commas
    return parts
