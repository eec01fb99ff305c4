"""The way to the provider and back. test_connected_accounts.py has what follows from it."""

import re
from dataclasses import replace
from datetime import timedelta
from urllib.parse import parse_qsl, urlsplit

import flask
import jwt
import pytest
import time_machine
from allauth.socialaccount.models import SocialAccount, SocialToken
from django.contrib.auth import get_user
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from chores_site.accounts.forms import UsernameForm
from chores_site.accounts.models import User
from chores_site.accounts.oidc import services
from chores_site.accounts.oidc.services import Identity
from tests.chores_site.accounts.provider import (
    address_in,
    answer_for,
    provider_that_is_down,
    running_provider,
)
from tests.chores_site.accounts.steps import sign_in
from tests.chores_site.builders import PASSWORD, make_user
from tests.chores_site.reading import text

START, SIGN_UP = "/accounts/oidc/", "/accounts/oidc/signup/"
DISCOVERY, TOKEN = "/.well-known/openid-configuration", "/oauth2/token"


@pytest.fixture
def kim(provider):
    return services.sign_up(Identity("kim-1", ""), "kim")


def come_back(client, subject, **fields):
    """Go to the provider, sign in there, and return the site's reply to its answer."""
    return client.get(answer_for(client.post(START, fields), subject))


def asked_of_provider(leaving):
    return dict(parse_qsl(urlsplit(address_in(leaving)).query))


def test_a_newcomer_is_asked_before_an_account_is_made(provider, client):
    provider.add_user("new-1", preferred_username="kim")
    sign_up = come_back(client, "new-1", next="/h/new/?quick")["Location"]
    assert 'value="kim"' in client.get(sign_up).text
    assert not User.objects.exists()
    assert client.post(sign_up, {"username": "kimberly"})["Location"] == "/h/new/?quick"
    assert get_user(client).username == "kimberly"

    elsewhere = Client()
    assert come_back(elsewhere, "new-1")["Location"] == "/"
    assert get_user(elsewhere) == get_user(client)


def test_only_the_issuer_and_the_subject_are_stored(provider, client):
    provider.add_user("new-2", name="Kim Secret", email="secret@example.org", picture="secret.png")
    come_back(client, "new-2")
    client.post(SIGN_UP, {"username": "kim"})
    stored = SocialAccount.objects.values_list("provider", "uid", "extra_data")
    assert list(stored) == [(provider.url, "new-2", {})]
    assert not SocialToken.objects.exists()
    sessions = [session.get_decoded() for session in Session.objects.all()]
    # Every JSON web token begins with eyJ.
    assert not re.search("[Ss]ecret|'eyJ", repr([*User.objects.values(), sessions]))


def test_the_provider_is_asked_for_no_address_and_with_pkce(provider, client):
    asked = asked_of_provider(client.post(f"{START}?scope=email&auth_params=prompt%3Dnone"))
    assert sorted(asked["scope"].split()) == ["openid", "profile"]
    assert (asked["code_challenge_method"], "prompt" in asked) == ("S256", False)


def test_the_same_address_and_username_do_not_join_accounts(provider, client):
    User.objects.create_user("ada", "ada@example.org", PASSWORD)
    provider.add_user("ada", email="ada@example.org", email_verified=True, preferred_username="ada")
    assert come_back(client, "ada")["Location"] == SIGN_UP
    assert "already exists" in text(client.post(SIGN_UP, {"username": "Ada"}))
    client.post(SIGN_UP, {"username": "ada2"})
    assert (get_user(client).username, get_user(client).email) == ("ada2", "")
    assert sign_in("ada", PASSWORD).status_code == 302


def test_a_username_taken_at_the_last_moment_is_refused_in_place(kim, client, monkeypatch):
    come_back(client, "new-3")
    monkeypatch.setattr(UsernameForm, "clean_username", lambda form: "kim")
    assert "just taken" in text(client.post(SIGN_UP, {"username": "kim"}))


def test_signing_up_in_two_browsers_makes_one_account(provider):
    first, second = Client(), Client()
    for browser in (first, second):
        come_back(browser, "new-4")
    first.post(SIGN_UP, {"username": "one"})
    assert second.post(SIGN_UP, {"username": "two"}).status_code == 409
    assert User.objects.get().username == "one"


def test_signing_up_needs_a_recent_word_from_todays_provider(provider, client, settings):
    assert client.post(SIGN_UP, {"username": "kim"}).status_code == 400
    come_back(client, "new-5")
    with time_machine.travel(timezone.now() + timedelta(minutes=11)):
        assert client.post(SIGN_UP, {"username": "kim"}).status_code == 400
    settings.OIDC = replace(settings.OIDC, issuer=f"{provider.url}/other")
    assert client.post(SIGN_UP, {"username": "kim"}).status_code == 400
    assert not User.objects.exists()


def test_closed_sign_up_lets_in_only_those_who_are_connected(kim, client, settings):
    halfway = Client()
    come_back(halfway, "new-6")
    settings.SIGNUP_OPEN = False
    for refusal in (come_back(client, "new-6"), halfway.post(SIGN_UP, {"username": "eve"})):
        assert "takes no new sign-ups" in text(refusal)
    come_back(client, "kim-1")
    assert get_user(client) == User.objects.get() == kim


def test_an_account_that_is_switched_off_stays_out(kim, client):
    User.objects.update(is_active=False)
    assert come_back(client, "kim-1")["Location"] == "/accounts/inactive/"
    assert get_user(client).is_anonymous


@pytest.mark.parametrize("away", ["//example.org", "http://example.org/", "/\\example.org", "home"])
def test_the_way_on_stays_on_this_site(kim, client, away):
    assert come_back(client, "kim-1", next=away)["Location"] == "/"


