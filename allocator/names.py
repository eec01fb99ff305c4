"""Names of people and chores: how they are tidied, and when two are the same."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Protocol, TypeVar

MAX_PERSON_NAME = 40
MAX_CHORE_NAME = 80
MAX_ROOM = 40
MAX_NOTE = 300
MAX_EMOJI = 16

# Controls, lone surrogates, non-characters, and the direction overrides that would flip the
# sentence around a name. Joiners stay: emoji and Persian need them.
_UNWANTED = re.compile(
    r"[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\u202a-\u202e\u2066-\u2069\ufeff"
    r"\ud800-\udfff\ufffe\uffff]"
)
# Characters that draw nothing, though Unicode files them as letters, marks or symbols: the grapheme
# joiner, Hangul fillers, Khmer inherent vowels, variation selectors, and two blank symbols.
_BLANK = re.compile(
    r"[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u2800\u3164\ufe00-\ufe0f\uffa0"
    r"\U0001d159\U000e0100-\U000e01ef]"
)
# Those of them that pass for a space, once the name is in NFKC.
_WIDE_BLANK = re.compile(r"[\u115f\u1160\u2800]")
# The flags of England, Scotland and Wales differ only in invisible tags after this one.
_BLACK_FLAG = "\U0001f3f4"
_TAG = re.compile(r"[\U000e0020-\U000e007f]")
# Cyrillic and Greek letters that pass for Latin ones, in lower or upper case.
_TO_LATIN = str.maketrans("авекмнорстухіјѕαβεζηικμνορτυχ", "abekmhopctyxijsabezhikmnoptyx")


class HasName(Protocol):
    @property
    def name(self) -> str: ...


Named = TypeVar("Named", bound=HasName)


def tidy(text: str) -> str:
    """Return the text as one line with single spaces, or "" if nothing in it can be seen."""
    line = _one_line(text)
    return line if line.isascii() or _visible(line) else ""


def name_key(name: str) -> str:
    """Return a key that is equal for names that differ only in case, spacing or Unicode form.

    Keys are stored under a unique constraint, so this must not change for a name that may be
    stored. A stricter comparison belongs in `look_key`.
    """
    return unicodedata.normalize("NFKC", _one_line(name)).casefold()


def look_key(name: str) -> str:
    """Return a key that is equal for names which readers cannot tell apart.

    >>> look_key("A\\u200dda") == look_key("\\u0410da") == look_key("ada")
    True
    """
    key = name_key(name)
    if key.isascii():
        return key
    tags = "".join(_TAG.findall(key)) if _BLACK_FLAG in key else ""
    key = _WIDE_BLANK.sub(" ", key)
    return unicodedata.normalize("NFKC", _visible(key)).translate(_TO_LATIN) + tags


def find_named(name: str, candidates: Iterable[Named]) -> Named | None:
    """Return the candidate with that name, or else the first whose name looks the same."""
    look = look_key(name)
    alike = [candidate for candidate in candidates if look_key(candidate.name) == look]
    for candidate in alike:
        if name_key(candidate.name) == name_key(name):
            return candidate
    return alike[0] if alike else None


def _one_line(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", _UNWANTED.sub("", text)).split())


def _visible(line: str) -> str:
    """Return the line without the characters that draw nothing, and with single spaces."""
    drawn = [c for c in _BLANK.sub("", line) if unicodedata.category(c) != "Cf"]
    return " ".join("".join(drawn).split())


def is_emoji(text: str) -> bool:
    """Return whether the text is a few signs with no letter or space among them.

    The test is loose, since new emojis keep coming.
    """
    has_words = any(c.isalpha() or c == " " for c in text)
    return not text.isascii() and not has_words and len(text) <= MAX_EMOJI


def isolated(name: str) -> str:
    """Return a name for use in a sentence, with a right-to-left one fenced off from the rest."""
    if not name.isascii() and any(unicodedata.bidirectional(c) in ("R", "AL") for c in name):
        return f"\u2068{name}\u2069"
    return name
