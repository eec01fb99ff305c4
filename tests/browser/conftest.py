"""Real Chromium against a live server. Any message in a browser's console fails the test."""

import os
import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

PHONE = {"width": 375, "height": 740}
# Each new window loads its address bar's pop-ups as pages, which costs more than most of ours.
UNUSED_FEATURES = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup"]
# Chromium finds the test server under this name too. Unlike localhost, it is no secure origin.
PLAIN_HOST = "chores.test"


def launch(playwright, path):
    """Launch Chromium without UNUSED_FEATURES.

    Chromium reads only its last `--disable-features`, so a first launch finds out Playwright's.
    """
    probe = playwright.chromium.launch(executable_path=path)
    command_line = probe.new_browser_cdp_session().send("SystemInfo.getInfo")["commandLine"]
    probe.close()
    disabled = re.findall(r"--disable-features=(\S+)", command_line) + UNUSED_FEATURES
    switch = "--disable-features=" + ",".join(disabled)
    mapping = f"--host-resolver-rules=MAP {PLAIN_HOST} 127.0.0.1"
    return playwright.chromium.launch(executable_path=path, args=[switch, mapping])


@pytest.fixture(scope="package")
def chromium():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("No Chromium: `apt install chromium`, or give its path in CHROMIUM.")
    # Playwright keeps an event loop in this thread, which Django would take for async code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        browser = launch(playwright, path)
        yield browser
        browser.close()


@pytest.fixture
def console():
    """What the browsers have logged. A test that provokes a message takes it out again."""
    messages = []
    yield messages
    assert messages == []


@pytest.fixture
def visitor(chromium, live_server, console, client):
    """Opens a page in a browser of its own: `visitor()`, or `visitor(user)` signed in.

    Further keywords go to Playwright's `new_context`.
    """
    contexts = []

    def new_visitor(user=None, **options):
        context = chromium.new_context(
            **{"base_url": live_server.url, "viewport": PHONE, "locale": "en-GB"} | options
        )
        context.set_default_timeout(15_000)
        contexts.append(context)
        if user:
            client.cookies.clear()
            client.force_login(user)
            session = client.cookies["sessionid"].value
            url = options.get("base_url", live_server.url)
            context.add_cookies([{"name": "sessionid", "value": session, "url": url}])
        page = context.new_page()
        page.on("console", lambda message: console.append(message.text))
        page.on("pageerror", lambda error: console.append(str(error)))
        return page

    yield new_visitor
    for context in contexts:
        context.close()
