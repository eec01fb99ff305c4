"""The words by which headings, rooms and chores are recognised."""

import re
from functools import cache, lru_cache
from typing import Literal, get_args

from allocator.sheets.words.lexicon import either, expand, fold, month_patterns, weekday_patterns

# "name" may head chores or people, "who" an assignee or someone who answered, and "level" a
# chore's own difficulty or a person's mark. The values decide.
HeaderKind = Literal[
    "chore",
    "name",
    "person",
    "who",
    "email",
    "stamp",
    "rate",
    "level",
    "easy",
    "difficult",
    "other",
    "day",
    "frequency",
    "room",
    "group",
    "note",
]

# "TIMESPERWEEK" has lost the capitals that parted its words.
_PARTS = (
    r"times|per|every|how|often|frequency|freq|interval|repeat|between|in|days|weeks|months"
    r"|day|week|month|year|chore|task|room|name"
)
_RUN_TOGETHER = re.compile(rf"(?!weekdays?$|everyday$)(?:{_PARTS}){{2,4}}")
_BLANKS = frozenset({"", "-", "--", "–", "—", "?", "n/a", "na", "#n/a", "none", "null", "nan", "."})
MONTH = f"(?:{'|'.join(month_patterns())})"
_DATE = re.compile(
    rf"\d{{1,4}}[-/.]\d\d?[-/.](?:\d|$)|\d\d?:\d\d"
    rf"|(\d\d?\w{{0,2}}\.?[ -](?:de |of )?)?{MONTH}\.?(?(1)\b|[ -]\d)",
    re.I,
)
# What leads up to a date in words: "Monday the ", "le lundi ", "Mo., den ".
_ARTICLE = "(?:(?:the|den|der|le|el) )"
_LEAD_IN = re.compile(
    rf"{_ARTICLE}?(?P<weekday>(?:{'|'.join(weekday_patterns())})[.,]* (?:- )?{_ARTICLE}?)?", re.I
)
_DAY_AND_MONTH = re.compile(r"\d\d?(/\d\d?|\.\d\d?\.)$")
# In the order in which they are tried, since "Repeat time" would also pass for a time.
_KINDS: list[tuple[HeaderKind, str]] = [
    *((kind, either("headings", kind)) for kind in get_args(HeaderKind)[:10]),
    ("frequency", either("headings", "interval")),
    ("other", "|".join(either("words", name) for name in ("minutes", "points", "people"))),
    *((kind, either("headings", kind)) for kind in get_args(HeaderKind)[10:]),
]


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(expand(pattern))


def says(pattern: str, text: str) -> bool:
    """Return whether the pattern matches the text's words as a whole.

    In it, <name> stands for that entry of `[words]`.
    """
    return bool(_compiled(pattern).fullmatch(words_of(text)))


def words_of(text: str) -> str:
    """Return lower-case words without accents or signs: "timesPerWeek" gives "times per week"."""
    return _words_of(text[:200])


@lru_cache(maxsize=4096)
def _words_of(text: str) -> str:
    text = fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text))
    if _RUN_TOGETHER.fullmatch(text.strip()):
        return " ".join(re.findall(_PARTS, text))
    return " ".join(re.findall(r"[^\W_]+", text))


def header_kind(header: str) -> HeaderKind | None:
    return _header_kind(header[:200])


@lru_cache(maxsize=4096)
def _header_kind(header: str) -> HeaderKind | None:
    if header == "#":
        return "other"
    header = re.sub(r"^\W*/\s*(?=week|wk|month|day)", "per ", header, flags=re.I)
    # "Frequency (days since last time)" is told by what stands before the brackets.
    texts = (header.partition("(")[0], header)
    return next((kind for text in texts for kind, words in _KINDS if says(words, text)), None)


def is_room(text: str) -> bool:
    return says(r"(the )?<room>( \d)?( (and |und |et |y |en )?<room>( \d)?)?", text)


def sounds_like_chore(text: str) -> bool:
    return says(r"(.* )?<work>( .*)?", text)


def is_total(text: str) -> bool:
    about = r"<chore>|<minutes>|<points>|rows|easy|difficult|hard|per week|\d+"
    return says(rf"<total>( (of )?({about}))*", text)


def could_be_person(text: str) -> bool:
    """Return whether the text could be a person's name.

    "Ada" and "Jo B" could; "Nb de personnes", "Size (kg)" and "Intensity" could not.
    """
    words = text.split()
    even = len({word[0].islower() for word in words}) == 1 and len(words) <= (
        3 if text.istitle() else 2
    )
    return even and not re.search(r"[_(/%?#]", text) and not says("(.* )?<abstract>( .*)?", text)


def is_blank(text: str) -> bool:
    """Return whether a cell only stands in for an empty one."""
    return text.casefold() in _BLANKS


def is_date(text: str) -> bool:
    return bool(_DATE.match(text)) or without_weekday(text) != text


def without_weekday(text: str) -> str:
    """Return "1 June" for "Monday the 1 June". Text that is no such date is returned whole."""
    lead_in = _LEAD_IN.match(text)
    if not lead_in:
        return text
    rest = text[lead_in.end() :]
    if lead_in["weekday"] and _DAY_AND_MONTH.match(rest):
        return rest
    is_a_time = re.match(r"\d\d?[:.]\d\d(?!\.)", rest)
    return rest if _DATE.match(rest) and not is_a_time else text
