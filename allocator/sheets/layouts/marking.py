"""Reads the cells of a table's marks columns, whichever way round the table is."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from allocator.marks import MAX_RATE, MIN_RATE, Mark
from allocator.names import tidy
from allocator.sheets import limits
from allocator.sheets.grid import Row
from allocator.sheets.layouts.findings import Findings, FoundPerson
from allocator.sheets.notices import quoted
from allocator.sheets.results import Role
from allocator.sheets.words.bare_numbers import number
from allocator.sheets.words.marks import mark_word, tick
from allocator.sheets.words.vocabulary import is_blank


@dataclass(frozen=True)
class Cell:
    line: int
    person: FoundPerson
    chore: str
    text: str
    role: Role


def record_marks(cells: Sequence[Cell], findings: Findings) -> None:
    """Record the marks in the cells, of which a later one wins.

    They are read all at once, since a number means something only beside the others.
    """
    scale = _Scale(cells, findings)
    for cell in cells:
        mark = mark_word(cell.text) or scale.read(cell) or _by_tick(cell, findings)
        if mark:
            cell.person.marks[cell.chore] = mark
        elif not is_blank(cell.text):
            message = _("%(texts)s could not be read as easy or difficult, and counts as unmarked.")
            findings.notice(message, cell.line, quoted(cell.text))


def record_rate(person: FoundPerson, text: str, line: int, findings: Findings) -> None:
    if is_blank(text):
        return
    match = re.fullmatch(r"[x×]?(\d+(?:[.,]\d+)?) ?(?:[x×]|:1|to 1|easy.*|chores)?", text, re.I)
    rate = number(match[1]) if match else None
    if rate is not None and rate.denominator == 1 and MIN_RATE <= rate <= MAX_RATE:
        person.rate = int(rate)
        return
    message = _("A rate is a whole number from 2 to 10, so these were left out: %(texts)s.")
    findings.notice(message, line, quoted(text))


def lists_names(rows: Iterable[Row], column: int, role: Role) -> bool:
    """Return whether an "easy" or "difficult" column lists names, and not ticks or scores."""
    cells = [row.at(column) for row in rows if not is_blank(row.at(column))]
    named = [c for c in cells if tick(c) is None and number(c) is None and not mark_word(c)]
    return role != "marks" and 2 * len(named) > len(cells)


def listed(row: Row, column: int) -> list[str]:
    """Return the names in a cell.

    Forms that put semicolons between them allow commas within them.
    """
    text = ";".join(row.lines_at(column))
    names = text.split(";" if ";" in text else ",")
    limits.check_rows(len(names))
    return [name for name in map(tidy, names) if not is_blank(name)]


def mark_the_rest(people: Iterable[FoundPerson], roles: Iterable[Role], findings: Findings) -> None:
    """Mark the other chores easy, where only the difficult ones were asked for."""
    if set(roles) == {"difficult"}:
        findings.notice(_("Only difficult chores are named, so the others were taken as easy."))
        limits.check_range(0, len(findings.people) * len(findings.chores))
        for person in people:
            for chore in findings.chores.values():
                person.marks.setdefault(chore.name, "easy")


def _by_tick(cell: Cell, findings: Findings) -> Mark | None:
    ticked = tick(cell.text)
    if cell.role != "marks" and is_blank(cell.text):
        ticked = False
    if ticked is None or (cell.role == "marks" and cell.text.casefold() == "x"):
        return None
    if cell.role == "difficult":
        findings.notice(_("A tick or a yes was read as difficult, and anything else as easy."))
        return "difficult" if ticked else "easy"
    findings.notice(_("A tick or a yes was read as easy, and a cross or a no as difficult."))
    return "easy" if ticked else "difficult"


class _Scale:
    """Reads numbers as marks.

    They are costs if each person uses only 1 and one other number, and otherwise points on a scale.
    """

    def __init__(self, cells: Sequence[Cell], findings: Findings) -> None:
        self.findings = findings
        used: dict[str, set[Fraction]] = defaultdict(set)
        for name, text in {(cell.person.name, cell.text) for cell in cells}:
            if (value := number(text)) is not None:
                used[name].add(value)
        values = {value for own in used.values() for value in own}
        self.costs = (
            min(values, default=0) == 1
            and max(values) > 1
            and all(len(own - {Fraction(1)}) <= 1 for own in used.values())
            and all(cell.role != "easy" for cell in cells)
        )
        low, high = min(values | {Fraction(1)}), max(values, default=Fraction(1))
        ticks = high <= 1 and any(cell.role != "marks" for cell in cells)
        self.middle = Fraction(1, 2) if ticks else Fraction(1) if self.costs else (low + high) / 2
        self.told: set[bool] = set()

    def read(self, cell: Cell) -> Mark | None:
        value = number(cell.text)
        if value is None:
            return None
        high_is_easy = cell.role == "easy"
        if high_is_easy not in self.told:
            self.told.add(high_is_easy)
            self.findings.notice(self._explanation(high_is_easy))
        if self.costs and cell.person.rate is None and value in range(MIN_RATE, MAX_RATE + 1):
            cell.person.rate = int(value)
        return "easy" if (value > self.middle) == high_is_easy else "difficult"

    def _explanation(self, high_is_easy: bool) -> str:
        if self.costs:
            return _(
                "The marks were read as costs: 1 is easy, and a higher number is difficult "
                "and is that person’s rate."
            )
        if high_is_easy:
            message = _("Marks above %(middle)s were read as easy, and the others as difficult.")
        else:
            message = _("Marks above %(middle)s were read as difficult, and the others as easy.")
        return message % {"middle": number_format(f"{float(self.middle):g}")}
