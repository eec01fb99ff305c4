import re
import traceback

import pytest
from django.db import connection
from django.test import Client

from tests.chores_site.scenes import make_scene


@pytest.fixture(autouse=True)
def only_services_write():
    """Fails any test in which a view or a form writes to one of the site's tables itself."""

    def check(execute, sql, *args):
        if re.match(r'(INSERT INTO|UPDATE|DELETE FROM) "(households|rounds|allocator)_', sql):
            modules = (frame.f_globals["__name__"] for frame, _line in traceback.walk_stack(None))
            ours = [name for name in modules if name.startswith(("chores_site.", "allocator."))]
            layers = re.findall(r"\.(services|views|forms)\b", " ".join(ours))
            assert layers[:1] in ([], ["services"]), sql
        return execute(sql, *args)

    with connection.execute_wrapper(check):
        yield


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
