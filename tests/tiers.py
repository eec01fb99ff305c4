"""Which tests a run takes. `TEST_TIER` names the tier, and without it every test runs in full.

quick       `make test`: what is not marked `slow`, with fewer examples in each property test
rest        what `quick` leaves out: the slow tests, and the property tests in full
postgresql  the tests to run again on the other database

Whatever the tier, a file or folder that is named on the command line runs in full.
"""

import os

import pytest
from hypothesis import is_hypothesis_test, settings

SITE = "tests/chores_site"
MANY_HOMES = f"{SITE}/rounds/machine/test_weeks_of_a_home.py::test_whatever_a_household_does"

# A test is slow if it has `@pytest.mark.slow`, or if its id begins with one of these.
SLOW = (
    "tests/browser/",
    f"{SITE}/hosting/",
    MANY_HOMES,
    f"{SITE}/api/test_schema.py::test_every_reply_is_as_the_schema_says",
    f"{SITE}/news/test_ntfy.py",
    f"{SITE}/rounds/test_a_year.py",
    f"{SITE}/rounds/test_keeping_its_word.py::test_a_four_monthly_chore_goes_round",
    f"{SITE}/test_query_counts.py::test_three_members_with_ten_chores_and_thirty_with_a_hundred",
)
# These are quick all the same: one journey, and hosting tests that start no program.
QUICK = (
    "tests/browser/test_journey.py::test_from_signing_up_to_a_share_link[common rate]",
    f"{SITE}/hosting/test_crowd.py",
    f"{SITE}/hosting/test_delivery.py",
    f"{SITE}/hosting/test_environment.py",
    f"{SITE}/hosting/test_gate.py",
)
# A sweep tries one rule on many costly cases. Its first case is quick, and the others are slow.
# `@pytest.mark.sweep` makes one too.
SWEEPS = (
    f"{SITE}/rounds/balance/test_facts.py::test_a_favour_goes_with_its_turn",
    f"{SITE}/rounds/splitting/test_repairing.py::test_after_downtime_today_has_a_round",
    f"{SITE}/rounds/test_keeping_its_word.py::test_a_fortnightly_chore_that_moves_to_wednesday",
    f"{SITE}/rounds/test_keeping_its_word.py::test_a_one_off_follows_a_new_date",
    f"{SITE}/rounds/test_kinds_of_chore.py::test_rounds_come_to_begin_on_the_chosen_day",
    f"{SITE}/test_pseudo_language.py::test_pages_and_calendars",
    f"{SITE}/test_who_sees_what.py::test_each_reader_sees_what_the_table_says",
)
NOT_ON_POSTGRESQL = (
    "tests/browser/",
    # These start databases of both kinds themselves.
    f"{SITE}/hosting/",
    # It counts SQLite's steps.
    f"{SITE}/rounds/test_old_age.py",
    MANY_HOMES,
)

# The quick tier divides a property test's examples by this.
FEWER_EXAMPLES_BY = 5
LATER_CASE = pytest.StashKey[bool]()


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: left out of `make test`")
    config.addinivalue_line("markers", "sweep: `make test` runs only its first case")


# First, so that `-m slow` sees the marks.
@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    mark_slow(items)
    tier = os.environ.get("TEST_TIER")
    if tier and tier not in TIERS:
        raise pytest.UsageError(f"TEST_TIER is {tier!r}, and must be one of {', '.join(TIERS)}.")
    if not tier or config.args_source == pytest.Config.ArgsSource.ARGS:
        return
    belongs = TIERS[tier]
    config.hook.pytest_deselected(items=[item for item in items if not belongs(item)])
    items[:] = [item for item in items if belongs(item)]
    if tier == "quick":
        for test in {item.obj for item in items if is_hypothesis_test(item.obj)}:
            use_fewer_examples(test)


def mark_slow(items):
    sweeps_begun = set()
    for item in items:
        test_id = item.nodeid.partition("[")[0]
        item.stash[LATER_CASE] = test_id in sweeps_begun
        if item.nodeid.startswith(SWEEPS) or item.get_closest_marker("sweep"):
            sweeps_begun.add(test_id)
        is_listed = item.nodeid.startswith(SLOW) and not item.nodeid.startswith(QUICK)
        if is_listed or item.stash[LATER_CASE]:
            item.add_marker("slow")


def use_fewer_examples(test):
    # A test's own `@settings` outrank any profile, and Hypothesis has no public way to change them.
    in_full = test._hypothesis_internal_use_settings
    # The first example is the simplest one possible, so keep at least two more.
    fewer = max(in_full.max_examples // FEWER_EXAMPLES_BY, 3)
    test._hypothesis_internal_use_settings = settings(in_full, max_examples=fewer)


def is_quick(item):
    return item.get_closest_marker("slow") is None


def is_in_the_rest(item):
    return not is_quick(item) or is_hypothesis_test(item.obj)


def runs_on_postgresql(item):
    """Return whether the test has a database, and is not left to SQLite alone."""
    has_fixture = {"db", "transactional_db", "live_server"} & set(item.fixturenames)
    if not has_fixture and not item.get_closest_marker("django_db"):
        return False
    return not item.nodeid.startswith(NOT_ON_POSTGRESQL) and not item.stash[LATER_CASE]


TIERS = {"quick": is_quick, "rest": is_in_the_rest, "postgresql": runs_on_postgresql}
