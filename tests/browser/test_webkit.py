"""The main journey in WebKit, which is every browser on an iPhone or an iPad."""

import shutil
import subprocess
from glob import glob

import pytest
from selenium import webdriver
from selenium.common.exceptions import WebDriverException
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait
from selenium.webdriver.webkitgtk.service import Service

from chores_site.households.models import Mark
from chores_site.rounds.models import Turn
from tests.chores_site.builders import PASSWORD

MISSING = "Needs WebKit: apt-get install webkit2gtk-driver xvfb"


@pytest.fixture
def display():
    if not shutil.which("Xvfb"):
        pytest.skip(MISSING)
    # It takes a display that is free, and prints its number.
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1024x900x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


@pytest.fixture
def webkit(display, live_server, monkeypatch):
    driver, browsers = shutil.which("WebKitWebDriver"), glob("/usr/lib/*/webkit2gtk-*/MiniBrowser")  # noqa: PTH207
    if not driver or not browsers:
        pytest.skip(MISSING)
    monkeypatch.setenv("DISPLAY", display)
    options = webdriver.WebKitGTKOptions()
    options.binary_location = browsers[0]
    options.add_argument("--automation")
    browser = webdriver.WebKitGTK(options=options, service=Service(driver))
    browser.get(live_server.url)
    yield Visit(browser)
    browser.quit()


class Visit:
    def __init__(self, browser):
        self.browser = browser

    def until(self, condition):
        wait = WebDriverWait(self.browser, 20, 0.1, ignored_exceptions=[WebDriverException])
        return wait.until(lambda _browser: condition())

    def find(self, selector):
        return self.until(lambda: self.browser.find_element(By.CSS_SELECTOR, selector))

    def press(self, selector):
        """With the keyboard: under Xvfb, WebKit's driver does not deliver clicks reliably."""
        self.find(selector).send_keys(Keys.ENTER)

    def reads(self, words):
        self.until(lambda: words in self.find("main").text)


def test_from_signing_up_to_a_ticked_turn(webkit, live_server):
    webkit.browser.get(f"{live_server.url}/accounts/signup/")
    webkit.find("#id_username").send_keys("ada")
    webkit.find("#id_password1").send_keys(PASSWORD)
    webkit.press("main button.primary")
    webkit.find("#id_typed").send_keys("Wash up, daily")
    webkit.find("#id_name").send_keys("Elm Street")
    webkit.press("main button.primary")
    webkit.press("#rest-easy")
    webkit.until(Mark.objects.exists)
    webkit.browser.get(webkit.browser.current_url.replace("marks/", "rounds/new/"))
    webkit.press("#split")
    webkit.reads("Your list")
    webkit.press(".tabs a")
    webkit.reads("20 min left")
    webkit.press("#today .tick")
    webkit.reads("All done for today")
    assert Turn.objects.exclude(done_at=None).count() == 1
    webkit.press("#today .more")
    webkit.press("[name=undo]")
    webkit.reads("20 min left")
