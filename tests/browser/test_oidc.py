"""Signing in through a real provider, which is another site to the browser.

The site's cookies and its Content-Security-Policy therefore count as they do in use.
"""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from chores_site.accounts.models import User
from chores_site.accounts.oidc import services
from chores_site.accounts.oidc.services import Identity
from chores_site.households import invitations
from tests.browser.test_every_page import look  # noqa: F401
from tests.chores_site.accounts.provider import provider_that_is_down, running_provider
from tests.chores_site.builders import PASSWORD, make_household
from tests.chores_site.reading import at


@pytest.fixture(autouse=True)
def provider(live_server, settings):
    with running_provider() as provider:
        settings.OIDC = provider.register(live_server.url)
        yield provider


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def continue_as(page, subject):
    press(page, "Continue with Home ID")
    page.get_by_placeholder("sub").fill(subject)
    press(page, "Authorize")


def expect_refusal(page, console, words, status):
    expect(page.get_by_role("main")).to_contain_text(words)
    assert [f"status of {status}" in message for message in console] == [True]
    console.clear()


@pytest.mark.parametrize("scripts", [True, False])
def test_from_an_invitation_to_an_account_and_back_in(visitor, provider, scripts):
    ada = make_household()[0]
    User.objects.filter(pk=ada.user_id).update(email="kim@example.org")
    provider.add_user("kim-1", preferred_username="kim", email="kim@example.org")
    page = visitor(java_script_enabled=scripts)
    page.goto(invitations.path(ada.household))
    page.get_by_role("link", name="Sign in").click()
    continue_as(page, "kim-1")
    expect(page.get_by_label("Username")).to_have_value("kim")
    press(page, "Sign up")
    expect(page).to_have_url(invitations.path(ada.household))
    page.get_by_label("name").fill("Kim")
    press(page, "Join and mark the chores")
    expect(page).to_have_url(at(ada, "marks"))

    laptop = visitor(java_script_enabled=scripts)
    laptop.goto(at(ada, "chores"))
    continue_as(laptop, "kim-1")
    expect(laptop).to_have_url(at(ada, "chores"))


def test_on_a_closed_site_a_guest_connects_and_a_stranger_stays_out(visitor, console, settings):
    settings.SIGNUP_OPEN = False
    _ada, ben, sam = make_household()
    laptop = visitor()
    laptop.goto(at(ben, "profile"))
    continue_as(laptop, "ben-1")
    expect_refusal(laptop, console, "takes no new sign-ups", 403)

    phone = visitor(ben.user)
    phone.goto(at(ben, "profile"))
    phone.get_by_role("link", name="Connect Home ID").click()
    continue_as(phone, "ben-1")
    expect(phone.get_by_role("main")).to_contain_text("From now on you can sign in with Home ID.")
    laptop.get_by_role("link", name="Back to signing in").click()
    continue_as(laptop, "ben-1")
    expect(laptop.get_by_label("name")).to_have_value("Ben")

    other = visitor(sam.user)
    other.goto("/accounts/oidc/connect/")
    continue_as(other, "ben-1")
    expect_refusal(other, console, "connected to another account", 409)


def test_a_password_works_after_a_cancellation_a_refusal_and_an_outage(visitor, console, settings):
    ada, page = make_household()[0], visitor()
    page.goto("/accounts/login/")
    press(page, "Continue with Home ID")
    press(page, "Deny")
    expect_refusal(page, console, "You cancelled", 403)

    settings.OIDC = replace(settings.OIDC, client_secret="mistyped")
    page.get_by_role("link", name="Back to signing in").click()
    continue_as(page, "ada-1")
    expect_refusal(page, console, "Home ID refused", 403)

    with provider_that_is_down() as settings.OIDC:
        page.goto(at(ada, "chores"))
        press(page, "Continue with Home ID")
        expect_refusal(page, console, "Home ID is not answering", 503)
        page.get_by_role("link", name="Back to signing in").click()
        page.get_by_label("Username").fill(ada.user.username)
        page.get_by_label("Password").fill(PASSWORD)
        press(page, "Sign in")
        expect(page).to_have_url(at(ada, "chores"))


def test_back_from_the_provider_leads_to_the_sign_in_page(visitor):
    page = visitor()
    page.goto("/accounts/login/")
    press(page, "Continue with Home ID")
    expect(page.get_by_placeholder("sub")).to_be_visible()
    page.go_back()
    expect(page).to_have_url("/accounts/login/")


def test_the_pages_fit_and_are_accessible(visitor, console, look):  # noqa: F811
    ada, ben, _sam = make_household()
    services.connect(ada.user, Identity("ada-1", ""))
    page = visitor()
    for name in ("login", "signup"):
        page.goto(f"/accounts/{name}/")
        look(page, f"oidc-{name}")
    continue_as(page, "kim-1")
    expect(page.get_by_role("heading", level=1)).to_have_text("Are you new here?")
    look(page, "oidc-newcomer")
    page.goto("/accounts/oidc/callback/")
    expect_refusal(page, console, "Start again", 400)
    look(page, "oidc-failed")
    for user, paths in ((ada.user, ["", "oidc/disconnect/"]), (ben.user, ["oidc/connect/"])):
        page = visitor(user)
        for path in paths:
            page.goto(f"/accounts/{path}")
            look(page, f"oidc-account-{path.replace('/', '-')}")
