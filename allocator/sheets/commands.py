"""What the commands that take a sheet have in common."""

from argparse import ArgumentParser
from collections.abc import Mapping
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from allocator.sheets.findings import place, quoted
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

    def read_sheet(self, options: Mapping[str, Any]) -> Sheet:
        """A sheet with at least one chore. Notices and skipped rows go to standard error."""
        roles = [role.strip() for role in options["roles"].split(",")] if options["roles"] else None
        try:
            sheet = read_file(options["file"], roles=roles, numbers=options["numbers"])
        except SheetError as error:
            raise CommandError(str(error)) from error
        lines = list(sheet.notices)
        for row in sheet.skipped:
            values = {"place": place(row.line, row.worksheet), "text": quoted(row.text)}
            lines.append(_("%(place)s: %(text)s was left out.") % values + " " + row.reason)
        for line in lines:
            self.stderr.write(line, style_func=str)  # not in the red of an error
        if not sheet.chores:
            message = _(
                "The columns %(columns)s were read as %(roles)s. Correct that with --roles."
            )
            columns = quoted(*(column.header for column in sheet.columns))
            taken = ",".join(column.role for column in sheet.columns)
            raise CommandError(message % {"columns": columns, "roles": taken})
        return sheet
