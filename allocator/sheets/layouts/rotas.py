"""Telling a rota's people from its chores."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from allocator.names import name_key
from allocator.sheets.grid import mostly
from allocator.sheets.layouts.candidates import Candidate, likeness
from allocator.sheets.layouts.repeats import days_of
from allocator.sheets.layouts.tables import is_value
from allocator.sheets.results import MARK_ROLES
from allocator.sheets.words.vocabulary import (
    could_be_person,
)


def find_rota(columns: Sequence[Candidate], days: Mapping[int, int]) -> bool:
    """In a rota the same few words go round several columns. They are its people or its chores."""
    if any(column.role in MARK_ROLES or column.kind == "chore" for column in columns):
        return False
    free = [c for c in columns[1:] if c.role in (None, "ticks", "chore") and c.holds_names]
    names = {c.index: {name_key(n) for v in c.values for n in re.split("[,&/+]", v)} for c in free}
    counts = Counter(name for own in names.values() for name in own)
    turning = [c for c in free if mostly([*names[c.index]], lambda name: counts[name] > 1, 0.5)]
    if len(turning) < 2:
        return False
    cells, headers = [v for c in turning for v in c.values], [c.header for c in turning]
    dated_across = all(c.index in days for c in turning) or days_of("", headers)
    others = columns[0].values if dated_across else headers
    in_cells = likeness(cells) > likeness(others)
    if dated_across and not in_cells and columns[0].kind not in ("person", "who"):
        return False
    if not dated_across and not (columns[0].kind in ("day", "other") or columns[0].holds(is_value)):
        return False
    for column in free:
        if dated_across or in_cells:
            column.role = (
                "chore"
                if column in turning or (could_be_person(column.header) and column.kind is None)
                else None
            )
        elif column in turning or likeness([column.header])[0] > likeness(column.values)[0]:
            column.role = "rota"
    return True
