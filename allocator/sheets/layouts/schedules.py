"""A row's frequency, from its "how often" cells and its ticks under days."""

import re
from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from allocator.sheets.grid import Row
from allocator.sheets.layouts.findings import Findings, Said, disagree, on_days
from allocator.sheets.layouts.sections import heading_frequency
from allocator.sheets.layouts.tables import Table
from allocator.sheets.notices import quoted
from allocator.sheets.results import NUMBERS_LABELS, Numbers
from allocator.sheets.words.bare_numbers import (
    frequency_of,
    number,
    numbers_by_header,
    numbers_by_values,
    rough_number,
)
from allocator.sheets.words.frequencies import Reading, find_frequency, read_frequency
from allocator.sheets.words.marks import tick
from allocator.sheets.words.vocabulary import header_kind, is_blank, says, words_of
from allocator.sheets.words.weekdays import heading_days

# This stands in `Reading.signs` for a number whose unit is known.
_SURE = "number"
_LETTERS = {"d": "daily", "w": "weekly", "f": "fortnightly", "m": "monthly", "q": "quarterly"}
_UNIT = re.compile(r"(per |a )?(day|dai(?=ly)|week|fortnight|month|year)(s|\(s\)|ly)?", re.I)


class FrequencyCells:
    """Reads the cells of one "how often" column, whose bare numbers all go the same way.

    `worded` has what other columns say of the same rows, which can tell how the numbers are meant.
    """

    def __init__(
        self,
        header: str,
        cells: Sequence[str],
        numbers: Numbers | None,
        findings: Findings,
        worded: Sequence[Reading | None] = (),
    ) -> None:
        self.numbers = numbers or numbers_by_header(header)
        # Whether its numbers count for more than words that disagree with them.
        self.is_sure = self.numbers is not None
        if not (values := [value for cell in cells if (value := rough_number(cell)) is not None]):
            return
        if self.numbers is None:
            pairs = [(rough_number(c), r) for c, r in zip(cells[:200], worded, strict=False) if r]

            def agreeing(numbers: Numbers) -> int:
                read = ((value and frequency_of(value, numbers), r) for value, r in pairs)
                return sum(bool(mine and not disagree(mine, r.frequency)) for mine, r in read)

            self.numbers = max([numbers_by_values(header, values), *NUMBERS_LABELS], key=agreeing)
            self.is_sure = 3 * agreeing(self.numbers) >= len(pairs)
            message = _("These do not say what their numbers count, and were read so: %(texts)s.")
            findings.notice(message, None, f"{quoted(header)} → {NUMBERS_LABELS[self.numbers]}")
        findings.numbers = findings.numbers or self.numbers

    def read(self, text: str) -> Said:
        if is_blank(text):
            return None
        value = rough_number(text)
        if self.numbers and (count := re.fullmatch(r"(\d+) ?(?:[x×]|times?)|x(\d+)", text, re.I)):
            value = number(count[1] or count[2]) if self.numbers.startswith("per_") else None
        if value is None or not self.numbers:
            return _in_words(text) or text
        frequency = frequency_of(value, self.numbers)
        is_range = bool(re.search(r"\d ?[-–] ?\d", text))
        signs = _SURE if self.is_sure else ""
        return Reading(frequency, is_range, text, signs) if frequency else text


