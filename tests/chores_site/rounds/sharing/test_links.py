import pytest
from django.test import Client
from django.utils import timezone

from chores_site.households.models import Member
from chores_site.rounds.models import Version
from tests.chores_site.builders import split_round
from tests.chores_site.reading import text
from tests.chores_site.rounds.living import remove_member
from tests.chores_site.scenes import make_scene


def test_a_share_link_shows_marks_only_while_an_admin_allows_it(scene, client, as_member):
    Member.objects.update(email="someone@example.org")
    for choice, shown in (("hide", False), ("show", True), ("hide", False)):
        as_member(scene.admin).post(scene.url("share_link"), {"marks": choice})
        page = text(client.get(scene.url("share")))
        assert "Ben would not trade lists with anyone." in page
        assert ("easy for Ben" in page, " points" in page) == (shown, shown)
        assert "example.org" not in page


def test_a_share_link_has_a_preview_and_follows_the_latest_version(scene, client):
    page = client.get(scene.url("share")).text
    assert '<meta property="og:title" content="Chores at Elm Street">' in page
    split_round(scene.admin, scene.round, method="mms")
    assert "Method: Maximin shares." in text(client.get(scene.url("share")))


@pytest.mark.parametrize(
    ("link", "control"),
    [
        ("share", "share_link"),
        ("current", "household_link"),
        ("calendar", "calendar_link"),
        ("kitchen", "kitchen_link"),
    ],
)
def test_a_revoked_link_stays_dead(scene, client, as_member, link, control):
    assert client.get(scene.url(link)).status_code == 200
    for data in ({"revoke": ""}, {}):
        page = as_member(scene.admin).post(scene.url(control), data, follow=True)
        assert client.get(scene.url(link)).status_code == 404
        form = page.text.split(f'action="{scene.url(control)}"')[1].split("</form>")[0]
        assert ("Revoke this link" in form) == (not data)


def test_stopping_mail_takes_one_post_and_no_sign_in(scene):
    Member.objects.update(email_since=timezone.now())
    client = Client(enforce_csrf_checks=True)
    assert "Stop e-mails from Elm Street?" in text(client.get(scene.url("stop_mail")))
    client.post(scene.url("stop_mail"), {"List-Unsubscribe": "One-Click"})
    assert list(Member.objects.filter(email_since=None)) == [scene.guest]


@pytest.mark.parametrize(("extension", "start"), [("csv", b"\xef\xbb\xbf"), ("xlsx", b"PK")])
@pytest.mark.parametrize("name", ["round_sheet", "chore_sheet"])
def test_sheets_download(scene, as_member, name, extension, start):
    reply = as_member(scene.guest).get(scene.url(name, extension=extension))
    assert reply["Content-Disposition"].endswith(f'.{extension}"')
    assert reply.content.startswith(start)


def test_only_members_see_days_away(scene, client, as_member):
    day = scene.round.ends_on
    scene.admin.household.absences.create(member=scene.guest, first_day=day, last_day=day)
    assert "Away" in text(as_member(scene.guest).get(scene.url("board")))
    assert "Away" not in text(client.get(scene.url("current")))


@pytest.mark.parametrize("cause", ["away", "a-later-one"])
def test_a_share_link_names_only_harmless_causes(scene, client, monkeypatch, cause):
    assert "Split by Ada" in text(client.get(scene.url("share")))
    monkeypatch.setitem(Version.CAUSES, "a-later-one", "%(name)s is busy")
    scene.round.versions.update(cause=cause, made_by="Zoe")
    scene.admin.household.touch("away")
    page = text(client.get(scene.url("share")))
    assert "Brought up to date after a change" in page
    assert "Something has changed since this split." in page
    assert "Zoe" not in page
    assert "Days away" not in page


@pytest.mark.parametrize("steps", [[{"revoke": ""}, {}], [{}]])
def test_a_new_link_shows_no_marks(scene, client, as_member, steps):
    for data in ({"marks": "show"}, *steps):
        as_member(scene.admin).post(scene.url("share_link"), data)
    scene.round.refresh_from_db()
    page = text(client.get(scene.url("share", token=scene.round.share_token)))
    assert "Ben would not trade lists with anyone." in page
    assert "easy for Ben" not in page


def test_only_a_link_with_marks_says_who_left_chores_unmarked(db, client, as_member):
    scene = make_scene({"Ada": "eDDeDe", "Ben": "De....", "Sam": "DDDeeD"})
    for link in ("share", "current"):
        assert "unmarked" not in text(client.get(scene.url(link)))
    as_member(scene.admin).post(scene.url("share_link"), {"marks": "show"})
    assert "Ben left 4 chores unmarked" in text(client.get(scene.url("share")))


def test_a_link_shows_no_marks_once_somebody_has_left(scene, client, as_member):
    admin = as_member(scene.admin)
    admin.post(scene.url("share_link"), {"marks": "show"})
    remove_member(scene.no_device, by=scene.admin)
    assert scene.no_device.pk not in scene.round.latest().member_ids
    assert "easy for" not in text(client.get(scene.url("share")))
    links = text(admin.get(scene.url("links")))
    assert ("but no marks" in links, "Show the marks too" in links) == (True, False)
    admin.post(scene.url("share_link"), {"marks": "hide"})
    admin.post(scene.url("share_link"), {"marks": "show"})
    scene.round.refresh_from_db()
    assert not scene.round.share_marks
