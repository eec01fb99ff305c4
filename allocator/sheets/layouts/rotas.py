"""Telling a rota's people from its chores."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from allocator.names import name_key
from allocator.sheets.grid import mostly
from allocator.sheets.layouts.candidates import Candidate, likeness
from allocator.sheets.layouts.repeats import days_of
from allocator.sheets.results import MARK_ROLES
from allocator.sheets.words.vocabulary import could_be_person


def find_rota(columns: Sequence[Candidate], days: Mapping[int, int]) -> bool:
    """Return whether the table is a rota, and if so give its columns their roles.

    In a rota the same few words go round several columns. They are its people or its chores.
    """
    if any(column.role in MARK_ROLES or column.kind == "chore" for column in columns):
        return False
    free = [c for c in columns[1:] if c.role in (None, "ticks", "chore") and c.holds_names]
    if len(turning := _find_turning(free)) < 2:
        return False
    first, headers = columns[0], [column.header for column in turning]
    cells = [value for column in turning for value in column.values]
    if all(column.index in days for column in turning) or days_of("", headers):
        # The days are across the top, so the first column holds the people or the chores.
        if likeness(cells) <= likeness(first.values) and first.kind not in ("person", "who"):
            return False
        _take_cells_as_chores(free, turning)
    elif not first.is_dated:
        return False
    elif likeness(cells) > likeness(headers):
        _take_cells_as_chores(free, turning)
    else:
        _take_headings_as_chores(free, turning)
    return True


def _find_turning(free: Sequence[Candidate]) -> list[Candidate]:
    """Return the columns whose words mostly come again in another."""
    words = {column.index: _words_in(column) for column in free}
    counts = Counter(word for own in words.values() for word in own)
    return [c for c in free if mostly(list(words[c.index]), lambda word: counts[word] > 1, 0.5)]


def _words_in(column: Candidate) -> set[str]:
    return {name_key(part) for value in column.values for part in re.split("[,&/+]", value)}


def _take_cells_as_chores(free: Sequence[Candidate], turning: Sequence[Candidate]) -> None:
    for column in free:
        is_somebodys = could_be_person(column.header) and column.kind is None
        column.role = "chore" if column in turning or is_somebodys else None


def _take_headings_as_chores(free: Sequence[Candidate], turning: Sequence[Candidate]) -> None:
    for column in free:
        if column in turning or likeness([column.header])[0] > likeness(column.values)[0]:
            column.role = "rota"
