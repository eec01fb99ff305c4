from typing import Any

from django.core.management.base import BaseCommand, CommandError

from chores_site.rounds.services.periodic import run_periodic


class Command(BaseCommand):
    help = (
        "Start the rounds and send the e-mails that are due. Safe to run twice, or twice at once."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        outcome = run_periodic()
        if options["verbosity"]:
            self.stdout.write(f"Rounds started: {outcome.rounds}. E-mails sent: {outcome.mails}.")
        if outcome.failures:
            raise CommandError(f"Rounds that could not be started: {outcome.failures}.")
