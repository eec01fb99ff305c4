"""Finds a grid's heading row, and with it the table's columns and body."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from allocator.sheets import limits
from allocator.sheets.grid import Row, mostly
from allocator.sheets.layouts.sections import heading_frequency, heading_room
from allocator.sheets.words.bare_numbers import number
from allocator.sheets.words.frequencies import read_frequency
from allocator.sheets.words.marks import mark_word, tick
from allocator.sheets.words.vocabulary import (
    HeaderKind,
    header_kind,
    is_date,
    is_total,
    sounds_like_chore,
)
from allocator.sheets.words.weekdays import heading_days

# The score of "Chore" and one more heading. Below such a row, only a better one can take its place.
_CONVINCING = 7
_UNIT_ONLY = re.compile(r"per|times|x ?[/pa]|/|\D*(days|weeks|months|\(\w+\))\W*$", re.I)
_NAMING = ("chore", "name", "person")
_PREAMBLE = 8  # rows such as "Week of | 2 March" that may stand above the headings


class Header(NamedTuple):
    """The index of the heading row, and how many of its cells are words that head a column."""

    at: int
    known: int


@dataclass(frozen=True)
class Table:
    """A table with only the columns that hold something. Its `headers` and rows line up."""

    above: Sequence[Row]
    header_line: int | None
    headers: tuple[str, ...]
    positions: tuple[int, ...]  # of each column in the file
    rows: Sequence[Row]
    rejoined: tuple[int, ...] = ()  # lines whose name had been split at a comma

    def label(self, column: int) -> str:
        if self.headers[column]:
            return self.headers[column]
        letters, position = "", self.positions[column] + 1
        while position:
            position, letter = divmod(position - 1, 26)
            letters = chr(65 + letter) + letters
        return _("Column %(letter)s") % {"letter": letters}

    def repeats_header(self, row: Row) -> bool:
        same = [
            cell.casefold() == h.casefold()
            for cell, h in zip(row.cells, self.headers, strict=False)
            if cell
        ]
        return all(same) or (len(same) > 2 and all(same[1:]) and not any(map(is_value, row.filled)))


def is_value(cell: str) -> bool:
    """Return whether a cell is the sort of thing that stands under a heading, and no name."""
    return bool(
        mark_word(cell)
        or number(cell) is not None
        or tick(cell) is not None
        or is_date(cell)
        or read_frequency(cell)
    )


def find_header(rows: Sequence[Row]) -> Header | None:
    best, best_score, passed = None, 0, 0
    for at, row in enumerate(rows[: limits.HEADER_ROWS]):
        known, cells = _known_headings(row), row.filled
        settled = best_score >= _CONVINCING
        if known or (not settled and _stands_over_values(row, rows[at + 1 : at + 21])):
            names = any(header_kind(cell) in _NAMING for cell in cells)
            score = 2 * known + len(cells) + (3 if names and len(cells) > 1 else 0)
            if score > best_score:
                best, best_score = Header(at, known), score
        elif len(cells) > 1:
            passed += 1
            if (settled and header_kind(cells[0]) != "other") or passed > _PREAMBLE:
                break
    if best and any(_is_chore_row(row) for row in rows[: best.at]):
        cells = rows[best.at].filled
        if best.known < 2 or (header_kind(cells[0]) not in _NAMING and _has_few_days(cells)):
            return None
    return best


def as_table(rows: Sequence[Row], *, is_headed: bool = False) -> Table:
    """Return the rows as a table.

    Some row must have several cells. `is_headed` says that markup makes the first row the headings.
    """
    found, top = find_header(rows), rows[0].filled
    # Markdown has no table without them, so people also put their first chore there.
    if is_headed and not found and not (sounds_like_chore(top[0]) or any(map(is_value, top))):
        found = Header(0, 0)
    if found is None:
        first = next(at for at, row in enumerate(rows) if len(row.filled) > 1)
        # A lone cell on top is a title, unless it is a chore or a section in its own right.
        titled = first and not (heading_room(top[0]) or heading_frequency(top[0]))
        is_a_chore = sounds_like_chore(top[0].lower().replace("cleaning", ""))
        start = 1 if titled and not is_a_chore else 0
        above, header, body = rows[:start], Row.of(0, []), rows[start:]
    else:
        above, header, body = rows[: found.at], rows[found.at], rows[found.at + 1 :]
        if body and _is_second_header(body[0], body[1:21]):
            width = max(len(header.cells), len(body[0].cells))
            header = Row.of(header.line, [body[0].at(i) or header.at(i) for i in range(width)])
            body = body[1:]
    limits.check_rows(len(body))
    mended = [_rejoin(row, header) for row in body]
    rejoined = tuple(new.line for old, new in zip(body, mended, strict=True) if new is not old)
    used = sorted({i for row in (header, *mended) for i, cell in enumerate(row.cells) if cell})
    if len(used) <= used[-1]:
        mended = [Row.of(r.line, [r.raw[i] for i in used if i < len(r.raw)]) for r in mended]
    headers = tuple(header.at(i) for i in used)
    return Table(above, header.line or None, headers, tuple(used), mended, rejoined)


def _heading_kinds(cells: Sequence[str]) -> list[HeaderKind | None]:
    """Return each cell's kind of heading, or None for data.

    "Per week" heads a column and "2x a week" stands in one. "Easy" can do either.
    """
    kinds = [header_kind(cell) for cell in cells]
    named = any(kind in _NAMING for kind in kinds)
    for at, cell in enumerate(cells):
        if mark_word(cell):
            is_data = not named or kinds.count(kinds[at]) > 1
        else:
            is_data = bool(read_frequency(cell)) and not _UNIT_ONLY.match(cell)
        if is_data:
            kinds[at] = None
    return kinds


def _known_headings(row: Row) -> int:
    """Return how many cells are heading words; 0 if the row holds data."""
    cells = row.filled
    kinds = _heading_kinds(cells)
    known = sum(kind is not None for kind in kinds)
    if len(cells) == 1:
        return int(kinds[0] in ("chore", "name"))
    if _is_a_row_of_days(cells, kinds[0]):
        return 0
    days = len(heading_days(row.cells))
    if days > 2 or (days and (known or days == len(cells))):
        return known + days
    if _heads_sections(cells, known):
        return len(cells)
    periods = {r.frequency for r in map(read_frequency, cells) if r and not r.frequency.weekdays}
    heads_periods = known > 1 and len(periods) > 1
    return known if heads_periods or _are_headings(cells, kinds) else 0


def _is_a_row_of_days(cells: Sequence[str], first: HeaderKind | None) -> bool:
    """Return whether a row is data, like "How often, daily, weekly" or "Bins, Mon, Thu"."""
    if first == "frequency" and mostly(cells[1:], read_frequency):
        return True
    return _has_few_days(cells) and first not in _NAMING and sounds_like_chore(cells[0])


def _heads_sections(cells: Sequence[str], known: int) -> bool:
    """Return whether the cells head sections, as "Daily, Weekly" and "Kitchen, Bathroom" do.

    "Mop, Weekly" does not.
    """
    for is_section in (heading_frequency, heading_room):
        sections = {cell for cell in cells if is_section(cell) and not header_kind(cell)}
        if len(sections) > 1 and known + len(sections) == len(cells):
            return True
    return False


def _are_headings(cells: Sequence[str], kinds: Sequence[HeaderKind | None]) -> bool:
    """Return whether the heading words outweigh the other cells."""
    known = [kind for kind in kinds if kind]
    # People may be called "Mo", "D" or "1", but nobody is called "weekly" or "hard".
    others = [cell for cell, kind in zip(cells, kinds, strict=True) if not kind and len(cell) > 3]
    if next((kind for kind in kinds if kind not in ("stamp", "email")), None) in _NAMING:
        return len(known) > 1 or not mostly(others, is_value, 0.5)
    if any(map(is_value, others)):
        return False
    # One loose match, as in "Wash up | last thing at night", does not make a heading row.
    is_loose = kinds[0] is None and len(known) < 2 and sounds_like_chore(cells[0])
    return not is_loose and any(kind not in ("other", "easy", "difficult") for kind in known)


def _has_few_days(cells: Sequence[str]) -> bool:
    """Return whether a row is likelier a chore with its days than headings: "Bins, Mon, Thu"."""
    return len(heading_days(cells)) == len(cells) - 1 < 5


def _stands_over_values(row: Row, below: Sequence[Row]) -> bool:
    """Return whether unfamiliar words head columns of marks, numbers or frequencies."""
    cells = row.filled
    body = [other for other in below if len(other.filled) > 1]
    if not body or any(is_value(cell) and len(cell) > 3 for cell in cells):
        return False
    corner = row.start > min(other.start for other in body)
    if (len(cells) < 2 and not corner) or mostly(cells[1:] or cells, _is_no_name):
        return False
    if 2 * len(cells) < min(len(other.filled) for other in body):
        return False
    under = [
        [other.at(i) for other in body if other.at(i)] for i, cell in enumerate(row.cells) if cell
    ]
    if any(mostly(values, mark_word) for values in under):
        return True
    if corner:
        return not any(sounds_like_chore(c) for c in cells) or all(map(_are_values, under))
    return any(map(_are_values, under)) and not sounds_like_chore(cells[0])


def _is_no_name(cell: str) -> bool:
    return is_value(cell) and cell not in ("Mo", "Sun")


def _are_values(values: Sequence[str]) -> bool:
    return mostly(values, is_value)


def _is_chore_row(row: Row) -> bool:
    cells = row.filled
    return len(cells) > 1 and any(mark_word(c) or read_frequency(c) for c in cells[1:])


def _is_second_header(row: Row, below: Sequence[Row]) -> bool:
    """Return whether the row continues the headings.

    Survey tools and merged cells put the question on one row and the names on the next.
    """
    named = [i for i, cell in enumerate(row.cells) if cell and not header_kind(cell)]
    if len(named) < 2 or any(is_value(row.at(i)) and len(row.at(i)) > 2 for i in named):
        return False
    if (not row.start and not header_kind(row.cells[0])) or is_total(row.cells[0]):
        return False
    return not any(mark_word(row.at(i)) or number(row.at(i)) for i in named) and all(
        mostly([other.at(i) for other in below if other.at(i)], mark_word) for i in named
    )


def _rejoin(row: Row, header: Row) -> Row:
    """Mend a name typed with a comma and without quotes: `Hoover, dust and tidy,weekly`."""
    extra = len(row.cells) - len(header.cells)
    kinds = [header_kind(cell) for cell in header.cells] if extra > 0 else []
    if "chore" not in kinds:
        return row
    at = kinds.index("chore")
    parts = row.raw[at : at + extra + 1]
    if not all(part.startswith(" ") and not is_value(part.strip()) for part in parts[1:]):
        return row
    if not any(map(is_value, row.cells[at + extra + 1 :])):
        return row
    return Row.of(row.line, [*row.raw[:at], ",".join(parts), *row.raw[at + extra + 1 :]])
