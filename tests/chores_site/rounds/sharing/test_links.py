import pytest
from django.test import Client
from django.utils import timezone

from chores_site.households.models import Member
from tests.chores_site.builders import split_round
from tests.chores_site.reading import text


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
