"""From a file or pasted text to a Sheet."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from django.utils.translation import gettext as _

from allocator.engine.results import Kind
from allocator.sheets import limits
from allocator.sheets.files.decoding import check_is_text, decode
from allocator.sheets.files.delimited import read_text
from allocator.sheets.files.workbooks import is_workbook, read_workbook
from allocator.sheets.grid import Grid, shorten
from allocator.sheets.layouts.chore_tables import read_chore_table
from allocator.sheets.layouts.findings import Findings, quoted
from allocator.sheets.layouts.lists import read_list
from allocator.sheets.layouts.people_tables import read_people_table, read_rota
from allocator.sheets.layouts.roles import guess_roles
from allocator.sheets.layouts.sections import heading_frequency, heading_room
from allocator.sheets.layouts.tables import Table, as_table
from allocator.sheets.results import (
    MARK_ROLES,
    NUMBERS_LABELS,
    ROLE_LABELS,
    Column,
    Numbers,
    Role,
    Sheet,
    SheetError,
)
from allocator.sheets.words.vocabulary import header_kind, sounds_like_chore, words_of


class _Likelihood(NamedTuple):
    """Higher for the worksheet that is likelier to be the list. Earlier fields count first."""

    has_marks: bool
    has_frequencies: bool
    headed_chores: bool
    sounds_like_chores: bool
    has_several_rows: bool


@dataclass(frozen=True)
class _Page:
    """A worksheet, or the one text, with the first guess at what it holds."""

    grid: Grid
    table: Table | None
    roles: Sequence[Role]

    @property
    def has_marks(self) -> bool:
        return any(role in MARK_ROLES for role in self.roles)

    @property
    def headers(self) -> list[str]:
        return [words_of(header) for header in self.table.headers] if self.table else []

    @property
    def likelihood(self) -> _Likelihood:
        texts = [row.text for row in self.grid.rows[:30]]
        has_rows = bool(self.table and self.table.rows)
        return _Likelihood(
            has_marks=has_rows and self.has_marks,
            has_frequencies=has_rows and "frequency" in self.roles,
            headed_chores=len(texts) > 1 and "chore" in map(header_kind, self.headers or texts[:1]),
            sounds_like_chores=2 * sum(map(sounds_like_chore, texts)) >= len(texts),
            has_several_rows=len(texts) > 1,
        )


def read_sheet(
    source: bytes | str,
    *,
    roles: Sequence[Role] | None = None,
    numbers: Numbers | None = None,
    kind: Kind = "chores",
) -> Sheet:
    """Read a list, a CSV or TSV file or a workbook; the content tells which it is.

    `roles` (one for each of an earlier reading's `columns`) and `numbers` override the guesses.
    `kind` only words the notices: goods have no frequency, and are ordinary until marked.
    Raises SheetError, and nothing else, for input that cannot be read.
    """
    grids, notices = _grids(source)
    pages = [_page(grid) for grid in grids if grid.rows]
    if not pages:
        raise SheetError(_("There is nothing in this. Put one chore on each line and try again."))
    main = max(pages, key=lambda page: page.likelihood)
    _check_corrections(main, roles, numbers)
    findings = Findings(notices, kind)
    others = []
    # The main worksheet goes before those that only add to it, and the rest keep their order.
    for page in sorted(pages, key=lambda page: page.headers != main.headers):
        findings.worksheet = page.grid.name if len(pages) > 1 else ""
        findings.supplement = page.headers != main.headers
        if page is main or _continues(page, main):
            _read(page, roles or main.roles, numbers, findings, guessed=not roles)
        elif _adds_frequencies(page, main):
            _read(page, page.roles, numbers, findings, guessed=True)
        else:
            others.append(page.grid.name)
    if len(pages) > 1:
        read = [page.grid.name for page in pages if page.grid.name not in others]
        findings.notice(_("Worksheets read: %(names)s.") % {"names": quoted(*read)})
    if others:
        findings.notice(_("Worksheets left out: %(names)s.") % {"names": quoted(*others)})
    if main.table is None and not findings.chores:
        raise SheetError(_("No chores were found. Put one chore on each line and try again."))
    if not (findings.chores or roles) and main.table and not main.table.rows:
        raise SheetError(
            _("There is only a row of headings. Put the chores under it and try again.")
        )
    if not findings.chores:
        findings.notice(_("No chores were found. Check what each column is taken to hold."))
    return findings.sheet(_columns(main.table, roles or main.roles) if main.table else ())


def read_file(
    path: str | PathLike[str],
    *,
    roles: Sequence[Role] | None = None,
    numbers: Numbers | None = None,
    kind: Kind = "chores",
) -> Sheet:
    """As `read_sheet`, for a command's argument: "-" is standard input."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limits.MAX_BYTES + 1)
        else:
            with Path(path).open("rb") as file:
                data = file.read(limits.MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        message = _("“%(path)s” could not be opened (%(reason)s). Check the name and try again.")
        reason = getattr(error, "strerror", None) or error
        raise SheetError(message % {"path": path, "reason": reason}) from error
    return read_sheet(data, roles=roles, numbers=numbers, kind=kind)


def _grids(source: bytes | str) -> tuple[list[Grid], list[str]]:
    limits.check_bytes(len(source))
    notices: list[str] = []
    if isinstance(source, str):
        limits.check_bytes(len(source.encode(errors="replace")))
    elif is_workbook(source):
        return read_workbook(source)
    else:
        source, notices = decode(source)
    check_is_text(source)
    return [read_text(source)], notices


def _page(grid: Grid) -> _Page:
    table = as_table(grid)
    return _Page(grid, table, guess_roles(table) if table else [])


def _check_corrections(page: _Page, roles: Sequence[Role] | None, numbers: Numbers | None) -> None:
    message = _("%(text)s is not one of: %(choices)s.")
    if numbers is not None and numbers not in NUMBERS_LABELS:
        raise SheetError(message % {"text": quoted(numbers), "choices": ", ".join(NUMBERS_LABELS)})
    for role in roles or ():
        if role not in ROLE_LABELS:
            raise SheetError(message % {"text": quoted(role), "choices": ", ".join(ROLE_LABELS)})
    if roles and len(roles) != len(page.roles):
        message = _("Give one role for each column. Columns: %(columns)d. Roles: %(roles)d.")
        raise SheetError(message % {"columns": len(page.roles), "roles": len(roles)})


def _continues(page: _Page, main: _Page) -> bool:
    """Whether a worksheet is more of the same list, as with one for each room."""
    if page.headers != main.headers:
        return False
    return any(page.headers) or bool(
        heading_room(page.grid.name) or heading_frequency(page.grid.name)
    )


def _adds_frequencies(page: _Page, main: _Page) -> bool:
    """Whether this is the chore list that goes with a worksheet of marks."""
    lacking = main.has_marks and "frequency" not in main.roles
    return lacking and {"chore", "frequency"} <= set(page.roles)


def _read(
    page: _Page,
    roles: Sequence[Role],
    numbers: Numbers | None,
    findings: Findings,
    *,
    guessed: bool,
) -> None:
    table = page.table
    if table is None:
        read_list(page.grid, findings)
        return
    _tell_layout(table, findings)
    if guessed:
        _tell_roles(table, roles, findings)
    if "chore" in roles:
        read_chore_table(table, roles, numbers, findings)
    elif "person" in roles:
        read_people_table(table, roles, numbers, findings)
    if "rota" in roles:
        read_rota(table, roles, findings)


def _tell_layout(table: Table, findings: Findings) -> None:
    for row in table.above:
        if len(row.filled) > 1:
            findings.skip(row.line, row.text, _("It is above the headings."))
        else:
            findings.notice(
                _("%(text)s was taken as a title.") % {"text": quoted(row.text)}, row.line
            )
    if table.header_line is None:
        findings.notice(_("No headings were found, so the columns were told by what they hold."))
    elif not any(map(header_kind, table.headers)):
        findings.notice(_("this was taken as the row of headings."), table.header_line)
    for line in table.rejoined:
        findings.notice(_("the comma was taken as part of the chore’s name."), line)


def _tell_roles(table: Table, roles: Sequence[Role], findings: Findings) -> None:
    """Names each column whose role its heading does not spell out."""
    guesses: dict[Role, list[str]] = {}
    for column, role in enumerate(roles):
        if header_kind(table.headers[column]) != role:
            guesses.setdefault(role, []).append(table.label(column))
    for role, labels in guesses.items():
        if role == "ignore":
            message = _("Left out: %(columns)s.")
        elif role == "marks" and "chore" not in roles:
            message = _("Taken as chores, with a row of marks for each person: %(columns)s.")
        elif role == "marks" and "person" not in roles:
            message = _("Taken as people, with a row of marks for each chore: %(columns)s.")
        else:
            message = _("Taken as “%(role)s”: %(columns)s.")
        findings.notice(message % {"columns": quoted(*labels), "role": ROLE_LABELS[role]})


def _columns(table: Table, roles: Sequence[Role]) -> tuple[Column, ...]:
    return tuple(
        Column(
            shorten(table.label(i), 200),
            role,
            tuple(islice((shorten(row.at(i), 60) for row in table.rows if row.at(i)), 3)),
        )
        for i, role in enumerate(roles)
    )
