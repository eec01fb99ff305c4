"""A chore's details as people write them: "2 people", "April to October", "paused"."""

import re
from dataclasses import replace

from allocator.details import MAX_PEOPLE_NEEDED, ChoreKind, Details, Season
from allocator.sheets.words.lexicon import either, fold, month_patterns

_MONTHS = month_patterns()
_MONTH = "|".join(_MONTHS)
_COUNTS = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5}
_KINDS: tuple[ChoreKind, ...] = ("kept", "own", "anyone")
_WORDS = {name: either("details", name) for name in ("people", "pairs", "paused", *_KINDS)}
# "Cook for 2 people" is a name, so all but a season have to stand by themselves.
_ALONE = r"(?:^|(?<=[,;(\[|])|(?<=[,;|:–—-] ))"
DETAIL = re.compile(
    rf"(?:\b(?:{either('time', 'from')} ?)?(?P<first>{_MONTH})\.?"
    rf"(?: ?[-–—] ?| {either('time', 'to')} )(?P<last>{_MONTH})\.?"
    rf"|{_ALONE}(?:(?:needs? )?(?P<people>[1-9]\d?|{'|'.join(_COUNTS)}) ?{_WORDS['people']}"
    rf"|(?P<own>{_WORDS['own']}(?: \((?P<names>.+)\)$)?)|"
    + "|".join(f"(?P<{name}>{_WORDS[name]})" for name in ("pairs", "paused", "kept", "anyone"))
    + r"))(?= ?(?:[,;()\]|]|[-–—] |$))",
    re.I,
)


def month_number(name: str) -> int:
    return next(n for n, names in enumerate(_MONTHS, 1) if re.fullmatch(names, name, re.I))


def add_detail(details: Details, match: re.Match[str]) -> Details | None:
    """With what a match of `DETAIL` says, or None if it is past the limit or contradicts them."""
    if match["first"]:
        return replace(details, season=Season(*map(month_number, match.group("first", "last"))))
    if match["paused"]:
        return replace(details, paused=True)
    if count := match["people"] or (match["pairs"] and "2"):
        people = _COUNTS.get(fold(count)) or int(count)
        fits = people <= MAX_PEOPLE_NEEDED and details.kind == "shared"
        return replace(details, people=people) if fits else None
    kind = next(kind for kind in _KINDS if match[kind])
    names = tuple(match["names"].split(" + ")) if match["names"] else ()
    return replace(details, kind=kind, own_for=names) if details.people == 1 else None
