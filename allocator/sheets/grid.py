"""Rows of text cells, and blocks: what every format is turned into before it is understood."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, Self

from allocator.names import tidy

LINE_END = re.compile(r"\r\n|\r|\n")


@dataclass(frozen=True)
class Row:
    """A row of text. Its `cells` are tidied to one line each, and end at the last filled one."""

    line: int
    cells: tuple[str, ...]
    raw: tuple[str, ...]

    @classmethod
    def of(cls, line: int, texts: Iterable[str]) -> Self:
        raw = tuple(texts)
        cells = [text and tidy(text) for text in raw]
        while cells and not cells[-1]:
            cells.pop()
        return cls(line, tuple(cells), raw[: len(cells)])

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def lines_at(self, index: int) -> list[str]:
        return [tidy(line) for line in LINE_END.split(self.raw[index])] if self.at(index) else []

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def start(self) -> int:
        """Return the index of the first cell that holds something."""
        return next((index for index, cell in enumerate(self.cells) if cell), 0)

    @property
    def text(self) -> str:
        return ", ".join(self.filled)


@dataclass(frozen=True)
class Grid:
    """One worksheet or text, without its empty rows."""

    rows: Sequence[Row]
    name: str = ""


@dataclass(frozen=True)
class Block:
    """A part of a note or a worksheet. A "line" is one that no markup tells anything of."""

    kind: Literal["title", "heading", "item", "table", "prose", "line"]
    line: int
    # The text, without its bullet.
    text: str = ""
    # The level of a heading that markup gives, from 1.
    level: int = 0
    indent: int = 0
    bulleted: bool = False
    quoted: bool = False
    rows: Sequence[Row] = ()
    # The lines under an item that only say more about it.
    facts: tuple[str, ...] = ()
    # Why prose is left out.
    reason: str = ""
    # Why an item may be no chore.
    doubt: str = ""


def mostly(values: Sequence[str], test: Callable[[str], object], fraction: float = 0.6) -> bool:
    """Return whether enough values pass; a typo or two must not change what a column is."""
    return bool(values) and sum(bool(test(value)) for value in values) >= fraction * len(values)


def shorten(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 1].rstrip() + "…"
