"""Connecting and disconnecting, and a user who has a provider and no password."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from allauth.socialaccount.models import SocialAccount
from django.contrib.auth import get_user
from django.core.management import call_command
from django.test import Client

from chores_site.accounts import guests
from chores_site.accounts.models import User
from chores_site.accounts.oidc import services
from chores_site.accounts.oidc.services import Identity
from chores_site.households import invitations
from chores_site.households.services import households, members
from tests.chores_site.accounts.provider import answer_for
from tests.chores_site.accounts.steps import sign_in
from tests.chores_site.builders import PASSWORD, make_household
from tests.chores_site.reading import at, text

CONNECT, DISCONNECT = "/accounts/oidc/connect/", "/accounts/oidc/disconnect/"
ADD_PASSWORD = "/accounts/password/set/"
BEN = Identity("ben-1", "ben")


@pytest.fixture
def home(provider):
    return make_household()


@pytest.fixture
def ada(home):
    """The admin, who has a password."""
    return home[0]


@pytest.fixture
def ben(home):
    """A member who joined as a guest and has connected."""
    services.connect(home[1].user, BEN)
    return home[1]


def connect(client, subject, **fields):
    return client.get(answer_for(client.post(CONNECT, fields), subject))


def test_a_guest_who_connects_ends_every_other_way_in(scene, provider, as_member):
    provider.add_user("guest-1", preferred_username="Benny")
    guest, other_device = as_member(scene.guest), as_member(scene.guest)
    code = guests.issue_code(scene.guest.user)
    session = guest.session
    session["devices"] = [scene.device.pk]
    session.save()

    assert connect(guest, "guest-1")["Location"] == "/accounts/"
    assert "Your username is benny" in text(guest.get("/accounts/")).replace("\u2068", "")
    assert get_user(other_device).is_anonymous
    assert Client().get(scene.url("personal_link")).status_code == 404
    assert guests.spend_code(code) is None
    scene.guest.user.refresh_from_db()
    scene.device.refresh_from_db()
    assert not scene.guest.is_signed_in(scene.api_token.sign_in)
    assert scene.guest.is_signed_in(scene.device.sign_in)


def test_a_guest_never_gets_the_username_of_another(ada, ben, home):
    sam = home[2].user
    services.connect(sam, Identity("sam-1", "BEN"))
    assert re.fullmatch(r"ben\w+", sam.username)


def test_a_guest_can_connect_on_the_way_to_a_second_household(home, as_member):
    invitation, guest = invitations.path(make_household()[0].household), as_member(home[1])
    detour = guest.get(invitation, follow=True)
    link = re.search(r'href="(/accounts/oidc/connect/[^"]*)"', detour.text)[1]
    assert guest.get(answer_for(guest.post(link), "guest-2"))["Location"] == invitation
    guest.post(invitation, {"name": "Kim"})
    assert home[1].user.members.count() == 2
    assert guest.get("/h/new/").status_code == 200


def test_connecting_asks_for_the_password_and_signs_nobody_out(ada, as_member):
    browser, other_device = as_member(ada), as_member(ada)
    assert "not your password" in text(browser.post(CONNECT, {"password": "wrong"}))
    connect(browser, "ada-1", password=PASSWORD)
    assert services.user_with(Identity("ada-1", "")) == get_user(other_device) == ada.user
    assert sign_in(ada.user.username, PASSWORD).status_code == 302


def test_the_connection_of_another_user_stays_theirs(ben, home, as_member):
    sam = as_member(home[2])
    assert "connected to another account" in text(connect(sam, BEN.subject))
    assert services.user_with(BEN) == ben.user
    assert get_user(sam) == home[2].user
    assert get_user(sam).is_guest


def test_a_guest_who_was_signed_out_meanwhile_is_not_connected(ada, home, as_member):
    guest = as_member(home[1])
    answer = answer_for(guest.post(CONNECT), "guest-3")
    members.issue_link(home[1], by=ada)
    assert guest.get(answer).status_code == 400
    assert not SocialAccount.objects.exists()


@pytest.mark.parametrize("has_provider", [True, False])
def test_nobody_can_make_a_link_or_a_code_for_them(ada, ben, as_member, settings, has_provider):
    if not has_provider:
        settings.OIDC = None
    assert as_member(ada).post(at(ada, "member_link", ben.pk)).status_code == 403
    for path in ("/accounts/link/", "/accounts/code/"):
        assert as_member(ben).post(path)["Location"] == "/accounts/"


def test_a_link_that_is_being_made_as_they_connect_is_not_made(home):
    loaded_before = User.objects.get(pk=home[1].user_id)
    services.connect(home[1].user, BEN)
    assert guests.issue_link(loaded_before) is None


def test_their_account_outlives_leaving(ben):
    user = ben.user
    members.remove(ben, by=ben)
    assert services.user_with(BEN) == user


def test_their_account_outlives_the_household_and_a_guests_does_not(ada, ben):
    households.delete(by=ada)
    assert set(User.objects.all()) == {ada.user, ben.user}


def test_deleting_the_account_asks_for_no_password_and_ends_the_connection(ben, as_member):
    as_member(ben).post("/accounts/delete/")
    assert not User.objects.filter(pk=ben.user_id).exists()
    assert not SocialAccount.objects.exists()


def test_the_connection_is_in_their_download_and_not_in_the_admins(ada, ben, as_member, provider):
    [connection] = as_member(ben).get(at(ben, "my_data")).json()["account"]["connections"]
    assert (connection["issuer"], connection["subject"]) == (provider.url, BEN.subject)
    assert BEN.subject.encode() not in as_member(ada).get(at(ada, "household_data")).getvalue()


def test_every_page_that_needs_a_password_leads_to_adding_one(ben, as_member, settings):
    settings.EMAIL_ENABLED = True
    for path in ("/accounts/password/change/", "/accounts/email/", DISCONNECT):
        page = as_member(ben).get(path, follow=True)
        assert (page.request["PATH_INFO"], 'value="ben"' in page.text) == (ADD_PASSWORD, True)


def test_disconnecting_needs_a_password_first(ben, as_member):
    browser = as_member(ben)
    with pytest.raises(ValueError, match="no way to sign in"):
        services.disconnect(ben.user)
    detour = browser.post(DISCONNECT)["Location"]
    assert browser.post(detour, {"username": "ben", "password": PASSWORD})["Location"] == DISCONNECT
    assert "not your password" in text(browser.post(DISCONNECT, {"password": "wrong"}))
    assert services.user_with(BEN) == ben.user
    browser.post(DISCONNECT, {"password": PASSWORD})
    assert services.user_with(BEN) is None
    assert sign_in("ben", PASSWORD).status_code == 302


def test_they_are_warned_once_the_site_has_no_provider(ben, as_member, settings):
    browser, warning = as_member(ben), "Add a password before you sign out"
    assert warning not in text(browser.get("/accounts/"))
    settings.OIDC = None
    for path in ("/accounts/", at(ben, "profile"), "/accounts/logout/"):
        assert warning in text(browser.get(path))
    browser.post(ADD_PASSWORD, {"username": "ben", "password": PASSWORD})
    assert warning not in text(browser.get("/accounts/"))


def test_connecting_to_a_new_provider_replaces_the_old_connection(ben, as_member, provider):
    SocialAccount.objects.update(provider="https://old.example.org")
    browser = as_member(ben)
    assert "Connect Home ID" in text(browser.get("/accounts/"))
    connect(browser, "ben-2")
    assert list(SocialAccount.objects.values_list("provider", "uid")) == [(provider.url, "ben-2")]


def test_the_manuals_command_follows_a_provider_that_has_moved(ben, settings):
    SocialAccount.objects.update(provider="https://old.example.org")
    settings.OIDC = replace(settings.OIDC, issuer="https://new.example.org")
    manual = (Path(__file__).parents[3] / "docs/hosting.md").read_text()
    command = re.search(r'fairchores shell -c "(.*?)"', manual, re.S)[1]
    call_command("shell", command=command, verbosity=0)
    assert services.user_with(BEN) == ben.user


def test_the_operator_can_delete_them_and_cannot_enter_a_provider(ben, client):
    client.force_login(User.objects.create_superuser("operator"))
    assert "socialaccount" not in client.get("/admin/").text
    client.post(f"/admin/accounts/user/{ben.user_id}/delete/", {"post": "yes"})
    assert not SocialAccount.objects.exists()
