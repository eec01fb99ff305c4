"""A row's details, and a time that has slipped out of its column.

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
from allocator.sheets.words.details import ONLY_TIMES, add_times_of_day
from allocator.sheets.words.durations import WITH_UNIT, read_minutes, whole_minutes
from allocator.sheets.words.typed import take_details
from allocator.sheets.words.vocabulary import is_blank


class Extras:
    """What was taken out of the rows, by their lines."""

    def __init__(self, table: Table, roles: Mapping[int, Role]) -> None:
        self._roles = {
            column: role
            for column, role in roles.items()
            if role in ("frequency", "minutes", "details")
            or (role == "ignore" and not table.headers[column])
        }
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
            if role == "details" and ONLY_TIMES.fullmatch(rest):
                rest, details = "", add_times_of_day(details, rest)
            is_time = role != "minutes" and re.fullmatch(WITH_UNIT, rest, re.I)
            if is_time and (minutes := read_minutes(rest)):
                rest, self.minutes[row.line] = "", whole_minutes(minutes)
            if role == "details" and rest:
                self.unread[row.line].append(rest)
            if rest != text and role != "details":
                cells[column] = rest
        if details != Details():
            self.details[row.line] = details
        return row if cells == list(row.raw) else Row.of(row.line, cells)
