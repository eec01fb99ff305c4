"""Fitting a board on one sheet of paper, A4 or Letter."""

from dataclasses import dataclass
from math import ceil

from chores_site.rounds.daily.board import Board

# Type sizes that household.css has a class for. Smaller could not be read on a fridge.
SIZES = (14, 12, 10, 8, 7, 6)
# What both papers leave for the table, in points: (width, height).
PORTRAIT, LANDSCAPE = (538, 690), (735, 490)
# In ems, as household.css has them; the letter is a generous average.
LETTER, LINE, PADDING, DAY_COLUMN, TICK_BOX = 0.6, 1.2, 0.8, 7, 1.7


@dataclass(frozen=True)
class Paper:
    points: int
    landscape: bool


def fit(board: Board) -> Paper:
    """The largest type that fits. A board too large for the smallest runs onto more pages."""
    for size in SIZES:
        for width, height in (PORTRAIT, LANDSCAPE):
            if _height(board, width / size) <= height / size:
                return Paper(size, landscape=width > height)
    return Paper(SIZES[-1], landscape=len(board.columns) > 6)


def _height(board: Board, width: float) -> float:
    column = max(1.0, (width - DAY_COLUMN) / len(board.columns) - PADDING)
    rows = [[[c.member.name + (" · 00 h 00" if c.minutes else "")] for c in board.columns]]
    rows += [[[t.chore.name for t in cell.turns] for cell in cells] for _day, cells in board.rows]
    return sum(PADDING + LINE * max(_lines(names, column) for names in row) for row in rows)


def _lines(names: list[str], column: float) -> int:
    lines, used = 1, 0.0
    for name in names:
        length = TICK_BOX + LETTER * len(name)
        if used and used + length > column:
            lines, used = lines + 1, 0
        # A name that wraps breaks between words, which wastes part of each line.
        if length > column:
            lines += ceil(1.25 * length / column) - 1
        used += length
    return lines
