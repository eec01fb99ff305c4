import pytest

from tests.chores_site.accounts.provider import running_provider


@pytest.fixture(scope="package")
def provider_server():
    with running_provider() as provider:
        yield provider


@pytest.fixture
def provider(provider_server, settings, db):
    """Make the provider the site's."""
    provider_server.faults.clear()
    settings.SITE_URL = "http://localhost"
    settings.OIDC = provider_server.register(settings.SITE_URL)
    return provider_server
