"""What a bare 7 means in a "how often" column."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction

from allocator.frequency import Frequency, Unit
from allocator.sheets.results import Numbers
from allocator.sheets.words.durations import ABOUT
from allocator.sheets.words.frequencies import make_frequency
from allocator.sheets.words.vocabulary import says, words_of

_NUMBER = re.compile(
    r"[0-9]{1,6}([.,][0-9]{1,20})?([Ee][-+]0?[0-5])?|[.,][0-9]{1,20}|[0-9]/[1-9][0-9]?"
)
# "Days per week" is a count, so the counts come first.
_HEADERS: tuple[tuple[str, Numbers], ...] = (
    ("<per> <week>|weekly|^(<week>|pw)$", "per_week"),
    ("<per> <month>|monthly", "per_month"),
    (r"<per> <year>|yearly|annual\w*", "per_year"),
    ("<per> <day>|daily", "per_day"),
    ("<weeks>", "every_weeks"),
    ("<months>", "every_months"),
    (r"\w+ <days>|<days> \w+|day interval", "every_days"),
)
_READINGS: dict[Numbers, tuple[Unit, int]] = {
    "per_day": ("day", 1),
    "per_week": ("week", 1),
    "per_month": ("month", 1),
    "per_year": ("month", 12),
    "every_days": ("day", 1),
    "every_weeks": ("week", 1),
    "every_months": ("month", 1),
}


def number(text: str) -> Fraction | None:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text[:30]).replace("⁄", "/")
    text = text.lstrip("'+")
    return Fraction(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def rough_number(text: str) -> Fraction | None:
    """Read a number as `number` does, and also "about 7" and the first of "2-3"."""
    match = re.fullmatch(rf"{ABOUT}([^-–+]+?)(?: ?[-–] ?\d\d?|\+|\?|ish)?", text[:60], re.I)
    return number(text) if number(text) is not None else match and number(match[1])


def numbers_by_header(header: str) -> Numbers | None:
    found = (numbers for pattern, numbers in _HEADERS if says(f"(.* )?({pattern})( .*)?", header))
    return next(found, None)


def numbers_by_values(header: str, values: Sequence[Fraction]) -> Numbers:
    """Guess what a column's bare numbers count.

    Few chores come more than 7 times a week, and nobody counts half a day between turns.
    """
    words = words_of(header)
    if re.search(r"\b(times|count|how many)\b", words):
        return "per_week"
    if re.search(r"\b(every|interval|period|cycle|gap|between)\b", words):
        return "every_days"
    fractions = any(value.denominator > 1 for value in values)
    return "every_days" if max(values) > (21 if fractions else 7) else "per_week"


def frequency_of(value: Fraction, numbers: Numbers) -> Frequency | None:
    """Return a number's frequency in its plainest form.

    So 7 times a week is daily, and every 14 days is fortnightly.
    """
    unit, size = _READINGS[numbers]
    if numbers == "per_week" and value % 7 == 0:
        return make_frequency(value / 7, Fraction(1), "day")
    if numbers == "every_days" and value % 7 == 0:
        return make_frequency(Fraction(1), value / 7, "week")
    if numbers == "per_year" and value and 12 % value == 0:
        return make_frequency(Fraction(1), 12 / value, "month")
    if numbers == "per_year" and value in (26, 52, 104, 156):
        return frequency_of(value / 52, "per_week")
    if numbers == "per_year" and value == 365:
        return Frequency(unit="day")
    if numbers.startswith("per_"):
        return make_frequency(value, Fraction(size), unit)
    return make_frequency(Fraction(1), value, unit)
