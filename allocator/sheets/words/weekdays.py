"""Names of weekdays, alone, in lists and in ranges."""

import re
from collections.abc import Sequence

_NAMES = (
    "mo(?:n(?:day)?s?)?",
    "tu(?:e(?:s(?:days?)?)?)?",
    "we(?:d(?:nesday)?s?)?",
    "th(?:u(?:r(?:s(?:days?)?)?)?)?",
    "fr(?:i(?:day)?s?)?",
    "sa(?:t(?:urday)?s?)?",
    "su(?:n(?:day)?s?)?",
)
DAY = f"(?:{'|'.join(_NAMES)})"

_GROUPS = {"weekday": range(5), "workday": range(5), "weekends": range(5, 7)}
_DAYS = re.compile(
    rf"\b(?:(?P<first>{DAY})(?: ?(?:-|to|through|thru|till|until) ?(?P<last>{DAY}))?"
    r"|(?P<group>weekday|workday|weekends)s?)\b"
)
_EXCEPT = re.compile(r"per day (except|but|apart from)\b")
_JOINERS = re.compile(r"\b(?:on|at|and|every|each|only)\b|[/&+|-]")
_INITIALS = re.compile(r"(m)?(tu|t(?!h))?(w)?(th|r)?(f)?(sa)?(su)?")


def take_weekdays(words: str) -> tuple[tuple[int, ...], str]:
    """The days (Monday is 0) in lower-case text, and what is left without them."""
    initials = _INITIALS.fullmatch(re.sub(r"[ /&]", "", words))
    if initials and sum(map(bool, initials.groups())) > 1 and words != "mr":
        return tuple(day for day, found in enumerate(initials.groups()) if found), ""
    if words == "m-f":
        return tuple(range(5)), ""
    days: set[int] = set()
    # "Mon-Wed-Fri" is a list, though "Mon-Wed" is a range.
    words = re.sub(rf"\b{DAY}(-{DAY}\b){{2,}}", lambda match: match[0].replace("-", " "), words)
    for match in _DAYS.finditer(words):
        if match["group"]:
            days.update(_GROUPS[match["group"]])
        else:
            first, last = _index(match["first"]), _index(match["last"] or match["first"])
            days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    if days and _EXCEPT.match(words):
        days, words = set(range(7)) - days, _EXCEPT.sub("", words)
    return tuple(sorted(days)), " ".join(_JOINERS.sub(" ", _DAYS.sub(" ", words)).split())


def heading_days(headers: Sequence[str]) -> dict[int, int]:
    """The weekday of each column headed "Mon", "Monday 2 March" or, in a run, M T W T F."""
    found = {}
    for column, header in enumerate(headers):
        if match := re.fullmatch(rf"({DAY})(?:[ .,(]+(?:\w{{3,9}} )?\d.*|\.)?", header.casefold()):
            found[column] = _index(match[1])
    initials = "".join(h[0].lower() if 0 < len(h) <= 2 else "?" for h in headers)
    if run := re.search("smtw[tr]fs|mtw[tr]f(s[su]?)?", initials):
        first = 6 if run[0][0] == "s" else 0
        return {run.start() + step: (first + step) % 7 for step in range(len(run[0]))}
    # A lone day is likelier a person, and so are "Mo" and "Sun" with no other day.
    names = {headers[column].casefold() for column in found}
    return found if len(set(found.values())) > 1 and names != {"mo", "sun"} else {}


def _index(name: str) -> int:
    return ("mo", "tu", "we", "th", "fr", "sa", "su").index(name[:2])
