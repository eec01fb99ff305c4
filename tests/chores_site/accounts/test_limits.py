from datetime import UTC, datetime

import pytest
import time_machine
from django.test import Client

from chores_site.accounts.limits import LIMITS
from chores_site.households import invitations
from tests.chores_site.accounts.steps import sign_in
from tests.chores_site.builders import PASSWORD, make_household, make_user
from tests.chores_site.reading import text

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def still_clock():
    """Limits count in fixed stretches of time, and a test must not straddle two."""
    with time_machine.travel(datetime.now(UTC), tick=False) as clock:
        yield clock


def test_a_full_household_joins_from_one_address():
    [admin] = make_household({"Ada": ""})
    link = invitations.path(admin.household)
    for n in range(49):
        assert Client().post(link, {"name": f"Person {n}"}).status_code == 302
    assert "at most 50 members" in text(Client().post(link, {"name": "One more"}))


@pytest.mark.parametrize(
    ("action", "url"), [("join", "/join/unknown/"), ("link", "/link/unknown/")]
)
def test_guessing_links_is_limited_for_that_address_and_for_a_while(action, url, still_clock):
    most, seconds = LIMITS[action]
    assert {Client().post(url).status_code for _ in range(most)} == {404}
    refused = Client().post(url, headers={"X-Forwarded-For": "192.0.2.9"})
    assert (refused.status_code, "Too many tries" in text(refused)) == (429, True)
    assert 0 < int(refused["Retry-After"]) <= seconds
    assert Client(REMOTE_ADDR="192.0.2.9").post(url).status_code == 404
    still_clock.shift(seconds)
    assert Client().post(url).status_code == 404


def test_splitting_is_limited(scene, as_member):
    admin = as_member(scene.admin)
    statuses = [admin.post(scene.url("resplit")).status_code for _ in range(LIMITS["split"][0] + 1)]
    assert statuses[-2:] == [200, 429]


def test_guessing_one_password_locks_out_neither_roommates_nor_for_ever(still_clock):
    ada, ben = make_user().username, make_user().username
    for _ in range(10):
        sign_in(ada, "wrong")
    assert "Too many failed" in text(sign_in(ada, PASSWORD))
    assert sign_in(ben, PASSWORD).status_code == 302
    still_clock.shift(601)
    assert sign_in(ada, PASSWORD).status_code == 302


def test_signing_up_is_limited():
    statuses = [Client().post("/accounts/signup/").status_code for _ in range(61)]
    assert statuses[-2:] == [200, 429]


def test_resetting_is_limited(settings):
    settings.EMAIL_ENABLED = True
    data = {"email": "ada@example.org"}
    statuses = [Client().post("/accounts/password/reset/", data).status_code for _ in range(6)]
    assert statuses[-2:] == [302, 429]
