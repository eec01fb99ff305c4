import pytest
from django.test import Client

from tests.chores_site.scenes import make_scene


@pytest.fixture
def scene(db):
    return make_scene()


@pytest.fixture
def as_member(db):
    """Gives a client that is signed in as that member."""

    def sign_in(member):
        client = Client()
        client.force_login(member.user)
        return client

    return sign_in
