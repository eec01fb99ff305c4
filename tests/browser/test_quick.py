import pytest
from playwright.sync_api import expect

from tests.chores_site.builders import PASSWORD, make_user

from .checks import layout_faults, violations


def card(page, name):
    return page.locator(".card.member", has=page.get_by_role("heading", name=name))


def test_from_an_empty_page_to_a_link(visitor):
    page = visitor()
    page.goto("/")
    page.get_by_role("link", name="Quick split").click()
    people, items = page.get_by_label("People", exact=True), page.get_by_label("Chores or things")
    people.fill("Ada, Ben")
    items.fill("Mop x2\nBins x2")
    mop = page.get_by_role("checkbox", name="Mop for Ada")
    expect(mop).to_be_visible()
    expect(items).to_be_focused()

    page.get_by_role("checkbox", name="Bins for Ben").check()
    mop.press("Space")
    expect(card(page, "Ada")).to_contain_text("Mop × 2 easy for Ada")
    expect(mop).to_be_focused()
    expect(page.locator("#said")).to_contain_text("The split is updated")

    people.fill("Ada, Ben, ada")
    expect(page.locator("#id_people_error")).to_contain_text("is here twice")
    assert violations(page) == []
    people.fill("Ada, Ben, نور, 🦊, Maximiliana Featherstonehaugh-Smythe, Mo")
    expect(page.get_by_role("checkbox")).to_have_count(12)
    expect(mop).to_be_checked()
    for summary in ("Paste or upload a sheet", "Rates", "Ranking and method"):
        page.get_by_text(summary, exact=True).click()
    assert violations(page) + layout_faults(page) == []

    page.get_by_label("Things that people want").check()
    page.get_by_label("Rank in tiers").check()
    page.get_by_label("Bins for Ben: tier").select_option("1")
    expect(page.locator("#result")).to_contain_text("Ben’s tier")
    assert violations(page) + layout_faults(page) == []

    page.get_by_role("button", name="Keep this split").click()
    link = page.get_by_label("Link to this split").input_value()
    assert violations(page) + layout_faults(page) == []
    other = visitor()
    other.goto(link)
    assert other.locator(".cards").inner_text() == page.locator(".cards").inner_text()


def test_a_reload_loses_nothing(visitor):
    page = visitor()
    page.goto("/quick/")
    page.get_by_label("Things that people want").check()
    page.get_by_label("People", exact=True).fill("Ada and Ben")
    page.get_by_label("Chores or things").fill("Piano\nSofa")
    page.get_by_role("checkbox", name="Piano for Ben").check()
    expect(card(page, "Ben")).to_contain_text("Piano precious to Ben")
    page.reload()
    expect(page.get_by_role("checkbox", name="Piano for Ben")).to_be_checked()
    expect(card(page, "Ben")).to_contain_text("Piano precious to Ben")
    expect(page.get_by_label("People", exact=True)).to_have_value("Ada and Ben")


def test_without_javascript(visitor):
    page = visitor(java_script_enabled=False)
    page.goto("/quick/")
    page.get_by_label("People", exact=True).fill("Ada, Ben")
    page.get_by_label("Chores or things").fill("Mop\nBins")
    page.get_by_role("button", name="Draw the grid").click()
    page.get_by_role("checkbox", name="Mop for Ben").check()
    page.get_by_role("checkbox", name="Bins for Ada").check()
    page.get_by_role("button", name="Update the split").click()
    expect(card(page, "Ben")).to_contain_text("Mop easy for Ben")


@pytest.mark.parametrize("has_javascript", [True, False])
def test_the_example_is_not_offered_once_something_is_typed(visitor, has_javascript):
    page = visitor(java_script_enabled=has_javascript)
    page.goto("/quick/")
    example = page.get_by_text("Start from an example")
    page.get_by_text("Paste or upload a sheet").click()
    for field in page.locator("textarea").all():
        expect(example).to_be_visible()
        field.fill("Mop")
        expect(example).to_be_hidden()
        field.fill("")


def test_signing_in_loses_nothing(visitor):
    user, page = make_user(), visitor()
    page.goto("/quick/")
    page.get_by_label("People", exact=True).fill("Ada, Ben")
    page.get_by_label("Chores or things").fill("Mop\nBins")
    page.get_by_role("checkbox", name="Mop for Ben").check()
    expect(card(page, "Ben")).to_contain_text("Mop easy for Ben")
    page.get_by_role("link", name="Sign in").click()
    page.get_by_label("Username").fill(user.username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("checkbox", name="Mop for Ben")).to_be_checked()


def test_no_person_is_out_of_sight_in_the_grid(visitor):
    page = visitor()
    page.goto("/quick/?example")
    names = [
        "Ada",
        "Ben",
        "Mo",
        "Kimberley",
        "Lee",
        "Noor",
        "Olivia",
        "Pat",
        "Quinn",
        "Raj",
        "Sam",
        "Theodora",
    ]
    for count in (3, 4, 5, 6, 12):
        page.get_by_label("People", exact=True).fill(", ".join(names[:count]))
        expect(page.locator("#grid").get_by_role("checkbox")).to_have_count(4 * count)
        for width in (375, 768, 960, 1280):
            page.set_viewport_size({"width": width, "height": 800})
            hidden = page.locator("#grid .scroller").evaluate("e => e.scrollWidth - e.clientWidth")
            assert hidden == 0, (count, width)
