"""What each answer of a service leads to."""

import pytest

from chores_site.chat.models import Chat
from chores_site.outbox import services as outbox
from chores_site.outbox.models import Message
from tests.chores_site.chat.chat_service import TOKEN
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import told

pytestmark = pytest.mark.usefixtures("db", "clock")


def is_told(member):
    return any("posting to it is switched off" in line for line in told(member))


@pytest.mark.parametrize(
    ("to", "status", "body"),
    [
        ("discord", 404, {"message": "Unknown Webhook", "code": 10015}),
        ("slack", 404, "no_service"),
        ("slack", 410, "channel_is_archived"),
        ("telegram", 403, {"ok": False, "description": "Forbidden: bot was kicked"}),
        ("mattermost", 400, {"id": "web.incoming_webhook.invalid.app_error"}),
    ],
)
def test_a_chat_that_is_gone_is_switched_off_and_the_admin_is_told(
    to, status, body, flat, connect, service, run_at, as_member
):
    ada, ben = flat
    connect(ada, to, posts="lists today")
    service.answer_next(status, body)
    assert run_at(0, "12:01") + run_at(1, "08:00") == []
    assert (len(service.requests), Message.objects.count()) == (2, 0)
    assert (is_told(ada), is_told(ben)) == (True, False)
    page = as_member(ada).get(at(ada, "chat"))
    assert f"answered {status}" in text(page)
    assert TOKEN not in page.text


@pytest.mark.parametrize("how", ["a test", "a new address"])
def test_posting_is_switched_on_again_by(how, flat, connect, service, run_at, as_member):
    ada = flat[0]
    connect(ada)
    service.answer_next(403)
    run_at(0, "12:01")
    if how == "a test":
        as_member(ada).post(at(ada, "chat_test"))
        service.take()
    else:
        connect(ada, "slack")
    [post] = run_at(0, "12:02")
    assert (post[:9], is_told(ada)) == ("Chores at", False)


def test_a_redirect_is_not_followed(flat, connect, service, run_at):
    connect(flat[0], "slack")
    service.answer_next(307, headers={"Location": "https://chat.example.org/elsewhere"})
    assert (run_at(0, "12:01"), len(service.requests), is_told(flat[0])) == ([], 2, True)


def test_a_host_that_the_operator_has_taken_off_gets_nothing_more(
    flat, connect, service, run_at, settings
):
    connect(flat[0], "mattermost")
    settings.CHAT_HOSTS = []
    assert (run_at(0, "12:01"), len(service.requests), is_told(flat[0])) == ([], 1, True)


@pytest.mark.parametrize(
    ("to", "body", "headers"),
    [
        ("discord", {"retry_after": 599.5, "global": False}, {}),
        ("slack", "rate_limited", {"Retry-After": "600"}),
        ("telegram", {"ok": False, "parameters": {"retry_after": 600}}, {}),
    ],
)
def test_after_a_429_a_post_waits_as_long_as_it_is_asked(
    to, body, headers, flat, connect, service, run_at
):
    connect(flat[0], to)
    service.answer_next(429, body, headers)
    assert [len(run_at(0, time)) for time in ("12:01", "12:10", "12:11")] == [0, 0, 1]


@pytest.mark.parametrize("body", ["[]", '{"parameters": 1}', '{"retry_after": NaN}', "\0<html>"])
def test_an_odd_answer_is_tried_again_after_a_minute(body, flat, connect, service, run_at):
    connect(flat[0])
    service.answer_next(429, body)
    run_at(0, "12:01")
    assert "answered 429" in outbox.stuck()[0]
    assert len(run_at(0, "12:02")) == 1


def test_a_post_that_fails_at_nightfall_waits_for_the_morning(flat, connect, service, run_at):
    connect(flat[0])
    service.answer_next(500)
    times = [(0, "21:59"), (0, "22:00"), (1, "07:59"), (1, "08:00")]
    assert [len(run_at(*when)) for when in times] == [0, 0, 0, 1]


def test_a_telegram_group_is_followed_to_its_new_id(flat, connect, service, run_at):
    connect(flat[0], posts="lists today")
    service.answer_next(400, {"ok": False, "parameters": {"migrate_to_chat_id": -10077}})
    assert len(run_at(0, "12:01")) == 2
    ids = [request.fields["chat_id"] for request in service.requests[1:]]
    assert ids == ["-77", "-10077", "-10077"]


@pytest.mark.parametrize("status", [404, 500])
@pytest.mark.parametrize("before", [0, 180])
def test_a_secret_that_a_server_repeats_is_neither_logged_nor_stored(
    status, before, flat, connect, service, run_at, caplog
):
    connect(flat[0], "mattermost")
    service.answer_next(status, f"{'x' * before}/hooks/{TOKEN}")
    run_at(0, "12:01")
    kept = f"{caplog.text} {list(Message.objects.values())} {Chat.objects.get().refusal}"
    assert f"answered {status}" in caplog.text
    assert TOKEN[:8] not in kept
