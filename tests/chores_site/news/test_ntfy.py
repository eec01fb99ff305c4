"""Against a real ntfy server on loopback."""

import json
import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

import pytest
from django.core import checks

from benchmarks.load.processes import free_port, running
from chores_site.hosting import apps, environment
from chores_site.hosting.errors import HostingError
from chores_site.households.models import Chore, Household, Member
from chores_site.outbox import services as outbox
from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.reading import at, text
from tests.chores_site.rounds.living import day, told

pytestmark = pytest.mark.usefixtures("db", "clock")


def fetch(url):
    with build_opener(ProxyHandler({})).open(url, timeout=30) as reply:
        return [json.loads(line) for line in reply]


def is_up(url):
    try:
        return fetch(f"{url}/v1/health")
    except OSError:
        return False


@pytest.fixture
def serve(tmp_path, settings):
    """Gives a context in which the site has a server, with a function for ntfy's commands."""
    if not shutil.which("ntfy"):
        pytest.skip("Needs ntfy: micromamba install -c conda-forge ntfy")

    @contextmanager
    def server(**options):
        address, config = f"127.0.0.1:{free_port()}", tmp_path / "server.yml"
        options = {name.replace("_", "-"): value for name, value in options.items()}
        config.write_text(json.dumps({"listen-http": address, **options}))
        env = {"PATH": os.environ["PATH"], "NTFY_CONFIG_FILE": str(config), "NTFY_PASSWORD": "pw"}

        def command(*arguments):
            done = subprocess.run(["ntfy", *arguments], env=env, capture_output=True, check=True)
            return (done.stdout + done.stderr).decode()

        with running(["ntfy", "serve"], tmp_path / "ntfy.log", env=env) as process:
            settings.NTFY_URL, settings.LOCAL_URL = f"http://{address}", "http://chores.lan:8000"
            process.wait_until(lambda: is_up(settings.NTFY_URL))
            yield command

    return server


@pytest.fixture
def pair():
    pair = make_household({"Ada": "e", "Ben": "e"}, {"Cook": DAILY})
    Member.objects.update(push_today=False)
    return pair


def subscribe(member, as_member):
    """Gives the address that the page shows."""
    page = as_member(member).post(at(member, "make_topic"), follow=True)
    assert "anybody who learns your topic" in text(page)
    return re.search(r'id="topic" value="(.*?)"', page.text)[1]


def received(topic):
    return fetch(f"{topic}/json?poll=1")


def test_news_arrives_as_text_and_leads_to_its_page(serve, pair, as_member):
    ada, ben = pair
    Household.objects.update(name="Rue d’Été\t🏠")
    Chore.objects.update(name="🧹" * 80, times=4)
    with serve():
        topic = subscribe(ben, as_member)
        round = split_round(ada).round
        assert run_periodic().pushes == 1
        [message] = received(topic)
    assert re.fullmatch("fairchores-[0-9a-f]{32}", message["topic"])
    assert message["title"] == "Rue d’Été\t🏠"
    assert re.fullmatch("The chores for .*🧹.*…", message["message"], re.S)
    assert message["click"] == f"http://chores.lan:8000{round.get_absolute_url()}"


def test_nothing_goes_at_night_or_to_an_old_topic(serve, pair, as_member, clock, settings):
    ada, ben = pair
    settings.SITE_URL = "https://chores.example.org"
    with serve():
        old, new = subscribe(ben, as_member), subscribe(ben, as_member)
        clock.set(day(0), "22:00")
        split_round(ada)
        assert run_periodic().pushes == 0
        clock.set(day(1), "07:00")
        run_periodic()
        assert (len(received(old)), len(received(new))) == (0, 1)


def test_a_server_that_needs_a_token(serve, pair, as_member, clock, settings, tmp_path):
    ada, ben = pair
    with serve(auth_file=str(tmp_path / "users.db"), auth_default_access="deny-all") as command:
        command("user", "add", "site")
        command("access", "site", "fairchores-*", "write-only")
        command("access", "everyone", "fairchores-*", "read-only")
        topic = subscribe(ben, as_member)
        split_round(ada)
        run_periodic()
        assert "40301" in outbox.stuck()[0]
        settings.NTFY_TOKEN = re.search(r"tk_\w+", command("token", "add", "site"))[0]
        clock.set(day(0), "12:02")
        run_periodic()
        assert (len(received(topic)), outbox.stuck()) == (1, [])


