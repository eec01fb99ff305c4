"""The first minutes: from the start page, or from a quick split, to a household."""

from playwright.sync_api import expect

from tests.browser.checks import large_text_faults, layout_faults, violations
from tests.chores_site.builders import PASSWORD, make_user


class Effort:
    """Counts one visitor's page loads and taps. Typing into a field is one tap."""

    def __init__(self, page):
        self.page, self.loads, self.taps = page, 0, 0
        page.on("framenavigated", self._count_load)

    def _count_load(self, frame):
        self.loads += 1

    def tap(self, locator):
        self.taps += 1
        locator.click()

    def press(self, role, name):
        self.tap(self.page.get_by_role(role, name=name))

    def type(self, label, text):
        self.taps += 1
        self.page.get_by_label(label).fill(text)

    def mark(self, *easy):
        for chore in easy:
            self.tap(self.page.get_by_role("radiogroup", name=chore).get_by_label("Easy"))
        self.press("button", "Difficult")
        expect(self.page.locator("#progress")).to_contain_text("14 of 14")
        self.press("button", "Done")
        expect(self.page.get_by_role("heading", name="Your household")).to_be_visible()


def test_from_the_start_page_to_a_ticked_turn(visitor):
    ada, ben = Effort(visitor()), Effort(visitor())
    ada.page.goto("/")
    ada.press("link", "Start a household")
    ada.type("Username", "Ada")
    ada.type("Password", PASSWORD)
    ada.press("button", "Sign up")
    ada.press("link", "A family")
    expect(ada.page.get_by_label("Put the children to bed")).to_be_checked()
    ada.type("Household name", "Elm Street")
    ada.press("button", "Start the household")
    ada.mark("Cook dinner", "Food shopping", "Plan the meals")
    ada.press("button", "Copy")

    ben.page.goto(ada.page.get_by_label("Invitation link").input_value())
    ben.type("Your name", "Ben")
    ben.press("button", "Join and mark the chores")
    ben.mark("Wash up", "Vacuum", "Do the laundry")

    ada.press("button", "Split the chores")
    ada.press("link", "See my turns by day")
    tick = ada.page.locator(".tick").first
    tick.wait_for(state="attached")
    if not tick.is_visible():
        # The split has given her no turn today.
        ada.tap(ada.page.locator("#later summary").first)
    ada.tap(tick)
    expect(ada.page.locator(".tick[aria-pressed=true]")).to_have_count(1)
    assert ada.loads == 7
    assert ada.taps in (16, 17)
    assert (ben.loads, ben.taps) == (3, 7)


def test_each_kind_of_home_is_a_short_form_that_keeps_what_was_typed(visitor):
    page = visitor(make_user())
    page.goto("/h/new/")
    page.get_by_label("Household name").fill("Elm Street")
    for name in ("A flat-share", "A couple", "A family"):
        link = page.get_by_role("link", name=name)
        link.press("Enter")
        expect(link).to_have_attribute("aria-current", "true")
        expect(link).to_be_focused()
        assert page.evaluate("document.documentElement.scrollHeight") < 1900
    expect(page.get_by_label("Household name")).to_have_value("Elm Street")
    page.get_by_text("More chores").click()
    assert violations(page) + layout_faults(page) == []
    page.set_viewport_size({"width": 320, "height": 640})
    page.evaluate("document.documentElement.style.fontSize = '200%'")
    assert large_text_faults(page) == []


def test_a_quick_split_becomes_a_household_whose_people_claim_their_names(visitor):
    user = make_user()
    ada, ben = visitor(java_script_enabled=False), visitor(java_script_enabled=False)
    ada.goto("/quick/?example")
    ada.get_by_role("button", name="Make it a household").click()
    ada.get_by_role("link", name="Sign in").click()
    ada.get_by_label("Username").fill(user.username)
    ada.get_by_label("Password").fill(PASSWORD)
    ada.get_by_role("button", name="Sign in").click()
    ada.get_by_label("Household name").fill("Elm Street")
    ada.get_by_role("button", name="Start the household").click()

    ben.goto(ada.get_by_label("Invitation link").input_value())
    ben.get_by_role("button", name="I am Ben").click()
    expect(ben.get_by_role("radiogroup", name="Bins").get_by_label("Easy")).to_be_checked()

    ada.reload()
    expect(ada.get_by_text("Still to join: Mo.")).to_be_visible()
    ada.get_by_role("link", name="Edit Mo").click()
    ada.get_by_role("button", name="They have no device").click()
    expect(ada.get_by_role("listitem").filter(has_text="Edit Mo")).to_contain_text("no device")
