"""`fairchores split FILE`: split a sheet of marks and explain it. See docs/sheets.md."""

import zlib
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from typing import Any, get_args

from django.core.management.base import CommandError, no_translations
from django.utils.translation import gettext as _

from allocator.engine.results import Kind, Method
from allocator.explanation.explain import explain
from allocator.explanation.text import full_text
from allocator.management.sheet_command import SheetCommand
from allocator.marks import DEFAULT_RATE, MAX_RATE, MIN_RATE
from allocator.problem import Problem
from allocator.sheets import SheetError
from allocator.sheets.to_problem import count_turns, fill_in_minutes, sheet_problem
from allocator.splitting import SplitError, split_problem
from allocator.stored import to_json

MAX_WEEKS = 52
MAX_SEED = 2**32 - 1


class Command(SheetCommand):
    help = "Split a sheet of marks and explain the result."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--method", choices=get_args(Method), default="best", help=_("default: best")
        )
        parser.add_argument("--json", action="store_true", help=_("print the split as JSON"))
        stretch = parser.add_mutually_exclusive_group()
        stretch.add_argument(
            "--weeks",
            type=_between(1, MAX_WEEKS),
            metavar="N",
            help=_("how many weeks to split (default: 1); every chore gets at least one turn"),
        )
        stretch.add_argument(
            "--goods",
            action="store_true",
            help=_("the items are things that people want, marked ordinary or precious"),
        )
        parser.add_argument(
            "--rate",
            type=_between(MIN_RATE, MAX_RATE),
            default=DEFAULT_RATE,
            metavar="N",
            help=_("the rate of anyone who has none in the sheet (default: %d)") % DEFAULT_RATE,
        )
        parser.add_argument(
            "--seed",
            type=_between(0, MAX_SEED),
            metavar="N",
            help=_("breaks ties (default: one made from the names and marks)"),
        )

    @no_translations
    def handle(self, *args: Any, **options: Any) -> None:
        kind: Kind = "goods" if options["goods"] else "chores"
        sheet = self.read_sheet(options, kind)
        counts, notices = count_turns(sheet.chores, kind, options["weeks"] or 1)
        try:
            problem = sheet_problem(sheet, counts, kind=kind, default_rate=options["rate"])
            seed = _seed_of(problem) if options["seed"] is None else options["seed"]
            split = split_problem(problem, method=options["method"], seed=seed)
        except (SheetError, SplitError) as error:
            raise CommandError(str(error)) from error
        self.tell(notices + fill_in_minutes(sheet.chores, kind)[1])
        if options["json"]:
            self.print_json(to_json(split))
        else:
            self.print_text(full_text(explain(split)))


def _between(low: int, high: int) -> Callable[[str], int]:
    def whole(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            message = _("give a whole number from %(low)d to %(high)d")
            raise ArgumentTypeError(message % {"low": low, "high": high})
        return int(text)

    return whole


def _seed_of(problem: Problem) -> int:
    """Return a seed that is the same for the same sheet.

    A constant would give every tie to the same column.
    """
    people = [person.name for person in problem.people]
    return zlib.crc32(ascii((people, [(c.name, c.marks) for c in problem.chores])).encode())
