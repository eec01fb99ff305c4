"""Each control that saves in place, on a slow line and on a dropped one."""

import re

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from allocator.frequency import Frequency
from tests.browser.checks import open_other_days
from tests.browser.test_installed import wait_until
from tests.chores_site.builders import make_household
from tests.chores_site.reading import at
from tests.chores_site.scenes import make_scene


class Line:
    def __init__(self, page, kind, console):
        self.page, self.kind, self.console = page, kind, console

    def __enter__(self):
        if self.kind == "dropped":
            self.page.context.set_offline(True)
            return
        session = self.page.context.new_cdp_session(self.page)
        session.send("Network.enable")
        speed = {"latency": 300, "downloadThroughput": -1, "uploadThroughput": -1}
        session.send("Network.emulateNetworkConditions", {"offline": False, **speed})

    def __exit__(self, *error):
        if self.kind == "dropped" and not any(error):
            expect(self.page.locator(".failed").first).to_be_visible()
            self.page.context.set_offline(False)
        expect(self.page.locator(".sending, .failed")).to_have_count(0, timeout=15_000)
        self.console[:] = [text for text in self.console if "INTERNET_DISCONNECTED" not in text]


@pytest.fixture(params=["slow", "dropped"])
def bad_line(request, console):
    """Inside the block the line is bad. After it, everything has been sent."""
    return lambda page: Line(page, request.param, console)


def test_chores_typed_one_after_another_all_arrive_whole(visitor, bad_line):
    ada, *_ = make_household(chore_list={})
    page = visitor(ada.user)
    page.goto(at(ada, "chores"))
    name = page.get_by_role("form", name="Add a chore").get_by_label("Chore", exact=True)
    name.focus()
    with bad_line(page):
        page.keyboard.type("Mop\nDust\nWater plants\nIron", delay=40)
        expect(page.locator("main")).to_contain_text("Water plants")
    assert [c.name for c in ada.household.chores.all()] == ["Mop", "Dust", "Water plants"]
    expect(name).to_have_value("Iron")


@pytest.mark.parametrize("where", ["my_turns", "kitchen"])
def test_ticks_show_at_once_and_a_double_tap_is_one(visitor, bad_line, where):
    scene = make_scene(
        {"Ada": "ee", "Ben": "ee", "Sam": "ee"},
        {"Cook": Frequency(3, 1, "day"), "Wash up": Frequency(3, 1, "day")},
    )
    page = visitor(scene.guest.user)
    page.goto(scene.url(where))
    open_other_days(page)
    ticks = page.locator(".tick:visible")
    wanted = {ticks.nth(n).get_attribute("id") for n in (0, 1)}
    with bad_line(page):
        ticks.nth(0).dblclick()
        assert ticks.nth(0).get_attribute("aria-pressed") == "true"
        ticks.nth(1).click()
    assert {f"tick-{t.pk}" for t in scene.round.turns.exclude(done_at=None)} == wanted
    expect(page.get_by_role("button", pressed=True)).to_have_count(2)


def test_a_tick_that_is_refused_is_taken_back_with_the_reason(visitor, console):
    scene = make_scene()
    page = visitor(scene.guest.user)
    page.goto(scene.url("my_turns"))
    scene.guest.turns.update(holder=scene.admin, planned_for=scene.admin)
    open_other_days(page)
    page.locator(".tick").first.click()
    expect(page.locator("#toast")).to_contain_text("has moved to")
    expect(page.get_by_role("button", pressed=True)).to_have_count(0)
    console.clear()


def test_taps_in_adjust_build_on_each_other(visitor, bad_line):
    scene = make_scene()
    page = visitor(scene.admin.user)
    page.goto(scene.url("adjust"))
    mine, theirs = (
        page.locator(f"#column-{member.pk} .tile").first for member in (scene.admin, scene.guest)
    )
    given, taken = mine.get_attribute("value"), theirs.get_attribute("value")
    with bad_line(page):
        mine.click()
        theirs.click()
    expect(page.locator(".tile.moved")).to_have_count(2)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Adjusted by Ada").first).to_be_visible()
    holders = dict(scene.round.turns.values_list("ref", "holder"))
    assert (holders[given], holders[taken]) == (scene.guest.pk, scene.admin.pk)


