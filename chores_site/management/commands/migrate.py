from contextlib import nullcontext
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandParser
from django.core.management.commands import migrate
from django.db import connection

from chores_site.hosting import disk, folder, upgrades


class Command(migrate.Command):
    help = "Bring the database up to date. SQLite is backed up first."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--afresh", action="store_true", help="begin a new site where the database is gone"
        )

    def execute(self, *args: Any, **options: Any) -> Any:
        disk.check()
        # `serve` and `demo` may both be started on a new folder.
        with folder.lock(settings.DATA_DIR):
            return super().execute(*args, **options)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["plan"] or options["check_unapplied"] or options["prune"]:
            super().handle(*args, **options)
            return
        applied, pending = upgrades.migrations()
        changes_sqlite = connection.vendor == "sqlite" and pending
        if not applied and not options["afresh"]:
            upgrades.check_not_lost()
        if not applied and (aside := upgrades.put_backups_aside()):
            self.stderr.write(f"The earlier site's backups are now in {aside}", style_func=str)
        if applied and changes_sqlite:
            backup = upgrades.back_up(applied)
            self.stderr.write(f"Upgrading the database. Its backup is {backup}", style_func=str)
        with upgrades.on_a_copy() if changes_sqlite else nullcontext():
            super().handle(*args, **options)
            call_command("createcachetable", verbosity=0)
        upgrades.note_database()
