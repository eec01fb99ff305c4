"""A row's frequency, from its "how often" cells and its ticks under days."""

import re
from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from allocator.frequency import Frequency
from allocator.sheets.grid import Row
from allocator.sheets.layouts.findings import Findings, on_days, quoted
from allocator.sheets.layouts.sections import heading_frequency
from allocator.sheets.layouts.tables import Table
from allocator.sheets.results import NUMBERS_LABELS, Numbers
from allocator.sheets.words.bare_numbers import (
    frequency_of,
    number,
    numbers_by_header,
    numbers_by_values,
)
from allocator.sheets.words.frequencies import Reading, read_frequency
from allocator.sheets.words.marks import tick
from allocator.sheets.words.vocabulary import header_kind, is_blank, words_of
from allocator.sheets.words.weekdays import heading_days

_LETTERS = {"d": "daily", "w": "weekly", "f": "fortnightly", "m": "monthly", "q": "quarterly"}
_UNIT = re.compile(r"(per |a )?(day|dai(?=ly)|week|fortnight|month|year)(s|\(s\)|ly)?", re.I)


class FrequencyCells:
    """Reads the cells of one "how often" column, whose bare numbers all go the same way."""

    def __init__(
        self, header: str, cells: Sequence[str], numbers: Numbers | None, findings: Findings
    ) -> None:
        self.header, self.findings = header, findings
        values = [value for cell in cells if (value := number(cell)) is not None]
        self.numbers = numbers or numbers_by_header(header)
        if not values:
            return
        if self.numbers is None:
            self.numbers = numbers_by_values(header, values)
            message = _(
                "%(column)s does not say what its numbers count. They were read as %(unit)s."
            )
            findings.notice(
                message % {"column": quoted(header), "unit": NUMBERS_LABELS[self.numbers]}
            )
        findings.numbers = findings.numbers or self.numbers

    def read(self, text: str, line: int) -> Frequency | None:
        if is_blank(text):
            return None
        value = number(text)
        if self.numbers and (count := re.fullmatch(r"(\d+) ?(?:[x×]|times?)|x(\d+)", text, re.I)):
            value = number(count[1] or count[2]) if self.numbers.startswith("per_") else None
        if value is not None and self.numbers:
            frequency = frequency_of(value, self.numbers)
        else:
            frequency = self.findings.accept(_in_words(text), text, line)
        if frequency is None:
            message = _("%(text)s could not be read as a frequency.")
            self.findings.notice(message % {"text": quoted(text)}, line)
        return frequency


def _in_words(text: str) -> Reading | None:
    if reading := read_frequency(text) or heading_frequency(text):
        return reading
    # "W", "Week", or a frequency with a remark after it: "weekly (more in summer)".
    words = _LETTERS.get(text.casefold()) or re.split(r" ?[(,;]| - | or | if | unless ", text)[0]
    reading = read_frequency(words) or read_frequency(f"every {words}")
    return reading and reading._replace(guessed=True)


class Schedule:
    """Joins what several columns say: "Fortnightly" and "Tuesday", or "Every 2" and "weeks"."""

    def __init__(
        self,
        table: Table,
        often: Sequence[int],
        ticks: Sequence[int],
        rows: Sequence[Row],
        numbers: Numbers | None,
        findings: Findings,
    ) -> None:
        self.findings = findings
        self.unit = next((i for i in often if _holds_units(table, rows, i, often)), None)
        often = [i for i in often if i != self.unit]
        # A "Day" column beside "How often" only says which day; alone, it is the frequency.
        main = [i for i in often if header_kind(table.headers[i]) != "day"] or often[:1]
        self.days = [i for i in often if i not in main]
        self.headers = table.headers
        self.main = {
            i: FrequencyCells(table.label(i), [self._text(r, i) for r in rows], numbers, findings)
            for i in main
        }
        days = heading_days(table.headers)
        self.ticks: dict[int, Frequency] = {}
        for i in ticks:
            if frequency := column_frequency(table, i, days):
                self.ticks[i] = frequency
            else:
                message = _("%(column)s is not a day or a frequency, so its ticks were left out.")
                findings.notice(message % {"column": quoted(table.label(i))})

    def is_never(self, row: Row) -> bool:
        cells = [row.at(i) for i in self.main if row.at(i)]
        return bool(cells) and all(number(c) == 0 or c.casefold() == "never" for c in cells)

    def read(self, row: Row) -> Frequency | None:
        found = [cells.read(self._text(row, i), row.line) for i, cells in self.main.items()]
        day_of_month = None
        for text in (row.at(i) for i in self.days if not is_blank(row.at(i))):
            if match := re.fullmatch(r"(?:the )?([1-9]|[12]\d|3[01])(?:st|nd|rd|th)?", text):
                day_of_month = int(match[1])
            elif reading := read_frequency(text):
                found.append(reading.frequency)
        found += [frequency for i, frequency in self.ticks.items() if is_ticked(row.at(i))]
        days = {day for frequency in found if frequency for day in frequency.weekdays}
        base = next((frequency for frequency in found if frequency), None)
        if base is None:
            return None
        if day_of_month and base.unit == "month" and base.times == 1:
            return replace(base, day_of_month=day_of_month)
        if not days or days == set(base.weekdays):
            return base
        if base.unit == "week" and (base.weekdays or base.times == len(days)):
            return on_days(days, base.every)
        if base.unit != "day":
            self.findings.notice(
                _("the days do not fit the frequency and were left out."), row.line
            )
        return base

    def _text(self, row: Row, column: int) -> str:
        text = row.at(column)
        unit = _UNIT.fullmatch(row.at(self.unit)) if self.unit is not None else None
        if unit is None or self.unit is None or (text and number(text) is None):
            return text
        headers = f"{self.headers[column]} {self.headers[self.unit]}"
        counted = unit[1] or re.search(r"\b(times|per|count)\b", headers, re.I)
        period = unit[2].lower().replace("dai", "day")
        return f"{text or 1} per {period}" if counted else f"every {text or 1} {period}"


def column_frequency(table: Table, column: int, days: dict[int, int]) -> Frequency | None:
    """What a heading such as "Mon" or "Monthly" says of the chores under it."""
    if column in days:
        return on_days({days[column]})
    reading = heading_frequency(table.headers[column])
    return reading.frequency if reading else None


def is_ticked(cell: str) -> bool:
    """Anything but a blank or a no: rotas put a name or initials where others put a tick."""
    return not is_blank(cell) and tick(cell) is not False and cell != "0"


def _holds_units(table: Table, rows: Sequence[Row], column: int, often: Sequence[int]) -> bool:
    cells = [row.at(column) for row in rows if row.at(column)]
    others = [i for i in often if i != column]
    if not (cells and others and all(_UNIT.fullmatch(cell) for cell in cells)):
        return False
    if not any(cell.lower().endswith("ly") for cell in cells):
        return True
    # "Weekly" is the unit of a 2 under "Interval", but a 7 beside it only says the same again.
    header = table.headers[others[0]]
    return (
        bool(re.search(r"\b(interval|every|times|count)\b", words_of(header)))
        and not numbers_by_header(header)
        and not any(number(row.at(others[0])) in (7, 14, 28, 30) for row in rows)
    )
