import base64
import email
import email.policy
import random
import re
from urllib.parse import quote

import pytest
from aiosmtpd.controller import Controller
from django.urls import URLResolver, get_resolver, reverse

from benchmarks.load.processes import free_port
from benchmarks.load.visitor import Visitor
from chores_site.hosting.logs import redact
from tests.chores_site.hosting.steps import found_household, link_on, query, sign_in

DICE = random.Random(0)
TOKENS = [base64.urlsafe_b64encode(DICE.randbytes(16)).decode()[:22] for _ in range(500)]


@pytest.mark.parametrize(
    "line",
    [
        "Not Found: /s/{}/",
        "Not Found: /mistyped/{}.ics",
        "Not Found: /stop/12.{}/",
        "GET /accounts/login/?next=%2Fjoin%2F{}%2F",
        "GET /a/?next=/b/%3Fnext%3D%252Flink%252F{}%252F",
        "DETAIL: Key (share_token)=({}) already exists.",
    ],
)
def test_a_token_is_hidden_wherever_it_stands(line):
    assert {redact(line.format(token)) for token in TOKENS} == {line.format("[hidden]")}


def test_a_traceback_stays_readable():
    text = (
        '  File "/srv/Chores_2026_install/x.py", line 3, in _get_response_2_of_3\n'
        "    return handle_uncaught_exception(settings.SESSION_COOKIE_NAME)\n"
        "django.template.exceptions.TemplateDoesNotExist: 0002_alter_household_name /h/12/marks/"
    )
    assert redact(text) == text


def test_the_name_of_a_backup_stays_readable():
    text = "backups/daily-2027-03-01.zip backups/before-clock-2027-03-01-48213.zip"
    assert redact(text) == text


def routes_with_a_token(resolver):
    for pattern in resolver.url_patterns:
        if isinstance(pattern, URLResolver):
            yield from routes_with_a_token(pattern)
        elif set(pattern.pattern.regex.groupindex) == {"token"}:
            yield pattern.name


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@pytest.fixture
def inbox(site):
    inbox, port = Inbox(), free_port()
    site.env["EMAIL_URL"] = f"smtp://127.0.0.1:{port}?from=chores@example.org"
    site.env["FAIRCHORES_URL"] = "http://chores.lan"
    controller = Controller(inbox, hostname="127.0.0.1", port=port, server_hostname="localhost")
    controller.start()
    yield inbox
    controller.stop()


def reset_link(server, inbox):
    Visitor(server.port).post("/accounts/password/reset/", {"email": "ada@example.org"})
    server.wait_until(lambda: inbox)
    return re.search(r"http\S+", inbox[-1].get_content())[0]


def test_a_password_is_reset_by_mail(site, inbox):
    with site.serve() as server:
        found_household(Visitor(server.port), "no-address")
        found_household(Visitor(server.port), "ada", email="ada@example.org")
        link, ada = reset_link(server, inbox), Visitor(server.port)
        assert link.startswith("http://chores.lan/")
        assert (inbox[0]["From"], inbox[0]["To"]) == ("chores@example.org", "ada@example.org")
        new = {"password1": "a-new-password-9", "password2": "a-new-password-9"}
        assert ada.post(ada.get(link).headers["Location"], new).status == 302
        assert sign_in(Visitor(server.port), "ada", new["password1"]).status == 302


def test_errors_reach_the_log_and_tokens_do_not(site, demo, inbox):
    with site.serve() as server:
        ada, ben, stranger = (Visitor(server.port) for _ in range(3))
        invitation = link_on(ada.get(found_household(ada, email="ada@example.org")), "join")
        ben.post(invitation, {"name": "Ben"})
        links = [
            invitation,
            link_on(ben.post("/accounts/link/", {}), "link"),
            reset_link(server, inbox),
            demo["share_url"],
            demo["calendar_url"],
            *(reverse(name, args=[TOKENS[0]]) for name in routes_with_a_token(get_resolver())),
        ]
        stranger.cookies["csrftoken"], stranger.origin = "a" * 32, "http://other.example"
        query(site, "ALTER TABLE rounds_version RENAME TO gone")
        for link in links:
            stranger.get(link)
            stranger.get(link + "x/")
            stranger.post(link, {})
            stranger.post(f"/accounts/login/?next={quote(link, safe='')}", {})

    assert "Internal Server Error: /s/[hidden]/" in server.log
    assert "OperationalError: no such table: rounds_version" in server.log
    assert "/join/[hidden]/" in server.log
    tokens = {max(re.findall(r"[\w-]+", link), key=len)[-20:] for link in links}
    assert [token for token in tokens if token in server.log] == []
