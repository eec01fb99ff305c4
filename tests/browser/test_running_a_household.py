"""Editing in place, adjusting and ticking off, mostly by keyboard; and the printed sheet."""

import re

import pytest
from playwright.sync_api import expect

from allocator.frequency import Frequency
from chores_site.households.starters import starter_chores
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import at
from tests.chores_site.scenes import crowd, make_scene


def press(locator):
    locator.focus()
    locator.page.keyboard.press("Enter")


def test_chores_are_added_edited_and_removed_in_place(visitor, console):
    ada, *_ = make_household()
    page = visitor(ada.user)
    page.goto(at(ada, "chores"))
    name = page.get_by_role("form", name="Add a chore").get_by_label("Chore", exact=True)
    name.fill("bins")
    name.press("Enter")
    expect(page.get_by_role("alert").first).to_have_text("“Bins” is already on the list.")
    expect(name).to_have_value("bins")
    assert "422" in console.pop()
    name.fill("Dust")
    name.press("Enter")
    expect(page.locator("#said")).to_have_text("Added “Dust”.")
    expect(name).to_be_focused()

    press(page.get_by_role("link", name="Edit Dust"))
    form = page.get_by_role("form", name="Edit Dust")
    expect(form.get_by_label("Chore", exact=True)).to_be_focused()
    expect(form.get_by_label("Tue").first).to_be_hidden()
    form.get_by_label("How often").select_option("weekdays")
    form.get_by_label("Tue").first.check()
    press(form.get_by_role("button", name="Save"))
    expect(page.get_by_role("link", name="Edit Dust")).to_be_focused()
    assert ada.household.chores.get(name="Dust").frequency.weekdays == (1,)

    page.keyboard.press("Enter")
    press(form.get_by_role("link", name="Cancel"))
    expect(page.get_by_role("link", name="Edit Dust")).to_be_focused()
    page.keyboard.press("Enter")
    press(form.get_by_role("button", name="Remove"))
    expect(page.get_by_role("button", name="Undo")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#said")).to_have_text("“Dust” is back.")


def test_adjusting_by_keyboard(visitor):
    scene = make_scene()
    page = visitor(scene.admin.user)
    page.goto(scene.url("adjust"))
    press(page.get_by_role("button", name="Cook dinner").first)
    expect(page.locator("#said")).to_contain_text("Picked Cook dinner.")
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Give to Ben")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#said")).to_contain_text("Heavier for Ben: from 7 to 10 points.")
    expect(page.locator(".tile.moved")).to_be_focused()
    press(page.get_by_role("button", name="Save"))
    page.get_by_role("button", name="Restore the computed split").click()
    expect(page.get_by_text("The computed split is back.")).to_be_visible()


def test_ticking_off_and_undoing_keep_the_focus(visitor):
    scene = make_scene()
    page = visitor(scene.guest.user)
    page.goto("/")
    tick = page.locator(".tick").first
    tick.focus()
    for pressed, said in (("true", "Done: "), ("false", "Open again: ")):
        # Any sooner, it would be a double tap.
        page.wait_for_timeout(450)
        page.keyboard.press("Space")
        expect(page.locator("#said")).to_contain_text(said)
        expect(tick).to_have_attribute("aria-pressed", pressed)
        expect(tick).to_be_focused()
        assert scene.round.turns.exclude(done_at=None).count() == (pressed == "true")


def test_split_shows_that_it_is_working_and_is_sent_once(visitor):
    ada, *_ = make_household()
    page, sent = visitor(ada.user), []
    page.goto(at(ada, "household"))
    # 204 leaves the browser on the page, as a long search does.
    page.route("**/rounds/new/", lambda route: (sent.append(1), route.fulfill(status=204)))
    for _ in range(2):
        page.locator("#split").click()
        expect(page.locator("#split")).to_have_text("Working out the split…")
    page.reload()
    assert sent == [1]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
@pytest.mark.parametrize(("people", "weeks"), [(2, 1), (4, 1), (4, 2), (3, 4), (12, 1)])
def test_the_fridge_sheet_is_one_page(visitor, people, weeks, paper):
    chores = {chore.name: chore.frequency for chore in starter_chores()}
    ada, *_ = make_household(crowd(people, 30)[0], chores, round_weeks=weeks)
    page = visitor(ada.user)
    page.goto(at(ada, "print", split_round(ada, method="mms").round.pk))
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1


def test_a_favour_from_the_board_to_the_split_that_pays_it_back(visitor):
    ada, ben = make_household({"Ada": "e", "Ben": "e"}, {"Cook": Frequency(6)}, minutes=[45])
    split_round(ada)
    hers, his = visitor(ada.user), visitor(ben.user)
    hers.goto(at(ada, "board"))
    hers.locator(f"a[href^='{at(ada, 'turn_sheet', ben.turns.first().pk)}']").click()
    hers.get_by_role("button", name="I did this").click()
    his.goto(at(ben, "my_turns"))
    expect(his.get_by_text(re.compile(r"Ada did Cook .* for you."))).to_be_visible()
    his.get_by_role("link", name="Progress").click()
    expect(his.locator(f"#balance-{ben.pk}")).to_contain_text("45 min behind")

    hers.goto(at(ada, "split"))
    hers.get_by_role("button", name="Split the").click()
    expect(hers.locator("#your-list")).to_contain_text(
        "This split counts 45 min that you were ahead."
    )
    expect(hers.locator("#your-list")).to_contain_text("Cook × 2")
    his.reload()
    expect(his.get_by_text("No favours are waiting to be paid back.")).to_be_visible()
