"""Text as a grid: CSV, TSV, a Markdown table or, failing those, one cell a line."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from allocator.sheets import limits
from allocator.sheets.grid import LINE_END, Grid, Row, mostly
from allocator.sheets.layouts.lists import is_chat
from allocator.sheets.layouts.tables import find_header, is_value
from allocator.sheets.words.typed import read_typed, without_bullet, without_emphasis
from allocator.sheets.words.vocabulary import is_room

# Text that a spreadsheet would run as a formula is written with an apostrophe before it. Counting
# the apostrophes that it already has keeps that reversible.
FORMULA = re.compile(r"'*(\s*[=+\-@＝＋－＠]|[\t\r\n])")

_SPACES = "  "
_DELIMITERS = ("\t", ";", ",", "|", _SPACES)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*', re.I)
_MARKDOWN_RULE = re.compile(r"[-:|+= ]*")
_COUNTED = re.compile(r"(.*?[^\W\d])(?:(?: ?[-–—:=] ?| )(\d{1,3}(?:\.\d+)?)| ?\((\d{1,3})\))")
_FENCE = re.compile(r" *```\w* *")
_SAMPLE_ROWS = 60
_LONGEST_CELL = 400  # lines


def read_text(text: str) -> Grid:
    lines = LINE_END.split(text.removeprefix("\ufeff"))
    # Chat apps fence a table, to keep its columns in line.
    fences = [at for at, line in enumerate(lines) if _FENCE.fullmatch(line)]
    for at in fences if len(fences) == 2 else ():
        lines[at] = ""
    declared = _DECLARED.fullmatch(lines[0])
    if declared and declared[1] != '"':
        lines[0] = ""
        return _grid(_rows(lines, declared[1]))
    # Blank lines matter only for the line numbers, so the guess need not wade through them.
    sample = list(islice((line[:50_000] for line in lines if line.strip(" \t,;|")), 500))
    if best := _delimiter(sample):
        return _grid(_rows(lines, best))
    if _is_counted(sample[:_SAMPLE_ROWS]):
        return _grid(Row.of(at, _counted(line) or [line]) for at, line in enumerate(lines, 1))
    # One column saved from a spreadsheet still has its quotes, and perhaps empty cells around it.
    if any(line.startswith(('"', ",", ";")) for line in sample):
        for delimiter in ",;":
            if all(len(row.filled) == 1 for row in _rows(sample, delimiter)):
                return _grid(_rows(lines, delimiter))
    return _grid(Row.of(at, [line]) for at, line in enumerate(lines, 1) if line.strip(" \t,;"))


def _delimiter(sample: Sequence[str]) -> str | None:
    scores = {
        delimiter: _score(list(islice(_rows(sample, delimiter), _SAMPLE_ROWS)), delimiter)
        for delimiter in _DELIMITERS
        if any(delimiter in line for line in sample)
    }
    best = max(scores, key=lambda delimiter: scores[delimiter], default=None)
    if best is None or not scores[best][0]:
        return None
    # The comma after a message's date makes no columns, unless there are headings above it.
    headed = scores[best][:2] >= (2, 2) and not is_chat(sample[0])
    return best if headed or not any(map(is_chat, sample[:_SAMPLE_ROWS])) else None


def _counted(line: str) -> tuple[str, str] | None:
    match = _COUNTED.fullmatch(line.strip()) if len(line) < 200 else None
    return (without_bullet(match[1]), match[2] or match[3]) if match else None


def _is_counted(lines: Sequence[str]) -> bool:
    """Whether this is "Dishes - 7" and "Bins - 2", and not "Bedroom 1" and "Bedroom 2"."""
    names = [
        found[0] for line in lines if not read_typed(line).reading and (found := _counted(line))
    ]
    return 1 < len(set(names)) == len(names) >= 0.75 * len(lines)


def _grid(rows: Iterator[Row]) -> Grid:
    kept = list(
        islice((row for row in rows if row.cells), limits.MAX_ROWS + limits.HEADER_ROWS + 1)
    )
    limits.check_rows(len(kept), spare=limits.HEADER_ROWS)
    width = max((len(row.cells) for row in kept), default=0)
    limits.check_range(width, width * len(kept))
    return Grid(kept)


def _score(rows: Sequence[Row], delimiter: str) -> tuple[int, int, float]:
    """How much this looks like a table; the first number is 0 if it does not."""
    split = [row for row in rows if len(row.filled) > 1]
    if not split:
        return 0, 0, 0
    share = len(split) / len(rows)
    firsts = [row.cells[row.start] for row in rows]
    bulleted = sum(without_bullet(first) != first for first in firsts) / len(rows)
    found = find_header(rows)
    if found and found.known and len(rows[found.at].filled) > 1:
        heading = rows[found.at].cells[rows[found.at].start]
        if without_bullet(heading) == heading and (found.known > 1 or share >= 0.5):
            return 2, found.known, share
    if delimiter == _SPACES or share < 0.5 or (bulleted >= 0.5 and len(split[0].filled) < 3):
        return 0, 0, 0
    if delimiter in "\t|":
        return 1, 1, share
    # A comma is also just a comma: "Hoover, dust and tidy". Columns show in what they hold.
    width = min(max(len(row.cells) for row in split), limits.MAX_COLUMNS)
    columns = [[row.at(index) for row in split if row.at(index)] for index in range(width)]
    telling = any(
        2 * len(column) >= len(split) and mostly(column, lambda c: is_value(c) or is_room(c))
        for column in columns
    )
    even = len({len(row.cells) for row in split}) == 1 and len(split) > 1
    spaced = any(cell.startswith(" ") for row in split for cell in row.raw[1:])
    # In "Bins (Mon, Thu)" and "Mop - Tue, Fri" it stands inside the frequency.
    if spaced and not found and mostly([",".join(row.raw) for row in split], _has_comma_inside):
        return 0, 0, 0
    if bulleted >= 0.5 or len(rows) == 1 or (spaced and not (even or found)):
        return int(len(rows) == 1 and telling and not spaced), 0, share
    return int(telling or (even and share > 0.8 and not spaced)), 0, share


def _has_comma_inside(line: str) -> bool:
    return "," in read_typed(line).words or bool(re.search(r"\([^(),]*,[^()]*\)", line[:400]))


def _rows(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    at = 0
    while at < len(lines):
        line, taken = lines[at], 1
        if line.strip(" \t" + delimiter):
            if delimiter == _SPACES:
                cells = re.split(r" {2,}", line.strip())
            elif delimiter == "|" and (line.lstrip().startswith("|") or '"' not in line):
                cells = _markdown_cells(line)
            elif '"' in line:
                cells, taken = _quoted_cells(lines[at : at + _LONGEST_CELL], delimiter)
            else:
                cells = line.rstrip(delimiter).split(delimiter)
            row = Row.of(at + 1, map(_unguarded, cells))
            if row.cells and not (len(line) > 2 and _MARKDOWN_RULE.fullmatch(line)):
                yield row
        at += taken


def _markdown_cells(line: str) -> list[str]:
    cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
    return [re.sub(r"<br ?/?>", "\n", without_emphasis(cell)).replace("\\|", "|") for cell in cells]


def _quoted_cells(lines: Sequence[str], delimiter: str) -> tuple[list[str], int]:
    """One record and the number of its lines. A stray quote must not swallow the rows below."""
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


def _unguarded(cell: str) -> str:
    if cell.startswith("'") and FORMULA.match(cell, 1):
        return cell[1:]
    # Some programs keep Excel from converting a value by writing it as ="007".
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