def test_past_the_servers_limit_messages_wait_and_it_is_left_alone(serve, as_member):
    ada, *others = make_household(dict.fromkeys("ABCDE", "e"), {"Cook": DAILY})
    Member.objects.update(push_today=False)
    with serve(visitor_request_limit_burst=2, visitor_request_limit_replenish="1h"):
        for member in others:
            subscribe(member, as_member)
        split_round(ada)
        assert run_periodic().pushes == 2
    [line] = outbox.stuck()
    assert re.match("1 × ntfy: .* 429 .*42901", line)


def test_with_no_server_there_is_no_topic_and_nothing_is_sent(pair, as_member, settings):
    ada, ben = pair
    assert "ntfy" not in as_member(ben).post(at(ben, "make_topic"), follow=True).text
    assert not ben.devices.exists()
    settings.NTFY_URL = "http://ntfy.invalid"
    subscribe(ben, as_member)
    settings.NTFY_URL = ""
    split_round(ada)
    assert (run_periodic().pushes, outbox.stuck(), ben.devices.count()) == (0, [], 1)


def test_a_topic_is_not_sent_to_another_server(pair, as_member, settings, monkeypatch):
    ada, ben = pair
    monkeypatch.setattr("chores_site.outbox.posting.post", None)
    settings.NTFY_URL = "http://one.invalid"
    subscribe(ben, as_member)
    settings.NTFY_URL = "http://other.invalid"
    split_round(ada)
    assert (run_periodic().pushes, outbox.stuck()) == (0, [])
    assert "Reminders no longer reach" in told(ben)[0]


@pytest.mark.parametrize(
    ("url", "token"),
    [
        ("ntfy.invalid", ""),
        ("https://ntfy.invalid/my-topic", ""),
        ("https://me:pw@ntfy.invalid", ""),
        ("https://ntfy.invalid", "two words"),
        ("", "tk_1"),
    ],
)
def test_a_wrong_setting_is_refused(url, token):
    with pytest.raises(HostingError, match="FAIRCHORES_NTFY"):
        environment.ntfy(url, token)


@pytest.mark.parametrize(("url", "public"), [("", "http://a.invalid"), ("http://a.invalid", "b")])
def test_a_wrong_address_for_phones_is_refused(url, public):
    with pytest.raises(HostingError, match="FAIRCHORES_NTFY_PUBLIC_URL"):
        environment.ntfy(url, "", public)


def test_phones_subscribe_at_their_address_while_the_site_sends_to_its_own(
    serve, pair, as_member, settings
):
    ada, ben = pair
    with serve():
        inner = settings.NTFY_URL
        named = environment.ntfy(inner, "", "http://ntfy.invalid:8080/")
        settings.NTFY_URL, settings.NTFY_INNER_URL, settings.NTFY_TOKEN = named
        server, _slash, topic = subscribe(ben, as_member).rpartition("/")
        split_round(ada)
        run_periodic()
        assert (server, len(received(f"{inner}/{topic}"))) == ("http://ntfy.invalid:8080", 1)
    assert "127.0.0.1" not in as_member(ben).get(at(ben, "notifications")).text


def warnings():
    return [warning.id for warning in checks.run_checks()]


@pytest.mark.parametrize(
    ("host", "is_warned"),
    [("localhost", True), ("127.0.0.1", True), ("[::1]", True), ("ntfy.invalid", False)],
)
def test_an_address_that_no_phone_can_reach_is_warned_of(
    host, is_warned, pair, as_member, settings
):
    settings.NTFY_URL = f"http://{host}:8080"
    page = as_member(pair[1]).post(at(pair[1], "make_topic"), follow=True)
    assert ("A phone cannot reach" in text(page)) == is_warned
    assert ("fairchores.W002" in warnings()) == is_warned


def test_a_container_is_warned_until_the_site_has_an_address(settings, monkeypatch, tmp_path):
    monkeypatch.setattr(apps, "CONTAINER_FILES", [tmp_path / ".dockerenv"])
    settings.NTFY_URL = "http://ntfy.invalid"
    assert warnings() == []
    (tmp_path / ".dockerenv").touch()
    assert warnings() == ["fairchores.W003"]
    settings.SITE_URL = "http://chores.lan:8000"
    assert warnings() == []
