"""Guesses what each column is for, from its heading and from what it holds."""

import re
from collections.abc import Collection, Sequence
from itertools import islice

from allocator.names import name_key
from allocator.sheets.grid import Row, mostly
from allocator.sheets.layouts.candidates import Candidate, likeness
from allocator.sheets.layouts.exported import exported_role
from allocator.sheets.layouts.rotas import find_rota
from allocator.sheets.layouts.scores import find_scores, is_score
from allocator.sheets.layouts.sections import heading_frequency, heading_room
from allocator.sheets.layouts.tables import Table, is_value
from allocator.sheets.results import MARK_ROLES, Role
from allocator.sheets.words.bare_numbers import number, numbers_by_header
from allocator.sheets.words.clocks import holds_clocks
from allocator.sheets.words.details import DETAIL, ONLY_TIMES
from allocator.sheets.words.durations import size_role
from allocator.sheets.words.frequencies import read_frequency
from allocator.sheets.words.marks import mark_word, names_in
from allocator.sheets.words.vocabulary import (
    HeaderKind,
    header_kind,
    is_blank,
    is_date,
    is_room,
    is_total,
    says,
    sounds_like_chore,
    words_of,
)
from allocator.sheets.words.weekdays import heading_days

_SAMPLE = 100
_BY_KIND: dict[HeaderKind | None, Role] = {
    "chore": "chore",
    "frequency": "frequency",
    "room": "room",
    "note": "note",
    "rate": "rate",
}


def row_kind(row: Row) -> str | None:
    """Return the kind of a row that describes each column, such as "Rate", or else None."""
    label = row.cells[row.start]
    kind = header_kind(label)
    if kind in ("other", "level") and len(label.split()) <= 3:
        return size_role(label, row.filled[1:])
    return kind if kind in ("rate", "frequency", "room", "note") else None


def guess_roles(table: Table, title: str = "") -> list[Role]:
    rows = [
        row
        for row in islice(table.rows, _SAMPLE)
        if not (row_kind(row) or is_total(row.cells[row.start]) or table.repeats_header(row))
    ]
    columns = [
        Candidate(i, header, header_kind(header), [r.at(i) for r in rows if not is_blank(r.at(i))])
        for i, header in enumerate(table.headers)
    ]
    _doubt_headings(columns)
    days = heading_days(table.headers)
    lists_chores = {"chore", "frequency"} <= {column.kind for column in columns}
    is_log = not lists_chores and any(map(_repeats_chores, columns))
    for column in columns:
        if lists_chores and (role := exported_role(column.header)):
            column.role = role
        elif lists_chores and column.kind == "room":
            column.role = "room"
        elif _is_the_first_of_times(column, columns, days):
            column.role = "time"
        else:
            column.role = _plain_role(column, is_day=column.index in days, is_log=is_log)
    if columns[0].role == "chore" and columns[0].kind is None:
        # No column names the rows, so there is nothing to tick: each heads a list of its own.
        for column in columns:
            column.role = "chore" if column.role == "ticks" else column.role
    find_scores(columns, " ".join([title, *(row.text for row in table.above)]))
    if not find_rota(columns, days):
        _find_names(columns, table)
    _find_the_rest(columns)
    _find_sizes(columns)
    return [column.role or "ignore" for column in columns]


def _is_the_first_of_times(
    column: Candidate, columns: Sequence[Candidate], days: Collection[int]
) -> bool:
    """Return whether it has the chores' clock times. A later such column says when they end."""
    if column.index in days or any(other.role == "time" for other in columns):
        return False
    return holds_clocks(column.header, column.values)


def _doubt_headings(columns: Sequence[Candidate]) -> None:
    """Clear the kind of each column whose heading word is here a name, or a part of one."""
    kinds = {column.kind for column in columns}
    says_whose = bool(kinds & {"person", "who"}) or {"name", "chore"} <= kinds
    scores = {v for c in columns if c.kind is None and c.holds(is_score) for v in c.values}
    for column in columns:
        words = words_of(column.header)
        # With no column to say whose mark it is, "Mark" is a roommate.
        if words == "mark" and not says_whose:
            column.kind = None
        # "Pay bills" and "Bath time" are chores where they are scored like the other chores.
        scored = says_whose and bool(column.values) and set(column.values) <= scores
        if column.kind == "other" and " " in words and "chore" not in kinds and scored:
            column.kind = None


