"""axe, touch targets and an empty console on every page, for a small and an awkward household.

With SCREENSHOTS set to a folder, each page is also saved there at 375 px and 1280 px.
"""

import os

import pytest
from django.template.loader import render_to_string
from playwright.sync_api import expect

from allocator.frequency import Frequency
from chores_site.accounts.models import User
from chores_site.households.models import Household
from tests.browser.checks import broken_words, large_text_faults, layout_faults, violations
from tests.browser.conftest import PHONE
from tests.chores_site.builders import DAILY, make_household
from tests.chores_site.scenes import crowd, make_scene, routes

NARROW = {"width": 320, "height": 640}
DESKTOP = {"width": 1280, "height": 800}

STRANGER = (
    "home account_signup account_login account_inactive account_reset_password join personal_link "
    "account_reset_password_done account_reset_password_from_key share current stop_mail "
    "account_reset_password_from_key_done confirm_mail kitchen enter api:openapi-view"
)
GUEST = (
    "news notifications offline tokens links other_work "
    "suggest my_turns household profile turn_sheet account_set_password account_logout chores"
)
ADMIN = (
    "found account account_change_password account_email delete_account household marks chores "
    "links "
    "chore import add_member member remove_member profile settings delete_household split resplit "
    "round adjust history board print round_text my_turns away times progress turn_sheet"
    " edit_absence marks_together chat"
)
BUSY = (
    "household marks chores round adjust board print my_turns away history times progress kitchen"
)
# Redirects, downloads, targets of forms, the same pages under other names, and Django's admin.
# Quick split and OpenID Connect have files of their own.
ELSEWHERE = (
    "healthz manifest mark rate invitation add_starters remove_chore restore_chore restore "
    "share_link household_link calendar_link tick answer remove_absence round_sheet chore_sheet "
    "my_data household_data calendar nearest_split version round_board turns_of marks_for "
    "start_next suggestion calendar_link_for too_large entry did_extra call_even ticking busy_days "
    "happened needed kitchen_extra quick_household make_topic recognise renew_device "
    "worker kitchen_tick kitchen_link add_device remove_device new_code "
    "chat_test chat_disconnect every_week remind remind_of_list answer_welcome "
    "oidc_sign_in oidc_callback oidc_sign_up oidc_connect oidc_disconnect "
    "language balance no_device revoke_token api:openapi-json "
    "new_link member_link helper_chores admin:index quick quick_keep quick_kept"
)


@pytest.fixture
def look():
    """Checks the page as it stands: on a phone in the light, and on a desktop in the dark.

    Then on the narrowest phone, with text at 200%.
    """
    faults = []

    def check(page, name):
        for viewport, scheme in ((PHONE, "light"), (DESKTOP, "dark")):
            page.set_viewport_size(viewport)
            if folder := os.environ.get("SCREENSHOTS"):
                for shown in ("light", "dark"):
                    page.emulate_media(color_scheme=shown)
                    path = f"{folder}/{name}-{viewport['width']}-{shown}.png"
                    page.screenshot(path=path, full_page=True, caret="initial")
            page.emulate_media(color_scheme=scheme)
            folded = page.evaluate_handle("[...document.querySelectorAll('details:not([open])')]")
            folded.evaluate("all => all.forEach(el => el.open = true)")
            faults.extend(f"{name}: {fault}" for fault in layout_faults(page) + violations(page))
            folded.evaluate("all => all.forEach(el => el.open = false)")

        page.set_viewport_size(NARROW)
        page.evaluate("document.documentElement.style.fontSize = '200%'")
        folded.evaluate("all => all.forEach(el => el.open = true)")
        if folder:
            page.screenshot(
                path=f"{folder}/{name}-large-light.png", full_page=True, caret="initial"
            )
        faults.extend(f"{name}, large text: {fault}" for fault in large_text_faults(page))
        page.evaluate("document.documentElement.style.fontSize = ''")
        folded.evaluate("all => all.forEach(el => el.open = false)")
        page.set_viewport_size(DESKTOP)

    yield check
    assert not faults, "\n".join(faults)


def test_no_route_is_overlooked():
    assert set(routes()) <= set(f"{STRANGER} {GUEST} {ADMIN} {ELSEWHERE}".split())


@pytest.mark.parametrize("who", ["stranger", "guest", "admin"])
def test_the_pages_of_a_small_household(who, visitor, look, settings):
    settings.EMAIL_ENABLED = True
    scene = make_scene(timed=True)
    page = visitor(None if who == "stranger" else getattr(scene, who).user)
    for name in {"stranger": STRANGER, "guest": GUEST, "admin": ADMIN}[who].split():
        assert page.goto(scene.url(name)).status == 200, name
        look(page, f"{who}-{name}")


