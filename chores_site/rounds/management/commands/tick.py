from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from chores_site.outbox import services as outbox
from chores_site.rounds.periodic import clock
from chores_site.rounds.periodic.services import run_periodic


class Command(BaseCommand):
    help = (
        "Start the rounds and send the messages that are due. Safe to run twice, or twice at once."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--clock-was-ahead",
            action="store_true",
            help="first make a backup, and delete the rounds that were split at a time that has "
            "not come yet, with any ticks in them",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if options["clock_was_ahead"]:
            recovery = clock.recover(delete_ticks=True)
            if options["verbosity"]:
                self.stdout.write(str(recovery))
        outcome = run_periodic()
        if options["verbosity"]:
            report = f"Rounds started: {outcome.rounds}. E-mails sent: {outcome.mails}."
            if outcome.pushes:
                report += f" Push messages sent: {outcome.pushes}."
            if outcome.posts:
                report += f" Posts to chats: {outcome.posts}."
            self.stdout.write(report)
        troubles = [f"Waiting to be sent: {line}" for line in outbox.stuck()]
        if outcome.failures:
            troubles.append(f"Rounds that could not be started: {outcome.failures}.")
        if troubles:
            raise CommandError("\n".join(troubles))
