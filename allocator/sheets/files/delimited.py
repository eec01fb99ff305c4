"""Text as a grid: CSV, TSV or, for a note, one cell a line.

The work is in sniffing the delimiter. `csv.Sniffer` looks for a character that is equally frequent
on every line, and so cuts up "Hoover, dust and tidy". Here each candidate splits a sample of the
lines, and is judged by whether the result looks like a table of chores: known headings on top, or
a column of marks, numbers, frequencies or rooms.
"""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from allocator.sheets import limits
from allocator.sheets.files.chats import is_chat
from allocator.sheets.files.notes import is_markdown
from allocator.sheets.grid import LINE_END, Grid, Row, mostly
from allocator.sheets.layouts.tables import Header, find_header, is_value
from allocator.sheets.words.typed import read_typed, without_bullet, without_emphasis
from allocator.sheets.words.vocabulary import is_room

# Text that a spreadsheet would run as a formula is written with an apostrophe before it. Counting
# the apostrophes that it already has keeps that reversible.
FORMULA = re.compile(r"'*(\s*[=+\-@＝＋－＠]|[\t\r\n])")
# A spreadsheet that splits at semicolons or tabs starts a cell there, even inside quotes.
LATER_FORMULA = re.compile(r"""(?<=[;\t\r\n])(?='*[ "]*[=+\-@＝＋－＠])""")
_LATER_GUARD = re.compile(r"""(?<=[;\t\r\n])'(?='*[ "]*[=+\-@＝＋－＠])""")

_SPACES = "  "
_DELIMITERS = ("\t", ";", ",", "|", _SPACES)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*', re.I)
_MARKDOWN_RULE = re.compile(r"[-:|+= ]*")
_COUNTED = re.compile(r"(.*?[^\W\d])(?:(?: ?[-–—:=] ?| )(\d{1,3}(?:\.\d+)?)| ?\((\d{1,3})\))")
_FENCE = re.compile(r" *```\w* *")
_SAMPLE_ROWS = 60
_LONGEST_CELL = 400  # lines


class _Evidence(NamedTuple):
    """How much the lines look like a table with one delimiter. Earlier fields count first."""

    has_headings: bool = False
    is_table: bool = False
    # The known heading words. A tab or a bar counts as one, since prose has neither.
    signs: int = 0
    # The fraction of the lines that have several cells.
    fraction: float = 0


def read_text(text: str) -> Grid:
    r"""Return the cells of each line that holds something.

    >>> [row.cells for row in read_text("Chore;How often\nHoover, dust;weekly").rows]
    [('Chore', 'How often'), ('Hoover, dust', 'weekly')]
    >>> [row.cells for row in read_text("Hoover, dust and tidy\nBins").rows]
    [('Hoover, dust and tidy',), ('Bins',)]
    """
    lines = LINE_END.split(text.removeprefix("\ufeff"))
    # Chat apps fence a table, to keep its columns in line.
    fences = [at for at, line in enumerate(lines) if _FENCE.fullmatch(line)]
    filled = [at for at, line in enumerate(lines) if line.strip()]
    if len(fences) == 2 and 2 * sum(fences[0] <= at <= fences[1] for at in filled) > len(filled):
        lines[fences[0]] = lines[fences[1]] = ""
    declared = _DECLARED.fullmatch(lines[0])
    if declared and declared[1] != '"':
        lines[0] = ""
        return _make_grid(_split_lines(lines, declared[1]))
    # Blank lines matter only for the line numbers, so the sample leaves them out.
    sample = list(islice((line[:50_000] for line in lines if line.strip(" \t,;|")), 500))
    one_a_line = (Row.of(at, [line]) for at, line in enumerate(lines, 1) if line.strip(" \t,;"))
    if is_markdown([line[:2000].strip() for line in sample]):
        return _make_grid(one_a_line)
    if best := _sniff_delimiter(sample):
        return _make_grid(_split_lines(lines, best))
    if _ends_in_counts(sample[:_SAMPLE_ROWS]):
        return _make_grid(
            Row.of(at, _split_count(line) or [line]) for at, line in enumerate(lines, 1)
        )
    # One column saved from a spreadsheet still has its quotes, and perhaps empty cells around it.
    if any(line.startswith(('"', ",", ";")) for line in sample):
        for delimiter in ",;":
            if all(len(row.filled) == 1 for row in _split_lines(sample, delimiter)):
                return _make_grid(_split_lines(lines, delimiter))
    return _make_grid(one_a_line)


def _sniff_delimiter(sample: Sequence[str]) -> str | None:
    evidence = {
        delimiter: _weigh_evidence(
            list(islice(_split_lines(sample, delimiter), _SAMPLE_ROWS)), delimiter
        )
        for delimiter in _DELIMITERS
        if any(delimiter in line for line in sample)
    }
    best = max(evidence, key=lambda delimiter: evidence[delimiter], default=None)
    if best is None or not evidence[best].is_table:
        return None
    # The comma after a message's date makes no columns, unless there are headings above it.
    headed = evidence[best].has_headings and evidence[best].signs > 1 and not is_chat(sample[0])
    return best if headed or not any(map(is_chat, sample[:_SAMPLE_ROWS])) else None


def _split_count(line: str) -> tuple[str, str] | None:
    """Return the name and the number of a line such as "Dishes - 7"."""
    match = _COUNTED.fullmatch(line.strip()) if len(line) < 200 else None
    return (without_bullet(match[1]), match[2] or match[3]) if match else None


