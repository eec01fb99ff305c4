"""The service worker in Chromium: turns with no connection, and push messages."""

import json

import pytest
from playwright.sync_api import expect

from chores_site.news.models import Device
from tests.chores_site.news.push_service import Browser
from tests.chores_site.scenes import make_scene

KEPT = "async () => (await (await caches.match('/offline'))?.text()) ?? ''"


def wait_until(page, condition):
    for _try in range(150):
        if condition():
            return
        page.wait_for_timeout(100)
    raise AssertionError("It did not happen.")


def test_an_installed_app_opens_offline_until_its_member_signs_out(visitor, console):
    scene = make_scene()
    page = visitor(scene.guest.user)
    page.add_init_script("navigator.standalone = true")
    page.goto("/")
    page.locator(".tick").first.click()
    wait_until(page, lambda: 'aria-pressed="true"' in page.evaluate(KEPT))
    wait_until(page, lambda: page.evaluate("!!navigator.serviceWorker.controller"))

    page.context.route("**/*", lambda route: route.abort())
    page.context.set_offline(True)
    page.goto("/")
    expect(page.get_by_text("The site cannot be reached.")).to_be_visible()
    expect(page.locator(".tick")).to_have_count(scene.guest.turns.count())
    expect(page.get_by_role("heading", level=2).first).to_contain_text("Today", use_inner_text=True)
    assert page.evaluate("getComputedStyle(document.querySelector('.tabs')).position") == "fixed"
    page.locator(".tick").last.click()
    expect(page.locator(".failed")).to_be_visible()
    page.context.unroute("**/*")
    page.context.set_offline(False)
    expect(page.locator(".sending")).to_have_count(0, timeout=15_000)
    assert scene.guest.turns.exclude(done_at=None).count() == 2
    console[:] = [line for line in console if "net::ERR" not in line]

    page.goto(scene.url("account_logout"))
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("link", name="Sign in")).to_be_visible()
    wait_until(page, lambda: page.evaluate("caches.keys()") == [])


def test_a_browser_tab_keeps_nothing(visitor):
    page = visitor(make_scene().guest.user)
    page.goto("/", wait_until="networkidle")
    assert page.evaluate("caches.keys()") == []


def stub_subscribing(page):
    """A real subscription would have Chromium call its maker's push service."""
    endpoint, p256dh, auth = Browser("https://fcm.googleapis.com/x").subscription.values()
    made = json.dumps({"endpoint": endpoint, "keys": {"p256dh": p256dh, "auth": auth}})
    page.add_init_script(f"""
        const made = {{ toJSON: () => ({made}) }};
        PushManager.prototype.subscribe = async () => (localStorage.subscribed = 1, made);
        PushManager.prototype.getSubscription = async () => localStorage.subscribed ? made : null;
    """)


def test_push_is_turned_on_and_a_message_shows_and_opens_its_page(visitor, live_server):
    scene = make_scene()
    page = visitor(scene.guest.user, permissions=["notifications"])
    stub_subscribing(page)
    page.goto(scene.url("notifications"))
    with page.context.expect_event("serviceworker") as started:
        page.get_by_role("button", name="Turn them on").click()
    expect(page.get_by_text("This device gets push messages.")).to_be_visible()
    assert Device.objects.filter(member=scene.guest).count() == 2

    session, ids = page.context.new_cdp_session(page), []
    session.on(
        "ServiceWorker.workerRegistrationUpdated",
        lambda update: ids.extend(found["registrationId"] for found in update["registrations"]),
    )
    session.send("ServiceWorker.enable")
    wait_until(page, lambda: ids)
    message = {"title": "Elm Street", "body": "Your turns today", "url": scene.url("board")}
    delivery = {"origin": live_server.url, "registrationId": ids[0], "data": json.dumps(message)}
    worker = started.value
    # Chromium can lose a notification if it is asked for its list while still showing it.
    worker.evaluate("""() => {
        const show = registration.showNotification.bind(registration);
        registration.showNotification = (...args) => show(...args).then(() => self.hasShown = true);
    }""")
    session.send("ServiceWorker.deliverPushMessage", delivery)
    wait_until(page, lambda: worker.evaluate("self.hasShown"))
    shown = "async () => (await registration.getNotifications()).map((n) => [n.title, n.body])"
    assert worker.evaluate(shown) == [["Elm Street", "Your turns today"]]
    # Only a real tap may open a window, so this notes which it would be.
    opened = worker.evaluate("""() => new Promise(async (done) => {
        clients.openWindow = done;
        const [notification] = await registration.getNotifications();
        const tap = new NotificationEvent("notificationclick", { notification });
        tap.waitUntil = () => {};
        dispatchEvent(tap);
    })""")
    assert opened == scene.url("board")

    renewed = Browser("https://fcm.googleapis.com/renewed").subscription
    worker.evaluate(
        "({ endpoint, ...keys }) => renew({ toJSON: () => ({ endpoint, keys }) })", renewed
    )
    assert [device.endpoint for device in scene.guest.devices.exclude(pk=scene.device.pk)] == [
        renewed["endpoint"]
    ]


@pytest.mark.parametrize(
    ("browser", "reason"),
    [
        ("Object.defineProperty(window, 'isSecureContext', { value: false })", "plain HTTP"),
        ("delete window.PushManager; navigator.standalone = false", "Add to Home Screen"),
        ("delete window.PushManager", "This browser cannot"),
    ],
)
def test_where_push_cannot_work_the_page_says_why(visitor, browser, reason):
    scene = make_scene()
    page = visitor(scene.guest.user)
    page.add_init_script(browser)
    page.goto(scene.url("notifications"))
    expect(page.locator("#push > :visible")).to_contain_text([reason])
    expect(page.get_by_role("button", name="Turn them on")).to_be_hidden()


def test_the_kitchen_screen_ticks_and_follows_the_phones(visitor):
    scene = make_scene()
    first = scene.admin.turns.first()
    today = {"day": scene.round.starts_on, "first_day": scene.round.starts_on}
    scene.round.turns.filter(pk__in=[first.pk, scene.guest.turns.first().pk]).update(**today)
    screen, phone = visitor(viewport={"width": 1024, "height": 768}), visitor(scene.guest.user)
    screen.clock.install()
    screen.goto(scene.url("kitchen"))
    hers = screen.locator(f"#tick-{first.pk}")
    assert hers.bounding_box()["height"] >= 80
    hers.click()
    expect(screen.locator(".sending")).to_have_count(0)
    assert scene.admin.turns.exclude(done_at=None).count() == 1
    phone.goto("/")
    with phone.expect_response("**/tick/"):
        phone.locator(".tick").first.click()
    screen.clock.fast_forward(21_000)
    expect(screen.get_by_role("button", pressed=True)).to_have_count(2)
