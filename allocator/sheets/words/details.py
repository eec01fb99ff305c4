"""A chore's details as people write them: "2 people", "April to October", "paused"."""

import re
from collections.abc import Iterable
from dataclasses import replace

from allocator import day_times
from allocator.details import MAX_PEOPLE_NEEDED, TIMES_OF_DAY, ChoreKind, Details, Season
from allocator.sheets.words.clocks import find_clocks
from allocator.sheets.words.frequencies import read_frequency
from allocator.sheets.words.lexicon import either, fold, month_patterns

_MONTHS = month_patterns()
_MONTH = "|".join(_MONTHS)
_COUNTS = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5}
_KINDS: tuple[ChoreKind, ...] = ("kept", "own", "anyone")
_WEEKEND = (5, 6)
_FLAGS = ("paused", "in_turns", "by_calendar")
_WORDS = {
    name: either("details", name) for name in ("people", "pairs", "usually", *_FLAGS, *_KINDS)
}
_TIMES = {time: either("details", time) for time in TIMES_OF_DAY}
_A_TIME = "|".join(_TIMES.values())
ONLY_TIMES = re.compile(rf"(?:{_A_TIME})(?:(?: ?[,+&/] ?| \w{{1,3}} )(?:{_A_TIME}))*", re.I)
# "Cook for 2 people" is a name, so all but a season have to stand by themselves.
_ALONE = r"(?:^|(?<=[,;(\[|])|(?<=[,;|:–—-] ))"
DETAIL = re.compile(
    rf"(?:\b(?:{either('time', 'from')} ?)?(?P<first>{_MONTH})\.?"
    rf"(?: ?[-–—] ?| {either('time', 'to')} )(?P<last>{_MONTH})\.?"
    rf"|{_ALONE}(?:(?:needs? )?(?P<people>[1-9]\d?|{'|'.join(_COUNTS)}) ?{_WORDS['people']}"
    rf"|(?P<own>{_WORDS['own']}(?: \((?P<names>[^()]+|.+(?=\)$))\))?)|"
    + "|".join(f"(?P<{name}>{_WORDS[name]})" for name in ("pairs", "kept", "anyone", *_FLAGS))
    + rf"|{_WORDS['usually']} (?P<days>(?:at )?(?:the )?[^\W\d]+(?: \+ [^\W\d]+)*)"
    + r"))(?= ?(?:[,;()\]|]|[-–—] |$))",
    re.I,
)
_WHEN_NEEDED = either("details", "when_needed")
WHEN_NEEDED = re.compile(rf"{_WHEN_NEEDED}\.?", re.I)
ENDS_WHEN_NEEDED = re.compile(rf"\b({_WHEN_NEEDED})(?=[)\]]?\.?$)\.?", re.I)


def for_anyone(details: Details) -> Details | None:
    """Return the details as those of a chore for anyone, or None if they speak of its turns."""
    if details != Details(season=details.season, paused=details.paused):
        return None
    return replace(details, kind="anyone")


def month_number(name: str) -> int:
    return next(n for n, names in enumerate(_MONTHS, 1) if re.fullmatch(names, name, re.I))


def add_times_of_day(details: Details, words: str) -> Details:
    """Add the times that the words of a frequency name, as "every evening" does.

    The details' own times come first, though a part of the day can join their clock times.
    """
    if day_times.only_parts(details.times_of_day):
        return details
    parts = [t for t in TIMES_OF_DAY if re.search(rf"(?<![\w-]){_TIMES[t]}\b", words, re.I)]
    clocks = details.times_of_day or [clock.time for clock in find_clocks(words)]
    return replace(details, times_of_day=day_times.in_order([*parts, *clocks]))


def add_clocks(details: Details, clocks: Iterable[str]) -> Details:
    return replace(details, times_of_day=day_times.in_order([*details.times_of_day, *clocks]))


def add_detail(details: Details, match: re.Match[str]) -> Details | None:
    """Add what a match of `DETAIL` says.

    Return None if it is past the limit or contradicts them.
    """
    if match["first"]:
        return replace(details, season=Season(*map(month_number, match.group("first", "last"))))
    if match["paused"]:
        return replace(details, paused=True)
    if match["in_turns"]:
        return replace(details, in_turns=True)
    if match["by_calendar"]:
        return replace(details, by_calendar=True)
    if match["days"]:
        reading = read_frequency(match["days"], expected=True)
        days = reading.frequency.weekdays if reading else ()
        if reading and reading.signs.endswith("weekend"):
            days = _WEEKEND
        return replace(details, usual_days=tuple(sorted(days))) if days else None
    if count := match["people"] or (match["pairs"] and "2"):
        people = _COUNTS.get(fold(count)) or int(count)
        fits = people <= MAX_PEOPLE_NEEDED and details.kind == "shared"
        return replace(details, people=people) if fits else None
    kind = next(kind for kind in _KINDS if match[kind])
    names = tuple(match["names"].split(" + ")) if match["names"] else ()
    return replace(details, kind=kind, own_for=names) if details.people == 1 else None
