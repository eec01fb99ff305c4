"""A client that openapi-python-client makes from the schema, on every operation."""

import subprocess
import sys
from datetime import timedelta
from importlib import import_module
from pathlib import Path

import httpx
import pytest

from tests.chores_site.api.calling import Caller
from tests.chores_site.rounds.living import day


@pytest.fixture
def generated(client, tmp_path, monkeypatch):
    """The package, and its module for each operation."""
    schema = client.get("/api/v1/openapi.json")
    (tmp_path / "schema.json").write_bytes(schema.content)
    (tmp_path / "config.json").write_text('{"post_hooks": []}')
    program = Path(sys.executable).with_name("openapi-python-client")
    options = "--path schema.json --config config.json --meta none --fail-on-warning"
    subprocess.run([program, "generate", *options.split()], cwd=tmp_path, check=True)
    monkeypatch.syspath_prepend(tmp_path)
    files = tmp_path.glob("fair_chores_client/api/*/[a-z]*.py")
    names = {f.stem: f"fair_chores_client.api.{f.parent.name}.{f.stem}" for f in files}
    assert len(names) == sum(map(len, schema.json()["paths"].values()))
    return import_module("fair_chores_client"), {n: import_module(m) for n, m in names.items()}


def test_every_operation_works_and_a_change_leaves_the_rest_alone(scene, generated):
    package, operations = generated
    models, unused = import_module("fair_chores_client.models"), set(operations)

    def connect(member):
        caller = Caller(member)

        def answer(request):
            path = request.url.raw_path.decode()
            reply = caller.client.generic(request.method, path, request.content, "application/json")
            return httpx.Response(reply.status_code, content=reply.content)

        options = {"transport": httpx.MockTransport(answer)}
        client = package.AuthenticatedClient("http://testserver", caller.secret, httpx_args=options)

        def call(name, *arguments, **named):
            reply = operations[name].sync_detailed(*arguments, client=client, **named)
            assert reply.status_code < 300, (name, reply.content)
            unused.discard(name)
            return reply.parsed

        return call

    ada, ben = connect(scene.admin), connect(scene.guest)
    for name in [name for name in operations if name.startswith("list_")]:
        assert ada(name).count == len(ada(name).items)
    ada("change_me", body=models.MeChange(rate=4))
    ada("change_me", body=models.MeChange(busy_days=[]))
    assert ada("get_me").rate == 4

    new = models.NewChore(name="Mow", frequency="twice a week", people=2, room="Yard", note="Edges")
    chore = ada("add_chore", body=new)
    ada("change_chore", chore.id, body=models.ChoreChange(name="Cut grass"))
    assert ada("get_chore", chore.id).to_dict() == chore.to_dict() | {"name": "Cut grass"}
    ada("set_mark", chore.id, body=models.NewMark.from_dict({"value": "easy"}))
    ada("remove_chore", chore.id)
    extra = ada("add_chore", body=models.NewChore.from_dict({"name": "Descale", "kind": "anyone"}))
    assert ada("flag_chore", extra.id).needed_since == day(0)
    assert ada("unflag_chore", extra.id).needed_since is None
    ada("tick_chore", extra.id)
    ada("add_work", body=models.NewWork(name="Waiting in", minutes=40))

    due = next(turn for turn in ada("list_due_turns").items if turn.member_id != scene.guest.pk)
    assert ben("remind_of_turn", due.id).added
    ben("accept_offer", scene.swap.pk)
    first, second, *_rest = (turn.pk for turn in scene.admin.turns.reverse())
    offer = models.NewOffer(turn_id=first, taker_id=scene.guest.pk)
    ben("decline_offer", ada("make_offer", body=offer).id)
    ada("withdraw_offer", ada("make_offer", body=offer).id)
    for name in ("tick_turn", "untick_turn", "skip_turn"):
        ada(name, first)
    ada("move_turn", second, body=models.Move(day=ada("get_turn", second).day))

    away = models.NewAbsence(first_day=day(30), last_day=day(30) + timedelta(2))
    absence = ada("add_absence", body=away)
    assert absence.member_id == scene.admin.pk
    ada("remove_absence", absence.id)
    round = ada("get_current_round")
    assert ada("start_round").id == ada("get_round", round.id).id
    assert ada("split_round", round.id).version > round.version
    share = models.MemberChange(share_percent=60)
    assert ada("change_member", scene.guest.pk, body=share).share_percent == 60
    assert unused == set()
