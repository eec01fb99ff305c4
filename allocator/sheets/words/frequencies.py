"""Frequencies as people write them."""

import re
import unicodedata
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from allocator.frequency import LAST, MAX_EVERY, MAX_TIMES, Frequency, Unit
from allocator.sheets.words.weekdays import DAY, take_weekdays

_LONGEST = 100
_SMALL = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen twenty"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_NUMBER_WORDS = {word: n for n, word in enumerate(_SMALL.split(), 1)} | {
    word: 10 * n for n, word in enumerate(_TENS.split(), 2)
}
_UNITS: dict[str, tuple[Unit, Fraction]] = {
    "hour": ("day", Fraction(1, 24)),
    "day": ("day", Fraction(1)),
    "week": ("week", Fraction(1)),
    "fortnight": ("week", Fraction(2)),
    "month": ("month", Fraction(1)),
    "quarter": ("month", Fraction(3)),
    "year": ("month", Fraction(12)),
}
_UNIT = "|".join(_UNITS)
_N = r"\d{1,4}(?:\.\d{1,6})?"
_NTH = r"(?:\d{1,2}(?:st|nd|rd|th)|last)"
_TIME_OF_DAY = r"(?:morning|afternoon|evening|night)"
_GUESS = "\0"

# Rewritten in this order, towards "2 x per 3 week". A rewrite that chooses between two meanings
# leaves _GUESS behind.
_SPELLINGS = (
    (r"[×✕✖*]", "x"),
    (r"[‐-―−]", "-"),
    (r"(?<=\d),(?=\d)", "."),
    (r"(?<!\d)\.|\.(?!\d)|[()\[\]~!_:;,]", " "),
    (r"\b(at least|about|approx\w*|roughly|around|usually|ideally|repeats?|single)\b", " "),
    (
        rf"\b(?:({'|'.join(_TENS.split())})[ -])?({'|'.join(_NUMBER_WORDS)})\b"
        r"(?![ -]?(?:off|time only))",
        None,
    ),
    (r"(?<=\d)(?=(?!st|nd|rd|th)[a-z])|(?<=\bx)(?=\d)", " "),
    (r"(?<=\d )x(?=[a-z])", "x "),
    (r"\s+", " "),
    (r"\b(täglich|quotidien(ne)?|diari[oa]|dagelijks|everyday|nightly|dly)\b", "daily"),
    (r"\b(wöchentlich|hebdomadaire|semanal|wekelijks|wkly)\b", "weekly"),
    (r"\b(monatlich|mensuel(le)?|mensual|maandelijks|mthly)\b", "monthly"),
    (r"\b(semi|bi)?(annual(ly)?|jährlich)\b", r"\1yearly"),
    (r"\bonce or twice\b", "1-2 x"),
    (r"\bonce\b", "1 x"),
    (r"\btwice\b", "2 x"),
    (r"\bthrice\b", "3 x"),
    (r"\b(a )?couple( of)?\b", f"2{_GUESS}"),
    (r"\b(a )?(few|several)\b", f"3{_GUESS}"),
    (r"\btimes?\b", "x"),
    (rf"({_N}) ?(-|to|or) ?{_N}\b", rf"\1{_GUESS}"),
    (r"\b(semi|half)[ -]?yearly\b", "per 6 month"),
    (r"\bbi[ -]?yearly\b", f"per 6 month{_GUESS}"),
    (r"\bsemi[ -]?(week|month)ly\b", r"2 x per \1"),
    (r"\bbi[ -]?(week|month)ly\b", rf"per 2 \1{_GUESS}"),
    (r"^(\d+)[ -](week|month|year)ly\b", rf"per \1 \2{_GUESS}"),
    (r"\bseasonal(ly)?\b|\b(every|each|per|a) season\b", f"per quarter{_GUESS}"),
    (r"^(every |each |in )?spring ?(and|&|/) ?(autumn|fall)$", "2 x per year"),
    (r"^(after )?(every |each )?meals?$", f"3 x per day{_GUESS}"),
    (r"\b(every|each|in) (spring|summer|autumn|fall|winter)\b", "per year"),
    (r"(?<=[a-z])-(?=daily|weekly|monthly|yearly)", " "),
    (r"\bdaily\b", "per day"),
    (r"\b(week|fortnight|month|quarter|year)ly\b", r"per \1"),
    (r"\b(at |by |before )?\d{1,2}([ .]\d\d)? ?[ap]m\b|\bat \d{1,2}[ .]\d\d\b", " "),
    (
        rf"^(every )?{_TIME_OF_DAY}s? (and|&|\+) {_TIME_OF_DAY}s?$|^am ?(and|&|/) ?pm$",
        "2 x per day",
    ),
    (rf"\b(every|each|a|per)( other)? {_TIME_OF_DAY}\b", r"\1\2 day"),
    (rf"^(in the )?{_TIME_OF_DAY}s?$", f"per day{_GUESS}"),
    (rf"(?<=\d ){_TIME_OF_DAY}s\b", "day"),
    (rf"(?<=\w) (in the |at )?{_TIME_OF_DAY}s?\b", " "),
    (r"\b(wks?|weeks)\b|(?:(?<=\d )|(?<=/))w$|(?<=\bp)w$", "week"),
    (r"\bdays\b|(?:(?<=\d )|(?<=/))d$", "day"),
    (r"\b(mths?|months|mos)\b|(?:(?<=\d )|(?<=/)|(?<=per ))mo$", "month"),
    (r"\b(yrs?|years)\b|(?<=\d )y$", "year"),
    (r"\b(hours|hrs)\b", "hour"),
    (r"\b(fortnight|quarter)s\b", r"\1"),
    (r"\bp ?/?week\b", "per week"),
    (rf"\b(every|each) (?=(first|second|third|fourth|{_NTH}) {DAY}\b.*month)", " "),
    (r"\b(alternate|alternating|(every|each) (other|second))\b", "per 2"),
    (r"\b(every|each) third\b", "per 3"),
    (r"\b(every|each) fourth\b", "per 4"),
    (rf"\b(?:every|each) (\d+)(?:st|nd|rd|th)(?= ({_UNIT}|{DAY}$))", r"per \1"),
    (rf"(\b(in an?|every|each|an?|in(?= \d))\b|/)(?= ?(\d|({_UNIT})\b))", " per "),
    (r"\bfirst\b", "1st"),
    (r"\bsecond\b", "2nd"),
    (r"\bthird\b", "3rd"),
    (r"\bfourth\b", "4th"),
    (r"\b(start|beginning) of\b", "1st of"),
    (r"\bend of\b", "last of"),
)
_REWRITES = [(re.compile(pattern), new) for pattern, new in _SPELLINGS]
_HINT = re.compile(
    rf"\d|ly\b|day|week|wk|month|year|annual|once|twice|one|every|each|night|morning|evening|noon"
    rf"|season|quarter|spring|summer|autumn|fall|winter|pm|lich|ijks|quotid|diari|hebdo|mensu"
    rf"|semanal|meal|\b{DAY}\b|^[mtwrfsuah/, &–-]+$"
)
_ONE_OFF = re.compile(r"(just |only )?(once|one[ -]?(off|time))([ -]off| only)?\.?")
_COUNT = rf"(?:(?P<times>{_N})(?: x| day)?|x (?P<after>{_N}))"
_PERIOD = rf"per (?:(?P<every>{_N}) )?(?P<unit>{_UNIT})"
_FORMS = [
    re.compile(form)
    for form in (
        rf"(?:{_COUNT} )?{_PERIOD}",
        rf"{_PERIOD} (?:- )?(?:(?P<times>{_N}) x|x (?P<after>{_N}))",
        rf"(?P<times>{_N}) x (?P<unit>{_UNIT})",
        rf"(?P<every>{_N}) (?P<unit>(?!hour)(?:{_UNIT}))",
        rf"(?P<times>{_N}) x|x (?P<after>{_N})",
    )
]
_DAY_OF_MONTH = re.compile(
    rf"(?:\bon )?(?:\bthe )?\b(?:(?P<nth>{_NTH})(?: (?P<day>day|weekend|week|{DAY}))?"
    r"|day (?P<number>\d{1,2}))\b(?: (?:of|in)(?: the)?\b)?"
)


