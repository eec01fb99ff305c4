"""The column that says what a task is done to, as "Bike" and "Saw" do for "Oil the chain"."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from allocator.names import name_key
from allocator.sheets.grid import Row, mostly
from allocator.sheets.layouts.tables import Table, is_value
from allocator.sheets.results import Role
from allocator.sheets.words.frequencies import parse_frequency
from allocator.sheets.words.vocabulary import header_kind, says


def find_things(table: Table, roles: Mapping[int, Role], names: int) -> dict[int, str]:
    """Return each line's thing, from the first unused column that tells equal names apart.

    A column under an unknown heading may hold people. It counts only if the frequencies differ too.
    """
    repeated = _group_repeated(table.rows, names)
    often = [column for column, role in roles.items() if role == "frequency"]
    disagreeing = [rows for rows in repeated if _differ_in_frequency(rows, often)]
    unused = [column for column, role in roles.items() if role == "ignore"]
    named = [column for column in unused if says("<thing>( name)?", table.headers[column])]
    unknown = [column for column in unused if _could_hold_things(table, column)]
    for columns, groups in ((named, repeated), (unknown, disagreeing)):
        for column in columns:
            things = _read_column(table.rows, column, fill_down=column < names)
            if any(_differ_in_thing(rows, things) for rows in groups):
                return things
    return {}


def _group_repeated(rows: Sequence[Row], names: int) -> list[list[Row]]:
    by_name = defaultdict(list)
    for row in rows:
        by_name[name_key(row.at(names))].append(row)
    return [group for name, group in by_name.items() if name and len(group) > 1]


def _differ_in_frequency(rows: Sequence[Row], columns: Sequence[int]) -> bool:
    """Return whether the rows differ in more than their weekdays, which a rota's rows do."""
    for column in columns:
        said: set[object] = set()
        for row in rows:
            frequency = parse_frequency(row.at(column))
            said.add(frequency.turns_per_week if frequency else row.at(column))
        if len(said - {""}) > 1:
            return True
    return False


def _differ_in_thing(rows: Sequence[Row], things: Mapping[int, str]) -> bool:
    return len({name_key(things[row.line]) for row in rows}) > 1


def _could_hold_things(table: Table, column: int) -> bool:
    cells = [row.at(column) for row in table.rows if row.at(column)]
    is_unexplained = header_kind(table.headers[column]) in (None, "name", "group")
    return is_unexplained and not mostly(cells, is_value)


def _read_column(rows: Sequence[Row], column: int, *, fill_down: bool) -> dict[int, str]:
    things, above = {}, ""
    for row in rows:
        if row.at(column) or not fill_down:
            above = row.at(column)
        things[row.line] = above
    return things
