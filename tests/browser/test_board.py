"""The board of a flat of five on a Saturday, and the frame that it shares on a laptop."""

from datetime import UTC, datetime, timedelta

import time_machine
from playwright.sync_api import expect

from tests.browser.checks import large_text_faults, layout_faults, violations
from tests.browser.homes import COUPLE, make_home
from tests.chores_site.reading import at

FLAT = ["Priya", "Alexander", "Alexandra", "Kim", "Tomás"]


def test_a_flats_board_opens_on_today_and_fits_every_screen(visitor, monkeypatch):
    monkeypatch.setattr("allocator.splitting.SEARCH_SECONDS", 0)
    with time_machine.travel(datetime(2027, 3, 1, 12, tzinfo=UTC)) as traveller:
        priya, *_others = make_home(FLAT, COUPLE)
        traveller.shift(timedelta(5))

        plain = visitor(priya.user, java_script_enabled=False)
        plain.goto(at(priya, "board"))
        expect(plain.locator("td.today .chip").first).to_be_in_viewport(ratio=1)
        plain.get_by_role("link", name="By member").click()
        expect(plain.locator(".day.today")).to_be_in_viewport(ratio=1)
        plain.get_by_role("link", name="left undone").click()
        expect(plain.locator(".chip.lapsed").first).to_be_in_viewport()

        page = visitor(priya.user)
        for by in ("chore", "member"):
            page.set_viewport_size({"width": 375, "height": 740})
            page.goto(at(priya, "board") + f"?by={by}")
            assert layout_faults(page) + violations(page) == []
            page.evaluate("document.documentElement.style.fontSize = '200%'")
            assert large_text_faults(page) == []

        page.set_viewport_size({"width": 1280, "height": 800})
        frames = set()
        for name in ("board", "progress", "household", "my_turns"):
            page.goto(at(priya, name))
            for part in (".top", "main"):
                box = page.locator(part).bounding_box()
                frames.add((box["x"], box["width"]))
        assert len(frames) == 1
        today, later = (page.locator(part).bounding_box() for part in ("#today", "#later"))
        assert later["x"] > today["x"] + today["width"]
