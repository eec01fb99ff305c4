"""Frequencies as people write them: one grammar, over the signs that `lexicon.py` gives.

    2  1.5  2 nth     numbers                 x           times
    per  a  /  ly     "each" of a unit        hour … year units
    d0 … d6  weekend  days, from Monday       m1 … m12    months, and m0 for a season
    daytime  clock    times of day            ?           the words have more than one meaning
    once  on  the  of  and  or  to  except

The parts of a frequency may stand in any order. Each is taken out in turn, and the words are a
frequency if nothing but joiners is left.
"""

import re
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from allocator.frequency import LAST, MAX_EVERY, MAX_TIMES, Frequency, Unit
from allocator.sheets.words.lexicon import LANGUAGES, fold

_LONGEST = 100
_MOST_WORDS = 12
_UNITS: dict[str, tuple[Unit, Fraction]] = {
    "hour": ("day", Fraction(1, 24)),
    "day": ("day", Fraction(1)),
    "week": ("week", Fraction(1)),
    "fortnight": ("week", Fraction(2)),
    "month": ("month", Fraction(1)),
    "quarter": ("month", Fraction(3)),
    "year": ("month", Fraction(12)),
}
_UNIT = f"(?:{'|'.join(_UNITS)})"
_N = r"[\d.]+"
_PER = "(?:per|a|/|ly)"
_JOINERS = {"per", "on", "the", "of", "and", "/", "to"}
_ORDINARY = rf"(the )?(daytime|weekend)|the d\d|(a|{_N}|{_N} ly) {_UNIT}"
_INITIALS = re.compile(r"(m)?(tu|t(?!h))?(w)?(th|r)?(f)?(sa)?(su)?")

Matches = list[re.Match[str]]


class Reading(NamedTuple):
    frequency: Frequency
    # The words have more than one meaning, as "biweekly" has.
    guessed: bool = False
    words: str = ""
    signs: str = ""
    # They also end ordinary phrases: "bring the plants in from the sun", "plan date night".
    ordinary: bool = False

    @property
    def month(self) -> int | None:
        """Return the one month that a yearly chore is in."""
        months = re.findall(r"\bm(\d+)", self.signs)
        is_one = len(months) == 1 and self.frequency == Frequency(1, 12, "month")
        return int(months[0]) or None if is_one else None


def parse_frequency(text: str) -> Frequency | None:
    """Return the text's frequency, or None. A bare number gives None, as it needs a column."""
    reading = read_frequency(text)
    return reading.frequency if reading else None


def read_frequency(text: str, *, expected: bool = False) -> Reading | None:
    """Read a text that is only a frequency.

    If one is `expected`, "Di", "March" and "Week" count.
    """
    return _read(text, expected) if len(text) <= _LONGEST else None


def find_frequency(text: str) -> Reading | None:
    """Return the longest run of words that is a frequency, as in "Monthly / big jobs".

    With two different ones it is a guess.
    """
    words = list(re.finditer(r"[^\W_]+", text[:_LONGEST]))[:_MOST_WORDS]
    known = [any(one.could_read(fold(word[0])) for one in LANGUAGES) for word in words]
    for size in range(len(words), 0, -1):
        for at in (at for at in range(len(words) - size + 1) if all(known[at : at + size])):
            first, last = words[at], words[at + size - 1]
            reading = read_frequency(text[first.start() : last.end()])
            if reading and not reading.ordinary:
                other = find_frequency(text[: first.start()] + " | " + text[last.end() :])
                differs = bool(other and other.frequency != reading.frequency)
                return reading._replace(guessed=reading.guessed or differs)
    return None


def make_frequency(times: Fraction, every: Fraction, unit: Unit) -> Frequency | None:
    """Return a frequency in the nearest whole numbers: 0.33 times a week is once in 3 weeks."""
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


