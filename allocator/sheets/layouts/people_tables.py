"""Tables with the chores along the top: a form's export, or a rota."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from allocator.names import name_key
from allocator.sheets.grid import Row
from allocator.sheets.layouts.findings import Findings, FoundPerson, on_days
from allocator.sheets.layouts.marking import (
    Cell,
    listed,
    lists_names,
    mark_the_rest,
    record_marks,
    record_rate,
)
from allocator.sheets.layouts.repeats import days_of
from allocator.sheets.layouts.roles import row_kind
from allocator.sheets.layouts.schedules import FrequencyCells, is_ticked
from allocator.sheets.layouts.sections import Sections
from allocator.sheets.layouts.tables import Table
from allocator.sheets.layouts.times import TimeCells
from allocator.sheets.notices import quoted
from allocator.sheets.results import MARK_ROLES, Numbers, Role
from allocator.sheets.words.frequencies import Reading, read_frequency
from allocator.sheets.words.marks import mark_word, names_in
from allocator.sheets.words.typed import read_typed
from allocator.sheets.words.vocabulary import is_total


def read_people_table(
    table: Table, roles: Sequence[Role], numbers: Numbers | None, findings: Findings
) -> None:
    """Read a table with a row for each person, and a column for each chore."""
    marks = [column for column, role in enumerate(roles) if role in MARK_ROLES]
    rates = [column for column, role in enumerate(roles) if role == "rate"]
    about = {kind: row for row in table.rows if (kind := _about_chores(row))}
    rows = [row for row in table.rows if not _about_chores(row)]
    lists = [column for column in marks if lists_names(rows, column, roles[column])]
    chores = _chores(table, [i for i in marks if i not in lists], about, numbers, findings)
    cells: list[Cell] = []
    answers = _answers(table, rows, roles, findings)
    for person, row in answers:
        cells += [Cell(row.line, person, name, row.at(i), roles[i]) for i, name in chores.items()]
        for column in rates:
            record_rate(person, row.at(column), row.line, findings)
        for column in lists:
            for typed in filter(lambda typed: typed.name, map(read_typed, listed(row, column))):
                name = findings.add_chore(row.line, typed, may_repeat=True)
                person.marks[name] = "easy" if roles[column] == "easy" else "difficult"
    record_marks(cells, findings)
    if lists:
        mark_the_rest([person for person, _row in answers], [roles[i] for i in marks], findings)


def read_rota(table: Table, roles: Sequence[Role], sections: Sections, findings: Findings) -> None:
    """Read a table with a row for each day or week, a column for each chore, and names in it."""
    often = roles.index("frequency") if "frequency" in roles else 0
    dates = days_of(table.headers[0], [row.at(0) for row in table.rows])
    for column in (column for column, role in enumerate(roles) if role == "rota"):
        typed = read_typed(table.label(column))
        typed = typed._replace(name=typed.name or table.label(column))
        rows = [row for row in table.rows if is_ticked(row.at(column))]
        whens = [read_frequency(row.at(often), expected=True) for row in rows]
        days = {day for when in whens if when for day in when.frequency.weekdays}
        outer = Reading(on_days(days)) if days else sections.said
        findings.add_chore(table.header_line or 1, typed, (), outer, section=sections.title)
        if outer or typed.reading:
            continue
        for row in rows:
            findings.add_chore(row.line, typed, day=dates.get(row.at(0)), may_repeat=True)
    findings.notice(_("This looks like a rota. Its chores were read, but not whose turn it is."))


def _about_chores(row: Row) -> str | None:
    kind = row_kind(row)
    return kind if kind != "rate" and not any(map(mark_word, row.filled)) else None


def _chores(
    table: Table,
    columns: Sequence[int],
    about: dict[str, Row],
    numbers: Numbers | None,
    findings: Findings,
) -> dict[int, str]:
    line = table.header_line or 1
    often, rooms, notes = (
        about.get(kind, Row.of(line, [])) for kind in ("frequency", "room", "note")
    )
    cells = FrequencyCells(often.at(often.start), [often.at(i) for i in columns], numbers, findings)
    sizes = about.get("minutes") or about.get("points") or Row.of(line, [])
    in_points = sizes is about.get("points")
    times = TimeCells(
        sizes.at(sizes.start), [sizes.at(i) for i in columns], findings, points=in_points
    )
    chores = {}
    for column, text in zip(columns, names_in([table.label(i) for i in columns]), strict=True):
        typed = read_typed(text)
        typed = typed._replace(
            name=typed.name or text,
            note=notes.at(column) or typed.note,
            minutes=times.read(sizes.at(column), sizes.line) or typed.minutes,
        )
        said = [cells.read(often.at(column))]
        chores[column] = findings.add_chore(line, typed, said, room=rooms.at(column))
    return chores


def _answers(
    table: Table, rows: Sequence[Row], roles: Sequence[Role], findings: Findings
) -> list[tuple[FoundPerson, Row]]:
    """Return each person's last row, as someone who fills in a form again means to correct it."""
    names = [column for column, role in enumerate(roles) if role == "person"]
    latest: dict[str, tuple[FoundPerson, Row]] = {}
    for row in rows:
        name = " ".join(filter(None, map(row.at, names)))
        if table.repeats_header(row):
            findings.skip(row.line, row.text, _("It repeats the headings."))
        elif is_total(name) or is_total(row.cells[row.start]):
            findings.skip(row.line, row.text, _("It looks like a total."))
        elif not name:
            findings.skip(row.line, row.text, _("It does not say whose marks these are."))
        elif len(row.filled) == 1 and (len(name.split()) > 3 or ":" in name):
            findings.skip(row.line, row.text, _("It looks like a remark, not a person."))
        else:
            person = findings.person(_without_address(name, findings), row.line)
            if earlier := latest.get(name_key(person.name)):
                reason = _("%(name)s answered again on line %(later)d, and that answer counts.")
                values = {"name": quoted(person.name), "later": row.line}
                findings.skip(earlier[1].line, earlier[1].text, reason, **values)
            latest[name_key(person.name)] = person, row
    return list(latest.values())


def _without_address(name: str, findings: Findings) -> str:
    """Cut an e-mail address to its first part, since names end up on share links."""
    local, at, host = name.partition("@")
    if not (local and at and "." in host) or " " in name:
        return name
    findings.notice(_("People were named after the first part of their e-mail address."))
    return local
