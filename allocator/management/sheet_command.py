"""What the commands that take a sheet have in common."""

import json
from argparse import ArgumentParser
from collections.abc import Iterable, Mapping
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from allocator.engine.results import Kind
from allocator.sheets.notices import quoted, remarks
from allocator.sheets.reader import read_file
from allocator.sheets.results import NUMBERS_LABELS, ROLE_LABELS, Sheet, SheetError


class SheetCommand(BaseCommand):
    """Takes FILE, --roles and --numbers, and needs no database."""

    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file",
            metavar="FILE",
            help=_("a list, or a CSV, XLSX or ODS file; - for standard input"),
        )
        parser.add_argument(
            "--roles",
            metavar="ROLE,ROLE,…",
            help=_("what each column holds, from the left: %(roles)s")
            % {"roles": ", ".join(ROLE_LABELS)},
        )
        parser.add_argument(
            "--numbers",
            choices=list(NUMBERS_LABELS),
            help=_("what a bare number in a “how often” column counts"),
        )

        parser.add_argument("--worksheet", metavar="NAME", help=_("read only this worksheet"))

    def read_sheet(self, options: Mapping[str, Any], kind: Kind = "chores") -> Sheet:
        """Read the sheet, which must have a chore.

        Notices and skipped rows go to standard error.
        """
        roles = [role.strip() for role in options["roles"].split(",")] if options["roles"] else None
        try:
            sheet = read_file(
                options["file"],
                roles=roles,
                numbers=options["numbers"],
                kind=kind,
                worksheet=options["worksheet"],
            )
        except SheetError as error:
            raise CommandError(str(error)) from error
        self.tell(remarks(sheet))
        if not sheet.chores:
            message = _(
                "The columns %(columns)s were read as %(roles)s. Correct that with --roles."
            )
            columns = quoted(*(column.header for column in sheet.columns))
            taken = ",".join(column.role for column in sheet.columns)
            raise CommandError(message % {"columns": columns, "roles": taken})
        return sheet

    def tell(self, notices: Iterable[str]) -> None:
        for notice in notices:
            self.stderr.write(notice, style_func=str)  # not in the red of an error

    def print_text(self, text: str) -> None:
        self.stdout.write(text.encode(self._encoding, "backslashreplace").decode(self._encoding))

    def print_json(self, document: object) -> None:
        self.stdout.write(json.dumps(document, indent=2, ensure_ascii=self._encoding != "utf-8"))

    @property
    def _encoding(self) -> str:
        """Return the output's encoding.

        A console in a legacy code page cannot print every name, but it can print escapes.
        """
        return (getattr(self.stdout, "encoding", None) or "utf-8").lower()
