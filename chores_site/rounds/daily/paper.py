"""The sheet for the fridge: what it says, and how it fits one page of A4 or Letter."""

from dataclasses import dataclass, field
from math import ceil

from django.utils.translation import gettext as _

from allocator.explanation.dates import write_day
from allocator.explanation.words import duration
from allocator.names import isolated
from chores_site.rounds.daily.board import Board
from chores_site.rounds.daily.board_by_chore import Week, away_on, chore_rows, weeks_of
from chores_site.rounds.models import Turn

# Type sizes that board.css has a class for. Smaller type could not be read on a fridge.
SIZES = (14, 12, 10, 8, 7, 6)
# What both papers leave for the table, in points: (width, height).
PORTRAIT, LANDSCAPE = (538, 690), (735, 490)
# In ems, as board.css has them; the letter is a generous average.
LETTER, LINE, PADDING, TICK_BOX, GAP = 0.6, 1.2, 0.8, 1.7, 0.8
DAY_COLUMN, CHORE_COLUMN = 7, 13
# The type shrinks to keep a word of this many letters on one line.
LONGEST_WHOLE_WORD = 9


@dataclass(frozen=True)
class Box:
    """A turn, as a box to tick and the words beside it."""

    text: str
    is_ticked: bool = False


@dataclass(frozen=True)
class Cell:
    boxes: list[Box] = field(default_factory=list)
    note: str = ""


@dataclass(frozen=True)
class Table:
    headings: list[str]
    rows: list[tuple[str, list[Cell]]]


@dataclass(frozen=True)
class Sheet:
    tables: list[Table]
    # The heading and the width of each table's first column.
    corner: str
    first_column: int
    # The turns that are overdue from earlier rounds.
    earlier: list[Box]


@dataclass(frozen=True)
class Paper:
    points: int
    landscape: bool


def by_member(board: Board) -> Sheet:
    headings = []
    for column in board.columns:
        name = isolated(column.member.name)
        headings.append(f"{name} · {duration(column.minutes)}" if column.minutes else name)
    rows = []
    for day in board.days:
        cells = []
        for cell in day.cells:
            boxes = [_box(turn.title, turn) for turn in cell.turns if not turn.skipped_at]
            cells.append(Cell(boxes, _("Away") if cell.away else ""))
        rows.append((write_day(day.day, "short"), cells))
    return Sheet([Table(headings, rows)], _("Day"), DAY_COLUMN, _earlier(board))


def by_chore(board: Board) -> Sheet:
    tables = [_week_by_chore(week) for week in weeks_of(board)]
    return Sheet(tables, _("Chore"), CHORE_COLUMN, _earlier(board))


def _week_by_chore(week: Week) -> Table:
    rows = []
    for row in chore_rows(week.days):
        cells = []
        for turns in row.cells.values():
            boxes = []
            for turn, holder in turns:
                doer = turn.done_by if turn.done_by else holder.member
                if not turn.skipped_at:
                    boxes.append(_box(doer.name, turn))
            cells.append(Cell(boxes))
        name = isolated(row.chore.name)
        rows.append((f"{name} · {row.when}" if row.when else name, cells))
    away_cells = []
    for columns in away_on(week.days):
        names = [isolated(column.member.name) for column in columns]
        away_cells.append(Cell(note=", ".join(names)))
    if away_cells:
        rows.append((_("Away"), away_cells))
    return Table([write_day(day.day, "in_month") for day in week.days], rows)


def _box(text: str, turn: Turn) -> Box:
    return Box(text, is_ticked=turn.done_at is not None)


def _earlier(board: Board) -> list[Box]:
    boxes = []
    for turn, holder in board.earlier_turns:
        if not turn.closed_at:
            boxes.append(Box(f"{isolated(turn.title)} · {isolated(holder.member.name)}"))
    return boxes


def fit(sheet: Sheet) -> Paper:
    """Return the largest type that fits. A sheet too large for the smallest takes more pages."""
    for size in SIZES:
        for width, height in (PORTRAIT, LANDSCAPE):
            if _fits(sheet, width / size, height / size):
                return Paper(size, landscape=width > height)
    return Paper(SIZES[-1], landscape=len(sheet.tables[0].headings) > 7)


def _fits(sheet: Sheet, width: float, height: float) -> bool:
    used = 0.0
    for table in sheet.tables:
        column = max(1.0, (width - sheet.first_column) / len(table.headings) - PADDING)
        if _longest_word(table) > column:
            return False
        headings = [Cell(note=heading) for heading in table.headings]
        for label, cells in [(sheet.corner, headings), *table.rows]:
            label_lines = _lines(Cell(note=label), sheet.first_column - PADDING)
            used += PADDING + LINE * max(label_lines, *(_lines(cell, column) for cell in cells))
        used += GAP
    if sheet.earlier:
        used += LINE * _lines(Cell(sheet.earlier, _("From earlier weeks")), width)
    return used <= height


def _longest_word(table: Table) -> float:
    """Return the width of the longest word beside a box. One too long for any type may break."""
    letters = 0
    for _label, cells in table.rows:
        for cell in cells:
            words = " ".join(box.text for box in cell.boxes).split()
            letters = max([letters, *map(len, words)])
    return TICK_BOX + LETTER * min(letters, LONGEST_WHOLE_WORD)


def _lines(cell: Cell, column: float) -> int:
    lengths = [TICK_BOX + LETTER * len(box.text) for box in cell.boxes]
    if cell.note:
        lengths.insert(0, LETTER * len(cell.note))
    lines = 1
    used = 0.0
    for length in lengths:
        if used and used + length > column:
            lines += 1
            used = 0
        # A name that wraps breaks between words, which wastes part of each line.
        if length > column:
            lines += ceil(1.25 * length / column) - 1
        used += length
    return lines
