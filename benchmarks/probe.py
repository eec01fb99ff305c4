"""Times the requests that `earlier.py` asks for. It uses only what every release has."""

import json
import os
import sys
from collections.abc import Callable
from functools import partial
from io import StringIO
from itertools import cycle
from time import thread_time
from typing import Any
from unittest.mock import patch

import django
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.urls import reverse

Request = Callable[[], Any]


def make_requests() -> dict[str, tuple[Request | None, Request]]:
    """Return the requests by name, each after what has to happen before it, which is not timed."""
    from chores_site.households.models import Member
    from chores_site.rounds.planning import plan

    printed = StringIO()
    # With the same seed, both commits are likely to show the member the same turns.
    with patch.object(plan, plan.new_seed.__name__, return_value=0):
        call_command("demo", "--json", stdout=printed)
    me = Member.objects.get(user__username=json.loads(printed.getvalue())["username"])
    client, household = Client(headers={"Host": "localhost"}), me.household
    assert me.user
    client.force_login(me.user)
    paths = {
        name.replace("_", " "): reverse(name, args=[household.pk])
        for name in ("my_turns", "board", "household", "marks", "chores")
    }
    paths["result"] = household.rounds.all()[0].get_absolute_url()
    post = partial(client.post, headers={"HX-Request": "true"})
    tick_path = reverse("tick", args=[household.pk, me.turns.all()[0].pk])
    tick, undo = (partial(post, tick_path, {name: ""}) for name in ("done", "undo"))
    chore, values = household.chores.all()[0], cycle(["easy", "difficult"])
    mark_path = reverse("mark", args=[household.pk, me.pk, chore.pk])
    return {
        **{name: (None, partial(client.get, path)) for name, path in paths.items()},
        "a tick": (undo, tick),
        "undoing a tick": (tick, undo),
        "a mark": (None, lambda: post(mark_path, {f"mark-{chore.pk}": next(values)})),
    }


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "chores_site.settings"
    django.setup()
    requests, queries = make_requests(), []

    def count(execute: Callable[..., Any], sql: str, *more: Any) -> Any:
        queries.append(sql)
        return execute(sql, *more)

    print(",".join(requests), flush=True)
    for line in sys.stdin:
        prepare, request = requests[line.strip()]
        if prepare:
            prepare()
        queries.clear()
        with connection.execute_wrapper(count):
            start = thread_time()
            reply = request()
            seconds = thread_time() - start
        if reply.status_code != 200:
            raise RuntimeError(f"{line.strip()} got the status {reply.status_code}.")
        print(seconds, len(queries), flush=True)


if __name__ == "__main__":
    main()
