"""What has to be in view, and where."""

import io
import json

from django.core.management import call_command
from playwright.sync_api import expect

from chores_site.households.models import Member
from tests.chores_site.reading import at
from tests.chores_site.scenes import crowd, make_scene


def test_the_demos_result_is_short_and_in_order(visitor):
    printed = io.StringIO()
    call_command("demo", "--json", stdout=printed)
    admin = Member.objects.get(user__username=json.loads(printed.getvalue())["username"])
    page = visitor(admin.user)
    page.goto(at(admin, "nearest_split"))
    parts = ("#verdict", "#your-list", "#actions", "#proofs")
    tops = [page.locator(part).bounding_box()["y"] for part in parts]
    assert tops == sorted(tops)
    assert page.evaluate("document.documentElement.scrollHeight") <= 1400


def test_adjusting_on_a_phone_leaves_the_turns_and_save_in_view(visitor):
    scene = make_scene()
    page = visitor(scene.admin.user)
    page.goto(scene.url("adjust"))
    page.get_by_role("button", name="Cook dinner").first.click()
    page.get_by_role("button", name="Give to Ben").click()
    expect(page.locator(".tile.moved")).to_be_visible()
    panel = page.locator("#verdicts")
    assert panel.bounding_box()["height"] < page.viewport_size["height"] / 6
    panel.locator("summary").click()
    expect(panel.get_by_text("Heavier for Ben")).to_be_in_viewport()
    expect(page.get_by_role("button", name="Save")).to_be_in_viewport(ratio=1)


def test_four_tabs_are_under_the_thumb(visitor):
    scene = make_scene()
    page = visitor(scene.guest.user)
    page.goto(scene.url("marks"))
    tabs = page.get_by_role("navigation", name="Household")
    expect(tabs.get_by_role("link")).to_contain_text(["My turns", "Board", "Split", "Household"])
    box = tabs.bounding_box()
    assert box["y"] + box["height"] == page.viewport_size["height"]


def test_the_board_hides_none_of_twelve_members_on_a_desktop(visitor):
    scene = make_scene(*crowd(12, 40))
    page = visitor(scene.admin.user, viewport={"width": 1280, "height": 800})
    page.goto(scene.url("board"))
    boxes = [cell.bounding_box() for cell in page.locator(".totals li, .chip").all()]
    assert len(boxes) == 12 + scene.round.turns.count()
    assert all(0 <= box["x"] <= 1280 - box["width"] for box in boxes)


def test_a_large_household_loads_detail_when_it_is_opened(visitor):
    scene = make_scene(*crowd(8, 120))
    page = visitor(scene.admin.user)
    page.goto(scene.url("round"))
    page.get_by_text("Check it yourself").click()
    person = page.locator("#person-3")
    expect(person.locator(".list")).to_have_count(0)
    person.locator("summary").click()
    expect(person.locator(".list")).to_be_visible()

    page.goto(scene.url("board") + "?by=member")
    day = page.locator(".day").last
    expect(day.locator(".chip")).to_have_count(0)
    day.get_by_role("link", name="Show this day’s turns").click()
    expect(day.locator(".chip")).to_have_count(
        scene.round.turns.filter(day=scene.round.ends_on).count()
    )
