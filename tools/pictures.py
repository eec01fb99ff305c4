"""`make pictures`: renew the README's pictures from the example household, in Chromium."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

DOCS = Path(__file__).parents[1] / "docs"
FAIRCHORES = Path(sys.executable).with_name("fairchores")
PHONE = ViewportSize(width=375, height=740)
LAPTOP = ViewportSize(width=1280, height=830)
# Under the household's address: marking, the split and today's turns.
PHONE_PAGES = ("marks/", "split/", "turns/")
SIDE_BY_SIDE = """
<style>
  body { display: flex; gap: 24px; width: max-content; margin: 0 }
  img { border: 1px solid #b9b2a6; border-radius: 16px }
</style>
"""


def main() -> None:
    chromium = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if chromium is None:
        sys.exit("No Chromium: `apt install chromium`, or give its path in CHROMIUM.")
    with example_site() as sign_in_url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(locale="en-GB")
        household_url = sign_in(page, sign_in_url)
        screens = [photograph(page, household_url + path, PHONE) for path in PHONE_PAGES]
        save(browser, screens, DOCS / "phone.png")
        save(browser, [photograph(page, household_url + "board/", LAPTOP)], DOCS / "board.png")


@contextmanager
def example_site() -> Iterator[str]:
    """Serve the example household from a temporary folder, and yield the link that signs in."""
    with tempfile.TemporaryDirectory() as folder:
        environment = {"PATH": os.environ["PATH"], "FAIRCHORES_DATA_DIR": folder}
        serve = [str(FAIRCHORES), "serve", "--port", "0"]
        with subprocess.Popen(serve, env=environment, stdout=subprocess.PIPE) as server:
            try:
                # Once the site has printed its address, the demo's links lead there.
                assert server.stdout is not None
                if not server.stdout.readline():
                    sys.exit("The site did not start.")
                demo = [str(FAIRCHORES), "demo", "--weeks", "8", "--json"]
                yield json.loads(subprocess.check_output(demo, env=environment))["sign_in_url"]
            finally:
                server.terminate()


def sign_in(page: Page, link: str) -> str:
    """Sign in by a personal link, and return the household's address."""
    page.goto(link)
    page.get_by_role("button", name="That’s me").click()
    page.wait_for_url("**/turns/")
    return page.url.removesuffix("turns/")


def photograph(page: Page, url: str, size: ViewportSize) -> bytes:
    page.set_viewport_size(size)
    page.goto(url)
    return page.screenshot(animations="disabled")


def save(browser: Browser, screens: list[bytes], file: Path) -> None:
    """Frame the screens, and save them side by side."""
    images = [f'<img src="data:image/png;base64,{b64encode(png).decode()}">' for png in screens]
    page = browser.new_page()
    page.set_content("<!doctype html>" + SIDE_BY_SIDE + "".join(images))
    page.locator("body").screenshot(path=file, omit_background=True)
    print(f"docs/{file.name}: {file.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
