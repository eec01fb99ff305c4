import json
import secrets
from argparse import ArgumentTypeError
from contextlib import suppress
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandParser, no_translations
from django.db import transaction
from django.urls import reverse

from allocator.frequency import Frequency
from allocator.starters import DAILY
from chores_site.accounts import guests
from chores_site.accounts.models import User
from chores_site.api.services import make_token
from chores_site.demo import services as lived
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
        parser.add_argument(
            "--weeks",
            type=_read_weeks,
            metavar="N",
            help=f"make a larger one that has lived for N weeks, from 1 to {lived.MAX_WEEKS}, "
            "and also print a link that signs in",
        )

    @no_translations
    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        username, password = f"demo-{secrets.token_hex(3)}", secrets.token_urlsafe(12)
        user = User.objects.create_user(username, password=password)
        if options["weeks"] is None:
            admin = _household(user)
            splitting.split(splitting.next_round(admin.household), by=admin, seen=0)
            facts = _describe(admin, username, password)
        else:
            founder, visitor = lived.make_household(user, options["weeks"])
            facts = _describe(founder, username, password)
            facts["sign_in_url"] = _sign_in_url(visitor)
        if options["json"]:
            self.stdout.write(json.dumps(facts, indent=2))
            return
        for key, value in facts.items():
            self.stdout.write(f"{key}: {', '.join(value) if isinstance(value, list) else value}")


def _read_weeks(text: str) -> int:
    with suppress(ValueError):
        if 1 <= int(text) <= lived.MAX_WEEKS:
            return int(text)
    raise ArgumentTypeError(f"{text!r} is not a whole number from 1 to {lived.MAX_WEEKS}")


def _describe(admin: Member, username: str, password: str) -> dict[str, str | list[str]]:
    """Give the admin a calendar link and an API token, and return the ways to the household."""
    links.set_calendar_link(True, by=admin)
    household = admin.household
    round = household.rounds.latest("starts_on")
    return {
        "share_url": absolute(reverse("share", args=[round.share_token])),
        "calendar_url": absolute(reverse("calendar", args=[admin.calendar_token])),
        "members": [member.name for member in household.members.order_by("pk")],
        "username": username,
        "password": password,
        "api_token": make_token("Demo", by=admin),
    }


def _sign_in_url(guest: Member) -> str:
    assert guest.user is not None
    path = guests.issue_link(guest.user)
    assert path is not None
    return absolute(path)


@transaction.atomic
def _household(user: User) -> Member:
    founder, *others = example.NAMES
    admin = households.found(user, name="Example household", founder=founder, time_zone="UTC")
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