def _plain_role(column: Candidate, *, is_day: bool, is_log: bool) -> Role | None:
    """Return the role that a column shows by itself, if any."""
    header, kind = column.header, column.kind
    if kind in ("chore", "name", "person", "who", "level"):
        return _BY_KIND.get(kind)
    # The values come first: "Living room" and "Bin day" are chores if there are marks under them.
    if column.holds(mark_word, 0.5) and not _is_about_the_chore(column):
        return "marks"
    if is_day or (kind is None and heading_frequency(header) and len(header) > 3):
        if column.holds(sounds_like_chore, 0.3) or (not column.index and column.holds_names):
            return "chore"
        counts = numbers_by_header(header) and column.holds(
            lambda value: (number(value) or 0) > 1, 0.1
        )
        return "frequency" if counts else "ticks"
    if kind == "easy" or kind == "difficult":
        return kind if column.values else None
    if kind == "day" and is_log and column.holds(_names_one_day):
        return None
    if kind == "day":
        says_when = column.holds(lambda v: read_frequency(v, expected=True) or v[0].isdigit(), 0.3)
        return "frequency" if says_when else None
    if kind == "frequency" and "[" in header:
        return "frequency" if column.holds(number) and not sounds_like_chore(header) else None
    return _BY_KIND.get(kind)


def _repeats_chores(column: Candidate) -> bool:
    return column.kind == "chore" and len(set(column.values)) < len(column.values)


def _names_one_day(value: str) -> bool:
    return is_date(value) and not re.match(r"\d\d?:", value)


def _is_about_the_chore(column: Candidate) -> bool:
    """Return whether a column that looks like marks describes the chores instead.

    Marks under "Priority" are nobody's, and a D under "How often" is daily.
    """
    if column.kind == "frequency":
        return all(len(value) == 1 for value in column.values)
    return column.kind in ("other", "group", "note") and len(words_of(column.header).split()) == 1


def _find_names(columns: Sequence[Candidate], table: Table) -> None:
    """Find which column names the rows, and whether those are chores or people."""
    free = [column for column in columns if column.role is None and column.holds_names]
    marks = [column for column in columns if column.role in MARK_ROLES]
    chores = [column for column in columns if column.role == "chore"]
    if _lies_on_its_side(columns, table):
        for column in columns:
            column.role = "marks" if column.index else "person"
    elif chores:
        for extra in chores[1:]:
            # Lists side by side repeat a heading; "Task" beside "Task description" is one list.
            if extra.kind == "chore" and words_of(extra.header) != words_of(chores[0].header):
                extra.role = "note"
        if marks and len(chores) == 1 and _rows_are_people(chores[0], marks, columns):
            chores[0].role = "person"
        elif not marks:
            _find_one_mark_a_row(columns, chores[0])
    elif marks:
        if named := _find_row_names(free):
            named.role = "person" if _rows_are_people(named, marks, columns) else "chore"
        else:
            columns[0].role = columns[0].role or "person"
    else:
        _find_chores(columns, free)
        if chore := next((column for column in columns if column.role == "chore"), None):
            _find_one_mark_a_row(columns, chore)


def _find_row_names(free: Sequence[Candidate]) -> Candidate | None:
    """Return the column that names the rows, by the surest kind of heading.

    A form may have a column that only says "anonymous", which is passed over.
    """
    for kind in ("person", "name", "who", None, "email"):
        for column in free:
            if column.kind == kind and set(map(name_key, column.values)) != {"anonymous"}:
                return column
    return None


def _lies_on_its_side(columns: Sequence[Candidate], table: Table) -> bool:
    """Return whether the chores run along the top, with a "How often" row under them."""
    return (
        table.header_line is not None
        and not any(column.role == "frequency" for column in columns)
        and any(
            row_kind(row) == "frequency"
            and not row.start
            and not is_total(row.cells[0])
            and mostly(row.filled[1:], is_value)
            for row in table.rows[:_SAMPLE]
        )
    )


def _rows_are_people(
    names: Candidate, marks: Sequence[Candidate], columns: Sequence[Candidate]
) -> bool:
    across = names_in(
        [column.header for column in marks if column.kind not in ("easy", "difficult")]
    )
    if not across:
        across = [value for column in marks for value in column.values]
    chores_down, chores_across = likeness(names.values)[0], likeness(across)[0]
    # A corner cell may label the row that it is in as well as the column.
    if names.kind == "chore":
        return not chores_down and chores_across >= 0.6
    if names.kind in ("person", "who", "email"):
        return bool(chores_across) or chores_down < 0.6
    if any(column.kind in ("stamp", "email") or column.role == "rate" for column in columns):
        return True
    if any(column.role in ("frequency", "room") for column in columns):
        return False
    if chores_down != chores_across:
        return chores_across > chores_down
    if names.kind == "name" and words_of(names.header).startswith("n"):
        return True
    return len(across) > len(names.values) + 1


def _find_one_mark_a_row(columns: Sequence[Candidate], chore: Candidate) -> None:
    """Find the person and mark columns of a table with one person, chore and mark in each row.

    A chore's assignee and its difficulty look alike, but there the chores never repeat.
    """
    free = [column for column in columns if column.role is None]
    person = next((c for c in free if c.kind in ("person", "name", "who")), None)
    mark = next((c for c in free if c.kind == "level" and c.holds(is_value)), None)
    if person and mark:
        repeats = len(set(map(name_key, chore.values))) < len(chore.values)
        if repeats or re.match("mark|verdict|answer", words_of(mark.header)):
            person.role, mark.role = "person", "marks"


