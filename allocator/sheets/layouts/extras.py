"""A row's details and times of day, and a length that has slipped out of its column.

Typed lines such as "Cook, daily, 2 people" and "Ironing, 1 h" make a table in which a column holds
something different in each row. So these are known by their words, wherever they stand.
"""

import re
from collections import defaultdict
from collections.abc import Mapping

from allocator.details import Details
from allocator.sheets.grid import Row
from allocator.sheets.layouts.tables import Table
from allocator.sheets.results import Role
from allocator.sheets.words.clocks import read_clocks
from allocator.sheets.words.details import ONLY_TIMES, add_clocks, add_times_of_day
from allocator.sheets.words.durations import WITH_UNIT, read_minutes, whole_minutes
from allocator.sheets.words.typed import take_clocks, take_details
from allocator.sheets.words.vocabulary import is_blank

# All that such a column holds is taken, and what cannot be read becomes the note.
_READ_WHOLE: tuple[Role, ...] = ("details", "time")


class Extras:
    """What was taken out of the rows, by their lines."""

    def __init__(self, table: Table, roles: Mapping[int, Role]) -> None:
        self._roles = {
            column: role
            for column, role in roles.items()
            if role in ("frequency", "minutes", *_READ_WHOLE)
            or (role == "ignore" and not table.headers[column])
        }
        # Under a heading that says how long, "6h" is six hours.
        self._lengths = {i for i, role in roles.items() if role == "minutes" and table.headers[i]}
        self.details: dict[int, Details] = {}
        self.minutes: dict[int, int] = {}
        # Words in a column of details that are none. They become the note.
        self.unread: dict[int, list[str]] = defaultdict(list)

    def take(self, row: Row) -> Row:
        cells, details = list(row.raw), Details()
        for column, role in self._roles.items():
            if is_blank(text := row.at(column)):
                continue
            if role == "details" and text.isdecimal():
                text += " people"
            rest, details = take_details(text, details)
            if column not in self._lengths:
                rest, details = self._take_times_of_day(rest, details, role, row)
            is_time = role != "minutes" and re.fullmatch(WITH_UNIT, rest, re.I)
            if is_time and (minutes := read_minutes(rest)):
                rest, self.minutes[row.line] = "", whole_minutes(minutes)
            if role in _READ_WHOLE and rest:
                self.unread[row.line].append(rest)
            if rest != text and role not in _READ_WHOLE:
                cells[column] = rest
        if details != Details():
            self.details[row.line] = details
        return row if cells == list(row.raw) else Row.of(row.line, cells)

    def _take_times_of_day(
        self, text: str, details: Details, role: Role, row: Row
    ) -> tuple[str, Details]:
        rest, details, length = take_clocks(text, details, row.text)
        if length:
            self.minutes.setdefault(row.line, length)
        if role in _READ_WHOLE and ONLY_TIMES.fullmatch(rest):
            return "", add_times_of_day(details, rest)
        # Among clock times "8" and "0:30" are such times too, but "2h" is still a length.
        is_a_length = ":" not in rest and re.fullmatch(WITH_UNIT, rest, re.I)
        if role == "time" and not is_a_length and (clocks := read_clocks(rest)):
            return "", add_clocks(details, clocks)
        return rest, details
