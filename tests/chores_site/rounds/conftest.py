import pytest

from tests.chores_site.rounds.periodic.mail_server import MailServer


@pytest.fixture
def stopped_server(settings):
    """The site's mail server, which refuses connections until it is started."""
    server = MailServer()
    settings.EMAIL_ENABLED = True
    settings.EMAIL_BACKEND = "chores_site.outbox.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_TIMEOUT = "127.0.0.1", server.port, 10
    settings.SITE_URL = "https://chores.example.org"
    yield server
    server.stop()


@pytest.fixture
def server(stopped_server):
    stopped_server.start()
    return stopped_server
