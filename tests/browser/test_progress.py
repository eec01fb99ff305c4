"""Progress and the board in a flat of five, in week four, with one member who does nothing."""

import time_machine
from playwright.sync_api import expect

from tests.browser.checks import layout_faults, violations
from tests.chores_site.reading import at
from tests.chores_site.rounds.living import MONDAY, Clock, do_for, live_until
from tests.chores_site.rounds.progress.flat import live_in_a_flat


def test_progress_is_short_and_unfolds_without_javascript(visitor):
    with time_machine.travel(0) as traveller:
        clock = Clock(traveller)
        clock.set(MONDAY)
        ada, ben, priya, kim, _tomas = live_in_a_flat(clock, 23)
        # One favour before next week is split and one after, so that the balance has most to say.
        do_for(ben, priya.turns.filter(done_at=None).first())
        live_until(clock, 26)
        do_for(priya, ben.turns.filter(done_at=None).first())
        page = visitor(ada.user)
        page.goto(at(ada, "board"))
        expect(page.locator("#earlier")).to_contain_text("Clean the oven")
        assert layout_faults(page) + violations(page) == []
        page.get_by_role("link", name="Progress").click()
        expect(page.locator("#late")).to_contain_text("never done")
        expect(page.locator("#paying-back")).to_contain_text("split already")
        assert page.evaluate("document.documentElement.scrollHeight") <= 1200
        page.evaluate("document.querySelectorAll('details').forEach(el => el.open = true)")
        assert layout_faults(page) + violations(page) == []

        plain = visitor(ada.user, java_script_enabled=False)
        plain.goto(at(ada, "progress"))
        plain.locator("#period summary").click()
        plain.get_by_label("Last day").fill("2027-03-07")
        plain.get_by_role("button", name="Show these days").click()
        kims = plain.locator(f"#work-{kim.pk}")
        kims.locator("summary").click()
        shower = kims.get_by_role("listitem").filter(has_text="Clean the shower")
        expect(shower).to_be_visible()
        expect(shower).to_contain_text("0 min done · 20 min planned")