def _in_words(text: str) -> Reading | None:
    if reading := read_frequency(text, expected=True) or heading_frequency(text):
        return reading
    # "W", or a frequency with a remark beside it: "weekly (more in summer)".
    reading = find_frequency(_LETTERS.get(text.casefold(), text))
    return reading and reading._replace(guessed=True, words=text)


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
        self.headers = table.headers
        self.unit = next((i for i in often if _holds_units(table, rows, i, often)), None)
        often = [i for i in often if i != self.unit]
        # A "Day" column beside "How often" only says which day; alone, it is the frequency.
        main = [i for i in often if header_kind(table.headers[i]) not in ("day", "other")]
        main = main or often[:1]
        self.days = [i for i in often if i not in main]
        worded = [next(filter(None, (read_frequency(r.at(i)) for i in main)), None) for r in rows]
        self.main = {
            i: FrequencyCells(
                table.label(i), [self._text(r, i) for r in rows], numbers, findings, worded
            )
            for i in main
        }
        days = heading_days(table.headers)
        self.ticks: dict[int, Reading] = {}
        for i in ticks:
            if reading := column_frequency(table, i, days):
                self.ticks[i] = reading
            else:
                message = _(
                    "These are no day or frequency, so their ticks were left out: %(texts)s."
                )
                findings.notice(message, None, quoted(table.label(i)))

    def is_never(self, row: Row) -> bool:
        cells = [row.at(i) for i in self.main if row.at(i)]
        return bool(cells) and all(number(c) == 0 or says("<never>", c) for c in cells)

    def read(self, row: Row) -> list[Said]:
        """Return what the row says of how often, the surest first.

        A number counts for more than words that disagree with it.
        """
        said = [cells.read(self._text(row, i)) for i, cells in self.main.items()]
        found = _surest_first([reading for reading in said if isinstance(reading, Reading)])
        when = [row.at(i) for i in self.days if not is_blank(row.at(i))]
        days = [reading for text in when if (reading := read_frequency(text, expected=True))]
        days += [reading for i, reading in self.ticks.items() if is_ticked(row.at(i))]
        return _join(found, days, _day_of_month(when)) if found or days else said

    def _text(self, row: Row, column: int) -> str:
        text = row.at(column)
        unit = _UNIT.fullmatch(row.at(self.unit)) if self.unit is not None else None
        if unit is None or self.unit is None or (text and number(text) is None):
            return text
        headers = f"{self.headers[column]} {self.headers[self.unit]}"
        counted = unit[1] or re.search(r"\b(times|per|count)\b", headers, re.I)
        period = unit[2].lower().replace("dai", "day")
        return f"{text or 1} per {period}" if counted else f"every {text or 1} {period}"


def _surest_first(readings: list[Reading]) -> list[Reading]:
    found = sorted(readings, key=lambda reading: not reading.signs)
    if sure := next((reading for reading in found if reading.signs == _SURE), None):
        # Words that agree with the number go before it, as they may name the days too.
        found.sort(key=lambda r: (disagree(r.frequency, sure.frequency), r is sure))
    return found


def _day_of_month(cells: Sequence[str]) -> int | None:
    for cell in cells:
        if match := re.fullmatch(r"(?:the )?([1-9]|[12]\d|3[01])(?:st|nd|rd|th|\.)?", cell):
            return int(match[1])
    return None


def _join(found: list[Reading], when: list[Reading], day_of_month: int | None) -> list[Said]:
    """Return the first reading on the named days, and then those that may disagree with it."""
    first, rivals = (found or when)[0], found[1:]
    base = first.frequency
    days = {day for reading in found + when for day in reading.frequency.weekdays}
    if day_of_month and base.unit == "month" and base.times == 1:
        base = replace(base, day_of_month=day_of_month)
    elif days and base.unit == "week" and (base.weekdays or base.times == len(days)):
        base = base if days == set(base.weekdays) else on_days(days, base.every)
    elif days and base.unit == "week" and found:
        # "Twice a week", with three days ticked.
        words = ", ".join(reading.words for reading in when)
        rivals.append(Reading(on_days(days, base.every), words=words))
    if base.weekdays:
        rivals = [reading for reading in rivals if not reading.frequency.weekdays]
    return [first._replace(frequency=base), *rivals]


def column_frequency(table: Table, column: int, days: dict[int, int]) -> Reading | None:
    """Return what a heading such as "Mon" or "Monthly" says of the chores under it."""
    header = table.headers[column]
    if column in days:
        return Reading(on_days({days[column]}), words=header, signs=f"d{days[column]}")
    return heading_frequency(header)


def is_ticked(cell: str) -> bool:
    """Return whether a cell has anything but a blank or a no.

    Rotas put a name or initials where others put a tick.
    """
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