def test_an_answer_counts_once_for_ten_minutes_in_the_browser_that_asked(kim, client):
    answer = answer_for(client.post(START), "kim-1")
    assert "another browser" in text(Client().get(answer))
    assert client.get(answer).status_code == 302
    assert client.get(answer).status_code == 400

    slow = Client()
    answer = answer_for(slow.post(START), "kim-1")
    with time_machine.travel(timezone.now() + timedelta(minutes=11)):
        assert slow.get(answer).status_code == 400


def test_somebody_who_signed_in_meanwhile_is_not_signed_out(kim, client):
    answer, other = answer_for(client.post(START), "kim-1"), make_user()
    client.force_login(other)
    assert client.get(answer).status_code == 400
    assert client.post(START)["Location"] == "/"
    assert get_user(client) == other


def test_a_get_starts_nothing(provider, client):
    assert client.get(START).status_code == 405


@pytest.mark.parametrize(
    ("error", "said"), [("access_denied", "You cancelled"), ("invalid_scope", "refused")]
)
def test_an_error_from_the_provider_keeps_the_way_on(provider, client, error, said):
    state = asked_of_provider(client.post(START, {"next": "/h/new/"}))["state"]
    page = client.get("/accounts/oidc/callback/", {"state": state, "error": error})
    assert said in text(page)
    assert 'href="/accounts/login/?next=/h/new/"' in page.text


def test_a_provider_that_goes_down_halfway_gives_a_page(kim, client, settings, caplog):
    answer = answer_for(client.post(START), "kim-1")
    with provider_that_is_down() as settings.OIDC:
        assert "Home ID is not answering" in text(client.get(answer))
    assert "ConnectionError" in caplog.text


def test_a_wrong_secret_is_explained_in_the_log_and_not_shown(kim, client, settings, caplog):
    settings.OIDC = replace(settings.OIDC, client_secret="mistyped")
    page = come_back(client, "kim-1")
    assert "Home ID refused" in text(page)
    assert "invalid_client" in caplog.text
    assert "mistyped" not in caplog.text + page.text


def with_claims(**changes):
    """Return a fault that changes the ID token's claims."""

    def alter(tokens):
        claims = jwt.decode(tokens["id_token"], options={"verify_signature": False})
        return tokens | {"id_token": jwt.encode(claims | changes, "k" * 32)}

    return alter


@pytest.mark.parametrize(
    ("path", "fault", "logged"),
    [
        (DISCOVERY, lambda config: ("Bad gateway", 502), "502"),
        (DISCOVERY, lambda config: "<html>Welcome</html>", "JSONDecodeError"),
        (DISCOVERY, lambda config: [], "cannot be read"),
        (DISCOVERY, lambda config: config | {"issuer": "other"}, "provider's issuer, 'other'"),
        (DISCOVERY, lambda config: config | {"authorization_endpoint": "data:,"}, "web address"),
        (TOKEN, lambda tokens: tokens | {"id_token": None}, "id_token"),
        (TOKEN, with_claims(iss="other"), "Invalid issuer"),
        (TOKEN, with_claims(aud="other"), "Audience"),
        (TOKEN, with_claims(exp=1), "expired"),
        (TOKEN, with_claims(nonce="other"), "nonce"),
        (TOKEN, with_claims(sub="other"), "different users"),
        ("/userinfo", lambda profile: {"name": "Kim"}, "sub"),
        ("/userinfo", lambda profile: {"sub": "k" * 192}, "too small"),
    ],
)
def test_a_faulty_answer_signs_nobody_in(kim, provider, client, caplog, path, fault, logged):
    provider.faults[path] = fault
    page = client.post(START)
    if path != DISCOVERY:
        page = client.get(answer_for(page, "kim-1"))
    assert "That did not work" in text(page)
    assert logged in caplog.text
    assert get_user(client).is_anonymous


def test_a_provider_that_takes_the_secret_only_in_the_body(kim, provider, client, settings):
    method = "client_secret_post"
    settings.OIDC = provider.register(settings.SITE_URL, token_endpoint_auth_method=method)
    supported = {"token_endpoint_auth_methods_supported": [method]}
    provider.faults[DISCOVERY] = lambda config: config | supported
    come_back(client, "kim-1")
    assert get_user(client) == kim


def test_the_id_and_the_secret_are_percent_encoded_in_the_header(provider, client, settings):
    answer, sent = answer_for(client.post(START), "kim-1"), []

    def note_credentials(reply):
        sent.append(dict(flask.request.authorization.parameters))
        return reply

    provider.faults[TOKEN] = note_credentials
    settings.OIDC = replace(settings.OIDC, client_id="a:b", client_secret="c+d/é")
    client.get(answer)
    assert sent == [{"username": "a%3Ab", "password": "c%2Bd%2F%C3%A9"}]


def test_the_redirect_uri_is_the_sites_address_whatever_a_proxy_passes_on(provider, settings):
    settings.SITE_URL = "https://chores.example.org"
    asked = asked_of_provider(Client().post(START, headers={"Host": "127.0.0.1:8000"}))
    assert asked["redirect_uri"] == "https://chores.example.org/accounts/oidc/callback/"


def test_the_same_subject_at_another_issuer_is_somebody_else(kim, client, settings):
    first = settings.OIDC
    with running_provider() as second:
        settings.OIDC = second.register(settings.SITE_URL)
        assert come_back(client, "kim-1")["Location"] == SIGN_UP
    assert get_user(client).is_anonymous
    settings.OIDC = first
    come_back(client, "kim-1")
    assert get_user(client) == kim
