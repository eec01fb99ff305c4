import json
import secrets
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandParser, no_translations
from django.db import transaction
from django.urls import reverse

from allocator.frequency import Frequency
from allocator.starters import DAILY
from chores_site.accounts.models import User
from chores_site.api.services import make_token
from chores_site.front import example
from chores_site.households.models import Chore, Member
from chores_site.households.services import chores, households, marks, members
from chores_site.rounds.sharing import services as links
from chores_site.rounds.splitting.services import splitting
from chores_site.web.http import absolute


class Command(BaseCommand):
    help = "Make an example household with a split, and print how to get at it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", help="print JSON")

    @no_translations
    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        username, password = f"demo-{secrets.token_hex(3)}", secrets.token_urlsafe(12)
        admin = _household(User.objects.create_user(username, password=password))
        version = splitting.split(splitting.next_round(admin.household), by=admin, seen=0)
        facts = {
            "share_url": absolute(reverse("share", args=[version.round.share_token])),
            "calendar_url": absolute(reverse("calendar", args=[admin.calendar_token])),
            "members": list(example.NAMES),
            "username": username,
            "password": password,
            "api_token": make_token("Demo", by=admin),
        }
        if options["json"]:
            self.stdout.write(json.dumps(facts, indent=2))
            return
        for key, value in facts.items():
            self.stdout.write(f"{key}: {', '.join(value) if isinstance(value, list) else value}")


@transaction.atomic
def _household(user: User) -> Member:
    founder, *others = example.NAMES
    admin = households.found(user, name="Example household", founder=founder, time_zone="UTC")
    links.set_calendar_link(True, by=admin)
    household = admin.household
    people = [admin, *(members.add_guest(household, name) for name in others)]
    examples = example.list_chores()
    listed = [
        Chore.new(c.name, DAILY if c.turns == 7 else Frequency(c.turns), c.room, minutes=c.minutes)
        for c in examples
    ]
    pairs = list(zip(chores.add_missing(listed, by=admin), examples, strict=True))
    for index, member in enumerate(people):
        values = {chore.pk: row.marks[index] for chore, row in pairs}
        marks.save(member, values, by=member)
    return admin
