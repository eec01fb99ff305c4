"""The admin's page."""

import pytest
from django.core.exceptions import PermissionDenied

from chores_site.accounts.models import User
from chores_site.chat.models import Chat
from chores_site.chat.services import connecting
from chores_site.households.services import households
from chores_site.outbox.models import Message
from tests.chores_site.builders import make_household
from tests.chores_site.chat.chat_service import ENTERED, TOKEN
from tests.chores_site.reading import at, text

pytestmark = pytest.mark.usefixtures("db", "clock")

SENT = {
    "discord": (
        f"https://discord.com/api/v10/webhooks/42/{TOKEN}?wait=true",
        {"allowed_mentions": {"parse": []}, "flags": 4},
    ),
    "slack": (
        ENTERED["slack"]["secret"],
        {"mrkdwn": False, "unfurl_links": False, "unfurl_media": False},
    ),
    "telegram": (
        f"https://api.telegram.org/bot42:{TOKEN}/sendMessage",
        {"chat_id": "-77", "link_preview_options": {"is_disabled": True}},
    ),
    "mattermost": (ENTERED["mattermost"]["secret"], {}),
}


@pytest.mark.parametrize("to", ENTERED)
def test_connecting_sends_a_test_in_the_services_form(to, flat, connect, service):
    page = connect(flat[0], to)
    [request], (url, options) = service.requests, SENT[to]
    field = "content" if to == "discord" else "text"
    assert (request.url, request.fields) == (url, {field: request.text, **options})
    assert request.text.startswith("This is a test. Fair Chores can post here for Elm Street.")
    assert "Connected to" in text(page)
    assert TOKEN not in page.text


def test_the_form_begins_with_the_usual_posts_and_the_admins_language(flat, as_member):
    ada = flat[0]
    User.objects.update(language="de")
    form = as_member(ada).get(at(ada, "chat")).context["form"]
    assert {field.name: field.value() for field in form if field.value()} == {
        "posts_lists": True,
        "posts_offers": True,
        "posts_needs": True,
        "language": "de",
    }


@pytest.mark.parametrize(
    ("to", "typed", "cause"),
    [
        ("discord", {"secret": "https://other.invalid/hooks/1"}, "not post to “other.invalid”"),
        ("discord", {"telegram_chat": "-77"}, "leave this empty"),
        ("telegram", {"telegram_chat": ""}, "needs the chat’s number"),
        ("telegram", {"telegram_chat": "Elm Street"}, "needs the chat’s number"),
    ],
)
def test_a_wrong_entry_is_explained_and_nothing_is_sent(to, typed, cause, flat, connect, service):
    assert cause in text(connect(flat[0], to, **typed))
    assert (service.requests, Chat.objects.count()) == ([], 0)


@pytest.mark.parametrize(("status", "said"), [(400, "was refused"), (502, "try again later")])
def test_a_chat_that_takes_no_test_replaces_none_and_stays_in_the_form(
    status, said, flat, connect, service
):
    connect(flat[0], "slack")
    service.answer_next(status, "chat not found")
    page = connect(flat[0], "telegram")
    assert f"{said}: api.telegram.org answered {status} chat not found" in text(page)
    assert page.context["form"]["secret"].value() == ENTERED["telegram"]["secret"]
    assert Chat.objects.get().host == "hooks.slack.com"


def test_a_host_without_a_valid_certificate_gets_nothing(flat, connect, service, monkeypatch):
    monkeypatch.delenv("SSL_CERT_FILE")
    assert "CERTIFICATE_VERIFY_FAILED" in text(connect(flat[0]))
    assert service.requests == []


def test_test_messages_are_limited(flat, connect, as_member, service):
    ada = flat[0]
    connect(ada)
    statuses = [as_member(ada).post(at(ada, "chat_test")).status_code for _ in range(10)]
    assert statuses == [302] * 9 + [429]
    assert (connect(ada).status_code, len(service.requests)) == (429, 10)


def test_changed_wishes_are_obeyed_at_once(flat, connect, as_member, run_at):
    ada = flat[0]
    connect(ada, posts="")
    assert run_at(0, "12:01") == []
    as_member(ada).post(at(ada, "chat"), {"posts_lists": "on", "language": "de"})
    [post] = run_at(0, "12:02")
    assert "Cook (Mo, Do)" in post


@pytest.mark.parametrize("how", ["disconnects", "deletes the household"])
def test_a_waiting_post_is_dropped_once_the_admin(how, flat, connect, as_member, service, run_at):
    ada = flat[0]
    connect(ada)
    service.answer_next(503)
    run_at(0, "12:01")
    if how == "disconnects":
        as_member(ada).post(at(ada, "chat_disconnect"))
    else:
        households.delete(by=ada)
    assert (run_at(0, "12:05"), Chat.objects.count(), Message.objects.count()) == ([], 0, 0)


def test_the_page_warns_of_links_to_localhost(flat, connect, as_member):
    ada = flat[0]
    assert "only on this computer" not in text(connect(ada))
    page = as_member(ada).post(
        at(ada, "chat"), {"language": "de"}, headers={"Host": "localhost:8000"}, follow=True
    )
    assert "only on this computer" in text(page)


def test_djangos_admin_does_not_show_the_secret(flat, connect, admin_client):
    connect(flat[0])
    page = admin_client.get(f"/admin/households/household/{flat[0].household_id}/delete/")
    assert f"Chat {Chat.objects.get().pk}" in page.text
    assert TOKEN not in page.text


def test_only_the_households_admins_change_its_chat(flat, connect):
    ada, ben = flat
    connect(ada)
    chat = Chat.objects.get()
    for member in (ben, make_household()[0]):
        with pytest.raises(PermissionDenied):
            connecting.change(chat, {"language": "de"}, by=member)
        with pytest.raises(PermissionDenied):
            connecting.send_test(chat, by=member)
    with pytest.raises(PermissionDenied):
        connecting.connect(ENTERED["slack"], by=ben)
    with pytest.raises(PermissionDenied):
        connecting.disconnect(by=ben)
