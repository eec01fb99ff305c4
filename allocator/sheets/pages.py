"""A worksheet or a text as blocks, with the first guess at what each of its tables holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from allocator.sheets.files.notes import read_note
from allocator.sheets.grid import Block, Grid, mostly
from allocator.sheets.layouts import todoist
from allocator.sheets.layouts.lines import settle
from allocator.sheets.layouts.roles import guess_roles
from allocator.sheets.layouts.sections import heading_frequency, heading_room
from allocator.sheets.layouts.tables import Table, as_table, is_value
from allocator.sheets.results import MARK_ROLES, Role
from allocator.sheets.words.vocabulary import header_kind, says, sounds_like_chore, words_of


class Likelihood(NamedTuple):
    """How likely a table is to be the list. Higher is likelier, and earlier fields count first."""

    has_marks: bool
    # How many of these it has: frequencies, a heading that says chores, names that sound like it.
    signs: int
    rows: int


@dataclass(frozen=True)
class Guess:
    table: Table
    roles: Sequence[Role]

    @property
    def headers(self) -> list[str]:
        return [words_of(header) for header in self.table.headers]

    @property
    def has_marks(self) -> bool:
        return any(role in MARK_ROLES for role in self.roles)

    @cached_property
    def likelihood(self) -> Likelihood:
        table, roles = self.table, self.roles
        names = [
            r.at(i) for r in table.rows[:50] for i, role in enumerate(roles) if role == "chore"
        ]
        names += [
            header for header, role in zip(table.headers, roles, strict=True) if role == "rota"
        ]
        if not table.rows or mostly([*filter(None, names)], is_value, 0.5):
            return Likelihood(False, 0, 0)
        signs = (
            bool({"frequency", "ticks", "rota"} & set(roles)) or roles.count("chore") > 1,
            "chore" in map(header_kind, table.headers),
            mostly([*filter(None, names)], sounds_like_chore, 0.4),
        )
        return Likelihood(self.has_marks, sum(signs), len(table.rows))


class Page:
    def __init__(self, grid: Grid, notices: list[str]) -> None:
        self.name = grid.name
        is_note = all(len(row.filled) == 1 for row in grid.rows)
        rows = todoist.as_chores(grid.rows) if todoist.is_export(grid.rows) else grid.rows
        whole = Block("table", rows[0].line, rows=rows)
        self.blocks = settle(_unwrap(read_note(grid.rows, notices))) if is_note else [whole]
        self.tables: dict[int, Guess] = {}
        for above, block in zip([None, *self.blocks], self.blocks, strict=False):
            if block.kind == "table":
                table = as_table(block.rows, is_headed=is_note)
                self.tables[block.line] = Guess(
                    table, guess_roles(table, above.text if above else "")
                )
        self.items = [block.text for block in self.blocks if block.kind == "item"]
        # The table that corrections are for. One that is beside a list has to look like one.
        likely = [t for t in self.tables.values() if any(t.likelihood[:2]) or not self.items]
        self.main = max(likely, key=lambda guess: guess.likelihood, default=None)

    @property
    def headers(self) -> list[str]:
        return self.main.headers if self.main else []

    @property
    def likelihood(self) -> Likelihood:
        named = says("(.* )?(<chore>|<title>|<filler>)( .*)?", self.name)
        if self.main:
            found = self.main.likelihood
        else:
            headed = any(b.kind == "title" and header_kind(b.text) == "chore" for b in self.blocks)
            signs = headed, mostly(self.items, sounds_like_chore, 0.5)
            found = Likelihood(False, sum(signs), len(self.items))
        return found._replace(signs=found.signs + 1) if named and found.rows > 1 else found

    def continues(self, main: "Page") -> bool:
        """Return whether this page continues the main list, as with a worksheet for each room."""
        is_section = heading_room(self.name) or heading_frequency(self.name)
        return self.headers == main.headers and bool(any(self.headers) or is_section)

    def adds_frequencies_to(self, other: "Page") -> bool:
        """Return whether this page is the chore list that goes with a worksheet of marks."""
        lacking = other.main and other.main.has_marks and "frequency" not in other.main.roles
        return bool(lacking and self.main and {"chore", "frequency"} <= set(self.main.roles))


def _unwrap(blocks: Sequence[Block]) -> list[Block]:
    """Turn each table with one column into a list of items."""
    found: list[Block] = []
    for block in blocks:
        if not block.rows or any(len(row.filled) != 1 for row in block.rows):
            found.append(block)
            continue
        rows = block.rows[1:] if header_kind(block.rows[0].text) else block.rows
        found += [Block("item", row.line, row.text) for row in rows]
    return found
