from datetime import timedelta

import time_machine
from django.core import serializers
from django.test import Client
from django.utils import timezone

from chores_site.accounts.forms import AddPasswordForm
from chores_site.accounts.models import User
from chores_site.households import invitations
from chores_site.households.models import Household
from chores_site.households.services import marks
from tests.chores_site.builders import make_household, split_round
from tests.chores_site.reading import at, text

PASSWORD = {"username": "ben", "password": "another-long-one-7"}


def test_a_personal_link_signs_in_only_when_the_button_is_pressed(scene, client):
    link = scene.url("personal_link")
    assert "personal link of Ben in Elm Street" in text(client.get(link))
    assert client.get(scene.url("my_turns")).status_code == 302
    client.post(link)
    assert client.get(scene.url("my_turns")).status_code == 200


def test_the_database_holds_no_link_that_signs_in(scene):
    stored = serializers.serialize("json", [*User.objects.all(), *Household.objects.all()])
    assert scene.tokens["personal_link"] not in stored
    assert scene.tokens["join"] not in stored


def test_a_new_personal_link_ends_the_old_one(scene, as_member, client):
    path = as_member(scene.guest).post("/accounts/link/").context["path"]
    assert client.get(path).status_code == 200
    assert client.get(scene.url("personal_link")).status_code == 404


def test_a_password_ends_the_link_and_the_admins_power_to_make_one(scene, as_member, client):
    guest = as_member(scene.guest)
    guest.post("/accounts/password/set/", PASSWORD)
    assert guest.get(scene.url("my_turns")).status_code == 200
    assert client.get(scene.url("personal_link")).status_code == 404
    assert as_member(scene.admin).post(scene.url("member_link")).status_code == 403


def test_adding_a_password_says_that_other_devices_need_it(scene, as_member, client):
    guest, other_device = as_member(scene.guest), as_member(scene.guest)
    assert "other devices are signed out" in text(guest.get("/accounts/password/set/"))
    done = guest.post("/accounts/password/set/", PASSWORD, follow=True)
    assert "other devices are signed out" in text(done)
    assert "other devices are signed out" in text(guest.get(scene.url("account_change_password")))
    for page in (
        other_device.get(scene.url("my_turns"), follow=True),
        client.get(scene.url("personal_link")),
    ):
        assert "If you have added a password, sign in with it" in text(page)


def test_a_guest_sets_a_password_before_a_second_household(scene, as_member):
    invitation = invitations.path(make_household()[0].household)
    guest = as_member(scene.guest)
    assert guest.get("/h/new/")["Location"].startswith("/accounts/password/set/")
    detour = guest.post(invitation, {"name": "Kim"})["Location"]
    assert guest.post(detour, PASSWORD)["Location"] == invitation
    guest.post(invitation, {"name": "Kim"})
    assert "Your households" in text(guest.get("/"))


def test_the_way_on_after_a_password_stays_on_this_site(scene, as_member):
    reply = as_member(scene.guest).post("/accounts/password/set/?next=//example.org", PASSWORD)
    assert reply["Location"] == "/accounts/"


def test_an_admin_who_reissues_a_link_sees_no_marks_and_is_seen(as_member):
    ada, ben, sam = make_household()
    before, holder = as_member(ben), Client()
    holder.post(as_member(ada).post(at(ada, "member_link", ben.pk)).context["path"])
    assert [row.value for row in holder.get(at(ben, "marks")).context["rows"]] == ["", "", ""]
    assert b"difficult" not in holder.get(at(ben, "my_data")).content
    assert before.get(at(ben, "marks")).status_code == 302
    assert "Ada made a new sign-in link for Ben." in text(as_member(sam).get(at(sam, "household")))


def test_a_guest_who_keeps_using_the_site_stays_signed_in(scene, as_member):
    active, idle = as_member(scene.guest), as_member(scene.guest)
    with time_machine.travel(timezone.now() + timedelta(300)) as clock:
        active.post(scene.url("tick"))
        clock.shift(timedelta(300))
        assert active.get(scene.url("my_turns")).status_code == 200
        assert idle.get(scene.url("my_turns")).status_code == 302


def test_a_reissued_link_hides_the_rate_and_the_next_split_names_the_admin(as_member):
    ada, ben, _sam = make_household()
    marks.set_rate(ben, 7, by=ben)
    admin, holder, owner = as_member(ada), Client(), Client()
    link = admin.post(at(ada, "member_link", ben.pk)).context["path"]
    holder.post(link)
    assert 'value="7"' not in holder.get(at(ben, "marks")).text
    assert holder.get(at(ben, "my_data")).json()["member"]["rate"] is None
    holder.post(at(ben, "marks"), {"rate": "", "was-rate": ""})

    owner.post(link)
    owner.post("/accounts/link/")
    assert holder.get(at(ben, "marks")).status_code == 302
    note, round = "Ada made a sign-in link for Ben", split_round(ada).round
    assert note in text(owner.get(round.get_absolute_url()))
    assert 'value="7"' in owner.get(at(ben, "marks")).text
    split_round(ada, round)
    assert note not in text(owner.get(round.get_absolute_url()))


def test_a_username_taken_at_the_last_moment_is_refused_in_place(scene, as_member, monkeypatch):
    monkeypatch.setattr(AddPasswordForm, "clean_username", lambda form: scene.admin.user.username)
    assert "just taken" in text(as_member(scene.guest).post("/accounts/password/set/", PASSWORD))
