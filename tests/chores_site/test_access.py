"""Every route and method, as every kind of visitor. A route with no rule here fails."""

import pytest
from django.db import connection, transaction
from django.test import Client

from allocator.frequency import Frequency
from chores_site.households.services import members
from tests.chores_site.builders import make_household, make_user
from tests.chores_site.rounds.living import add_chore
from tests.chores_site.scenes import make_scene, routes

METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE")
SIGNED_OUT = {"stranger", "link holder"}
OUTSIDE = {"other household", "removed"}
INSIDE = {"guest", "member", "admin"}
EVERYONE = SIGNED_OUT | OUTSIDE | INSIDE

READ, BOTH, WRITE = "GET HEAD", "GET HEAD POST", "POST"
# Who is let in, and by which methods. Where a route takes a member, a turn or an absence, it is
# the guest's; the swap is one that the admin has offered to the guest.
RULES = [
    (EVERYONE, READ, "home healthz manifest worker api:openapi-json api:openapi-view"),
    (EVERYONE, BOTH, "quick quick_keep enter"),
    (EVERYONE, WRITE, "quick_household"),
    (EVERYONE, WRITE, "language"),
    ({"link holder"}, READ, "share current calendar quick_kept kitchen"),
    ({"link holder"}, WRITE, "kitchen_tick kitchen_extra"),
    ({"link holder"}, BOTH, "join personal_link stop_mail confirm_mail"),
    (OUTSIDE | INSIDE, READ, "account"),
    (
        OUTSIDE | INSIDE,
        BOTH,
        "found renew_device delete_account account_set_password account_email",
    ),
    (OUTSIDE | INSIDE, WRITE, "new_link new_code"),
    (
        INSIDE,
        READ,
        "household nearest_split history round version board round_board print round_text "
        "round_sheet chore_sheet my_turns my_data offline links",
    ),
    (INSIDE, BOTH, "marks profile away news notifications tokens"),
    (INSIDE, WRITE, "calendar_link add_device make_topic"),
    (INSIDE, WRITE, "answer_welcome"),
    ({"member", "admin"}, WRITE, "remind"),
    ({"admin"}, WRITE, "remind_of_list"),
    ({"guest"}, BOTH, "marks_for turn_sheet"),
    (INSIDE, READ, "turn_sheet balance progress"),
    (INSIDE, WRITE, "did_extra needed start_next happened"),
    (INSIDE, BOTH, "suggest other_work"),
    ({"guest"}, WRITE, "mark rate answer entry calendar_link_for remove_device revoke_token"),
    ({"guest", "admin"}, READ, "turns_of"),
    ({"guest", "admin"}, BOTH, "remove_member"),
    ({"guest", "admin"}, BOTH, "edit_absence"),
    ({"guest", "admin"}, WRITE, "tick remove_absence ticking busy_days"),
    ({"guest", "member"}, READ, "chores"),
    ({"admin"}, READ, "household_data"),
    (
        {"admin"},
        BOTH,
        "chores chore times import add_member member settings delete_household split resplit "
        "adjust marks_together helper_chores chat",
    ),
    (
        {"admin"},
        WRITE,
        "invitation member_link add_starters remove_chore restore_chore restore share_link "
        "every_week household_link recognise call_even suggestion kitchen_link "
        "chat_test chat_disconnect no_device",
    ),
    (set(), READ, "admin:index"),
    # This site has no provider; accounts/test_oidc.py covers one that has.
    (set(), BOTH, "oidc_sign_in oidc_callback oidc_sign_up oidc_connect oidc_disconnect"),
]
# allauth's pages know of no household and decide for themselves; test_signing_in.py covers them.
# And one page that is a refusal for everybody; hosting/test_addresses.py covers it.
UNRULED = (
    "too_large "
    "account_signup account_login account_logout account_inactive account_change_password "
    "account_reset_password account_reset_password_done account_reset_password_from_key "
    "account_reset_password_from_key_done"
)


def allowed(name, visitor, method):
    return any(
        name in names.split() and visitor in who and method in methods.split()
        for who, methods, names in RULES
    )


def test_every_route_has_a_rule():
    ruled = {name for _who, _methods, names in RULES for name in names.split()}
    assert set(routes()) == ruled | set(UNRULED.split())


def signed_in(visitor, scene):
    household, client = scene.admin.household, Client()
    if visitor in ("guest", "admin"):
        client.force_login(getattr(scene, visitor).user)
    elif visitor == "other household":
        client.force_login(make_household()[0].user)
    elif visitor in ("member", "removed"):
        member = members.add(household, "Kim", user=make_user())
        client.force_login(member.user)
        if visitor == "removed":
            members.remove(member, by=scene.admin)
    return client


def attempt(client, method, url):
    """The reply, and the queries that wrote something. Nothing stays changed."""
    cookies = {name: morsel.value for name, morsel in client.cookies.items()}
    queries = []

    def record(execute, sql, *args):
        queries.append(sql)
        return execute(sql, *args)

    with transaction.atomic(), connection.execute_wrapper(record):
        response = client.generic(method, url)
        transaction.set_rollback(True)
    client.cookies.clear()
    client.cookies.load(cookies)
    writes = [sql for sql in queries if sql.startswith(("INSERT", "UPDATE", "DELETE"))]
    return response, [sql for sql in writes if "accounts_usage" not in sql]


def turned_away(response):
    return response.status_code in (403, 404, 405) or "/login/" in response.get("Location", "")


@pytest.mark.parametrize("visitor", sorted(EVERYONE))
def test_each_visitor_gets_what_the_rules_say(visitor, db, settings):
    settings.EMAIL_ENABLED = True
    scene = make_scene()
    client, faults = signed_in(visitor, scene), []
    add_chore(scene.admin.household, "Descale", Frequency(), kind="anyone")
    for name, parameters in routes().items():
        if name in UNRULED.split():
            continue
        url = scene.url(name) if visitor == "link holder" else scene.url(name, token="unknown")
        for method in METHODS:
            response, writes = attempt(client, method, url)
            status, let_in = response.status_code, allowed(name, visitor, method)
            if turned_away(response) == let_in:
                faults.append(f"{method} {name}: {status}")
            if visitor in OUTSIDE and "household_id" in parameters and status not in (404, 405):
                faults.append(f"{method} {name}: {status} tells that the household exists")
            if writes and (method != "POST" or not let_in):
                faults.append(f"{method} {name} wrote: {writes[0][:80]}")
    assert faults == []


def test_an_admin_cannot_reach_another_households_things_through_their_own(db, client):
    own, other = make_scene(), make_scene()
    client.force_login(own.admin.user)
    for name, parameters in routes().items():
        foreign = [p for p in parameters if p.endswith("_id") and p != "household_id"]
        for parameter in foreign:
            url = own.url(name, **{parameter: other.values()[parameter]})
            for method in ("GET", "POST"):
                response, writes = attempt(client, method, url)
                assert response.status_code in (403, 404, 405), (method, name, parameter)
                assert writes == []


def test_the_walk_notices_a_write(db):
    scene = make_scene()
    _response, writes = attempt(signed_in("admin", scene), "POST", scene.url("invitation"))
    assert any("households_household" in sql for sql in writes)


def test_the_operator_can_open_every_list_in_djangos_admin(db, client, admin_user):
    make_scene()
    client.force_login(admin_user)
    apps = client.get("/admin/").context["app_list"]
    lists = [model["admin_url"] for app in apps for model in app["models"]]
    assert "/admin/households/household/" in lists
    assert {client.get(url).status_code for url in lists} == {200}
