import pytest
from playwright.sync_api import expect

from chores_site.households.models import Chore
from chores_site.households.services import chores
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import at
from tests.chores_site.scenes import crowd


@pytest.fixture
def ben(live_server, transactional_db):
    return make_household({"Ada": "", "Ben": ""}, crowd(0, 30)[1])[1]


@pytest.fixture
def page(visitor, ben):
    page = visitor(ben.user)
    page.goto(at(ben, "marks"))
    return page


def choice(page, number, label):
    return page.get_by_role("radiogroup", name=f"Chore {number}", exact=True).get_by_label(label)


def saved(member):
    return dict(member.marks.values_list("chore__name", "value"))


def test_a_mark_by_keyboard_is_saved_and_announced_and_nothing_jumps(page, ben):
    choice(page, 20, "Easy").focus()
    before = choice(page, 20, "Easy").bounding_box()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#said")).to_have_text("1 of 30 chores marked and saved")
    expect(choice(page, 20, "Difficult")).to_be_focused()
    assert choice(page, 20, "Easy").bounding_box() == before
    assert saved(ben) == {"Chore 20": "difficult"}


def test_quick_taps_all_arrive_and_the_last_one_counts(page, ben):
    taps = [(n, "easy") for n in range(10)] + [(0, "difficult"), (0, "cannot"), (10, "easy")]
    page.evaluate(
        """taps => taps.forEach(([n, value]) =>
             document.querySelectorAll(`.mark [value=${value}]`)[n].click())""",
        taps,
    )
    expect(page.locator("#progress")).to_contain_text("11 of 30")
    assert saved(ben) == {f"Chore {n}": value for n, value in taps}


@pytest.mark.parametrize("fault", ["offline", "server"])
def test_a_failed_save_shows_holds_the_page_and_can_be_retried(page, ben, console, fault):
    page.route("**/marks/*/", lambda r: r.abort() if fault == "offline" else r.fulfill(status=500))
    choice(page, 3, "Easy").check()
    expect(page.locator(".failed")).to_contain_text("Not saved.")
    with page.expect_event("dialog") as asked:
        page.evaluate("setTimeout(() => location.reload())")
    asked.value.dismiss()
    assert saved(ben) == {}
    console.clear()
    page.unroute("**/marks/*/")
    page.get_by_role("button", name="Try again").click()
    expect(page.locator("#progress")).to_contain_text("1 of 30")
    expect(page.locator(".failed")).to_have_count(0)
    assert saved(ben) == {"Chore 3": "easy"}


def test_an_expired_sign_in_leads_to_the_sign_in_page(page, ben):
    page.context.clear_cookies(name="sessionid")
    choice(page, 0, "Easy").click()
    page.wait_for_url(f"**/accounts/login/?next={at(ben, 'marks')}")
    expect(page.get_by_role("heading", level=1)).to_have_text("Sign in")


def test_a_bad_rate_is_refused_in_place_and_enter_marks_nothing(page, ben):
    rate = page.get_by_label("One difficult chore is as bad as")
    rate.fill("2.5")
    rate.blur()
    expect(page.locator("#rate-status")).to_contain_text("whole number from 2 to 10")
    rate.fill("6")
    rate.press("Enter")
    page.wait_for_url(f"**{at(ben, 'household')}")
    ben.refresh_from_db()
    assert (ben.rate, saved(ben)) == (6, {})


def test_marking_the_rest_keeps_the_place_and_a_new_chore_stands_out(page, ben):
    button = page.get_by_role("button", name="Easy")
    button.focus()
    before = button.bounding_box()
    page.keyboard.press("Enter")
    expect(page.locator("#said")).to_contain_text("30 of 30")
    expect(button).to_be_focused()
    assert button.bounding_box() == before
    admin = ben.household.members.get(is_admin=True)
    split_round(admin, method="mms")
    chores.add_missing([Chore(name="Dust")], by=admin)
    page.reload()
    expect(page.locator(".mark:has(.unmarked:visible)")).to_contain_text(["Dust"])
    expect(page.locator(".unmarked:visible")).to_have_count(1)


def test_two_tabs_and_the_back_button_lose_nothing(page, ben):
    choice(page, 0, "Easy").check()
    expect(page.locator("#progress")).to_contain_text("1 of 30")
    other = page.context.new_page()
    other.goto(page.url)
    with other.expect_response("**/marks/*/"):
        choice(other, 0, "Can’t").check()
    page.get_by_role("button", name="Done").click()
    page.wait_for_url(f"**{at(ben, 'household')}")
    assert saved(ben) == {"Chore 0": "cannot"}
    page.go_back()
    expect(choice(page, 0, "Can’t")).to_be_checked()