class Reading(NamedTuple):
    """`guessed` is set where the words have more than one meaning, as "biweekly" has."""

    frequency: Frequency
    guessed: bool = False


def parse_frequency(text: str) -> Frequency | None:
    """None for text that is no frequency, and for a bare number, which needs a column to read."""
    reading = read_frequency(text)
    return reading.frequency if reading else None


def read_frequency(text: str) -> Reading | None:
    return _read(text) if len(text) <= _LONGEST else None


def make_frequency(times: Fraction, every: Fraction, unit: Unit) -> Frequency | None:
    """Fractions become the nearest whole numbers: 0.33 times a week is once in 3 weeks."""
    if not times or not every:
        return None
    if times.denominator > 1 or every.denominator > 1:
        ratio = times / every
        ratio = ratio.limit_denominator(4) if ratio > 1 else 1 / (1 / ratio).limit_denominator(4)
        if ratio < Fraction(1, 5) or abs(round(1 / ratio) * ratio - 1) < 0.03:
            ratio = Fraction(1, round(1 / ratio))
        times, every = Fraction(ratio.numerator), Fraction(ratio.denominator)
    if times > MAX_TIMES or every > MAX_EVERY:
        return None
    return Frequency(int(times), int(every), unit)


@lru_cache(maxsize=4096)
def _read(text: str) -> Reading | None:
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    if _GUESS in text or not _HINT.search(text):
        return None
    if _ONE_OFF.fullmatch(text):
        return Reading(Frequency(unit="once"))
    for pattern, new in _REWRITES:
        text = pattern.sub(new or _in_digits, text).strip()
    words = " ".join(text.replace(_GUESS, "").split())
    reading = _plain(words) or _on_weekdays(words) or _on_day_of_month(words)
    return reading and Reading(reading.frequency, reading.guessed or _GUESS in text)


