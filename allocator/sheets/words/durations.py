"""How long a chore takes, as people write it: 20, 20 min, 1h30, 0:45, 10-15 min."""

import math
import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from allocator.sheets.grid import mostly
from allocator.sheets.words.lexicon import either
from allocator.sheets.words.vocabulary import says, words_of

_N = r"(?:\d{1,6}(?:[.,]\d{1,20})?(?: ?[½¼¾])?|[½¼¾]|[13]/[24])"
_HOUR, _MINUTE, _SECOND = (either("time", unit) for unit in ("hour", "minute", "second"))
# A phrase comes before any that is a part of it.
_SPELT = {
    either("time", "hour_and_a_half"): "90 min",
    either("time", "three_quarters"): "45 min",
    either("time", "quarter_hour"): "15 min",
    either("time", "half_an_hour"): "30 min",
    either("time", "an_hour"): "1 h",
}
_ONE = (
    rf"(?:{_N}[ -]?{_HOUR}\.?(?: ?(?:and )?\d\d? ?{_MINUTE}| ?[0-5]\d(?![\dx]| ?(?:x|times)))?"
    rf"|{_N}[ -]?(?:{_MINUTE}|{_SECOND})|{'|'.join(_SPELT)})"
)
_TO = rf"(?: ?[-–—] ?| {either('time', 'to')} )"
ABOUT = rf"(?:{either('time', 'about')} |[~≈<>] ?)?"
# With a unit, so that it can be told from the rest of a line.
WITH_UNIT = rf"{ABOUT}(?:(?:{_ONE}|{_N}){_TO})?{_ONE}|0?0:[0-5]\d"
_CELL = re.compile(
    rf"{ABOUT}(?:(?P<low>{_ONE}|{_N}){_TO})?(?P<high>{_ONE}|{_N})[.+]?(?: each| per turn)?"
)
_CLOCK = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d))?(?: ?h)?")
_AMOUNT = re.compile(rf"({_N})[ -]?({_HOUR}\b|{_HOUR}(?=\d)|{_SECOND}|{_MINUTE})?")
_TIME_HEADER = (
    r"((est\w*|approx\w*|avg|average|expected|chore|task|effort) )?<minutes>"
    r"( (<minutes>|m|h|in|en|needed|required|taken|est\w*|each"
    r"|per (turn|chore|task)|does it take))*"
)
_POINTS_HEADER = r"((chore|task|effort) )?<points>( (level|value|\d+))*"
# Above this, 7:30 or 18h is more likely a time of day than how long one turn takes.
LONGEST_LIKELY = 4 * 60
FRENCH_CLOCK = re.compile(r"(2[0-3]|1\d|0?[5-9]) ?h ?([0-5]\d)?\b", re.I)


def read_minutes(text: str, unit: int = 1) -> Fraction | None:
    """Return the minutes in a text, or None, without checking limits.

    A bare number counts `unit` minutes, and a range gives its middle.

    >>> [int(read_minutes(text)) for text in ("20", "1h30", "0:45", "10-15 min", "1½ hours")]
    [20, 90, 45, 13, 90]
    """
    text = " ".join(text[:60].casefold().split())
    if clock := _CLOCK.fullmatch(text):
        return 60 * int(clock[1]) + int(clock[2]) + Fraction(int(clock[3] or 0), 60)
    if not (match := _CELL.fullmatch(text)):
        return None
    high, unit = _add_up(match["high"], unit)
    if not match["low"]:
        return high
    return Fraction(math.ceil((_add_up(match["low"], unit)[0] + high) / 2))


def whole_minutes(minutes: Fraction) -> int:
    """Round to the nearest minute, except that a time above 0 is at least 1."""
    return max(math.floor(minutes + Fraction(1, 2)), 1) if minutes else 0


def _add_up(text: str, bare_unit: int) -> tuple[Fraction, int]:
    """Return the minutes, and the unit for a bare number before them, as in "1-2 h"."""
    total = Fraction()
    units: list[int] = []
    text = next((short for words, short in _SPELT.items() if re.fullmatch(words, text)), text)
    for digits, word in _AMOUNT.findall(text):
        unit = 60 if re.fullmatch(_HOUR, word) else 1 if word or units else bare_unit
        amount = _number(digits) * unit
        total += amount / 60 if re.fullmatch(_SECOND, word) else amount
        units.append(unit)
    return total, units[0]


def _number(digits: str) -> Fraction:
    if digits[-1] in "½¼¾":
        return Fraction(unicodedata.numeric(digits[-1])) + _number(digits[:-1].strip() or "0")
    # "1,440" has a thousands mark, and "1,5" a decimal one.
    return Fraction(digits.replace(",", "" if re.fullmatch(r"[1-9],\d{3}", digits) else "."))


def unit_by_header(header: str) -> int:
    return 60 if re.search(rf"\b{_HOUR}\b(?! mm?\b)", words_of(header)) else 1


def size_role(header: str, values: Sequence[str]) -> Literal["minutes", "points"] | None:
    """Return "minutes" or "points" if a column or a row says how large the chores are."""
    words, found = words_of(header), [m for v in values if (m := read_minutes(v)) is not None]
    if not found or 2 * len(found) < len(values):
        return None
    clocks = [read_minutes(value) or 0 for value in values if ":" in value]
    is_long_clock = max(clocks, default=0) > LONGEST_LIKELY or mostly(
        values, FRENCH_CLOCK.fullmatch
    )
    if is_long_clock and (words in ("time", "zeit") or not says(_TIME_HEADER, header)):
        return None
    if says(_TIME_HEADER, header):
        return "minutes"
    with_units = 2 * sum(bool(re.fullmatch(WITH_UNIT, v.casefold())) for v in values) > len(values)
    if with_units and not re.search(r"\b(total|week\w*|month\w*|spent|every|interval)\b", words):
        return "minutes"
    return "points" if says(_POINTS_HEADER, header) else None
