"""Marks as people write them, and the names in the headings above them."""

import re
from collections.abc import Sequence
from functools import lru_cache

from allocator.marks import Mark
from allocator.sheets.words.lexicon import either
from allocator.sheets.words.vocabulary import words_of

_EASY, _HARD = either("words", "is_easy"), either("words", "is_hard")
_DEGREE = r"((\d|very|really|quite|fairly|pretty|super|somewhat|so|too|a bit|kind of|it s) )*"
_WORDS: tuple[tuple[Mark, str], ...] = (
    ("cannot", either("words", "cannot") + "( .*)?"),
    ("difficult", rf"[dh]|{_DEGREE}(not {_DEGREE}{_EASY}|{_HARD}(?! (or )?easy)( .*)?)"),
    ("difficult", r"(i )?(hate|dislike|don ?t like|d rather not|rather not)( it| this)?"),
    ("easy", rf"e|{_DEGREE}(not {_DEGREE}{_HARD}|{_EASY}( (for me|enough|peasy|\d))?)"),
    ("easy", r"(i )?(like|love|enjoy|don ?t mind|do not mind|no problem|happy to)( it| this)?"),
)
_GOODS: tuple[tuple[Mark, str], ...] = (("easy", "ordinary"), ("difficult", "precious"))
_PATTERNS = [(mark, re.compile(pattern)) for mark, pattern in (*_WORDS, *_GOODS)]
_EMOJI: tuple[tuple[Mark, str], ...] = (
    ("easy", "🙂😀😃😄😁😊☺😍😎😌👍👌🟢🟩💚❤"),
    ("difficult", "🙁☹😞😟😖😣😫😩😢😭😡😠😤😓😰😬🥵🤢🤮👎🔴🟥💀"),
    ("cannot", "🚫⛔"),
)
_YES = re.compile(either("words", "yes") + r"|[x✓✔✅☑☒√•]|\[x\]")
_NO = re.compile(either("words", "no") + r"|[✗✘❌❎☐⬜□]|\[ \]")
_EITHER = r"(?:easy|hard|difficult|e)(?: or | ?/ ?)(?:easy|hard|difficult|d|h)"
# As in "5 = love it".
_SCALE_END = re.compile(r"\b(\d\d?) ?(?:[=:]|is|means) ?([^\d,;=()]{1,40})", re.I)
_HOW_MUCH_LIKED = re.compile(r"\bhow much (do|would) you (like|love|enjoy)\b")
_QUESTIONS = [
    re.compile(pattern, re.I)
    for pattern in (
        r".*\[(.+)\]",
        rf"is (.+?) {_EITHER}(?: for you)?\??",
        rf"how (?:{_EITHER}|hard|difficult|easy) (?:is|are|do you find)(?: it to)?:? (.+?)"
        r"(?: for you)?\??",
        r"(?:how do you (?:find|feel about|rate)|what do you think of|rate):? (?!each)(.+?)\??",
        rf"(.+?)[ :,(–-]+{_EITHER}[?)]*",
        r"(.+?)(?:['’]s)?[ _(–-]+(?:marks?|rating|difficulty|verdict)\)?",
        r"(?:marks?|rating|difficulty)[ _:(–-]+(?:for )?(.+?)\)?",
    )
]


def mark_word(text: str) -> Mark | None:
    return _mark_word(text) if len(text) <= 100 else None


@lru_cache(maxsize=4096)
def _mark_word(text: str) -> Mark | None:
    if words := words_of(text.partition("(")[0]):
        return next((mark for mark, pattern in _PATTERNS if pattern.fullmatch(words)), None)
    return next((mark for mark, signs in _EMOJI if text and text[0] in signs), None)


def is_middling(text: str) -> bool:
    """Return whether the text is a verdict that is neither of the two marks."""
    return words_of(text) in ("medium", "moderate", "neutral", "average", "meh", "so so")


def tick(text: str) -> bool | None:
    """Return True for a yes and False for a no, in words or signs, and None for anything else."""
    text = text.casefold().rstrip("\ufe0f")
    if _YES.fullmatch(text):
        return True
    return False if _NO.fullmatch(text) else None


def leaning(text: str) -> Mark | None:
    """Return what a tick means under a question or title, if it speaks of only one of the two."""
    words = words_of(text)
    easy = re.search(r"\b(easy|like|enjoy|happy)\b", words)
    hard = re.search(r"\b(difficult|hard|hate|dislike|don t like)\b", words)
    if bool(easy) == bool(hard):
        return None
    return "easy" if easy else "difficult"


def high_is_liked(text: str) -> bool:
    """Return whether a question or a title says that a high score means liking a chore."""
    question = text.partition("[")[0]
    for score, words in _SCALE_END.findall(question):
        if mark := mark_word(words.strip()):
            return (mark == "easy") == (int(score) > 1)
    return bool(_HOW_MUCH_LIKED.search(words_of(question)))


def names_in(headers: Sequence[str]) -> list[str]:
    """Return the chore or person in each heading, without a form's question around it."""
    headers = [header[:300] for header in headers]
    lead = re.match(r".{10,}?(?: - |: |\? |\.(?=\w)| >> )", headers[0]) if headers else None
    if lead and len(headers) > 1 and all(header.startswith(lead[0]) for header in headers):
        headers = [header[lead.end() :].strip(" -") or header for header in headers]
    return [_name_in(header) for header in headers]


def _name_in(header: str) -> str:
    header = re.sub(r"^Q?\d{1,3}[.):] ", "", header)
    for pattern in _QUESTIONS:
        if match := pattern.fullmatch(header):
            return match[1].strip() or header
    return header