def _in_digits(match: re.Match[str]) -> str:
    return str(sum(_NUMBER_WORDS[word] for word in match.groups() if word))


def _plain(words: str) -> Reading | None:
    for form in _FORMS:
        if match := form.fullmatch(words):
            found = match.groupdict()
            unit, size = _UNITS[found.get("unit") or "week"]
            times = Fraction(found.get("times") or found.get("after") or 1)
            frequency = make_frequency(times, size * Fraction(found.get("every") or 1), unit)
            return Reading(frequency, guessed="unit" not in found) if frequency else None
    return None


def _on_weekdays(words: str) -> Reading | None:
    if re.fullmatch(rf"(per week )?((on|at|every|each) )?(the )?(weekend|{DAY} or {DAY})", words):
        return Reading(Frequency(), guessed=True)
    days, rest = take_weekdays(words)
    if not days:
        return None
    if re.fullmatch(r"per \d+", rest):
        rest += " week"
    elif rest == "per day":
        rest = ""
    reading = _plain(rest) if rest else Reading(Frequency())
    if reading is None:
        return None
    base = reading.frequency
    if base.unit == "week" and (base.times == len(days) or "x" not in rest):
        return Reading(Frequency(len(days), base.every, "week", days))
    return Reading(base, guessed=True)


def _on_day_of_month(words: str) -> Reading | None:
    match = _DAY_OF_MONTH.search(words)
    if match is None:
        return None
    rest = f"{words[: match.start()]} {words[match.end() :]}".strip(" -")
    bare = rest in ("month", "every", "each") or (not rest and words.startswith(("on ", "the ")))
    reading = _plain("per month" if bare else rest)
    if reading is None or reading.frequency.unit != "month" or reading.frequency.times > 1:
        return None
    if weekdays := re.fullmatch(DAY, match["day"] or "") and take_weekdays(match["day"])[0]:
        nth = LAST if match["nth"] == "last" else int(match["nth"][:-2])
        tied = replace(reading.frequency, nth_weekday=(nth if 0 < nth < 5 else LAST, weekdays[0]))
        return Reading(tied, guessed=not LAST <= nth < 5)
    if match["day"] not in (None, "day"):
        # "The first weekend" is a day that a Frequency cannot hold.
        return Reading(reading.frequency, guessed=True)
    day = 31 if match["nth"] == "last" else int(match["number"] or match["nth"][:-2])
    return Reading(replace(reading.frequency, day_of_month=day)) if 1 <= day <= 31 else None
