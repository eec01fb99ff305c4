"""Each page of a household of 40 members and 200 chores, against one a tenth of that size.

It runs in a process of its own, since it needs the site's settings: python -m benchmarks.pages
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from .measuring import ms, side_by_side, table, target

SIZES = ((4, 20), (40, 200))
MOST = 5


def run() -> None:
    with tempfile.TemporaryDirectory(prefix="fairchores-pages-") as folder:
        variables = {"FAIRCHORES_DATA_DIR": folder, "DATABASE_URL": "", "FAIRCHORES_URL": ""}
        command, root = [sys.executable, "-m", __name__], Path(__file__).parents[1]
        subprocess.run(command, cwd=root, env=os.environ | variables, check=True)


def _requests(people: int, chores: int) -> dict[str, Callable[[], Any]]:
    from django.test import Client
    from django.urls import reverse

    from chores_site.accounts.models import User
    from chores_site.households.models import Chore
    from chores_site.households.services import households, marks, members
    from chores_site.rounds.splitting.services import splitting, versions

    dice, user = Random(0), User.objects.create_user(f"founder{people}", password="none")
    listed = [
        Chore(name=f"Chore {n}", times=(1, 1, 2, 3, 7)[n % 5], minutes=(5, 10, 20, 30)[n % 4])
        for n in range(chores)
    ]
    admin = households.found(
        user, name="Home", founder="Member", time_zone="UTC", chore_list=listed
    )
    household = admin.household
    ids = list(household.chores.values_list("pk", flat=True))
    for member in [admin, *(members.add_guest(household, f"Member {n}") for n in range(1, people))]:
        marks.save(member, {pk: dice.choice(["easy", "difficult"]) for pk in ids}, by=member)
    round = splitting.split(splitting.next_round(household), by=admin, seen=0).round
    client, turn = Client(headers={"Host": "localhost"}), admin.turns.all()[0]
    client.force_login(user)
    paths = {
        **{
            n: reverse(n, args=[household.pk])
            for n in ("my_turns", "board", "household", "marks", "chores", "times", "progress")
        },
        "result": round.get_absolute_url(),
        "adjust": reverse("adjust", args=[household.pk, round.pk]),
        "change a turn": reverse("turn_sheet", args=[household.pk, turn.pk]),
        "share link": reverse("share", args=[round.share_token]),
    }
    tap = {"seen": versions.newest(household), "opened": admin.pk, "tap": turn.ref}
    return {name.replace("_", " "): partial(client.get, path) for name, path in paths.items()} | {
        "a tap in adjust": partial(
            client.post, paths["adjust"], tap, headers={"HX-Request": "true"}
        )
    }


def _measure() -> None:
    small, large = (_requests(*size) for size in SIZES)
    rows, worst = [], 0.0
    for name in small:
        replies = [small[name](), large[name]()]
        if {reply.status_code for reply in replies} != {200}:
            raise RuntimeError(f"The page {name!r} did not answer.")
        few, many = side_by_side([small[name], large[name]])
        worst = max(worst, many / few)
        rows.append(
            (name, ms(few), f"{many / few:.1f}×", f"{len(replies[1].content) / 1000:.0f} kB")
        )
    table(["page", "4 × 20", "40 × 200 ÷ that", "size at 40 × 200"], rows)
    target(f"no page takes more than {MOST} times as long", f"{worst:.1f}×", worst <= MOST)


if __name__ == "__main__":
    import django
    from django.core.management import call_command

    os.environ["DJANGO_SETTINGS_MODULE"] = "chores_site.settings"
    django.setup()
    call_command("migrate", verbosity=0)
    _measure()
