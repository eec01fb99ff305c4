import re
import sys

import pytest
import time_machine
from django.core.cache import caches
from django.core.management.color import no_style
from django.db import connection
from django.db.transaction import Atomic
from django.test import Client
from django.utils import timezone

from allocator import splitting
from chores_site.accounts.models import User
from chores_site.households.models import Household
from tests.chores_site.rounds.living import MONDAY, Clock
from tests.chores_site.scenes import make_scene
from tests.chores_site.snapshots import Snapshot

WRITE = re.compile(
    r'(INSERT INTO|UPDATE|DELETE FROM) "(api|chat|households|news|rounds|allocator)_'
)
LAYER = re.compile(r"(?:chores_site|allocator)(?:\.\w+)*?\.(services|views|routes|forms)\b")


def nearest_layer():
    """Return the layer of the innermost caller that is in one, or None."""
    frame = sys._getframe()
    while frame:
        if found := LAYER.match(frame.f_globals["__name__"]):
            return found[1]
        frame = frame.f_back
    return None


@pytest.fixture(autouse=True)
def only_services_write():
    """Fails any test in which a view or a form writes to one of the site's tables itself."""

    def check(execute, sql, *args):
        if WRITE.match(sql):
            assert nearest_layer() in (None, "services"), sql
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


@pytest.fixture(autouse=True)
def no_page_from_an_earlier_test():
    """A rendered split is cached under its id and its time, and tests repeat both."""
    caches["template_fragments"].clear()


@pytest.fixture(scope="module")
def snapshots():
    return {}


@pytest.fixture
def built_once(db, request, snapshots, same_draws_in_every_run):
    """Gives a function for fixtures: `built_once(build)` returns what `build()` would.

    Tests in one file that ask for the same fixtures share one call of `build`. Each gets its own
    copy of the rows and the objects, and may change them. `build` must change nothing else.
    """
    draws = same_draws_in_every_run

    def build_or_restore(build):
        if User.objects.exists():
            return build()
        key = build, tuple(request.fixturenames), timezone.now().date()
        if key in snapshots:
            snapshot, state_of_draws = snapshots[key]
            draws.setstate(state_of_draws)
            return snapshot.restore()
        built = build()
        snapshots[key] = Snapshot(built), draws.getstate()
        return built

    return build_or_restore


@pytest.fixture
def scene(built_once):
    return built_once(make_scene)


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