@lru_cache(maxsize=8192)
def _read(text: str, expected: bool) -> Reading | None:
    folded = fold(text)
    initials = _INITIALS.fullmatch(re.sub(r"[ /&,.;]", "", folded))
    if initials and sum(map(bool, initials.groups())) > 1 and folded.strip(".") != "mr":
        days = tuple(day for day, found in enumerate(initials.groups()) if found)
        return Reading(Frequency(len(days), weekdays=days), words=text, ordinary=folded.isalpha())
    for language in LANGUAGES:
        if not (phrases := language.signs(folded)):
            continue
        signs = " ".join(re.sub("[~!?]", "", " ".join(phrases)).split())
        telling = [p for p in phrases if p not in ("", "the")]
        if len(telling) == 1 and telling[0][0] == "!" and not expected:
            continue
        parts = _Parts(signs, expected, guessed="?" in " ".join(phrases))
        if frequency := parts.read():
            alone = len(telling) == 1 and telling[0][0] in "~!"
            ordinary = alone or bool(re.fullmatch(_ORDINARY, signs))
            return Reading(frequency, parts.guessed, text.strip("()[] "), signs, ordinary)
    return None


class _Found(NamedTuple):
    """The parts of "twice a month in March, on the 1st", as `_Parts` takes them out."""

    counts: Matches
    periods: Matches
    in_month: Matches
    months: Matches
    # "At the weekend", or "Mon or Tue".
    some_day: bool
    days: tuple[int, ...]

    def fit_together(self, left_over: list[str]) -> bool:
        says_when = self.days or self.in_month or self.months or self.some_day
        if set(left_over) - (_JOINERS if says_when else {"to"}):
            return False
        if len(self.counts) > 1 or len(self.periods) > 1:
            return False
        if self.in_month and not self.periods:
            # "The 1st" needs a word beside it, and "2x 1st" says nothing.
            return not self.counts and bool(left_over or self.days or self.some_day)
        return bool(says_when or self.counts or self.periods)