def test_no_redraw_undoes_a_tap_in_quick_split(visitor, bad_line):
    page = visitor()
    page.goto("/quick/")
    page.get_by_label("People", exact=True).fill("Ada, Ben")
    page.get_by_label("Chores or things").fill("mop, bins, dust")
    boxes = [
        page.get_by_role("checkbox", name=name)
        for name in ("mop for Ada", "bins for Ben", "dust for Ada")
    ]
    expect(boxes[0]).to_be_visible()
    with bad_line(page):
        page.get_by_label("People", exact=True).fill("Ada, Ben, Sam")
        for box in boxes:
            page.wait_for_timeout(350)
            box.click()
    expect(page.get_by_role("checkbox", name="mop for Sam")).to_be_visible()
    expect(page.get_by_role("checkbox", checked=True)).to_have_count(3)
    expect(page.locator("#result")).to_contain_text("easy for Ben")


def kept_ticks(page):
    return page.evaluate("JSON.parse(localStorage.unsent ?? '{}')")


def open_turns(visitor, where="my_turns"):
    scene = make_scene({"Ada": "e", "Ben": "e", "Sam": "e"}, {"Cook": Frequency(6, 1, "day")})
    page = visitor(scene.guest.user if where == "my_turns" else None)
    page.goto(scene.url(where))
    open_other_days(page)
    return scene, page


def tick_with_no_line(page):
    """Leave a tick kept on the device, and the browser on an empty page."""
    page.context.set_offline(True)
    page.locator(".tick:visible").first.click()
    expect(page.locator(".failed")).to_have_count(1)
    page.goto("about:blank")
    page.context.set_offline(False)


def is_one_ticked(scene):
    return scene.round.turns.exclude(done_at=None).count() == 1


@pytest.mark.parametrize("status", [200, 404, 502])
def test_a_tick_outlasts_a_proxy_that_answers_for_the_site(visitor, console, status):
    scene, page = open_turns(visitor, "kitchen")
    page.clock.install()
    posts = []

    def proxy(route):
        posts.append(route.request)
        route.fulfill(status=status, body="Not here", content_type="text/plain")

    page.route("**/kitchen/*/*/", proxy)
    page.locator(".tick:visible").first.click()
    # It leaves the queue after a few attempts, and comes back by itself.
    while page.locator(".sending").count():
        page.clock.fast_forward(5_000)
        page.wait_for_timeout(50)
    assert (len(posts), len(kept_ticks(page))) == (4, 1)
    page.unroute("**/kitchen/*/*/")
    page.clock.fast_forward(31_000)
    wait_until(page, lambda: not kept_ticks(page))
    assert is_one_ticked(scene)
    console.clear()


@pytest.mark.parametrize("cookie", ["changed", "gone"])
def test_a_tick_outlasts_its_csrf_token(visitor, console, live_server, cookie):
    scene, page = open_turns(visitor)
    page.context.clear_cookies(name="csrftoken")
    if cookie == "changed":
        page.context.add_cookies([{"name": "csrftoken", "value": "x" * 32, "url": live_server.url}])
    page.locator(".tick:visible").first.click()
    wait_until(page, lambda: not kept_ticks(page))
    assert is_one_ticked(scene)
    console.clear()


def test_a_tick_waits_for_the_next_sign_in(visitor, console):
    scene, page = open_turns(visitor)
    tick_with_no_line(page)
    cookies = page.context.cookies()
    page.context.clear_cookies()
    page.goto(scene.url("my_turns"))
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
    page.context.add_cookies([cookie for cookie in cookies if cookie["name"] == "sessionid"])
    page.goto(scene.url("chores"))
    wait_until(page, lambda: not kept_ticks(page))
    assert is_one_ticked(scene)
    console.clear()


def test_an_old_tick_that_the_site_refuses_is_named_and_dropped(visitor, console):
    scene, page = open_turns(visitor)
    tick_with_no_line(page)
    scene.guest.turns.update(withdrawn_at=timezone.now())
    page.goto(scene.url("chores"))
    expect(page.locator("#toast")).to_contain_text(re.compile("Not saved: Cook.*no longer part"))
    assert kept_ticks(page) == {}
    console.clear()
