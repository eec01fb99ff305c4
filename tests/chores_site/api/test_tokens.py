import re

import pytest
from django.contrib.auth import authenticate
from django.contrib.auth.hashers import make_password

from chores_site.accounts.limits import LIMITS
from chores_site.accounts.models import User
from chores_site.api.models import Token
from chores_site.api.services import MOST_A_MEMBER
from chores_site.hosting.logs import redact
from chores_site.households.services import members, returning
from tests.chores_site.api.calling import Caller
from tests.chores_site.builders import PASSWORD, make_user

UNKNOWN = (401, "unauthorized", None)


def test_a_token_is_shown_once_kept_hashed_and_can_be_revoked(scene, as_member):
    client = as_member(scene.admin)
    made = client.post(scene.url("tokens"), {"name": "<b>Lamp", "read_only": "on"})
    [secret] = re.findall(r"fc_[\w-]+", made.text)
    assert "no-store" in made["Cache-Control"]
    again = client.get(scene.url("tokens")).text
    assert (secret in again, "&lt;b&gt;Lamp" in again) == (False, True)
    assert secret not in str(list(Token.objects.values()))
    assert redact(f"Authorization: Bearer {secret}") == "Authorization: Bearer [hidden]"

    caller = Caller(secret=secret)
    assert caller("GET", "me")["name"] == "Ada"
    assert caller.refusal("PATCH", "me", {"rate": 4}) == (403, "read_only", None)
    client.post(scene.url("revoke_token", token_id=scene.admin.tokens.get().pk))
    assert caller.refusal("GET", "me") == UNKNOWN


def test_a_token_ends_with_a_new_link(scene, ben):
    members.issue_link(scene.guest, by=scene.admin)
    assert ben.refusal("GET", "me") == UNKNOWN


def test_a_token_does_not_come_back_with_its_member(scene):
    user = make_user()
    kim = members.add(scene.admin.household, "Kim", user=user)
    caller = Caller(kim)
    members.remove(kim, by=kim)
    assert caller.refusal("GET", "me") == UNKNOWN
    returning.decide(members.add(scene.admin.household, "Kim", user=user), True, by=scene.admin)
    assert caller.refusal("GET", "me") == UNKNOWN


def test_a_token_ends_with_a_new_password_but_not_with_a_new_hash(scene, ada, settings):
    user = scene.admin.user
    User.objects.filter(pk=user.pk).update(password=make_password(PASSWORD, salt="short"))
    assert "$short$" not in authenticate(username=user.username, password=PASSWORD).password
    assert ada("GET", "me")["is_admin"]
    user.set_password("another-password")
    user.save()
    assert ada.refusal("GET", "me") == UNKNOWN


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer fc_wrong", "Basic YTpi", "Bearer \xe9"])
def test_a_session_is_no_token(scene, as_member, header):
    reply = as_member(scene.admin).get("/api/v1/me", headers={"Authorization": header})
    assert (reply.status_code, reply["WWW-Authenticate"]) == (401, "Bearer")


def test_tokens_and_calls_are_limited(scene, ada, as_member, monkeypatch, clock):
    for _ in range(MOST_A_MEMBER - 1):
        other = Caller(scene.admin)
    assert "at most 20" in as_member(scene.admin).post(scene.url("tokens"), {"name": "x"}).text
    monkeypatch.setitem(LIMITS, "api", (2, 60))
    ada("GET", "me")
    other("GET", "me")
    assert ada.refusal("GET", "me") == (429, "rate_limited", None)
    assert ada.send("GET", "me")["Retry-After"] == "60"