class _Parts:
    def __init__(self, signs: str, expected: bool, *, guessed: bool) -> None:
        self.rest, self.expected, self.guessed = signs, expected, guessed

    def take(self, pattern: str, leave: str = "") -> Matches:
        """Take every match of whole signs out of the rest, and return the matches."""
        whole = rf"(?<!\S)(?:{pattern})(?!\S)"
        found = list(re.finditer(whole, self.rest))
        self.rest = " ".join(re.sub(whole, leave, self.rest).split()) if found else self.rest
        return found

    def guess(self, found: object) -> bool:
        self.guessed |= bool(found)
        return bool(found)

    def read(self) -> Frequency | None:
        self.take("(?:on |to )?clock")
        if self.rest == "once":
            return Frequency(unit="once")
        if re.search(r"^(to|and|or)\b|\b(to|and|or|on|the|of|per)$|m\d+ to m", self.rest):
            return None
        self.take("once", "1 x")
        self.take(r"([2-9])0 (?:to )?([1-9])", r"\1\2")
        self.guess(self.take(rf"({_N})(?: x)? (?:to|or) {_N}", r"\1"))
        self.guess(self.take(rf"^({_N}) (?:to ly|ly(?! day))", r"per \1"))
        # "Every 2nd Saturday", but not "every 2nd Saturday of the month".
        self.take(rf"per (\d+) nth(?= (?:{_UNIT}|d\d)\b(?!.* month))", r"per \1")
        self.take(r"per (\d+)(?= d\d| weekend)", r"per \1 week")
        if self.take(r"^(?:(?:per|on|the|and|/) |(daytime) )*daytime$", r"\g<0>"):
            times = self.rest.count("daytime")
            self.guess(times == 1 and not self.rest.startswith("per"))
            return Frequency(times, 1, "day")
        self.take(rf"(per|a|{_N}) daytime", r"\1 day")
        self.take("(?:on |the )*daytime")
        return self._assemble()

    def _assemble(self) -> Frequency | None:
        found = self._take_parts()
        if not found.fit_together(self.rest.split()):
            return None
        if found.months and not found.periods:
            is_plain = not found.in_month and not found.days
            return Frequency(len(found.months), 12, "month") if is_plain else None
        if (base := self._count_in_period(found)) is None:
            return None
        if found.in_month:
            return self._in_month(base, found.in_month)
        return self._on_days(base, found) if found.days else base

    def _take_parts(self) -> "_Found":
        """Take out each kind of part, in order: each takes signs that a later one would claim."""
        counts, periods = self._take_counts(), self._take_periods()
        in_month = self._take_days_of_month(has_period=bool(periods))
        if not periods and (counts or in_month or self.expected):
            # A bare unit, as in "2x week".
            periods = self.take(rf"()({_UNIT})")
            self.guess(periods and not counts and not in_month)
        is_named = self.expected or periods or re.search(r"\b(per|a) m\d|m0 .*m0", self.rest)
        months = self.take(r"(?:a )?m\d+") if is_named else []
        some_day = self.guess(self.take(r"(?<!except )weekend|d\d or d\d"))
        return _Found(counts, periods, in_month, months, some_day, self._days())

    def _take_counts(self) -> Matches:
        """Take out counts: "2 times", "x2", or the 2 of "2 a week"."""
        return (
            self.take(rf"({_N}) (?:to )?x")
            or self.take(rf"x ({_N})")
            or self.take(rf"^({_N})(?: day(?= (?:on )?d\d)|(?: day)?(?= {_PER} ))")
        )

    def _take_periods(self) -> Matches:
        """Take out periods: "every 2 weeks", "monthly", or just "2 weeks"."""
        with_per = self.take(rf"{_PER} (?:({_N}) )?({_UNIT})")
        return with_per or self.take(rf"({_N}) (?!hour)({_UNIT})")

    def _take_days_of_month(self, *, has_period: bool) -> Matches:
        """Take out "the 2nd Saturday", or "on 15" where a period or a month shows it is a day."""
        if found := self.take(r"(\d+) nth(?: (day|weekend|week|d\d))?"):
            return found
        if has_period or "month" in self.rest:
            return self.take(r"(?:(?<=on )|day |(?=\d+ of))(\d+)()")
        return []

    def _count_in_period(self, found: "_Found") -> Frequency | None:
        """Return the count in its period. The default is a week, or a month for a day of one."""
        times = found.counts[0][1] if found.counts else ""
        every, period = "", "month" if found.in_month else "week"
        if found.periods:
            every, period = found.periods[0].groups()
        unit, size = _UNITS[period]
        self.guess(found.counts and not found.periods and not found.days)
        self.guess(found.months and size < 12)
        return make_frequency(_fraction(times), _fraction(every) * size, unit)

    def _on_days(self, base: Frequency, found: "_Found") -> Frequency:
        """Put the frequency on the named weekdays, as in "daily, Mon-Fri".

        In "monthly, Sat" the day is dropped, as a guess.
        """
        if not found.counts and base == Frequency(unit="day"):
            base = Frequency()
        miscounted = found.counts and base.times != len(found.days)
        if self.guess(base.unit != "week" or miscounted):
            return base
        return Frequency(len(found.days), base.every, "week", found.days)

    def _days(self) -> tuple[int, ...]:
        self.take("weekend", "d5 d6")
        before, word, after = self.rest.partition("except")
        self.rest = before + after
        named, excepted = _days_in(before), _days_in(after)
        self.take(r"d\d")
        if word and not excepted:
            self.rest += " except"
        return tuple(sorted((named or set(range(7) if word else ())) - excepted))

    def _in_month(self, base: Frequency, found: Matches) -> Frequency | None:
        nth, day = int(found[0][1]), found[0][2] or "day"
        if base.unit != "month" or base.times not in (1, len(found)) or not 1 <= nth <= 31:
            return None
        # "The first weekend" and "the 1st and 15th" are days that a Frequency cannot hold.
        if self.guess(len(found) > 1 or day in ("week", "weekend")):
            return replace(base, times=min(len(found), MAX_TIMES))
        if day == "day":
            return replace(base, day_of_month=nth)
        self.guess(5 <= nth < 31)
        return replace(base, nth_weekday=(nth if nth < 5 else LAST, int(day[1])))


def _fraction(digits: str | None) -> Fraction:
    return Fraction(digits or 1)


def _days_in(signs: str) -> set[int]:
    days = {int(day) for day in re.findall(r"\bd(\d)", signs)}
    # "Mon-Wed-Fri" is a list, though "Mon-Wed" is a range.
    for first, last in re.findall(r"(?<!d\d to )d(\d) to d(\d)(?! to d)", signs):
        days |= {(int(first) + step) % 7 for step in range((int(last) - int(first)) % 7)}
    return days
