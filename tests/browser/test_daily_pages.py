"""The pages of every day stay short, and work on an old iPhone."""

from datetime import UTC, datetime

import pytest
import time_machine
from playwright.sync_api import expect

from chores_site.news.queries import unread
from chores_site.rounds.models import Entry, Turn
from tests.browser.checks import layout_faults, violations
from tests.browser.homes import COUPLE, FAMILY, live, make_home
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.reading import at

# What Safari lacks before version 16, or before 15.4.
OLD_SAFARI = """
delete AbortSignal.timeout;
delete HTMLFormElement.prototype.requestSubmit;
delete SubmitEvent.prototype.submitter;
Date.prototype.toLocaleDateString = () => "3/1/2027";
"""


@pytest.fixture
def days(monkeypatch, live_server):
    monkeypatch.setattr("allocator.splitting.SEARCH_SECONDS", 0)
    with time_machine.travel(datetime(2027, 3, 1, 12, tzinfo=UTC)) as traveller:
        yield traveller


@pytest.fixture
def ada(days):
    [member] = make_household({"Ada": "e"}, {"Wash up": DAILY}, minutes=[20])
    split_round(member)
    return member


def height(page):
    return page.evaluate("document.documentElement.scrollHeight")


def ticked():
    return Turn.objects.exclude(done_at=None).count()


def test_a_couples_second_week(visitor, days):
    ada, _ben = make_home(["Ada", "Ben"], COUPLE)
    live(days, 9, forgets=2)
    page = visitor(ada.user)
    page.goto(at(ada, "board"))
    assert height(page) <= 1500
    page.goto(at(ada, "my_turns"))
    assert height(page) <= 1100
    assert layout_faults(page) + violations(page) == []
    assert "Got it" not in page.locator("main").inner_text()
    page.get_by_role("button", name="Yes, all").click()
    expect(page.locator("#lapsed")).to_contain_text("All caught up")
    assert not unread(ada).exists()
    for tick in page.locator("#today .tick").all():
        tick.click()
    expect(page.locator("#left")).to_contain_text("All done for today")


def test_a_familys_board_and_kitchen_screen(visitor, days):
    ada, *_others = make_home(["Ada", "Ben", "Mia", "Leo"], FAMILY, children=["Mia", "Leo"])
    live(days, 8, forgets=3)
    page = visitor(ada.user)
    page.goto(at(ada, "board"))
    assert height(page) <= 1500
    page.set_viewport_size({"width": 1280, "height": 800})
    assert height(page) <= 800
    page = visitor(viewport={"width": 1024, "height": 768})
    page.goto(f"/kitchen/{ada.household.kitchen_token}/")
    assert page.evaluate("document.documentElement.scrollHeight") == 768
    assert layout_faults(page) + violations(page) == []
    page.get_by_role("button", name="Mia did “Fetch the parcel”.").click()
    expect(page.locator(".extras")).to_contain_text("done by Mia")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(".extras")).not_to_contain_text("done by Mia")
    assert Entry.objects.get().undone_at


def test_taps_are_sent_by_an_old_safari(visitor, ada):
    page = visitor(ada.user)
    page.add_init_script(OLD_SAFARI)
    page.goto(at(ada, "my_turns"))
    page.locator("#today .tick").click()
    expect(page.locator("#left")).to_contain_text("All done")
    page.clock.set_fixed_time(datetime(2027, 3, 3, 12, tzinfo=UTC))
    page.goto(at(ada, "offline"))
    expect(page.locator("[data-day]").first).to_have_attribute("data-day", "2027-03-03")


@pytest.mark.parametrize(("next_page", "sent"), [("board", 1), ("my_turns", 1), ("signed out", 0)])
def test_an_unsent_tick_outlives_its_page_but_not_signing_out(
    visitor, ada, console, next_page, sent
):
    page = visitor(ada.user)
    page.goto(at(ada, "my_turns"))
    page.route("**/tick/", lambda route: route.abort())
    page.locator("#today .tick").click()
    expect(page.locator(".turn.failed")).to_be_visible()
    page.goto("about:blank")
    if next_page == "signed out":
        page.goto("/accounts/logout/")
        expect(page.locator("#toast")).to_contain_text("has not gone through")
        page.get_by_role("button", name="Sign out").click()
        expect(page.get_by_role("link", name="Sign in")).to_be_visible()
    page.unroute("**/tick/")
    page.goto(at(ada, next_page) if sent else "/")
    page.wait_for_function("() => localStorage.unsent === '{}'")
    assert ticked() == sent
    console[:] = [message for message in console if "ERR_FAILED" not in message]


def test_my_turns_is_of_today_when_the_app_is_resumed_next_morning(visitor, ada, days):
    page = visitor(ada.user)
    page.clock.install()
    page.goto(at(ada, "my_turns"))
    days.shift(20 * 3600)
    page.clock.fast_forward("20:00:00")
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(page.locator("main")).to_contain_text("Tue 2 Mar")
