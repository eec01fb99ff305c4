"""How often a chore comes, from the dates of the rows that it is in, as in a rota or a log."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import date

from allocator.frequency import MAX_TIMES, Frequency
from allocator.sheets.grid import mostly
from allocator.sheets.words.details import month_number
from allocator.sheets.words.vocabulary import MONTH, is_date, says, without_weekday

# It is a leap year, so any day without a year is in it.
_ANY_YEAR = 2000
_DATE_HEADING = "dates?|datum|fecha|data"
# A cell that has lost its format shows a date as a count of days.
_SERIAL_DAY = re.compile(r"[4-6][0-9]{4}")
_WORDS_AND_A_DAY = re.compile(r"(\D{2,20} )?[0-3]?\d\D{0,3} [^\W\d]\D{2,20}(\d{4})?")


def days_of(header: str, cells: Sequence[str]) -> dict[str, int]:
    """Map each date, month or number of a week to a count of days. Other cells give nothing."""
    texts = list(dict.fromkeys(cell for cell in cells if cell))
    week = r"(<week> ?)?\d\d?" if says("<week>( .*)?", header) else r"<week> ?\d\d?"
    if mostly(texts, lambda text: says(week, text)):
        weeks = {text: re.findall(r"\d+", text) for text in texts if says(week, text)}
        return {text: 7 * int(numbers[-1][:2]) for text, numbers in weeks.items() if numbers}
    if says(_DATE_HEADING, header) and mostly(texts, _SERIAL_DAY.fullmatch):
        return {text: int(text) for text in texts if _SERIAL_DAY.fullmatch(text)}
    if not mostly(texts, lambda text: is_date(text) or re.fullmatch(MONTH, text, re.I)):
        return {}
    # 3/4/2027 is whichever way round makes sense of all of them, and keeps them closest.
    readings = [_dates(texts, month_first=first) for first in (False, True)]
    return max(readings, key=lambda days: (len(days), -_span(days.values())))


def look_like_dates(header: str, cells: Sequence[str]) -> bool:
    """Return whether a column seems to date its rows, in words that `days_of` may not know."""
    texts = list({cell for cell in cells if cell})
    if len(texts) < 2:
        return False
    return says(_DATE_HEADING, header) or mostly(texts, _WORDS_AND_A_DAY.fullmatch)


def _span(days: Collection[int]) -> int:
    return max(days) - min(days) if days else 0


def _dates(texts: Sequence[str], *, month_first: bool) -> dict[str, int]:
    found: dict[str, int] = {}
    last = 0
    for text in texts:
        with suppress(ValueError, IndexError):
            year, month, day = _year_month_day(without_weekday(text)[:40], month_first=month_first)
            count = date(year % 100 + _ANY_YEAR, month, day).toordinal()
            if not year and count < last - 180:
                # With no year, January follows December.
                count += 366
            last = found[text] = count
    return found


def _year_month_day(text: str, *, month_first: bool) -> tuple[int, int, int]:
    """Return the year, month and day of a date. The year is 0 if it has none."""
    numbers = [int(n) for n in re.findall(r"\d{1,4}", re.sub(r"\d+:[\d:]+", "", text))]
    if named := re.search(rf"\b{MONTH}\b", text, re.I):
        year = next((n for n in numbers if n > 1900), 0)
        return year, month_number(named[0]), next((n for n in numbers if n < 32), 1)
    if numbers[0] > 31:
        return numbers[0], numbers[1], numbers[2]
    year = numbers[2] if len(numbers) > 2 else 0
    return (year, numbers[0], numbers[1]) if month_first else (year, numbers[1], numbers[0])


def frequency_of_days(days: Sequence[int]) -> Frequency | None:
    """Return the frequency of a chore that has rows on these days.

    Rows that share a day are in one week, if the days stand for weeks or there is only one.
    """
    distinct = sorted(set(days))
    if len(days) < 2:
        return None
    gap = (distinct[-1] - distinct[0]) / (len(distinct) - 1) if len(distinct) > 1 else 7
    if gap < 5.5:
        return Frequency(unit="day") if gap < 1.1 else Frequency(round(7 / gap))
    times = min(round(len(days) / len(distinct)), MAX_TIMES)
    if gap < 29:
        return Frequency(times, round(gap / 7))
    return Frequency(times, round(gap / 30.44), "month")
