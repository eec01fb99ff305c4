"""Short names that tell a household's members apart, where there is no room for whole ones.

A name that fits stays whole. Any other takes the first of these forms that no other member has:

    its beginning                          Maximilian            Maxi
    that, and its last word's initial      Anna Berg, Anna Kim   Anna B, Anna K
    both its ends                          Christina, Christine  Ch…na, Ch…ne
    its beginning and a number             Mariella, Marinella   Mar1, Mar2
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import count

from allocator.names import look_key

# The widest short name, in Latin letters. A Chinese character or an emoji counts as two.
WIDEST = 5

_JOINER = "\u200d"
# Skin tones, and the tags that make a flag that of a region.
_MODIFIER = re.compile(r"[\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]")
_HALF_A_FLAG = re.compile(r"[\U0001f1e6-\U0001f1ff]")
_ACCENT = re.compile(r"[\u0300-\u036f]")


def short_names(names: Sequence[str]) -> list[str]:
    """Return a short name for each name, in the same order. No two of them look the same."""
    looks = Counter(look_key(name) for name in names)
    chosen: dict[int, str] = {}
    for place, name in enumerate(names):
        if _fits(name) and looks[look_key(name)] == 1:
            chosen[place] = name
    for shorten in (_beginning, _with_initial, _both_ends):
        proposed = {place: shorten(name) for place, name in enumerate(names) if place not in chosen}
        uses = Counter(_at_a_glance(short) for short in [*chosen.values(), *proposed.values()])
        for place, short in proposed.items():
            if uses[_at_a_glance(short)] == 1:
                chosen[place] = short
    taken = {_at_a_glance(short) for short in chosen.values()}
    for place, name in enumerate(names):
        if place not in chosen:
            chosen[place] = _numbered(name, taken)
            taken.add(_at_a_glance(chosen[place]))
    return [chosen[place] for place in range(len(names))]


def _beginning(name: str) -> str:
    first_word = name.partition(" ")[0]
    if _fits(first_word):
        return first_word
    return _head(first_word, WIDEST - 1)


def _with_initial(name: str) -> str:
    first_word, _space, rest = name.partition(" ")
    if not rest:
        return _both_ends(name)
    last_word = rest.rpartition(" ")[2]
    # "Room 12" is told from "Room 11" by its whole number.
    initial = _head(last_word, 2 if last_word.isdecimal() else 1)
    return f"{_head(first_word, WIDEST - _width(initial))} {initial}"


def _both_ends(name: str) -> str:
    last_letters = _take(_letters(name)[::-1], 2)
    return _head(name, 2) + "…" + "".join(reversed(last_letters)).strip()


def _numbered(name: str, taken: set[str]) -> str:
    beginning = _head(name, WIDEST - 2)
    candidates = (f"{beginning}{number}" for number in count(1))
    return next(short for short in candidates if _at_a_glance(short) not in taken)


def _at_a_glance(short: str) -> str:
    """Return a key that is equal for short names which differ only in case or accents."""
    return _ACCENT.sub("", unicodedata.normalize("NFD", look_key(short)))


def _fits(text: str) -> bool:
    return _width(text) <= WIDEST


def _head(text: str, width: int) -> str:
    return "".join(_take(_letters(text), width)).strip()


def _take(letters: list[str], width: int) -> list[str]:
    """Return as many of the first letters as fit the width, and at least one."""
    taken = letters[:1]
    for letter in letters[1:]:
        if _width("".join(taken) + letter) > width:
            break
        taken.append(letter)
    return taken


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(2 if _is_wide(letter) else 1 for letter in _letters(text))


def _is_wide(letter: str) -> bool:
    first = letter[0]
    return unicodedata.east_asian_width(first) in ("W", "F") or unicodedata.category(first) == "So"


def _letters(text: str) -> list[str]:
    """Split text into what readers see as letters, keeping accents and joined emoji together."""
    if text.isascii():
        return list(text)
    letters: list[str] = []
    for character in text:
        if letters and _continues(letters[-1], character):
            letters[-1] += character
        else:
            letters.append(character)
    return letters


def _continues(letter: str, character: str) -> bool:
    if character == _JOINER or letter.endswith(_JOINER) or _MODIFIER.match(character):
        return True
    if _HALF_A_FLAG.fullmatch(letter) and _HALF_A_FLAG.match(character):
        return True
    return unicodedata.category(character).startswith("M")
