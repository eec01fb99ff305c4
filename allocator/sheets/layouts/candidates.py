"""A column whose role is being guessed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from allocator.sheets.grid import mostly
from allocator.sheets.layouts.tables import is_value
from allocator.sheets.results import Role
from allocator.sheets.words.marks import tick
from allocator.sheets.words.vocabulary import (
    HeaderKind,
    is_room,
    sounds_like_chore,
)


@dataclass
class Candidate:
    index: int
    header: str
    kind: HeaderKind | None
    values: list[str]
    role: Role | None = None

    def holds(self, test: Callable[[str], object], fraction: float = 0.6) -> bool:
        return mostly(self.values, test, fraction)

    @property
    def is_dated(self) -> bool:
        """Return whether, as a first column, it could give each row's day or week."""
        return self.kind in ("day", "other") or self.holds(is_value)

    @property
    def holds_names(self) -> bool:
        return self.holds(_could_be_a_name)


def _could_be_a_name(value: str) -> bool:
    """Return whether the value could be a name, as "Mo" could, though that is a weekday too."""
    return not is_value(value) or (len(value) < 4 and value.isalpha() and tick(value) is None)


def likeness(texts: Sequence[str]) -> tuple[float, float]:
    """Score how like chores the texts are: by known words, then by length, as names are short."""
    known = sum(sounds_like_chore(text) or is_room(text) for text in texts)
    return known / max(len(texts), 1), sum(map(len, texts)) / max(len(texts), 1)
