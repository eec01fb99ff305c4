"""Runs inside the site, through `fairchores shell`: stores households, and reads them back."""

import json
import random
import secrets
from datetime import timedelta
from typing import Any

import time_machine
from django.apps import apps
from django.contrib.sessions.models import Session
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.models import Model
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from chores_site.accounts.models import User
from chores_site.households.models import Chore, Household, Mark, Member
from chores_site.households.services import chores, households, marks, members
from chores_site.rounds.models import Round, Turn, Version
from chores_site.rounds.splitting.services import splitting

MEMBERS = 5
TIMES_A_WEEK = (7, 5, 3, 3, 2, 2, 2, 2, 1, 1, 1, 1)

MINUTES = (20, 45, 5, 10, 30, 15)
# Ids in the nth copy are those of the original plus n strides.
_STRIDE = 1000
_DISTINCT = ("username", "session_key", "invitation_key", "share_token")


def fill(visited: int, stored: int) -> None:
    """Print the members of the visited households. They come last, so no scan finds them early."""
    if stored > visited:
        _household()
        _multiply(stored - visited - 1)
    people = [person for _ in range(visited) for person in _household()]
    # Otherwise `serve` would pay them all their daily visit while it is being timed.
    Household.objects.update(next_visit_at=timezone.now() + timedelta(days=1))
    if connection.vendor == "postgresql":
        # Autovacuum would do this a minute later.
        connection.cursor().execute("VACUUM ANALYZE")
    tokens = Round.objects.order_by("pk").values_list("share_token", flat=True)[:2000]
    print(json.dumps({"people": people, "shares": [reverse("share", args=[t]) for t in tokens]}))


def fall_due(households: int) -> None:
    """Print the members of one household, and store that many whose round ended yesterday."""
    with time_machine.travel(timezone.now() - timedelta(7), tick=False):
        _household()
    Household.objects.update(auto_start=True)
    _multiply(households - 1)
    print(json.dumps(_household()))
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")


def state(first: int) -> None:
    """Print what is stored for the households from that id on."""
    marked = Mark.objects.filter(member__household__gte=first)
    done = Turn.objects.filter(round__household__gte=first).exclude(done_at=None)
    facts = {
        "marks": {f"{mark.member_id} {mark.chore_id}": mark.value for mark in marked},
        "rows": [model.objects.count() for model in (Round, Turn, Version)],
        "done": list(done.values_list("pk", flat=True)),
        "changes": sum(household.revision for household in Household.objects.filter(pk__gte=first)),
    }
    print(json.dumps(facts))


def _household() -> list[dict[str, Any]]:
    user = User.objects.create(username=f"founder-{secrets.token_hex(8)}", password="none")
    admin = households.found(user, name="Household", founder="Member 0", time_zone="UTC")
    household = admin.household
    everyone = [admin, *(members.add_guest(household, f"Member {n}") for n in range(1, MEMBERS))]
    listed = [
        Chore(name=f"Chore {n}", times=t, minutes=MINUTES[n % 6])
        for n, t in enumerate(TIMES_A_WEEK)
    ]
    ids = [chore.pk for chore in chores.add_missing(listed, by=admin)]
    dice = random.Random(0)
    for member in everyone:
        marks.save(member, {pk: dice.choice(["easy", "difficult"]) for pk in ids}, by=member)
    round = splitting.split(splitting.next_round(household), by=admin, seen=0).round
    return [_person(member, ids, round) for member in everyone]


def _person(member: Member, chore_ids: list[int], round: Round) -> dict[str, Any]:
    assert member.user
    client, home = Client(), member.household_id
    client.force_login(member.user)
    pages = ("my_turns", "household", "marks", "chores", "board")
    return {
        "household": home,
        "member": member.pk,
        "cookies": {"sessionid": client.cookies["sessionid"].value, "csrftoken": "a" * 32},
        "marks": [(pk, reverse("mark", args=[home, member.pk, pk])) for pk in chore_ids],
        "ticks": [(turn.pk, reverse("tick", args=[home, turn.pk])) for turn in member.turns.all()],
        "pages": {name: reverse(name, args=[home]) for name in pages}
        | {"result": round.get_absolute_url(), "share": reverse("share", args=[round.share_token])},
    }


@transaction.atomic
def _multiply(copies: int) -> None:
    """Copy every row in SQL; through the services, ten thousand households would take an hour."""
    owned = [m for app in ("households", "rounds") for m in apps.get_app_config(app).get_models()]
    models: list[type[Model]] = [User, Session, *owned]
    with connection.cursor() as cursor:
        for model in models if copies else []:
            table, fields = model._meta.db_table, model._meta.concrete_fields
            cursor.execute(
                f"WITH RECURSIVE copies(n) AS "
                f"(SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < {copies}) "
                f"INSERT INTO {table} ({', '.join(json.dumps(f.column) for f in fields)}) "
                f"SELECT {', '.join(_copied(f) for f in fields)} FROM copies, {table} ORDER BY n"
            )
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _copied(field: Any) -> str:
    column = f'"{field.column}"'
    if field.name in _DISTINCT:
        return f"n || {column}"
    return f"{column} + n * {_STRIDE}" if field.primary_key or field.is_relation else column
