"""From a file or pasted text to a Sheet."""

import sys
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import islice
from os import PathLike
from pathlib import Path

from django.utils.translation import gettext as _

from allocator.engine.results import Kind
from allocator.sheets import limits
from allocator.sheets.files.decoding import check_is_text, decode
from allocator.sheets.files.delimited import read_text
from allocator.sheets.files.resaved import remove_guards, restore_letters
from allocator.sheets.files.workbooks import is_workbook, read_workbook
from allocator.sheets.grid import Block, Grid, shorten
from allocator.sheets.layouts.chore_tables import read_chore_table
from allocator.sheets.layouts.exported import exported_role
from allocator.sheets.layouts.findings import Findings
from allocator.sheets.layouts.outline import read_blocks
from allocator.sheets.layouts.people_tables import read_people_table, read_rota
from allocator.sheets.layouts.sections import Sections
from allocator.sheets.layouts.tables import Table
from allocator.sheets.notices import quoted
from allocator.sheets.pages import Guess, Page
from allocator.sheets.results import (
    NUMBERS_LABELS,
    ROLE_LABELS,
    Column,
    Numbers,
    Role,
    Sheet,
    SheetError,
)
from allocator.sheets.words.vocabulary import header_kind


def read_sheet(
    source: bytes | str,
    *,
    roles: Sequence[Role] | None = None,
    numbers: Numbers | None = None,
    kind: Kind = "chores",
    worksheet: str | None = None,
    short: bool = False,
) -> Sheet:
    """Read a list, a note, a CSV or TSV file or a workbook; the content tells which it is.

    `roles` (one for each of an earlier reading's `columns`), `numbers` and `worksheet` override the
    guesses. `kind` only words the notices: goods have no frequency, and are ordinary until marked.
    `short` sets far lower limits.

    Raises SheetError, and nothing else, for input that cannot be read.
    """
    pages, notices = _pages(source, short)
    names = tuple(page.name for page in pages)
    _check_choice(worksheet, names)
    candidates = [page for page in pages if worksheet in (None, page.name)]
    main = max(candidates, key=lambda page: page.likelihood)
    guess = main.main
    _check_corrections(len(guess.roles) if guess else 0, roles, numbers)

    findings, read = Findings(notices, kind), _going_with(main, candidates)
    for page in read:
        findings.worksheet = page.name if len(pages) > 1 else ""
        findings.supplement = page.headers != main.headers
        _read(page, None if findings.supplement else roles, numbers, findings)
    _tell_worksheets(pages, read, findings)
    if not findings.chores:
        if len(pages) == 1:
            _check_can_be_corrected(guess, roles)
        findings.notice(_("No chores were found. Check what each column is taken to hold."))
    return replace(
        findings.sheet(),
        columns=_columns(guess.table, roles or guess.roles) if guess else (),
        worksheets=names if len(names) > 1 else (),
    )


def read_file(
    path: str | PathLike[str],
    *,
    roles: Sequence[Role] | None = None,
    numbers: Numbers | None = None,
    kind: Kind = "chores",
    worksheet: str | None = None,
) -> Sheet:
    """Read a command's file argument as `read_sheet` does. "-" is standard input."""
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
    return read_sheet(data, roles=roles, numbers=numbers, kind=kind, worksheet=worksheet)


def _pages(source: bytes | str, short: bool) -> tuple[list[Page], list[str]]:
    """Return the pages, of which there is at least one, and the notices so far."""
    grids, notices = _grids(source, short)
    if short:
        rows = [row for grid in grids for row in grid.rows]
        limits.check_short(len(rows), sum(len(cell) for row in rows for cell in row.cells))
    pages = [Page(grid, notices) for grid in grids if grid.rows]
    if not pages:
        raise SheetError(_("There is nothing in this. Put one chore on each line and try again."))
    return pages, notices


def _going_with(main: Page, pages: Sequence[Page]) -> list[Page]:
    """Return the pages of the main list in their order, and then those that only add to it."""
    parts = [page for page in pages if page is main or page.continues(main)]
    return parts + [page for page in pages if page not in parts and page.adds_frequencies_to(main)]


def _tell_worksheets(pages: Sequence[Page], read: Sequence[Page], findings: Findings) -> None:
    if len(pages) > 1:
        findings.notice(_("Worksheets read: %(texts)s."), None, quoted(*(p.name for p in read)))
    if others := [page.name for page in pages if page not in read]:
        findings.notice(_("Worksheets left out: %(texts)s."), None, quoted(*others))


