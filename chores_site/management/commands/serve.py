from typing import Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandParser

from chores_site.hosting import diagnosis, drafts, folder, running, serving, watching
from chores_site.rounds.periodic.services import run_periodic


class Command(BaseCommand):
    help = "Prepare the data folder, migrate, and serve the site. Runs `tick` every minute."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--host", default="127.0.0.1", help="0.0.0.0 lets other devices in (default: 127.0.0.1)"
        )
        parser.add_argument("--port", type=int, default=8000, help="default: 8000")

    def handle(self, *args: Any, **options: Any) -> None:
        # First, so that a second copy stops before it migrates under the one that is running.
        with serving.listen(options["host"], options["port"]) as listener:
            running.announce()
            diagnosis.check_not_damaged()
            call_command("migrate", verbosity=0, interactive=False)
            watching.begin()
            application = WSGIHandler()
            addresses = serving.addresses(listener)
            with drafts.replacing(settings.DATA_DIR / folder.LAST_ADDRESS) as draft:
                draft.write_text(addresses[0])
            settings.LOCAL_URL = addresses[0]
            self._announce(addresses)
            serving.run(application, listener, run_periodic)

    def _announce(self, addresses: list[str]) -> None:
        first, *others = addresses
        lines = [f"Fair Chores is at {settings.SITE_URL or first}"]
        if settings.SITE_URL:
            lines.append(f"Listening on {', '.join(addresses)}")
        elif others:
            lines.append("Open that address here and on phones, so that links work for everybody.")
            lines.append(f"Also at {', '.join(others)}")
        elif first.startswith(("http://127.", "http://[::1]")):
            lines.append("For phones on your network: --host 0.0.0.0, or HOST=0.0.0.0 with make")
        lines += [f"Data folder: {settings.DATA_DIR}", "Stop with Ctrl-C."]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()
