from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser

from chores_site.hosting import backups


class Command(BaseCommand):
    help = "Put a backup into the data folder."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="what `backup` wrote")
        parser.add_argument(
            "--force", action="store_true", help="move the data that is there into backups/ first"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        aside = backups.restore(options["file"], force=options["force"])
        if options["verbosity"]:
            self.stdout.write(f"Restored into {settings.DATA_DIR}")
            if aside:
                self.stdout.write(f"The data that was there is now in {aside}")
