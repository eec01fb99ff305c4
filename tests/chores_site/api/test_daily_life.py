from datetime import timedelta

import pytest

from chores_site.households.models import Household
from chores_site.households.services import marks, members
from chores_site.news.models import News
from chores_site.rounds.daily.services import moving
from chores_site.rounds.models import Entry
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import make_household
from tests.chores_site.rounds.living import MONDAY


def balance(caller):
    return {row["member_id"]: row["minutes"] for row in caller.items("balance")}


def test_a_chore_is_added_once_changed_and_removed(scene, ada):
    given = {"name": "Bins, 3 min", "frequency": "mon and thu", "minutes": 7, "people": 2}
    chore = ada("POST", "chores", given, 201)
    assert given | {"frequency": "Mon, Thu"} == {name: chore[name] for name in given}
    assert ada("POST", "chores", given) == chore
    assert ada.refusal("POST", "chores", given | {"minutes": 8}) == (409, "name_taken", None)

    path = f"chores/{chore['id']}"
    ada("PATCH", path, {"note": "By seven", "paused": True})
    changes = {"note": "", "paused": False, "frequency": "monthly on the last Friday"}
    assert ada("PATCH", path, changes) == ada("GET", path) == chore | changes
    ada("DELETE", path, status=204)
    revision = Household.objects.get().revision
    ada("DELETE", path, status=204)
    assert Household.objects.get().revision == revision
    assert ada.refusal("GET", path) == (404, "not_found", None)


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "name"),
        ({"name": " \u200b"}, "name"),
        ({"name": "x" * 81}, "name"),
        ({"name": "\ud800"}, "name"),
        ({"name": "Mop", "frequency": "now and then?"}, "frequency"),
        ({"name": "Mop", "frequency": "every 200 months"}, "frequency"),
        ({"name": "Mop", "minutes": 0}, "minutes"),
        ({"name": "Mop", "minutes": True}, "minutes"),
        ({"name": "Mop", "minuets": 5}, "minuets"),
        ({"name": "Mop", "kind": "own", "people": 2}, "people"),
        (["Mop"], None),
    ],
)
def test_a_bad_value_is_named(ada, body, field):
    assert ada.refusal("POST", "chores", body) == (422, "invalid", field)


def test_every_failure_is_json(ada, monkeypatch):
    assert ada.refusal("POST", "chores", b"name=Mop") == (400, "bad_request", None)
    assert ada.refusal("POST", "chores", b"[" * 50_000) == (400, "bad_request", None)
    assert ada.refusal("POST", "chores", {"name": "x" * 70_000}) == (413, "too_large", None)
    assert ada.refusal("POST", "nowhere") == (404, "not_found", None)
    assert ada.refusal("GET", f"turns/{10**30}") == (404, "not_found", None)
    assert ada.refusal("PUT", "me") == (405, "method_not_allowed", None)
    assert ada.refusal("GET", "turns?from=5") == (422, "invalid", "from")
    assert ada.refusal("GET", "turns?from=2030-01-02&to=2030-01-01") == (422, "invalid", "to")
    assert ada.refusal("GET", "turns?limit=501") == (422, "invalid", "limit")
    monkeypatch.setattr("chores_site.rounds.balance.queries.balances", lambda household: 1 / 0)
    ada.client.raise_request_exception = False
    assert ada.refusal("GET", "balance") == (500, "server_error", None)


def test_marks_are_as_private_as_on_the_pages(scene, ada, ben):
    first, second = (chore["id"] for chore in ben.items("chores")[:2])
    ben("PUT", f"chores/{first}/mark", {"value": "cannot"})
    ben("PATCH", "me", {"rate": 7})
    child = {"value": "easy", "member_id": scene.no_device.pk}
    ada("PUT", f"chores/{second}/mark", child)
    assert ben.refusal("PUT", f"chores/{second}/mark", child)[0] == 403

    def of_others(caller, member):
        return [list(m.values()) for m in caller.items("marks") if m["member_id"] != member.pk]

    assert of_others(ben, scene.guest) == []
    assert of_others(ada, scene.admin) == [
        [scene.guest.pk, first, "cannot"],
        [scene.no_device.pk, second, "easy"],
    ]
    assert all("rate" not in member for member in ada.items("members"))
    assert ben("GET", "me")["rate"] == 7

    # An admin who uses the link that they made learns nothing by making a token.
    members.issue_link(scene.guest, by=scene.admin)
    borrowed = Caller(scene.guest)
    assert [mark["value"] for mark in borrowed.items("marks")] == ["cannot"]
    assert borrowed("GET", "me")["rate"] is None


