"""The cells that say how long chores take, in time or in points."""

from collections.abc import Sequence
from fractions import Fraction
from statistics import median

from django.utils.translation import gettext as _

from allocator.explanation.words import duration
from allocator.minutes import MAX_MINUTES
from allocator.sheets.layouts.findings import Findings
from allocator.sheets.notices import quoted
from allocator.sheets.words.durations import read_minutes, unit_by_header, whole_minutes
from allocator.sheets.words.vocabulary import is_blank

# A point is worth the first of these that leaves the median chore at most half an hour.
_MINUTES_A_POINT = (15, 10, 5, 2, 1)


class TimeCells:
    """Reads one column or row of durations. Points become minutes in proportion."""

    def __init__(self, header: str, cells: Sequence[str], findings: Findings, *, points: bool):
        self.findings, self.unit = findings, 1 if points else unit_by_header(header)
        self.factor = Fraction(1)
        values = [value for cell in cells if (value := read_minutes(cell))]
        if points and values and not findings.goods:
            worth = next((n for n in _MINUTES_A_POINT if n * median(values) <= 30), 1)
            self.factor = min(Fraction(worth), MAX_MINUTES / max(values))
            message = _("The numbers under %(column)s became minutes, at %(time)s for each.")
            findings.notice(message % {"column": quoted(header), "time": duration(self.factor)})

    def read(self, cell: str, line: int) -> int | None:
        if is_blank(cell) or self.findings.goods:
            return None
        minutes = read_minutes(cell, self.unit)
        if minutes is None:
            self.findings.notice(_("This is not a duration: %(texts)s."), line, quoted(cell))
            return None
        return whole_minutes(minutes * self.factor)