def _ends_in_counts(lines: Sequence[str]) -> bool:
    """Return whether lines end in counts, as "Dishes - 7" does, unlike "Bedroom 1", "Bedroom 2"."""
    names = [
        found[0] for line in lines if not read_typed(line).reading and (found := _split_count(line))
    ]
    return 1 < len(set(names)) == len(names) >= 0.75 * len(lines)


def _make_grid(rows: Iterator[Row]) -> Grid:
    kept = list(
        islice((row for row in rows if row.cells), limits.MAX_ROWS + limits.HEADER_ROWS + 1)
    )
    limits.check_rows(len(kept), spare=limits.HEADER_ROWS)
    width = max((len(row.cells) for row in kept), default=0)
    limits.check_range(width, width * len(kept))
    return Grid(kept)


def _weigh_evidence(rows: Sequence[Row], delimiter: str) -> _Evidence:
    divided = [row for row in rows if len(row.filled) > 1]
    if not divided:
        return _Evidence()
    fraction = len(divided) / len(rows)
    firsts = [row.cells[row.start] for row in rows]
    bulleted = sum(without_bullet(first) != first for first in firsts) / len(rows)
    found = find_header(rows)
    if found and _is_convincing(found, rows[found.at], fraction):
        return _Evidence(has_headings=True, is_table=True, signs=found.known, fraction=fraction)
    if delimiter == _SPACES or fraction < 0.5 or (bulleted >= 0.5 and len(divided[0].filled) < 3):
        return _Evidence()
    if delimiter in "\t|":
        return _Evidence(is_table=True, signs=1, fraction=fraction)
    # A comma is also just a comma: "Hoover, dust and tidy". Columns show in what they hold.
    space_after = any(cell.startswith(" ") for row in divided for cell in row.raw[1:])
    if space_after and not found and _commas_are_in_frequencies(divided):
        return _Evidence()
    same_width = len({len(row.cells) for row in divided}) == 1 and len(divided) > 1
    if len(rows) == 1:
        is_table = _has_column_of_values(divided) and not space_after
    elif bulleted >= 0.5 or (space_after and not (same_width or found)):
        is_table = False
    else:
        is_regular = same_width and fraction > 0.8 and not space_after
        is_table = is_regular or _has_column_of_values(divided)
    return _Evidence(is_table=is_table, fraction=fraction)


def _is_convincing(header: Header, row: Row, fraction: float) -> bool:
    """Return whether the row surely holds headings.

    `fraction` is the part of all rows that the delimiter divides.
    """
    first = row.cells[row.start]
    if not header.known or len(row.filled) < 2 or without_bullet(first) != first:
        return False
    return header.known > 1 or fraction >= 0.5


def _has_column_of_values(rows: Sequence[Row]) -> bool:
    width = min(max(len(row.cells) for row in rows), limits.MAX_COLUMNS)
    columns = ([row.at(index) for row in rows if row.at(index)] for index in range(width))
    return any(
        2 * len(column) >= len(rows) and mostly(column, lambda c: is_value(c) or is_room(c))
        for column in columns
    )


def _commas_are_in_frequencies(rows: Sequence[Row]) -> bool:
    """Return whether most commas are inside frequencies, as in "Bins (Mon, Thu)"."""
    return mostly([",".join(row.raw) for row in rows], _has_comma_inside)


def _has_comma_inside(line: str) -> bool:
    reading = read_typed(line).reading
    return bool((reading and "," in reading.words) or re.search(r"\([^(),]*,[^()]*\)", line[:400]))


def _split_lines(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    at = 0
    while at < len(lines):
        line, taken = lines[at], 1
        if line.strip(" \t" + delimiter):
            if delimiter == _SPACES:
                cells = re.split(r" {2,}", line.strip())
            elif delimiter == "|" and (line.lstrip().startswith("|") or '"' not in line):
                cells = _split_markdown(line)
            elif '"' in line:
                cells, taken = _split_quoted(lines[at : at + _LONGEST_CELL], delimiter)
            else:
                cells = line.rstrip(delimiter).split(delimiter)
            row = Row.of(at + 1, map(remove_guard, cells))
            if row.cells and not (len(line) > 2 and _MARKDOWN_RULE.fullmatch(line)):
                yield row
        at += taken


def _split_markdown(line: str) -> list[str]:
    cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
    return [re.sub(r"<br ?/?>", "\n", without_emphasis(cell)).replace("\\|", "|") for cell in cells]


def _split_quoted(lines: Sequence[str], delimiter: str) -> tuple[list[str], int]:
    """Return one record's cells and its number of lines.

    A stray quote must not swallow the rows below.
    """
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    try:
        return next(reader), reader.line_num
    except csv.Error:
        pass
    mark = re.escape(delimiter)
    cells = re.findall(rf'(?:^|{mark})(?: *"([^"]*)" *(?={mark}|$)|([^{mark}]*))', " " + lines[0])
    return [quoted or plain for quoted, plain in cells], 1


def remove_guard(cell: str) -> str:
    """Undo what keeps a spreadsheet from running or converting the cell."""
    cell = _LATER_GUARD.sub("", cell) if "'" in cell else cell
    if cell.startswith("'") and FORMULA.match(cell, 1):
        return cell[1:]
    # Some programs keep Excel from converting a value by writing it as ="007".
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