def _find_chores(columns: Sequence[Candidate], free: Sequence[Candidate]) -> None:
    """Choose the columns of chores, where no heading says "chore" and there are no marks."""
    unknown = [column for column in columns if column.role is None and column.kind is None]
    lists = [column for column in unknown if column.holds(sounds_like_chore, 0.3)]
    rooms = [column for column in unknown if heading_room(column.header)]
    is_dated = columns[0].is_dated
    is_planner = is_dated and not any(column.kind == "name" for column in free)
    # Under a date, "Kitchen | Bathroom" heads people's names. Otherwise it heads chores.
    if len(rooms) > 1 and (lists or not is_dated):
        _give_role(rooms, "chore")
    elif is_planner and _heads_a_rota([column for column in unknown if column not in lists]):
        _give_role([column for column in unknown if column.index], "rota")
    elif is_planner and _are_headed_lists(lists):
        _give_role(lists, "chore")
    else:
        _give_role(_likeliest_chores(columns, free)[:1], "chore")


def _give_role(columns: Sequence[Candidate], role: Role) -> None:
    for column in columns:
        column.role = role


def _heads_a_rota(columns: Sequence[Candidate]) -> bool:
    """Return whether several of the columns have a chore or a room for a heading."""
    return sum(bool(sounds_like_chore(c.header) or heading_room(c.header)) for c in columns) > 1


def _are_headed_lists(lists: Sequence[Candidate]) -> bool:
    return len(lists) > 1 and all(column.header for column in lists)


def _likeliest_chores(columns: Sequence[Candidate], free: Sequence[Candidate]) -> list[Candidate]:
    """Return the columns that could hold the chores' names, the likeliest first."""
    filled = [column for column in columns if column.values]
    unexplained = [column for column in free if column.kind in ("name", None)]
    notes = [column for column in filled if column.role == "note"]
    places = [column for column in filled if column.role == "room"]
    descriptions = [column for column in notes if words_of(column.header) == "description"]
    candidates = [*(unexplained or notes or places or free), *descriptions]
    return sorted(candidates, key=_unlike_chores) or filled


def _unlike_chores(column: Candidate) -> tuple[bool, ...]:
    return (
        column.role == "note" and not column.holds(sounds_like_chore, 0.3),
        not column.holds(sounds_like_chore, 0.2),
        column.kind != "name",
        column.holds(is_room),
        column.holds(lambda value: re.fullmatch(r"\S*\d\S*", value)),
        2 * len(set(column.values)) <= len(column.values),
    )


def _find_the_rest(columns: Sequence[Candidate]) -> None:
    """Find frequencies and rooms under a heading that is missing or unfamiliar."""
    chore = next((column for column in columns if column.role == "chore"), None)
    if chore is None and not any(column.role == "rota" for column in columns):
        return
    for column in columns:
        if column.role is not None or column.kind not in (None, "group"):
            continue
        # By itself "evening" says how often, but beside a column that does, it says when.
        if _holds_details(column) and any(other.role == "frequency" for other in columns):
            continue
        taken = {other.role for other in columns}
        if column.holds(heading_frequency, 0.5) and not column.holds(lambda v: len(v) < 3):
            column.role = "frequency"
        elif column.holds(is_room, 0.5) and "room" not in taken:
            column.role = "room"
        elif chore and column.index > chore.index and "frequency" not in taken:
            counts = column.holds(lambda value: number(value) or read_frequency(value))
            if counts and (not column.header or numbers_by_header(column.header)):
                column.role = "frequency"
    # To-do apps export "every week" or "Monday" under "Date" or "Due".
    if not any(column.role in ("frequency", "ticks") for column in columns):
        for column in columns:
            if column.role is None and column.holds(_recurs, 0.5):
                column.role = "frequency"
                break


def _recurs(value: str) -> bool:
    reading = read_frequency(value)
    return bool(reading and not reading.ordinary)


def _holds_details(column: Candidate) -> bool:
    return column.holds(lambda text: DETAIL.search(text) or ONLY_TIMES.match(text), 0.5)


def _find_sizes(columns: Sequence[Candidate]) -> None:
    """Find the columns of details, and that of how long each chore takes. Times beat points."""
    if not any(column.role == "chore" for column in columns):
        return
    found = [(c, size_role(c.header, c.values)) for c in columns if c.role is None]
    for column in columns:
        counts = says("<people>", column.header) and column.holds(number)
        if column.role is None and (counts or _holds_details(column)):
            column.role = "details"
    best = "minutes" if any(role == "minutes" for _column, role in found) else "points"
    for column, role in found:
        if role == best:
            column.role = role
