"""Saying when a turn was done, that a chore needs doing, and what other work there was."""

from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone
from playwright.sync_api import expect

from chores_site.rounds.balance.services import extra_work
from chores_site.rounds.sharing import services as links
from tests.browser.test_every_page import look  # noqa: F401
from tests.chores_site.builders import DAILY, WEEKLY, make_household, split_round
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import add_chore


@pytest.fixture
def ada(live_server):
    """Her home is in its third day."""
    with time_machine.travel(timezone.now() - timedelta(2)):
        ada = make_household({"Ada": "e", "Ben": "x", "Sam": "x"}, {"Cook": DAILY}, minutes=[30])[0]
        for name in ("Empty the bin", "Buy toilet paper"):
            add_chore(ada.household, name, WEEKLY, kind="anyone", minutes=5)
        links.set_kitchen_link(True, by=ada)
        split_round(ada)
    return ada


def test_a_tick_that_waits_overnight_counts_for_the_day_of_the_tap(ada, visitor, console):
    today = ada.household.today()
    page = visitor(ada.user)
    page.goto(at(ada, "my_turns"))
    page.clock.set_fixed_time(timezone.now() - timedelta(1))
    page.route("**/tick/", lambda route: route.abort())
    page.locator("#today .tick").click()
    expect(page.locator(".failed")).to_be_visible()
    page.clock.set_fixed_time(timezone.now())
    page.unroute("**/tick/")
    page.reload()
    expect(page.locator("#today")).to_contain_text("Done. Tap to undo.")
    assert ada.turns.get(day=today).done_on == today - timedelta(1)
    console[:] = [line for line in console if "net::ERR" not in line]


def test_the_pages(ada, visitor, look):  # noqa: F811
    page = visitor(ada.user)
    page.goto(at(ada, "my_turns"))
    page.get_by_role("button", name="It needs doing Empty the bin").click()
    expect(page.locator("#today")).to_contain_text("Empty the bin")
    extra_work.add_extra(ada.household.chores.get(name="Buy toilet paper"), ada, by=ada)
    page.reload()
    look(page, "needed")

    page.get_by_role("link", name="Other work").click()
    page.get_by_label("What was done?").fill("Waiting for the plumber")
    page.get_by_label("How many minutes").fill("40")
    page.get_by_role("button", name="I did this").click()
    expect(page.get_by_role("button", name="Make it a gift")).to_be_visible()
    look(page, "other-work")

    today = ada.household.today()
    sheet = at(ada, "turn_sheet", ada.turns.get(day=today).pk)
    page.goto(sheet)
    look(page, "sheet-open")
    page.get_by_label("Done on").first.fill(str(today - timedelta(1)))
    page.get_by_role("button", name="Done", exact=True).click()
    expect(page.locator("#today")).to_contain_text("Done. Tap to undo.")
    assert ada.turns.get(day=today).done_on == today - timedelta(1)
    page.goto(sheet)
    look(page, "sheet-done")

    page.goto(f"/kitchen/{ada.household.kitchen_token}/")
    expect(page.locator(".extras")).to_contain_text("is next.")
    look(page, "kitchen-needed")
