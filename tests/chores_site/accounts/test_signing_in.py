import re

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from chores_site.accounts.models import User
from chores_site.outbox import services as outbox
from tests.chores_site.accounts.steps import sign_in
from tests.chores_site.builders import PASSWORD, make_household, make_user
from tests.chores_site.reading import text

pytestmark = pytest.mark.django_db
NEW = "another-long-one-7"


def test_signing_up_leads_to_founding_a_household(client):
    reply = client.post("/accounts/signup/", {"username": "Ada", "password1": NEW}, follow=True)
    assert reply.redirect_chain[-1][0] == "/h/new/"
    assert sign_in("ADA", NEW).status_code == 302


@pytest.mark.parametrize(
    ("username", "password", "message"),
    [("ada", NEW, "already exists"), ("kim", "short", "too short"), ("kim", "password", "common")],
)
def test_a_refused_sign_up_says_why_and_keeps_the_name(client, username, password, message):
    User.objects.create_user("Ada")
    page = client.post("/accounts/signup/", {"username": username, "password1": password})
    assert message in text(page)
    assert f'value="{username}"' in page.text


def test_signing_out_takes_a_button(client):
    client.force_login(make_user())
    client.get("/accounts/logout/")
    assert client.get("/accounts/").status_code == 200
    client.post("/accounts/logout/")
    assert client.get("/accounts/").status_code == 302


def test_changing_the_password_needs_the_old_one_and_signs_other_devices_out(client):
    user, other = make_user(), Client()
    url, data = "/accounts/password/change/", {"password1": NEW, "password2": NEW}
    assert "/login/" in client.post(url, data)["Location"]
    client.force_login(user)
    other.force_login(user)
    assert "current password" in text(client.post(url, data | {"oldpassword": "wrong"}))
    assert client.post(url, data | {"oldpassword": PASSWORD})["Location"] == "/accounts/"
    assert other.get("/accounts/").status_code == 302
    assert sign_in(user.username, NEW).status_code == 302


def test_without_mail_there_is_no_reset_page_and_no_link_to_one(client):
    assert client.get("/accounts/password/reset/").status_code == 404
    assert "/reset/" not in client.get("/accounts/login/").text


def test_a_reset_link_comes_by_mail_and_works_once(client, settings, mailoutbox):
    settings.EMAIL_ENABLED = True
    user, owner = make_user(), Client()
    owner.force_login(user)
    owner.post("/accounts/email/", {"email": "Ada@example.org", "password": PASSWORD})
    client.post("/accounts/password/reset/", {"email": "ada@example.org"})
    outbox.send_due()
    [link] = re.findall(r"http://[^/]+(\S+)", mailoutbox[0].body)
    client.post(client.get(link)["Location"], {"password1": NEW, "password2": NEW})
    assert sign_in(user.username, NEW).status_code == 302
    assert "no longer works" in text(Client().get(link, follow=True))


def test_a_reset_does_the_same_work_for_any_address(client, settings, mailoutbox):
    settings.EMAIL_ENABLED = True
    User.objects.create_user("ada", "ada@example.org", PASSWORD)
    for address in ("ada@example.org", "nobody@example.org"):
        with CaptureQueriesContext(connection) as queries:
            reply = client.post("/accounts/password/reset/", {"email": address})
        assert reply["Location"] == "/accounts/password/reset/done/"
        assert not [
            query for query in queries if re.search("accounts_user|emailaddress", query["sql"])
        ]
    assert mailoutbox == []
    outbox.send_due()
    assert [mail.to for mail in mailoutbox] == [["ada@example.org"]]


def test_a_reset_ends_the_lock_that_wrong_passwords_set_under_any_host(
    client, settings, mailoutbox
):
    settings.EMAIL_ENABLED = True
    User.objects.create_user("Ada", "ada@example.org", PASSWORD)
    for _attempt in range(10):
        sign_in("ada", "wrong")
    for host in ("testserver", "TESTSERVER", "testserver:443"):
        reply = Client().post(
            "/accounts/login/", {"login": "ADA", "password": PASSWORD}, headers={"Host": host}
        )
        assert "Too many failed" in text(reply)
    client.post("/accounts/password/reset/", {"email": "ada@example.org"})
    outbox.send_due()
    [link] = re.findall(r"http://[^/]+(\S+)", mailoutbox[0].body)
    client.post(client.get(link)["Location"], {"password1": NEW, "password2": NEW})
    assert sign_in("Ada", NEW).status_code == 302


def test_deleting_an_account_leaves_the_household_to_the_others(as_member):
    ada, ben, _sam = make_household()
    client = as_member(ada)
    assert "not your password" in text(client.post("/accounts/delete/", {"password": "x"}))
    assert "needs an admin" in text(client.post("/accounts/delete/", {"password": PASSWORD}))
    ada.household.members.filter(pk=ben.pk).update(is_admin=True)
    client.post("/accounts/delete/", {"password": PASSWORD})
    assert not User.objects.filter(pk=ada.user_id).exists()
    assert [m.name for m in ben.household.current_members()] == ["Ben", "Sam"]


def test_deleting_the_only_account_takes_the_household_along(as_member):
    [ada] = make_household({"Ada": "eee"})
    as_member(ada).post("/accounts/delete/", {"password": PASSWORD})
    assert not type(ada.household).objects.exists()


def test_signing_up_says_beforehand_that_a_username_has_no_spaces(client, db):
    assert "with no spaces" in client.get("/accounts/signup/").text
