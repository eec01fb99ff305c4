"""Three people in three browsers, from the landing page to a share link."""

import pytest
from playwright.sync_api import expect

from chores_site.households.models import Household
from tests.browser.checks import open_other_days

CHORES = ("Wash up", "Vacuum", "Clean the toilet", "Feed the fish")


def screens(page):
    """Collects the address of each page that this browser goes on to load."""
    seen = []
    page.on("framenavigated", lambda frame: seen.append(frame.url))
    return seen


def mark(page, easy, rate=""):
    for chore in easy:
        page.get_by_role("radiogroup", name=chore).get_by_label("Easy").check()
    page.get_by_role("button", name="Difficult").click()
    expect(page.locator("#progress")).to_have_text("4 of 4 chores marked and saved")
    page.get_by_label("How long would you do easy chores").select_option(value=rate)
    page.get_by_role("button", name="Done").click()
    expect(page.get_by_role("heading", name="Your household")).to_be_visible()


def found(page, ticked=CHORES[:3], typed="Feed the fish (twice a week)"):
    page.goto("/")
    page.get_by_role("link", name="Start a household").click()
    page.get_by_label("Username").fill("Ada")
    page.get_by_label("Password").fill("tidy-kitchen-42")
    page.get_by_role("button", name="Sign up").click()
    page.get_by_role("link", name="Choose my own").click()
    page.get_by_label("Household name").fill("Elm Street")
    for chore in ticked:
        page.get_by_label(chore).check()
    page.get_by_label("Anything else?").fill(typed)
    page.get_by_role("button", name="Start the household").click()


def join(page, link, name):
    page.goto(link)
    page.get_by_label("Your name").fill(name)
    page.get_by_role("button", name="Join and mark the chores").click()


@pytest.mark.parametrize(
    ("rates", "method", "named"),
    [
        (("", "", ""), None, "The best split"),
        (("2", "5", ""), None, "The best split"),
        (("", "", ""), "The market", "The market"),
        (("2", "5", ""), "Maximin shares", "Maximin shares"),
    ],
    ids=["common rate", "personal rates", "market", "maximin shares"],
)
def test_from_signing_up_to_a_share_link(visitor, rates, method, named):
    ada = visitor(timezone_id="Pacific/Auckland", permissions=["clipboard-read", "clipboard-write"])
    ben, sam = visitor(), visitor()
    adas_screens, bens_screens = screens(ada), screens(ben)
    found(ada)
    mark(ada, ["Wash up"], rates[0])
    assert Household.objects.get().time_zone == "Pacific/Auckland"
    ada.get_by_role("button", name="Copy").click()
    expect(ada.locator("#said")).to_have_text("Copied")
    invitation = ada.evaluate("navigator.clipboard.readText()")

    join(ben, invitation, "Ben")
    ben.get_by_role("radiogroup", name="Vacuum").get_by_label("Easy").check()
    expect(ben.locator("#progress")).to_contain_text("1 of 4")
    assert len(bens_screens) == 2
    mark(ben, ["Feed the fish"], rates[1])
    join(sam, invitation, "Sam")
    expect(ada.get_by_text("Sam has not finished marking.")).to_be_visible(timeout=15_000)
    mark(sam, ["Clean the toilet", "Wash up"], rates[2])
    expect(ada.get_by_role("heading", name="Everyone has marked")).to_be_visible(timeout=15_000)

    if method:
        ada.get_by_role("link", name="Split by another method").click()
        ada.get_by_label(method).check()
    ada.get_by_role("button", name="Split the chores").click()
    expect(ada.locator("#person-0")).to_contain_text("easy for you")
    expect(ada.locator("#method")).to_contain_text(f"Method: {named}.")
    assert len(adas_screens) == (7 if method else 6)

    ben.get_by_role("link", name="See the split").click()
    expect(ben.locator("#your-list")).to_contain_text("easy for you; difficult for Ada and Sam")
    ben.get_by_text("Check it yourself").click()
    ben.locator("#proofs .reasons summary", has_text="Ben").click()
    expect(
        ben.locator(".reasons[open]")
        .get_by_text(f"feel like {rates[1] or 3}0 min of an easy")
        .first
    ).to_be_visible()
    expect(ben.get_by_role("figure", name="What each list would feel like to you")).to_be_visible()

    stranger = visitor()
    ada.get_by_text("Share or download").click()
    ada.get_by_role("link", name="As a link").click()
    stranger.goto(ada.get_by_label("Share link").input_value())
    expect(stranger.locator("#verdict")).to_contain_text("How fair it is")
    stranger.get_by_text("How this was worked out").click()
    expect(stranger.get_by_text("No swap could help someone")).to_be_visible()
    expect(stranger.get_by_role("heading", level=3)).to_have_text(["Ada", "Ben", "Sam"])
    expect(stranger.locator("main")).not_to_contain_text("easy for")