@pytest.mark.parametrize("language", ["de", "fr", "es"])
def test_longer_words_fit_a_phone(language, visitor, look, settings):
    settings.EMAIL_ENABLED = True
    scene = make_scene(timed=True)
    User.objects.update(language=language)
    page = visitor(scene.admin.user)
    for name in ADMIN.split():
        page.set_viewport_size(PHONE)
        page.goto(scene.url(name))
        expect(page.locator("html")).to_have_attribute("lang", language)
        assert broken_words(page) + layout_faults(page) == [], name
        if name in ("marks", "my_turns", "round"):
            look(page, f"{language}-{name}")


def test_the_pages_of_a_new_household(visitor, look):
    [admin] = make_household({"Ada": ""}, {})
    page = visitor(admin.user)
    for path in ("", "marks/", "chores/", "turns/", "board/", "rounds/"):
        assert page.goto(f"/h/{admin.household_id}/{path}").status == 200
        look(page, f"empty-{path.strip('/') or 'household'}")


def test_twelve_members_with_awkward_names(visitor, look):
    marks, _chores = crowd(12, 12)
    names = ["Maximiliana Wolfeschlegelsteinhausenberg", "🦊 Fox", "محمد الأمين", "נועה", "<b>Bo"]
    names += ["李明", "Zoë", "Jo", "Priya", "Tomás", "Kwame", "Åsa"]
    chores = {"W" * 80: DAILY, "غسل الأطباق (2)": DAILY, "🧹 Sweep": Frequency(3)}
    chores |= {f"Clean bedroom number {n}": Frequency(2) for n in range(9)}
    scene = make_scene(dict(zip(names, marks.values(), strict=True)), chores, timed=True)
    page = visitor(scene.admin.user)
    for name in [*BUSY.split(), "share"]:
        assert page.goto(scene.url(name)).status == 200, name
        look(page, f"busy-{name}")


def test_the_pages_that_a_button_leads_to(visitor, look):
    scene = make_scene(timed=True)
    page = visitor(scene.admin.user)
    page.goto(scene.url("import"))
    page.get_by_label("Paste a list").fill("Chore;Days;Ada;Kim\nDust;7;easy;hard\nMop;?;hard;\n;3")
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("heading", name="Is this right?").wait_for()
    look(page, "admin-import_preview")

    page.goto(scene.url("quick"))
    page.get_by_text("Paste or upload a sheet").click()
    page.get_by_label("Paste a list").fill(
        "# Home\n## Daily\n- Mop\n- Dust, 5 min\n## Rare\n- Oven"
    )
    page.get_by_role("button", name="Read it").click()
    page.get_by_label("How often: Oven").fill("monthly")
    page.get_by_label("Keep “Mop”").uncheck()
    look(page, "admin-quick_preview")
    page.get_by_role("button", name="Use these corrections").click()
    expect(page.locator("#id_items")).to_have_value("Dust × 7, 5 min\nOven (monthly)")
    page.goto(scene.url("adjust"))
    page.locator(".tile").first.click()
    page.get_by_role("button", name="Give to Ben").wait_for()
    look(page, "admin-adjust_picked")

    page.goto(scene.url("member", member_id=scene.no_device.pk))
    page.get_by_text("Got a device now?").click()
    page.get_by_role("button", name="Make a sign-in link").click()
    page.get_by_label("Sign-in link").wait_for()
    look(page, "admin-member_link")

    page.goto(scene.url("add_member"))
    page.get_by_label("Name").fill("Kit")
    page.get_by_role("button", name="Add, and continue").click()
    page.get_by_role("heading", name="Chores for").wait_for()
    look(page, "admin-helper_chores")

    page = visitor(scene.guest.user)
    page.goto(scene.url("tokens"))
    page.get_by_label("What it is for").fill("Home Assistant")
    page.get_by_role("button", name="Make a token").click()
    page.get_by_label("Your token").wait_for()
    look(page, "guest-new_token")
    page.goto(scene.url("account"))
    page.get_by_role("button", name="Get a code").click()
    page.locator("#code").wait_for()
    look(page, "guest-new_code")
    page.go_back()
    page.get_by_role("button", name="Make my personal link").click()
    page.get_by_label("Your personal link").wait_for()
    look(page, "guest-new_link")


def test_the_error_pages(visitor, look):
    page = visitor()
    for name in ("400", "403", "403_csrf", "404", "429", "500", "dead_link"):
        html = render_to_string(f"{name}.html")
        page.route(
            f"**/{name}",
            lambda route, _r, html=html: route.fulfill(body=html, content_type="text/html"),
        )
        page.goto(f"/{name}")
        look(page, f"error-{name}")


def test_the_pages_of_a_household_that_counts_every_turn_the_same(visitor, look):
    scene = make_scene()
    Household.objects.update(ask_for_times=True)
    page = visitor(scene.admin.user)
    for name in ("household", "marks", "chores", "times", "round", "settings"):
        assert page.goto(scene.url(name)).status == 200, name
        look(page, f"untimed-{name}")
