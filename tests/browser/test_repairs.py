"""What a repair has moved is shown where the change was made."""

from playwright.sync_api import expect

from tests.chores_site.builders import DAILY, make_household, split_round
from tests.chores_site.reading import at


def test_a_tap_on_cannot_says_who_takes_the_turns_over(visitor):
    ada, _ben = make_household({"Ada": "eD", "Ben": "De"}, {"Cook": DAILY, "Wash up": DAILY})
    split_round(ada)
    page = visitor(ada.user)
    page.goto(at(ada, "marks"))
    page.locator("label", has_text="Can’t").first.click()
    notice = page.locator("#changes")
    expect(notice).to_contain_text("takes over")
    expect(notice).to_be_in_viewport()
    notice.get_by_role("button", name="Close").click()
    expect(notice).to_be_hidden()
