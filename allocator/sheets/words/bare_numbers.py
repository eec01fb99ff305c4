"""What a bare 7 means in a "how often" column."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction

from allocator.frequency import Frequency, Unit
from allocator.sheets.results import Numbers
from allocator.sheets.words.frequencies import make_frequency
from allocator.sheets.words.vocabulary import words_of

_NUMBER = re.compile(
    r"[0-9]{1,6}([.,][0-9]{1,20})?([Ee][-+]0?[0-5])?|[.,][0-9]{1,20}|[0-9]/[1-9][0-9]?"
)
_PER = r"(\bper|\ba|\beach|\bevery|times|\bx|freq\w*|count|\bdays?|number|turns) (in a )?"
# "Days per week" is a count, so the counts come first.
_HEADERS: tuple[tuple[str, Numbers], ...] = (
    (_PER + r"(week|wk)\b|\bweekly\b|^(week|wk|pw)$", "per_week"),
    (_PER + r"(month|mo)\b|\bmonthly\b", "per_month"),
    (_PER + r"(year|yr)\b|\b(yearly|annual\w*)\b", "per_year"),
    (_PER + r"day\b|\bdaily\b", "per_day"),
    (r"\b(weeks|wks)\b|\bweek (s|interval)\b", "every_weeks"),
    (r"\bmonths\b|\bmonth (s|interval)\b", "every_months"),
    (r"\w.* (days|day s|tage)\b|\bdays \w|\bday interval\b", "every_days"),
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


def numbers_by_header(header: str) -> Numbers | None:
    words = words_of(header)
    return next((numbers for pattern, numbers in _HEADERS if re.search(pattern, words)), None)


def numbers_by_values(header: str, values: Sequence[Fraction]) -> Numbers:
    """Few chores come more than 7 times a week, and nobody counts half a day between turns."""
    words = words_of(header)
    if re.search(r"\b(times|count|how many)\b", words):
        return "per_week"
    if re.search(r"\b(every|interval|period|cycle|gap|between)\b", words):
        return "every_days"
    fractions = any(value.denominator > 1 for value in values)
    return "every_days" if max(values) > (21 if fractions else 7) else "per_week"


def frequency_of(value: Fraction, numbers: Numbers) -> Frequency | None:
    """In its plainest form: 7 times a week is daily, and every 14 days is fortnightly."""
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