def test_a_couple_who_both_find_cooking_easy_share_it(visitor):
    ada, ben = visitor(), visitor()
    found(ada, ["Cook dinner", "Vacuum", "Wipe the worktops"], "Polish the tuba")
    expect(ada.get_by_text("weekly · 15 min (a guess)")).to_be_visible()
    mark(ada, ["Cook dinner"])
    join(ben, ada.get_by_label("Invitation link").input_value(), "Ben")
    mark(ben, ["Cook dinner", "Vacuum", "Wipe the worktops", "Polish the tuba"])

    ada.goto(ada.url + "chores/times/")
    expect(ada.locator("#total")).to_have_text("6 h 15")
    tuba = ada.get_by_role("group", name="Common durations for Polish the tuba")
    tuba.get_by_role("button", name="45").click()
    expect(ada.locator("#total")).to_have_text("6 h 45")
    ada.get_by_role("button", name="Save").click()
    expect(ben.get_by_text("“Polish the tuba” from 15 min to 45 min")).to_be_visible()

    ada.get_by_role("button", name="Split the chores").click()
    expect(ada.locator("#proofs")).to_contain_text("Your list takes 3 h 45, and is all easy")
    expect(ada.locator("#your-list")).to_contain_text("Cook dinner × 5")
    expect(ada.get_by_role("figure", name="How long each list takes")).to_contain_text("Ben 3 h")
    expect(ada.get_by_text("Nobody would trade lists")).to_be_visible()


def test_the_same_without_javascript(visitor):
    ada, ben = visitor(java_script_enabled=False), visitor(java_script_enabled=False)
    found(ada)
    mark(ada, ["Wash up"], "4")
    expect(ada.get_by_role("button", name="Copy")).to_have_count(0)
    join(ben, ada.get_by_label("Invitation link").input_value(), "Ben")
    mark(ben, ["Vacuum"])
    ada.reload()
    ada.get_by_role("button", name="Split the chores").click()
    ada.get_by_role("link", name="Adjust by hand").click()
    ada.locator(".tile").first.click()
    ada.get_by_role("button", name="Give to Ben").click()
    ada.get_by_role("button", name="Save").click()
    expect(ada.get_by_text("Adjusted by Ada").first).to_be_visible()
    ada.get_by_role("link", name="See my turns by day").click()
    open_other_days(ada)
    ada.locator(".tick").first.click()
    expect(ada.locator(".tick[aria-pressed=true]")).to_have_count(1)


def test_a_first_visit_transfers_under_100_kb(visitor):
    page, requests = visitor(), []
    page.on("requestfinished", lambda request: requests.append(request))
    page.goto("/", wait_until="networkidle")
    sizes = [request.sizes() for request in requests]
    assert any("htmx" in request.url for request in requests)
    assert sum(size["responseBodySize"] + size["responseHeadersSize"] for size in sizes) < 100_000
