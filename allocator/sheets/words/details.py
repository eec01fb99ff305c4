"""A chore's details as people write them: "2 people", "April to October", "paused"."""

import re
from dataclasses import replace

from allocator.details import MAX_PEOPLE_NEEDED, ChoreKind, Details, Season

_MONTHS = "january february march april may june july august september october november december"
_MONTH = "|".join(f"{name}|{name[:3]}" for name in _MONTHS.split()) + "|sept"
_COUNTS = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5}
_KINDS: dict[ChoreKind, str] = {
    "kept": r"one person keeps it(?: for the round)?|(?:one|same) person all (?:week|round)",
    "own": r"(?:everyone|everybody|each)(?: does)? their own(?: \((?P<names>.+)\)$)?",
    "anyone": r"whoever gets to it",
}
# "Cook for 2 people" is a name, so all but a season have to stand by themselves.
_ALONE = r"(?:^|(?<=[,;(\[|])|(?<=[,;|:–—-] ))"
DETAIL = re.compile(
    rf"(?:\b(?:from )?(?P<first>{_MONTH})\.? ?(?:[-–—]|to|until|till|through) ?"
    rf"(?P<last>{_MONTH})\.?"
    rf"|{_ALONE}(?:(?:needs? )?(?P<people>[1-9]\d?|{'|'.join(_COUNTS)}) ?(?:people|persons?|ppl)"
    r"|(?P<pairs>in pairs)|(?P<paused>paused|on hold)|"
    + "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items())
    + r"))(?= ?(?:[,;()\]|]|[-–—] |$))",
    re.I,
)


def add_detail(details: Details, match: re.Match[str]) -> Details | None:
    """With what a match of `DETAIL` says, or None if it is past the limit or contradicts them."""
    if match["first"]:
        months = [name[:3] for name in _MONTHS.split()]
        first, last = (1 + months.index(match[end][:3].lower()) for end in ("first", "last"))
        return replace(details, season=Season(first, last))
    if match["paused"]:
        return replace(details, paused=True)
    if count := match["people"] or (match["pairs"] and "2"):
        people = _COUNTS.get(count.lower()) or int(count)
        fits = people <= MAX_PEOPLE_NEEDED and details.kind == "shared"
        return replace(details, people=people) if fits else None
    kind = next(kind for kind in _KINDS if match[kind])
    names = tuple(match["names"].split(" + ")) if match["names"] else ()
    return replace(details, kind=kind, own_for=names) if details.people == 1 else None
