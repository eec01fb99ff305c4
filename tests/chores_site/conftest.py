import re
import sys
import traceback

import pytest
import time_machine
from django.core.management.color import no_style
from django.db import connection
from django.db.transaction import Atomic
from django.test import Client

from allocator import splitting
from chores_site.households.models import Household
from tests.chores_site.rounds.living import MONDAY, Clock
from tests.chores_site.scenes import make_scene


@pytest.fixture(autouse=True)
def only_services_write():
    """Fails any test in which a view or a form writes to one of the site's tables itself."""

    def check(execute, sql, *args):
        if re.match(
            r'(INSERT INTO|UPDATE|DELETE FROM) "(api|households|news|rounds|allocator)_', sql
        ):
            modules = (frame.f_globals["__name__"] for frame, _line in traceback.walk_stack(None))
            ours = [name for name in modules if name.startswith(("chores_site.", "allocator."))]
            layers = re.findall(r"\.(services|views|routes|forms)\b", " ".join(ours))
            assert layers[:1] in ([], ["services"]), sql
        return execute(sql, *args)

    with connection.execute_wrapper(check):
        yield


@pytest.fixture(autouse=True)
def no_search_holds_a_lock(monkeypatch):
    """Fails any test in which the engine runs inside a transaction that the site has opened."""
    enter = Atomic.__enter__

    def enter_and_note_who(block):
        opener = sys._getframe(1).f_globals["__name__"]
        # A decorator's block is entered by contextlib.
        block.is_the_sites = opener.startswith(("chores_site.", "allocator.", "contextlib"))
        enter(block)

    def outside_a_transaction(search):
        def checked(*args, **kwargs):
            assert not any(vars(block).get("is_the_sites") for block in connection.atomic_blocks)
            return search(*args, **kwargs)

        return checked

    monkeypatch.setattr(Atomic, "__enter__", enter_and_note_who)
    for name in ("allocate", "audit"):
        monkeypatch.setattr(splitting, name, outside_a_transaction(getattr(splitting, name)))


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


@pytest.fixture(autouse=True)
def households_count_from_one(request):
    """A household's id decides at what hour it is split ahead, and ids outlive a test's rows."""
    has_database = {"db", "transactional_db"} & set(request.fixturenames)
    is_marked = request.node.get_closest_marker("django_db")
    if "clock" not in request.fixturenames or not (has_database or is_marked):
        return
    request.getfixturevalue("db")
    ids = [{"table": Household._meta.db_table, "column": "id"}]
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_by_name_sql(no_style(), ids):
            cursor.execute(statement)


@pytest.fixture
def clock():
    """Noon UTC on MONDAY, standing still."""
    with time_machine.travel(0, tick=False) as traveller:
        clock = Clock(traveller)
        clock.set(MONDAY)
        yield clock
