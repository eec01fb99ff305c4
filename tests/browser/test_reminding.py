"""Remind, and the offer of reminders, with and without the APIs that need a secure origin."""

import pytest
from playwright.sync_api import expect

from chores_site.news.models import Device, News
from tests.browser.checks import layout_faults, violations
from tests.browser.conftest import PLAIN_HOST
from tests.browser.test_installed import stub_subscribing
from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.reading import at

SHARE_SHEET = """
navigator.share = async ({ text }) => {
  if (!window.isWilling) throw new DOMException("Cancelled", "AbortError");
  localStorage.shared = text;
};
"""


@pytest.fixture
def home(live_server):
    """Ben cooks today, and gets no messages."""
    ada, ben = make_household({"Ada": "x", "Ben": "e"}, {"Cook": DAILY})
    split_round(ada)
    return ada, ben


@pytest.fixture
def plain_site(live_server, settings):
    """The address of the test server as on a home network, where browsers trust it less."""
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, PLAIN_HOST]
    return f"http://{PLAIN_HOST}:{live_server.thread.port}"


def reminders():
    return News.objects.filter(kind="reminded").count()


def paste(page):
    """Return what is on the clipboard, which a page on plain HTTP cannot read by itself."""
    page.evaluate(
        "document.body.append(Object.assign(document.createElement('input'), {id: 'to'}))"
    )
    page.locator("#to").press("ControlOrMeta+V")
    return page.locator("#to").input_value()


def test_on_plain_http_the_message_is_copied(visitor, home, plain_site):
    ada, ben = home
    page, turn = visitor(ada.user, base_url=plain_site), ben.turns.first()
    sheet = at(ada, "turn_sheet", turn.pk)
    page.goto(sheet)
    apis = page.evaluate("[isSecureContext, 'share' in navigator, 'clipboard' in navigator]")
    assert apis == [False, False, False]
    assert layout_faults(page) + violations(page) == []
    page.get_by_role("button", name="Remind Ben").click()
    expect(page.get_by_text("Copied. Paste it into a message to Ben.")).to_be_visible()
    assert layout_faults(page) + violations(page) == []
    message = (
        f"Hi Ben, a friendly reminder that {turn} is still to do. Thank you! {plain_site}{sheet}"
    )
    expect(page.get_by_role("textbox", name="The message")).to_have_value(message)
    assert paste(page) == message
    assert reminders() == 1


def test_a_share_sheet_gets_the_message_and_a_cancelled_one_counts_for_nothing(visitor, home):
    ada, ben = home
    page = visitor(ada.user)
    # Chromium on Linux has no share sheet.
    page.add_init_script(SHARE_SHEET)
    page.goto(at(ada, "turn_sheet", ben.turns.first().pk))
    page.get_by_role("button", name="Remind Ben").click()
    page.evaluate("window.isWilling = true")
    assert reminders() == 0
    page.get_by_role("button", name="Remind Ben").click()
    expect(page.get_by_text("Shared. Thank you for passing it on.")).to_be_visible()
    assert page.evaluate("localStorage.shared").endswith(page.url)
    assert reminders() == 1


def test_on_plain_http_push_is_not_offered(visitor, home, plain_site):
    _ada, ben = home
    page = visitor(ben.user, base_url=plain_site)
    page.goto(at(ben, "household"))
    expect(page.locator("#welcome").get_by_role("button")).to_have_text(
        ["In my calendar", "Not now"]
    )
    page.get_by_role("button", name="In my calendar").click()
    expect(page.get_by_text("Google Calendar and Outlook ignore it")).to_be_visible()


def test_one_tap_on_the_card_turns_push_on(visitor, home):
    _ada, ben = home
    page = visitor(ben.user, permissions=["notifications"])
    stub_subscribing(page)
    page.goto(at(ben, "household"))
    page.get_by_role("button", name="On this device").click()
    expect(page.get_by_text("This device gets push messages.")).to_be_visible()
    assert Device.objects.get().member == ben
