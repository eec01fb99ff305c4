"""What holds for every page."""

import json

import pytest
from django.contrib.staticfiles import finders
from django.db import OperationalError, connection
from django.test import Client

from chores_site.households.models import Household
from tests.chores_site.builders import DAILY, WEEKLY
from tests.chores_site.reading import HTMX, text
from tests.chores_site.scenes import make_scene, routes


def test_the_landing_page_shows_a_computed_example(client, db):
    page = client.get("/")
    assert "Nobody would trade lists with anyone." in text(page)
    assert 'href="/quick/"' in page.text
    assert "X-Robots-Tag" not in page


def test_users_text_stays_text_on_every_page(as_member):
    nasty = "<i x=\"'>{{7}}%s"
    people = {f"{nasty}{n}": marks for n, marks in enumerate(["eD", "De", "Dx"])}
    scene = make_scene(people, {f"{nasty}a": DAILY, f"{nasty}b": WEEKLY}, timed=True)
    Household.objects.update(name=nasty)
    scene.admin.household.chores.update(room=nasty, note=nasty)
    shown = 0
    for client in (Client(), as_member(scene.admin), as_member(scene.guest)):
        for name in routes():
            page = client.get(scene.url(name))
            if page["Content-Type"].startswith("text/html"):
                assert "<i x" not in page.text, name
                assert "x=\"'" not in page.text, name
                assert "&amp;lt;" not in page.text, name
                shown += "&lt;i x" in page.text
    assert shown > 40


@pytest.mark.parametrize("name", ["share", "current", "join", "personal_link"])
def test_pages_behind_a_link_keep_it_to_themselves(name, scene, client):
    page = client.get(scene.url(name))
    assert page["X-Robots-Tag"] == "noindex, nofollow"
    assert page["Referrer-Policy"] == "same-origin"
    assert "default-src 'self'" in page["Content-Security-Policy"]
    assert "unsafe" not in page["Content-Security-Policy"]


def test_an_expired_sign_in_sends_htmx_to_the_sign_in_page(scene):
    marks = scene.url("marks")
    headers = HTMX | {"HX-Current-URL": f"http://testserver{marks}"}
    for client in (Client(), Client(enforce_csrf_checks=True)):
        reply = client.post(scene.url("mark"), headers=headers)
        assert reply["HX-Redirect"] == f"/accounts/login/?next={marks}"
        assert reply.content == b""


def test_error_pages_are_friendly(scene, as_member, monkeypatch):
    guest = as_member(scene.guest)
    assert "There is nothing here" in text(guest.get("/nowhere/"))
    assert "Only an admin" in text(guest.get(scene.url("settings")))
    stale = Client(enforce_csrf_checks=True).post("/accounts/login/")
    assert (stale.status_code, "reload the page" in text(stale)) == (403, True)
    monkeypatch.setattr(Household, "today", lambda self: 1 / 0)
    guest.raise_request_exception = False
    broken = guest.get(scene.url("household"))
    assert (broken.status_code, "on our side" in text(broken)) == (500, True)


@pytest.mark.parametrize("digits", ["9" * 18, "9" * 30])
def test_a_huge_number_in_an_address_is_just_not_found(scene, as_member, digits):
    admin = as_member(scene.admin)
    for name, parameters in routes().items():
        for parameter in (p for p in parameters if p.endswith("_id") or p == "number"):
            for send in (admin.get, admin.post):
                reply = send(scene.url(name, **{parameter: 7777}).replace("7777", digits))
                assert reply.status_code in (403, 404, 405), (name, parameter)


def test_healthz_checks_the_database(client, db):
    assert client.get("/healthz").status_code == 200

    def down(*_args):
        raise OperationalError

    with connection.execute_wrapper(down):
        assert client.get("/healthz").status_code == 503


def test_the_manifest_names_icons_that_exist(client):
    manifest = json.loads(client.get("/manifest.webmanifest").content)
    assert {icon["sizes"] for icon in manifest["icons"]} == {"192x192", "512x512"}
    for icon in manifest["icons"]:
        assert finders.find(icon["src"].removeprefix("/static/").partition("?")[0])


def test_a_mangled_address_to_come_back_to_is_ignored(scene, client):
    assert client.get("/accounts/login/", {"next": "http://["}).status_code == 200
    reply = client.post(scene.url("mark"), headers=HTMX | {"HX-Current-URL": "http://["})
    assert reply["HX-Redirect"] == "/accounts/login/?next=/"