def test_rounds_are_started_and_split_again_without_doubling(db, clock):
    admin, guest, _other = make_household()
    ada, ben = Caller(admin), Caller(guest)
    assert (ben.refusal("GET", "rounds/current")[0], ben.items("turns")) == (404, [])
    assert ben.refusal("POST", "rounds")[0] == 403
    first = ada("POST", "rounds", status=201)
    assert ada("POST", "rounds") == ben("GET", "rounds/current") == first
    assert (first["starts_on"], first["verdicts"]["ef1"]["holds"]) == (str(MONDAY), True)

    marks.set_rate(guest, 9, by=guest)
    assert ada("GET", f"rounds/{first['id']}")["outdated"]
    path = f"rounds/{first['id']}/split"
    assert [ada("POST", path, {"version": 1})["version"] for _ in range(2)] == [2, 2]
    again = ada("POST", path)
    assert (again["version"], again["outdated"]) == (3, False)

    clock.set(MONDAY + timedelta(7))
    assert ada.refusal("POST", path) == (409, "round_over", None)
    second = ben("POST", "rounds", status=201)
    assert ben.items("rounds") == [second, again]
    assert {turn["round_id"] for turn in ben.items("turns")} == {second["id"]}
    assert ben("GET", f"turns?from={MONDAY}")["count"] == 20


def test_turns_are_filtered_and_paged(scene, ben):
    everything = ben.items("turns")
    assert [turn["id"] for turn in everything] == [turn.pk for turn in scene.round.turns.all()]
    assert ben("GET", "turns?limit=2&offset=3") == {"items": everything[3:5], "count": 17}
    for name, value in everything[0].items():
        if name in ("member_id", "chore_id"):
            assert ben.items(f"turns?{name}={value}") == [t for t in everything if t[name] == value]
    today = [turn for turn in everything if turn["day"] == str(MONDAY)]
    assert ben.items(f"turns?from={MONDAY}&to={MONDAY}") == ben.items("turns/due") == today
    ben("POST", f"turns/{today[0]['id']}/done")
    assert ben.items("turns/due") == today[1:]


def test_a_favour_counts_once_and_can_be_undone(scene, ada, ben):
    turn, before = ben.items(f"turns?member_id={scene.admin.pk}")[0], balance(ben)
    path = f"turns/{turn['id']}/done"
    done = ben("POST", path)
    assert ben("POST", path) == ada("POST", path, {"by": scene.guest.pk}) == done
    assert (done["by"], done["member_id"]) == (scene.guest.pk, scene.admin.pk)
    assert balance(ben)[scene.guest.pk] == before[scene.guest.pk] + turn["minutes"]
    assert ada.refusal("POST", path) == (409, "overtaken", None)
    assert ada.refusal("POST", path, {"by": 10**9}) == (422, "invalid", "by")
    assert ben("DELETE", path) == ben("DELETE", path) == turn
    assert balance(ben) == before


def test_a_turn_is_moved_and_skipped_and_others_hear_once(scene, ada):
    turn = scene.round.turns.get(pk=scene.values()["turn_id"])
    other_day = next(day for day in moving.free_days(turn) if day != turn.day)
    path, moved = f"turns/{turn.pk}", {"day": str(other_day)}
    for action, body in (("move", moved), ("skip", None)):
        reply, told = ada("POST", f"{path}/{action}", body), News.objects.count()
        assert (ada("POST", f"{path}/{action}", body), News.objects.count()) == (reply, told)
    assert (reply["day"], bool(reply["skipped_at"])) == (moved["day"], True)
    assert ada.refusal("POST", f"{path}/move", {"day": "2001-01-01"})[:2] == (409, "cannot_move")


def test_a_button_that_is_pressed_twice_counts_once(scene, ada, ben):
    chore = ada("POST", "chores", {"name": "Parcel", "kind": "anyone", "minutes": 9}, 201)
    path = f"chores/{chore['id']}/done"
    for caller, body in [(ben, None), (ada, None), (ben, {"key": "a"})] * 2:
        assert caller("POST", path, body)["minutes"] == 9
    assert Entry.objects.filter(kind="extra").count() == 3


def test_days_away_move_turns_and_are_stored_once(scene, ada, ben):
    days = {"first_day": str(MONDAY), "last_day": str(MONDAY + timedelta(2))}
    away = ben("POST", "absences", days, 201)
    assert ben("POST", "absences", days) == away == ada.items("absences")[0]
    assert ben.items(f"turns?member_id={scene.guest.pk}&to={days['last_day']}") == []
    assert ben.refusal("POST", "absences", days | {"member_id": None})[0] == 403
    assert ada("POST", "absences", days | {"member_id": None}, 201)["member_id"] is None
    assert ben.refusal("POST", "absences", days | {"first_day": "2100-01-01"})[2] == "last_day"
    ben("DELETE", f"absences/{away['id']}", status=204)
    assert away not in ben.items("absences")


def test_a_trade_changes_hands_once(scene, ada, ben):
    mine, theirs = (ben.items(f"turns?member_id={m.pk}")[0] for m in (scene.guest, scene.admin))
    body = {"turn_id": mine["id"], "in_return_id": theirs["id"], "message": "Please"}
    offer = ben("POST", "offers", body, 201)
    assert ben.refusal("POST", "offers", body)[:2] == (409, "already_offered")
    assert ada.items("offers")[0] == offer == offer | body | {"taker_id": scene.admin.pk}
    assert ada("POST", f"offers/{offer['id']}/accept")["state"] == "accepted"
    assert ada.refusal("POST", f"offers/{offer['id']}/accept")[:2] == (409, "offer_closed")
    holders = [ben("GET", f"turns/{turn['id']}")["member_id"] for turn in (mine, theirs)]
    assert holders == [scene.admin.pk, scene.guest.pk]
