"""Names of people and chores: how they are tidied, and when two are the same."""

import re
import unicodedata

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


def tidy(text: str) -> str:
    """One line with single spaces; empty if nothing in it can be seen."""
    line = " ".join(unicodedata.normalize("NFC", _UNWANTED.sub("", text)).split())
    return line if any(unicodedata.category(c) not in ("Cf", "Zs") for c in line) else ""


def name_key(name: str) -> str:
    """Equal for two names that differ only in case, spacing or Unicode form."""
    return unicodedata.normalize("NFKC", tidy(name)).casefold()


def is_emoji(text: str) -> bool:
    """Loosely, since new ones keep coming: a few signs, with no letter or space among them."""
    has_words = any(c.isalpha() or c == " " for c in text)
    return not text.isascii() and not has_words and len(text) <= MAX_EMOJI


def isolated(name: str) -> str:
    """A name for use in a sentence: a right-to-left one is fenced off from its neighbours."""
    if not name.isascii() and any(unicodedata.bidirectional(c) in ("R", "AL") for c in name):
        return f"\u2068{name}\u2069"
    return name
