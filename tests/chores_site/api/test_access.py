"""Every route of the API as every kind of caller. A route with no rule here fails."""

from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from chores_site.api.v1 import api
from chores_site.households.services import members
from chores_site.rounds.daily.services import swaps
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import make_household, make_user
from tests.chores_site.scenes import crowd, make_scene

READERS = {"guest", "member", "admin", "read-only admin"}
INSIDE, OWNERS, ADMIN = {"guest", "member", "admin"}, {"guest", "admin"}, {"admin"}

# Turns and days away are the guest's. The offer is one that the admin has made to the guest.
RULES = {
    "get_me list_members list_balances list_chores get_chore list_marks list_rounds get_round "
    "get_current_round list_turns list_due_turns get_turn list_absences list_offers": READERS,
    "list_progress": READERS,
    "change_me set_mark tick_chore tick_turn untick_turn start_round": INSIDE,
    "flag_chore unflag_chore add_work": INSIDE,
    "skip_turn move_turn add_absence remove_absence": OWNERS,
    "remind_of_turn": {"member", "admin"},
    "make_offer accept_offer decline_offer": {"guest"},
    "add_chore change_chore remove_chore split_round withdraw_offer change_member": ADMIN,
}
WHO = {name: who for names, who in RULES.items() for name in names.split()}


def calls(scene):
    """For each route's name: its method, its path and a body that it takes."""
    ids = scene.values()
    day = str(scene.round.turns.get(pk=ids["turn_id"]).day)
    later = str(scene.round.ends_on + timedelta(30))
    ids["offer_id"] = ids["swap_id"]
    bodies = {
        "change_me": {"rate": 4},
        "change_member": {"share_percent": 60},
        "set_mark": {"value": "easy"},
        "move_turn": {"day": day},
        "add_absence": {"member_id": scene.guest.pk, "first_day": later, "last_day": later},
        "make_offer": {"turn_id": ids["turn_id"]},
        "add_chore": {"name": "Polish"},
        "add_work": {"name": "Waiting in", "minutes": 40},
        "change_chore": {"note": "Gently"},
    }
    for path, methods in api.get_openapi_schema()["paths"].items():
        path = path.removeprefix("/api/v1/")
        pk = ids.get(path.split("/")[0].removesuffix("s") + "_id")
        for method, operation in methods.items():
            name = operation["operationId"]
            yield name, method.upper(), path.replace("{id}", str(pk)), bodies.get(name)


def caller_for(visitor, scene):
    if visitor == "stranger":
        return Caller(secret="unknown")
    if visitor == "other household":
        return Caller(make_household()[0])
    if visitor in ("member", "removed"):
        member = members.add(scene.admin.household, "Kim", user=make_user())
        caller = Caller(member)
        if visitor == "removed":
            members.remove(member, by=scene.admin)
        return caller
    return Caller(getattr(scene, visitor.split()[-1]), read_only="read-only" in visitor)


def attempt(caller, method, path, body):
    """The status, and the queries. Nothing stays changed."""
    with transaction.atomic():
        connection.queries_log.clear()
        with CaptureQueriesContext(connection) as queries:
            status = caller.send(method, path, body).status_code
        sql = [query["sql"] for query in queries if "accounts_usage" not in query["sql"]]
        transaction.set_rollback(True)
    return status, sql


def test_every_route_has_a_rule(scene):
    assert sorted(name for name, *_ in calls(scene)) == sorted(WHO)


@pytest.mark.parametrize("visitor", [*sorted(READERS), "stranger", "removed", "other household"])
def test_each_caller_gets_what_the_rules_say(visitor, scene):
    caller, faults = caller_for(visitor, scene), []
    for name, method, path, body in calls(scene):
        if visitor == "other household":
            # Its token is good for its own household, so only an id of this one is out of bounds.
            if not any(map(str.isdigit, path)) and name not in ("add_absence", "make_offer"):
                continue
            wanted = {404} if any(map(str.isdigit, path)) else {422}
        elif visitor in WHO[name]:
            # The chore has turns, so it is not one for anyone to tick.
            wanted = {409} if name in ("tick_chore", "flag_chore") else {200, 201, 204}
            if name == "remind_of_turn":
                # The turn is not due yet.
                wanted = {409}
        else:
            wanted = {403} if visitor in READERS else {401}
        status, sql = attempt(caller, method, path, body)
        wrote = any(query.startswith(("INSERT", "UPDATE", "DELETE")) for query in sql)
        if status not in wanted or (wrote and (method == "GET" or status >= 400)):
            faults.append((name, status, wrote))
    assert faults == []


def test_only_those_involved_can_undo_a_tick(scene, ben):
    path = f"turns/{scene.values()['turn_id']}/done"
    ben("POST", path)
    assert caller_for("member", scene).refusal("DELETE", path)[0] == 403


def test_no_route_asks_the_database_more_for_a_large_household(db, clock):
    def counts(people, chores):
        scene = make_scene(*crowd(people, chores), timed=True)
        admin = scene.admin
        for turn in scene.round.turns.filter(holder=admin).exclude(ref=scene.swap.given_ref):
            swaps.offer(turn, None, None, by=admin)
        caller = Caller(admin)
        return {
            name: len(attempt(caller, method, path, body)[1])
            for name, method, path, body in calls(scene)
            if method == "GET" or name in ("tick_turn", "set_mark")
        }

    assert counts(20, 100) == counts(3, 10)