def _check_can_be_corrected(guess: Guess | None, roles: Sequence[Role] | None) -> None:
    """Refuse a page with no chores, unless it has a table in which other roles could find some."""
    if guess is None:
        raise SheetError(_("No chores were found. Put one chore on each line and try again."))
    if not roles and not guess.table.rows:
        message = _("There is only a row of headings. Put the chores under it and try again.")
        raise SheetError(message)


def _grids(source: bytes | str, short: bool) -> tuple[list[Grid], list[str]]:
    limits.check_bytes(len(source))
    notices: list[str] = []
    if isinstance(source, str):
        limits.check_bytes(len(source.encode(errors="replace")))
    elif is_workbook(source):
        worksheets, notices = read_workbook(source)
        return [remove_guards(restore_letters(grid)) for grid in worksheets], notices
    else:
        source, notices = decode(source)
    check_is_text(source)
    if short:
        # Finding the delimiter is slow too. Empty cells and quotation marks get some room.
        limits.check_short(0, len(source) // 4)
    return [restore_letters(read_text(source))], notices


def _check_choice(value: str | None, choices: Collection[str]) -> None:
    if value is not None and value not in choices:
        message = _("%(text)s is not one of: %(choices)s.")
        raise SheetError(message % {"text": quoted(value), "choices": ", ".join(choices)})


def _check_corrections(columns: int, roles: Sequence[Role] | None, numbers: Numbers | None) -> None:
    _check_choice(numbers, NUMBERS_LABELS)
    for role in roles or ():
        _check_choice(role, ROLE_LABELS)
    if roles and len(roles) != columns:
        message = _("Give one role for each column. Columns: %(columns)d. Roles: %(roles)d.")
        raise SheetError(message % {"columns": columns, "roles": len(roles)})


def _read(
    page: Page, given: Sequence[Role] | None, numbers: Numbers | None, findings: Findings
) -> None:
    def read_table(block: Block, sections: Sections) -> None:
        guess = page.tables[block.line]
        table, roles = guess.table, guess.roles
        is_main = page.main and guess.headers == page.headers
        if page.main and is_main:
            roles = given or page.main.roles
        elif not any(guess.likelihood[:2]) and not sections.said:
            for row in block.rows:
                findings.skip(row.line, row.text, _("Its table is not one of chores."))
            return
        _tell_layout(table, findings)
        if not (given and is_main):
            _tell_roles(table, roles, findings)
        if "chore" in roles:
            read_chore_table(table, roles, numbers, sections)
        elif "person" in roles:
            read_people_table(table, roles, numbers, findings)
        if "rota" in roles:
            read_rota(table, roles, sections, findings)

    read_blocks(page.blocks, page.name, findings, read_table)


def _tell_layout(table: Table, findings: Findings) -> None:
    for row in table.above:
        if len(row.filled) > 1:
            findings.skip(row.line, row.text, _("It is above the headings."))
        else:
            findings.title(row.line, row.text)
    if table.header_line is None:
        findings.notice(_("No headings were found, so the columns were told by what they hold."))
    elif not any(map(header_kind, table.headers)):
        findings.notice(_("This was taken as the row of headings."), table.header_line)
    for line in table.rejoined:
        findings.notice(_("A comma was taken as part of the chore’s name."), line)


def _tell_roles(table: Table, roles: Sequence[Role], findings: Findings) -> None:
    """Add a notice for each column whose role its heading does not spell out."""
    guesses: dict[Role, list[str]] = {}
    for column, role in enumerate(roles):
        if role not in (header_kind(table.headers[column]), exported_role(table.headers[column])):
            guesses.setdefault(role, []).append(table.label(column))
    for role, labels in guesses.items():
        if role == "ignore":
            message = _("Left out: %(texts)s.")
        elif role == "marks" and "chore" not in roles:
            message = _("Taken as chores, with a row of marks for each person: %(texts)s.")
        elif role == "marks" and "person" not in roles:
            message = _("Taken as people, with a row of marks for each chore: %(texts)s.")
        else:
            message = _("Taken as “%(role)s”: %(texts)s.")
        message %= {"role": ROLE_LABELS[role], "texts": "%(texts)s"}
        findings.notice(message, None, *map(quoted, labels))


def _columns(table: Table, roles: Sequence[Role]) -> tuple[Column, ...]:
    return tuple(
        Column(
            shorten(table.label(i), 200),
            role,
            tuple(islice((shorten(row.at(i), 60) for row in table.rows if row.at(i)), 3)),
        )
        for i, role in enumerate(roles)
    )
