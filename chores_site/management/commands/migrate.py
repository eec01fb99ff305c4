from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.commands import migrate

from chores_site.hosting import folder, upgrades


class Command(migrate.Command):
    help = "Bring the database up to date. SQLite is backed up first."

    def execute(self, *args: Any, **options: Any) -> Any:
        # `serve` and `demo` may both be started on a new folder.
        with folder.lock(settings.DATA_DIR):
            return super().execute(*args, **options)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["plan"] or options["check_unapplied"] or options["prune"]:
            super().handle(*args, **options)
            return
        if backup := upgrades.prepare():
            self.stderr.write(f"Upgrading the database. Its backup is {backup}", style_func=str)
        super().handle(*args, **options)
        call_command("createcachetable", verbosity=0)
