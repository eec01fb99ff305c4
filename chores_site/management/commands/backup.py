from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from chores_site.hosting import backups


class Command(BaseCommand):
    help = "Write the database and the secret key to one ZIP file. The site may be running."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="a new file, or an old backup")

    def handle(self, *args: Any, **options: Any) -> None:
        backups.write(options["file"], may_copy_files=True)
        if options["verbosity"]:
            self.stdout.write(f"Backed up to {options['file']}. Keep it private.")
