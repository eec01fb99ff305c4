"""The words of each language, from its table in `languages/`. Accents are always optional.

`numbers`, `ordinals`, `weekdays`, `months` and `[frequency]` hold phrases, which become the signs
that `frequencies.py` has a grammar for. In a phrase:

    week(s)      the brackets hold endings that it may have
    bi-weekly    a hyphen may also be a space, or nothing
    ~sun         it is also an ordinary word or a name
    !sam         it is so short that it needs company, or a cell that is known to be a frequency

The other parts hold regular expressions, in which <name> stands for that entry of `[words]`.
"""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

_CLOCK = r"\d\d?(?:[:.]\d\d)? ?(?:[ap]\.?m\b|uhr\b)|\d\d?[:h][0-5]\d\b|(?<=at )\d\d?\.\d\d"
_TOKEN = re.compile(
    rf"(?P<clock>{_CLOCK})|\d+(?:[.,]\d+)?|(?<=\d)x|(?<=\d )x(?=[a-z]{{3}})|[^\W\d_]+"
    r"|[^\s.,;:()\[\]~!_'’]"
)
_SIGNS = {"x": "x", "/": "/", "-": "to", "&": "and", "+": "and", "\0": "clock", "\1": "nth"}
_UMLAUTS = {"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"}
_SAME = str.maketrans(
    {"\0": "?", "\1": "?"} | dict.fromkeys("×✕✖*", "x") | dict.fromkeys("‐‑‒–—―−", "-")
)


def fold(text: str) -> str:
    """Return the text in lower case and without accents."""
    if text.isascii():
        return text.lower()
    return re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text).casefold())


def _tokens(text: str) -> tuple[str, ...]:
    return tuple("\0" if match["clock"] else match[0] for match in _TOKEN.finditer(text))


@lru_cache(maxsize=16)
def _plain_words(text: str) -> list[str]:
    """Return the words that are no part of a time, an ordinal or a "2xweek"."""
    return re.findall(r"(?<!\w)(?!x|uhr)[a-z]{3,}", text)


def _entries(listed: str) -> list[str]:
    return re.split(r",\s+", listed)


def _spellings(entry: str) -> Iterator[str]:
    stem, _bracket, endings = entry.lstrip("~!").rstrip(")").partition("(")
    for ending in dict.fromkeys(["", *endings.split("|")]):
        yield stem + ending


class Language:
    def __init__(self, code: str) -> None:
        text = (files(__package__) / "languages" / f"{code}.toml").read_text(encoding="utf-8")
        self.table: dict[str, Any] = tomllib.loads(text)
        table = self.table
        endings = "|".join(_entries(fold(table["ordinal_endings"])))
        self._ordinal = re.compile(rf"(?<=\d)(?:{endings})(?!\w)")
        self._units = {word: unit for unit, word in table.get("after_a_number", {}).items()}
        self._phrases: dict[tuple[str, ...], str] = {(k,): sign for k, sign in _SIGNS.items()}
        for sign, listed in (
            *((str(n), word) for n, word in enumerate(_entries(table["numbers"]), 1)),
            *((f"{n} nth", word) for n, word in enumerate(_entries(table["ordinals"]), 1)),
            *((f"d{n}", words) for n, words in enumerate(table["weekdays"])),
            *((f"m{n}", words) for n, words in enumerate(table["months"], 1)),
            *table["frequency"].items(),
        ):
            for entry in _entries(listed):
                self._add(entry, f"{entry[0]} {sign}" if entry[0] in "~!" else sign)
        self._longest = max(map(len, self._phrases))
        self._words = {word for phrase in self._phrases for word in phrase} | {*self._units}

    def _add(self, entry: str, sign: str) -> None:
        for phrase in _spellings(entry):
            for spelt in (phrase, phrase.translate(str.maketrans(_UMLAUTS))):
                # Without its hyphen, "m-f" would be something else.
                for hyphen in ("-", " ", "") if len(spelt) > 3 else "-":
                    self._phrases[_tokens(fold(spelt).replace("-", hyphen))] = sign

    def could_read(self, text: str) -> bool:
        """Return whether the language knows all the plain words.

        Most texts are no frequency, and this tells so quickly.
        """
        return self._words.issuperset(_plain_words(text))

    def signs(self, text: str) -> list[str] | None:
        """Return the sign of each phrase of a folded text, or None if it has any other word."""
        if not self.could_read(text):
            return None
        words = _tokens(self._ordinal.sub(" \1 ", text.translate(_SAME)))
        found: list[str] = []
        at = 0
        while at < len(words):
            for size in range(min(self._longest, len(words) - at), 0, -1):
                if (sign := self._phrases.get(words[at : at + size])) is not None:
                    break
            if re.fullmatch(r"[0-9]{1,4}([.,][0-9]{1,6})?", words[at]) and sign is None:
                sign = words[at].replace(",", ".")
            elif words[at] in self._units and re.search(
                r"(\d|^\d\S* (x )?(/|per))$", " ".join(found)
            ):
                sign = self._units[words[at]]
            if sign is None:
                return None
            found.append(sign)
            at += size
        return found


# Where words could be of several languages, the first counts.
LANGUAGES = [Language(code) for code in ("en", "de", "fr", "es", "nl")]


@cache
def either(part: str, name: str) -> str:
    """Return a regular expression for that entry in any language."""
    listed = (language.table.get(part, {}).get(name) for language in LANGUAGES)
    return expand(_any([entry for entries in listed if entries for entry in _entries(entries)]))


def expand(pattern: str) -> str:
    """Return the pattern with each <name> replaced by that entry of `[words]`."""
    return re.sub(r"<(\w+)>", lambda match: either("words", match[1]), pattern)


def month_patterns() -> list[str]:
    """Return a pattern for each month's names in any language."""
    return _name_patterns("months")


def weekday_patterns() -> list[str]:
    """Return a pattern for each weekday's names in any language."""
    return _name_patterns("weekdays")


def _name_patterns(part: str) -> list[str]:
    in_each_language = zip(*(language.table[part] for language in LANGUAGES), strict=True)
    return [
        _any([name for entry in _entries(", ".join(names)) for name in _spellings(entry)])
        for names in in_each_language
    ]


def _any(patterns: Sequence[str]) -> str:
    def loosely(match: re.Match[str]) -> str:
        forms = dict.fromkeys([match[0], fold(match[0]), _UMLAUTS.get(match[0], match[0])])
        return f"(?:{'|'.join(forms)})"

    longest_first = sorted(dict.fromkeys(patterns), key=len, reverse=True)
    return re.sub(r"[ß-ÿ]", loosely, f"(?:{'|'.join(longest_first)})")
