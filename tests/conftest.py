import gc
import os
from random import Random

import pytest
from hypothesis import settings

from tests.database import cached_database, django_db_keepdb, django_db_setup  # noqa: F401
from tests.tiers import pytest_collection_modifyitems, pytest_configure  # noqa: F401

pytest.register_assert_rewrite("tests.chores_site.rounds.machine")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def same_draws_in_every_run(monkeypatch):
    """A split's seed is random, and a test that passes for most seeds would fail now and then."""
    draws = Random(0)
    monkeypatch.setattr("chores_site.rounds.planning.plan.new_seed", lambda: draws.randrange(10**9))
    return draws


def pytest_collection_finish():
    """What has been imported lasts for the whole run, so the garbage collector can pass it over."""
    gc.freeze()


def pytest_sessionfinish(session):
    """CI installs every tool, so a skip there is a test that has silently stopped running."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") and reporter.stats.get("skipped") and not session.exitstatus:
        reporter.write_line("\nIn CI a skipped test is a failure.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
