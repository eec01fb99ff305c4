import socket

import pytest

from allocator.frequency import Frequency
from chores_site.rounds.periodic.services import run_periodic
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.certificates import make_certificate
from tests.chores_site.chat.chat_service import ENTERED, LIMITS, ChatService
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import day


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    return make_certificate(tmp_path_factory.mktemp("chat"), *LIMITS)


@pytest.fixture(autouse=True)
def service(certificate, settings, monkeypatch):
    """The mock. Every connection goes to it, whatever its host, so none leaves this machine."""
    settings.CHAT_HOSTS = ["chat.example.org"]
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate[0]))
    open_connection = socket.create_connection
    with ChatService(*certificate) as mock:

        def to_the_mock(address, *args):
            return open_connection(mock.server_address, *args)

        monkeypatch.setattr(socket, "create_connection", to_the_mock)
        yield mock
        mock.shutdown()


def make_flat():
    """Ada cooks on Mondays and Thursdays, and Ben has the bins on Tuesdays."""
    chores = {"Cook": Frequency(2, 1, "week", (0, 3)), "Bins": Frequency(1, 1, "week", (1,))}
    ada, ben = make_household({"Ada": "eD", "Ben": "De"}, chores, auto_start=True)
    split_round(ada)
    return ada, ben


@pytest.fixture
def flat(clock, built_once):
    return built_once(make_flat)


@pytest.fixture
def connect(as_member, service):
    """Gives a function that connects a chat on the page, and leaves out the test message."""

    def connect(admin, to="telegram", posts="lists offers needs", **fields):
        wishes = {f"posts_{subject}": "on" for subject in posts.split()}
        typed = {"language": "en-gb", **wishes, **ENTERED[to], **fields}
        page = as_member(admin).post(at(admin, "chat"), typed, follow=True)
        service.take()
        return page

    return connect


@pytest.fixture
def run_at(clock, service):
    """Gives a function that runs the periodic work at a time, and returns what was posted."""

    def run_at(number, time):
        clock.set(day(number), time)
        assert run_periodic().failures == 0
        return service.take()

    return run_at
